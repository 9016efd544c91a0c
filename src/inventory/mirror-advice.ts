// A registry that the config does not name counts as private, and so does one whose address cannot be worked out. Where
// it serves a whole project it is more likely a proxy of the public one, and passing would mean that nothing was checked.
import { grouped } from "../../metrics/words.ts";
import type { Package } from "./graph.ts";

export interface MirrorAdvice {
  mirrors: string[];
  /** A guess at the company's own packages, which a mirror serves too. */
  private: string[];
}

/** A registry that serves all of a file, or most of it, is taken for a proxy if the names have this many owners. */
const OWNERS_IF_ALL = 3;
const OWNERS_IF_MOST = 10;
const NOT_A_COMPANY =
  /^(www|npm|pypi|maven|nuget|repo|pkgs?|packages|registry|nexus|artifactory|jfrog|azure|github|gitlab|com|org|net|dev)$/;

/** False for a variable that was not filled in, a registry's name, or words that describe it. */
const hasHost = (address: string) => /^[\w-]+(\.[\w.-]+(:\d+)?|:\d+)$/.test(address);

/** `@acme/`, `acme/` or `com.acme:`, where a name has such a part. */
const ownerOf = (name: string) => /^.*[/:]/.exec(name)?.[0] ?? name;

/** The packages of unnamed registries that serve most of a file. `isProxied`: too many for them to be the company's. */
function suspectsIn(served: Package[]) {
  const isHidden = ({ privateAddress }: Package) => !!privateAddress;
  if (!served.some(isHidden)) return [];
  if (served.every(isHidden)) return [{ hidden: served, isProxied: true }];
  const placed = served.flatMap((pkg) => pkg.locations.map(({ file }) => ({ file, pkg })));
  return [...Map.groupBy(placed, ({ file }) => file).values()].flatMap((inFile) => {
    const hidden = inFile.map(({ pkg }) => pkg).filter(isHidden);
    const owners = new Set(hidden.map(({ name }) => ownerOf(name))).size;
    const isProxied = owners >= (hidden.length === inFile.length ? OWNERS_IF_ALL : OWNERS_IF_MOST);
    return hidden.length > inFile.length / 2 ? { hidden, isProxied } : [];
  });
}

/** Names that hold a word of their registry's host, as `@acme/ui` does of `npm.acme.example`. */
function ownPatterns({ ecosystem, name, privateHost = "" }: Package) {
  const words = (hasHost(privateHost) ? privateHost.split(/[.:-]/) : []).filter(
    (word) => word.length > 2 && !NOT_A_COMPANY.test(word),
  );
  const owner = ownerOf(name);
  const isOwn = owner
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .some((part) => words.includes(part));
  return isOwn ? `${ecosystem}:${owner}${owner === name ? "" : "*"}` : [];
}

const sorted = (texts: string[]) => [...new Set(texts)].sort();
const line = (key: string, values: string[]) => `${key} = [${values.map((value) => JSON.stringify(value)).join(", ")}]`;

/** Marks the packages behind a likely proxy with the cure, and gives the lines that the config lacks. */
export function adviseOnMirrors(packages: Package[]): { mirrorAdvice?: MirrorAdvice; notes: string[] } {
  // No git address, name that the config calls private, or test data says anything about the registry.
  const served = packages.filter(
    ({ origin, privateAddress, role }) => (origin === "registry" || privateAddress) && role !== "sample",
  );
  const suspects = [...Map.groupBy(served, ({ ecosystem }) => ecosystem).values()].flatMap(suspectsIn);
  const proxied = [...new Set(suspects.flatMap(({ hidden }) => hidden))];
  if (!proxied.length) return { notes: [] };
  const byAddress = Map.groupBy(proxied, ({ privateAddress }) => privateAddress!);
  // An address that serves the company's own names alone is no mirror.
  const mirrors = [...byAddress].flatMap(([address, all]) =>
    all.every((pkg) => ownPatterns(pkg).length) ? [] : address,
  );
  const advice = { mirrors: sorted(mirrors), private: sorted(proxied.flatMap(ownPatterns)) };
  const cure = mirrors.length
    ? `If that is a mirror of the public registry, add this at the top of upkeep.toml, and list your own packages as ` +
      `private so that their names are still sent nowhere:\n${line("mirrors", advice.mirrors)}\n${line("private", advice.private)}`
    : `If these packages are your own, add this at the top of upkeep.toml:\n${line("private", advice.private)}`;
  const unchecked = suspects.flatMap(({ hidden, isProxied }) => (isProxied ? hidden : []));
  for (const pkg of unchecked) pkg.mirrorAdvice = cure;
  const hosts = sorted(proxied.map(({ privateHost }) => privateHost!)).join(", ");
  const hasAddress = proxied.every(({ privateHost }) => hasHost(privateHost!));
  const doubt = hasAddress ? `The config does not name ${hosts}` : `upkeep cannot tell what stands behind "${hosts}"`;
  const lead = `${doubt}, so what comes from there (${grouped(proxied.length)} of ${grouped(packages.length)} packages) is not looked up.`;
  return { mirrorAdvice: unchecked.length ? advice : undefined, notes: [`${lead} ${cure}`] };
}
