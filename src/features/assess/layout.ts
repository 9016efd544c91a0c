// Which of a repository's files are its own, and which of them the indicators read.
import { readListing } from "../../evidence/forges/community-files.ts";
import { isDescription } from "../../inventory/descriptions.ts";

/** Other people's code, and samples: their tests, manifests and Dockerfiles are not the project's. */
const FOREIGN =
  /(^|\/)(node_modules|_?vendor(ed)?|third[_-]?party|extern(al)?|\.?venv|site-packages|_{0,2}fixtures_{0,2}|test[_-]?data)\//i;
/** What these folders need is not what the software needs. */
const ASIDE = /(^|\/)(examples?|samples?|demos?|tests?|__tests__|docs?|website|benchmarks?)\//i;

/** No real path is this long, and the rules on names need not cope with one. */
const MAX_PATH = 1000;

export const isOwn = (path: string) => path.length <= MAX_PATH && !FOREIGN.test(path);
export const isCore = (path: string) => isOwn(path) && !ASIDE.test(path);

export const CI_CONFIG =
  /^\.(github|forgejo|gitea)\/workflows\/[^/]+\.ya?ml$|^(\.(travis|gitlab-ci|cirrus|drone|woodpecker|build)|\.?appveyor|\.?azure-pipelines|bitbucket-pipelines)\.ya?ml$|^\.(circleci|buildkite|woodpecker|builds|semaphore|azure-pipelines|gitlab\/ci)\/.+\.ya?ml$|^(\.?ci\/)?Jenkinsfile$/;

/** The paths that one of the forges' shared rules on file names picks out. */
export const communityFiles = (paths: string[], kind: "readme" | "contributing" | "dependencyUpdates") =>
  paths.filter(
    (path) =>
      /^([^/]*\/)?[^/]*(read|contrib|hack|depend|renov|pyup|steward|depfu)[^/]*$/i.test(path) &&
      readListing([path]).files[kind],
  );

export const licenseFiles = (paths: string[]) =>
  paths.filter((path) => /^licen[cs]es\/[^/]+$/i.test(path) || (!path.includes("/") && readListing([path]).license));

const OTHER_TEXTS =
  /^((\.github|docs)\/)?SUPPORT\.md$|^\.pre-commit-config\.yaml$|^\.reuse\/dep5$|(^|\/)REUSE\.toml$|^(CMakeLists\.txt|environment\.ya?ml)$/;
const MOST_OF_A_KIND = 100;

export function textsToRead(paths: string[]): string[] {
  const depthOf = (path: string) => path.split("/").length;
  const kinds = [
    communityFiles(paths, "readme"),
    communityFiles(paths, "contributing"),
    licenseFiles(paths),
    paths.filter((path) => CI_CONFIG.test(path)),
    paths.filter((path) => OTHER_TEXTS.test(path)),
    paths.filter((path) => isCore(path) && isDescription(path)).sort((a, b) => depthOf(a) - depthOf(b)),
  ];
  return kinds.flatMap((kind) => kind.slice(0, MOST_OF_A_KIND));
}

/** The project's own files that a CI configuration names, and that may be scripts which it runs. */
export function scriptsNamedIn(config: string, paths: Set<string>): string[] {
  const named = config.match(/[\w./-]+/g)?.map((word) => word.replace(/^\.?\//, "")) ?? [];
  const isScript = (path: string) => /\.(sh|bash|ps1|bat)$/.test(path) || /\/[^./]+$/.test(path);
  return [...new Set(named)].filter((path) => paths.has(path) && isScript(path));
}
