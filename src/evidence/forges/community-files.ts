// What a repository's file names say. Every forge uses these rules, so that none scores a project differently.
import { posix } from "node:path";
import type { CommunityFile } from "../../../metrics/contract.ts";

/** Where community files may stand, apart from the top. */
export const COMMUNITY_FOLDERS = [".github", ".gitlab", ".forgejo", ".gitea", "docs", "doc"];

/** A section on status, and the targets of a notice's links, often stand at the end. Only an excerpt is cached. */
export const README_BYTES = 65_536;
const TEXT = "(\\.(md|markdown|mdown|mkdn?|mdx|rst|rest|txt|text|adoc|asciidoc|org|pod|rdoc|textile|rmd|html?))*";
const IN_FOLDER = `((${COMMUNITY_FOLDERS.join("|").replaceAll(".", "\\.")})/)?`;
const document = (names: string) => new RegExp(`^${IN_FOLDER}(${names})${TEXT}$`, "i");

const RULES: Record<CommunityFile, RegExp> = {
  readme: document("read_?me([._-]en([_-]us)?)?"),
  contributing: document("contribut(ing|e|ion|ions)([_-]guide(lines)?)?|hacking"),
  changelog: document(
    "change[_-]?logs?([._-]v?\\d[\\w.]{0,12})?|changes|history|news|releases|release[_-]?notes|whats[_-]?new|\\.changeset",
  ),
  docs: /^(docs?|documentation|website|guides?|manual|man|vignettes|mkdocs\.ya?ml|\.readthedocs\.ya?ml)$/i,
  codeOfConduct: document("code[_-]?of[_-]?conduct|conduct"),
  securityPolicy: document("security([_-]policy)?"),
  dependencyUpdates: new RegExp(
    `^${IN_FOLDER}(dependabot\\.ya?ml|\\.dependabot|renovate\\.json[5c]?|\\.renovaterc(\\.json[5c]?)?|\\.pyup\\.yml|\\.?scala-steward\\.conf|\\.depfu\\.yml)$`,
    "i",
  ),
};
const LICENSE =
  /^((un|mit[_-])?licen[cs]e|copying|copyright)([._-](?!(go|[jt]s|py|rb|rs|sh|json|xml|ya?ml)$)[\w.+-]{1,40})?$|^licen[cs]es$/i;
const FUNDING = new RegExp(`^${IN_FOLDER}funding\\.ya?ml$`, "i");
const BUILD =
  /^\.(github|forgejo|gitea)\/workflows$|^(\.(travis|gitlab-ci|cirrus|drone|woodpecker)|\.?appveyor|azure-pipelines|bitbucket-pipelines)\.ya?ml$|^(\.circleci|\.buildkite|\.woodpecker|Jenkinsfile)$/;

export interface Listing {
  files: Record<CommunityFile, boolean>;
  /** The paths of the files that are worth reading. */
  readme?: string;
  license?: string;
  funding?: string;
  buildConfigured: boolean;
}

/** Forges show the README of their own folder first, then the top one; R Markdown and HTML are last resorts. */
const readmeRank = (path: string) =>
  (path.startsWith(".") ? 0 : path.includes("/") ? 8 : 4) +
  (/\.md$/i.test(path) ? 0 : /\.(rmd|html?)$/i.test(path) ? 2 : 1);

/** The LGPL comes as an addition to the GPL's own file, and a copyright note may name no licence. */
const licenseRank = (path: string) => (/lesser|lgpl/i.test(path) ? 0 : /^copyright|s$/i.test(path) ? 999 : path.length);

/** `paths` are the entries, files and folders alike, at the top and in COMMUNITY_FOLDERS. */
export function readListing(paths: string[]): Listing {
  const names = paths.filter((path) => path.length < 100).sort();
  const best = (rule: RegExp, rank: (path: string) => number) =>
    names.filter((path) => rule.test(path)).sort((a, b) => rank(a) - rank(b))[0];
  const has = (rule: RegExp) => names.some((path) => rule.test(path));
  return {
    files: Object.fromEntries(Object.entries(RULES).map(([file, rule]) => [file, has(rule)])) as Listing["files"],
    readme: best(RULES.readme, readmeRank),
    license: best(LICENSE, licenseRank),
    funding: names.find((path) => FUNDING.test(path)),
    buildConfigured: has(BUILD),
  };
}

/** Where a listing was cut off or refused, a file that was not seen is unknown. */
export const onlyFound = (files: Listing["files"]) =>
  Object.fromEntries(Object.entries(files).filter(([, found]) => found));

/** A copy, since a slice would keep the whole text in memory. */
export const readmeOpening = (text: string) =>
  new TextDecoder().decode(Buffer.from(text.slice(0, README_BYTES)).subarray(0, README_BYTES), { stream: true });

/** A README that is a symbolic link reads as its target's path. Gives that path from the top, if it is one. */
export function linkedReadme(path: string, text: string): string | undefined {
  if (!/^[\w.@/-]{1,200}$/.test(text) || !/\/|\.[a-z]+$/i.test(text) || text.startsWith("/")) return undefined;
  const target = posix.join(posix.dirname(path), text);
  return target.startsWith("..") ? undefined : target;
}
