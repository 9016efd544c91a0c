// What the fields of a package's DESCRIPTION mean. renv.lock and the CRAN database repeat them.
import { isNamedAfter } from "../own-links.ts";
import { firstRepository, type LinkCandidate } from "../repository-url.ts";

/** R and the packages that are part of it. CRAN does not list them. */
const BASE = new Set(
  "R base compiler datasets graphics grDevices grid methods parallel splines stats stats4 tcltk tools translations utils".split(
    " ",
  ),
);
export const isPartOfR = (name: string) => BASE.has(name);

export const RUNTIME_FIELDS = ["Depends", "Imports", "LinkingTo"] as const;

/** `github.com/cran/NAME` is a read-only copy of each release, which says nothing about upkeep. */
const isCranMirror = (link: string) => /github\.com\/cran\//i.test(link);

export function repositoryIn(name: string, { URL = "", BugReports = "" }: { URL?: string; BugReports?: string }) {
  const candidates = (field: string, foundBy: string): LinkCandidate[] =>
    field
      .split(/[\s,;<>()]+/)
      .filter((link) => !isCranMirror(link))
      .map((link) => ({ link, foundBy }));
  const links = candidates(URL, "CRAN URL field");
  // URL often also names the library that a package wraps, so only a link of the package's own name counts.
  const ownName = links.filter(({ link }) => link?.toLowerCase().split("/").includes(name.toLowerCase()));
  const nearName = links.filter(({ link }) => isNamedAfter(link, name));
  return firstRepository([...candidates(BugReports, "CRAN BugReports field"), ...ownName, ...nearName]);
}
