// cabal.project and stack.yaml: which folders are the project's own, and where other packages come from.
import { posix } from "node:path";
import * as v from "valibot";
import type { DependencySource, Format, ParseContext } from "../contract.ts";
import { settingsAt } from "../registry-settings/read.ts";
import { inFile } from "../syntax/nearby.ts";
import { parseYaml } from "../syntax/yaml.ts";
import { readSections, valueOf, wordsOf } from "./cabal-syntax.ts";
import { readRelease } from "./version.ts";

const folderOf = (location: string) => posix.join(location, location.endsWith(".cabal") ? ".." : ".");
const toMembers = (locations: string[]) =>
  locations
    .filter((location) => !location.includes("://"))
    .map((location) => folderOf(location).replace(/\/$/, ""))
    .filter((folder) => folder !== ".");

export const cabalProject: Format = {
  id: "cabal-project",
  files: ["cabal.project"],
  mayBeEmpty: true,
  limits: "Read for its packages' folders and sources. A git source is matched to a package by its folder's name.",
  parse: (text) => ({
    dependencies: [],
    members: toMembers(wordsOf(readSections(text)[0], "packages", "optional-packages")),
  }),
};

const List = v.nullish(v.array(v.unknown()), []);
const StackYaml = v.object({ packages: List, "extra-deps": List });
const FromHackage = v.object({ hackage: v.string() });

export const stackYaml: Format = {
  id: "stack-yaml",
  files: ["stack.yaml"],
  // OpenFaaS and others use this file name too.
  recognises: (text) => /^(resolver|snapshot):/m.test(text),
  limits:
    "Read for its packages' folders and its `extra-deps` from Hackage. Only stack.yaml.lock names those from git.",
  parse(text) {
    const { data, lineOf } = parseYaml(text, StackYaml);
    const dependencies = data["extra-deps"].flatMap((entry, index) => {
      const written = v.is(FromHackage, entry) ? entry.hackage : entry;
      const release = typeof written === "string" && readRelease(written);
      // The list pins whatever the snapshot lacks, however far down the graph.
      return release ? [{ ...release, direct: false, line: lineOf("extra-deps", index) }] : [];
    });
    return { dependencies, members: toMembers(data.packages.filter((each) => typeof each === "string")) };
  },
};

/** Open repositories that are laid over Hackage. No name in them is a secret. */
const OPEN_REPOSITORY =
  /hackage\.haskell\.org|hackage\.fpcomplete\.com|mirrors\.(tuna\.tsinghua|ustc)\.edu\.cn|head\.hackage|chap\.intersectmbo\.org|cardano-haskell-packages/;

export function projectSources(context: ParseContext): (name: string) => DependencySource | undefined {
  const settings = settingsAt(context, "cabal");
  // Cabal looks no further up than the nearest project file.
  const top = posix.dirname(settings[0]?.path ?? ".");
  const sections = settings
    .filter(({ level, path }) => level !== "project" || posix.dirname(path) === top)
    .flatMap(({ path, text }) => inFile(path, () => readSections(text)));
  const stackIndexes = settingsAt(context, "stack").flatMap(
    ({ text }) => /^[^#\n]*\bdownload-prefix:\s*["']?([^\s"',}]+)/m.exec(text)?.[1] ?? [],
  );
  const fromGit = new Map<string, DependencySource>();
  for (const section of sections.filter(({ kind }) => kind === "source-repository-package")) {
    const url = valueOf(section, "location") ?? "";
    const folders = wordsOf(section, "subdir");
    for (const folder of folders.length ? folders : ["."]) {
      fromGit.set(posix.basename(folder === "." ? url : folder, ".git"), { kind: "git", url });
    }
  }
  // Cabal merges its repositories, so any package could come from a private one.
  const url = sections
    .filter(({ kind }) => kind === "repository")
    .flatMap((section) => valueOf(section, "url") ?? [])
    .concat(stackIndexes.slice(0, 1))
    .find((address) => !OPEN_REPOSITORY.test(address));
  return (name) => fromGit.get(name) ?? (url ? { kind: "registry", url } : undefined);
}
