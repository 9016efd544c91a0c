import * as v from "valibot";
import type { Dependency, DependencySource, Format } from "../contract.ts";
import { table } from "../syntax/table.ts";
import { parseJson } from "../syntax/json.ts";
import { lenient, Text } from "../syntax/validate.ts";
import { FORGE_HOSTS } from "../repository-url.ts";
import { isOpen } from "./mirrors.ts";
import { isPartOfR, repositoryIn, RUNTIME_FIELDS } from "./package-fields.ts";

const Names = lenient(v.union([v.array(v.string()), v.string()]));
const Entry = v.object({
  Package: v.optional(v.string()),
  Version: v.optional(v.string()),
  Source: Text,
  Repository: Text,
  RemoteHost: Text,
  RemoteUsername: Text,
  RemoteRepo: Text,
  RemoteUrl: Text,
  URL: Text,
  BugReports: Text,
  Requirements: Names,
  Depends: Names,
  Imports: Names,
  LinkingTo: Names,
});
type Entry = v.InferOutput<typeof Entry>;

const Repositories = v.array(v.object({ Name: Text, URL: v.string() }));
const RenvLock = v.object({
  R: v.optional(v.object({ Repositories: lenient(Repositories) })),
  Packages: v.pipe(v.unknown(), table(Entry)),
});

/** What CRAN and Posit's package manager write into a package, whatever the project calls them. */
const STAMPS = /^(CRAN|RSPM|PPM|P3M)$/i;

/** Gives the address of the repository that an entry names, or undefined for CRAN. */
function repositoryFinder(repositories: v.InferOutput<typeof Repositories>) {
  const byName = new Map(repositories.map(({ Name, URL }) => [Name, URL]));
  const unknown = repositories.find(({ URL: url }) => url !== "@CRAN@" && !isOpen(url));
  return (name = "RSPM") => {
    const url = byName.get(name);
    if (url) return url === "@CRAN@" ? undefined : url;
    if (!STAMPS.test(name)) return name;
    // A company's own package manager writes the same stamp as the public one.
    return name === "CRAN" ? undefined : unknown?.URL;
  };
}

function sourceOf(entry: Entry, addressOf: (name?: string) => string | undefined): DependencySource | undefined {
  const kind = entry.Source?.toLowerCase() ?? "repository";
  const forge = FORGE_HOSTS.get(kind);
  if (forge) {
    const host = (entry.RemoteHost ?? forge).replace(/^(https?:\/\/)?(api\.)?/, "").split("/")[0];
    const path = [entry.RemoteUsername, entry.RemoteRepo].filter(Boolean).join("/");
    return { kind: "git", url: entry.RemoteUrl ?? `https://${host}/${path}` };
  }
  if (/^(git|git2r|xgit|url)$/.test(kind))
    return { kind: kind === "url" ? "archive" : "git", url: entry.RemoteUrl ?? "" };
  if (kind === "bioconductor") return { kind: "registry", url: "https://bioconductor.org" };
  const url = kind === "repository" ? addressOf(entry.Repository) : addressOf(entry.Source);
  return url ? { kind: "registry", url } : undefined;
}

const needs = (entry: Entry) =>
  [entry.Requirements, ...RUNTIME_FIELDS.map((field) => entry[field])]
    .flatMap((names) => names ?? [])
    .flatMap((names) => names.split(","))
    .flatMap((item) => /[\w.]+/.exec(item)?.[0] ?? []);

export const renvLock: Format = {
  id: "renv-lock",
  files: ["renv.lock"],
  locks: ["r-description"],
  partial: true,
  limits:
    "It needs DESCRIPTION beside it to tell direct from transitive. " +
    "Packages from Bioconductor or R-universe are not looked up on CRAN.",
  parse(text) {
    const { data, lineOf } = parseJson(text, RenvLock);
    const addressOf = repositoryFinder(data.R?.Repositories ?? []);
    const dependencies: Dependency[] = [];
    const localNames: string[] = [];
    for (const [key, entry] of data.Packages) {
      const name = entry.Package ?? key;
      if (isPartOfR(name)) continue;
      if (/^(local|cellar)$|^[.~/]/i.test(entry.Source ?? "")) {
        localNames.push(name);
        continue;
      }
      const source = sourceOf(entry, addressOf);
      const repository = repositoryIn(name, { ...entry, URL: `${entry.RemoteUrl ?? ""} ${entry.URL ?? ""}` })?.url;
      dependencies.push({
        name,
        version: source && source.kind !== "registry" ? null : (entry.Version ?? null),
        source,
        line: lineOf("Packages", key),
        dependsOn: [...new Set(needs(entry))].filter((needed) => !isPartOfR(needed)),
        recorded: repository ? { repository } : undefined,
      });
    }
    return { dependencies, localNames };
  },
};
