import * as v from "valibot";
import type { DependencySource, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { checkComplete, dependenciesOf, type LockNode } from "../lock-graph.ts";
import { parseToml } from "../syntax/toml.ts";
import { checkFormat } from "../syntax/faults.ts";
import { isCratesIo, otherRegistry, projectSettings, registryAt } from "./cargo-config.ts";

const Entry = v.object({
  name: v.string(),
  version: v.string(),
  source: v.optional(v.string()),
  dependencies: v.optional(v.array(v.string()), []),
  /** Left by `[replace]`: the entry that is built in this one's place. */
  replace: v.optional(v.string()),
});
type Entry = v.InferOutput<typeof Entry> & { line?: number };

const CargoLock = v.object({ root: v.optional(Entry), package: v.optional(v.array(Entry), []) });
const NEWEST_VERSION = 4;

const withoutCommit = (source: string) => source.split("#")[0]!;
const keyOf = ({ name, version, source }: Entry) => `${name} ${version}${source ? ` (${withoutCommit(source)})` : ""}`;
const isLocal = ({ source }: Entry) => source === undefined || source.startsWith("path+");

/** An edge is `name`, `name version` or `name version (source)`: as little as tells the entries apart. */
function edgeResolver(entries: Entry[]) {
  const bySpelling = new Map<string, Entry>();
  for (const entry of entries) bySpelling.set(entry.name, entry).set(`${entry.name} ${entry.version}`, entry);
  for (const entry of entries) bySpelling.set(keyOf(entry), entry);
  const find = (edge: string) => bySpelling.get(edge.includes("#") ? `${withoutCommit(edge)})` : edge);
  return (edge: string) => {
    const entry = find(edge);
    return entry?.replace ? find(entry.replace) : entry;
  };
}

function sourceOf(source: string, replacement: DependencySource | undefined): DependencySource {
  if (source.startsWith("git+")) return { kind: "git", url: source.slice("git+".length).split(/[?#]/)[0]! };
  return isCratesIo(source) ? (replacement ?? registryAt(source)) : otherRegistry(source);
}

export const cargoLock: Format = {
  id: "cargo-lock",
  files: ["Cargo.lock"],
  locks: ["cargo-toml"],
  limits: "It needs the Cargo.toml files to tell development from runtime.",
  parse(text, context) {
    // Read before the rest, whose shape a newer version may change.
    checkFormat("Cargo.lock version", /^version *= *(\d+)/m.exec(text.split(/^\[/m, 1)[0]!)?.[1], NEWEST_VERSION);
    const { data, lineOf } = parseToml(text, CargoLock);
    const entries: Entry[] = [
      ...(data.root ? [{ ...data.root, line: lineOf("root") }] : []),
      ...data.package.map((entry, index) => ({ ...entry, line: lineOf("package", index, "name") })),
    ];
    if (!entries.length) throw new InputError("it has no [[package]] entry: the file looks truncated", { line: 1 });

    const resolve = edgeResolver(entries);
    const missing = entries.flatMap(({ line, dependencies }) =>
      dependencies.filter((edge) => !resolve(edge)).map((edge) => ({ name: edge.split(" ")[0]!, line })),
    );
    const warnings = checkComplete(
      entries.map(({ name }) => name),
      missing,
    );
    // A lockfile is shared, so one user's own route to crates.io does not change where its crates come from.
    const { replacement } = projectSettings(context);
    const nodes = new Map<string, LockNode>();
    for (const entry of entries.filter(({ replace }) => !replace)) {
      const source = isLocal(entry) ? undefined : sourceOf(entry.source!, replacement);
      const version = source?.kind === "git" ? null : entry.version;
      const needs = entry.dependencies.flatMap((edge) => resolve(edge) ?? []).map(keyOf);
      nodes.set(keyOf(entry), { dependency: source && { name: entry.name, version, source, line: entry.line }, needs });
    }
    return {
      dependencies: dependenciesOf(nodes),
      warnings,
      localNames: entries.filter(isLocal).map(({ name }) => name),
    };
  },
};
