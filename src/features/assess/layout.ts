// Which of a repository's files are its own, and which of them the indicators read.
import { readListing } from "../../evidence/forges/community-files.ts";
import { depthOf } from "../../files/file-tree.ts";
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
  /^\.(github|forgejo|gitea)\/workflows\/[^/]+\.ya?ml$|^(\.(travis|gitlab-ci|cirrus|drone|woodpecker|build|gitlab-ci[.-][\w-]+|zuul)|cloudbuild|buildspec|codemagic|\.?appveyor|\.?azure-pipelines|bitbucket-pipelines)\.ya?ml$|^\.(circleci|buildkite|woodpecker|builds|semaphore|azure-pipelines|gitlab\/ci)\/.+\.ya?ml$|^(\.?(ci|jenkins)\/)?Jenkinsfile[.\w-]*$/;

/** The paths that one of the forges' shared rules on file names picks out. */
export const communityFiles = (paths: string[], kind: "readme" | "contributing" | "dependencyUpdates") =>
  paths.filter(
    (path) =>
      /^([^/]*\/)?[^/]*(read|contrib|hack|depend|renov|pyup|steward|depfu)[^/]*$/i.test(path) &&
      readListing([path]).files[kind],
  );

export const licenseFiles = (paths: string[]) =>
  paths.filter((path) => /^licen[cs]es\/[^/]+$/i.test(path) || (!path.includes("/") && readListing([path]).license));

export const SOURCE =
  /\.([cm]?[jt]sx?|py|rb|go|rs|zig|java|kt|scala|groovy|clj|cs|fs|php|swift|dart|exs?|erl|hs|ml|pl|t|r|jl|m|lua|c|cc|cpp|cxx|cu|f\d*|pf|sh|bats|feature|nf\.test)$/i;

const GUIDE =
  /^(\.github\/|docs?\/(.*\/)?)?(contribut(e|ing)|develop(ers?|ment|ing))([_-]guide\w*|\/index)?\.(md|rst|adoc|txt)$/i;
export const guideFiles = (paths: string[]) => [
  ...new Set([...communityFiles(paths, "contributing"), ...paths.filter((path) => GUIDE.test(path))]),
];

const CONTACT =
  /^(\.github\/|docs?\/(.*\/)?)?(support|community|contact|(getting.)?help)\.(md|rst|txt)$|^docs?\/((source|src)\/)?index\.(md|rst)$|^\.github\/ISSUE_TEMPLATE\/config\.ya?ml$|^(META\.json|dist\.ini|(Makefile|Build)\.PL|build\.gradle(\.kts)?)$/i;
/** Where a project says how to reach it. */
export const contactFiles = (paths: string[]) => [
  ...paths.filter((path) => !path.includes("/") && isDescription(path)),
  ...communityFiles(paths, "readme"),
  ...guideFiles(paths),
  ...paths.filter((path) => CONTACT.test(path)),
];

export const TASK_FILE = /^((GNU)?makefile|\.?justfile|(package|composer)\.json|(pixi|pyproject)\.toml)$/i;
const OTHER_TEXTS =
  /^\.pre-commit-config\.yaml$|^\.reuse\/dep5$|(^|\/)REUSE\.toml$|^(CMakeLists\.txt|tox\.ini|\.?ruff\.toml|\.golangci\.\w+|\.clang-tidy|\.eslintrc[.\w]*|eslint\.config\.\w+)$/;
const MOST_OF_A_KIND = 100;

export function textsToRead(paths: string[]): string[] {
  const kinds = [
    contactFiles(paths),
    licenseFiles(paths),
    paths.filter((path) => CI_CONFIG.test(path)),
    paths.filter((path) => OTHER_TEXTS.test(path) || TASK_FILE.test(path)),
    paths.filter((path) => isCore(path) && isDescription(path)).sort((a, b) => depthOf(a) - depthOf(b)),
  ];
  return kinds.flatMap((kind) => kind.slice(0, MOST_OF_A_KIND));
}

const SCRIPT = /\.(sh|bash|ps1|bat)$|\/[^./]+$|^[a-z_-]+$|\/action\.ya?ml$/;

/** The project's own files that a text names, and that may be scripts or local actions which it runs. */
export function scriptsNamedIn(text: string, paths: { has(path: string): boolean }): string[] {
  const named = text.match(/[\w./-]+/g)?.map((word) => word.replace(/^\.?\//, "")) ?? [];
  const candidates = [...new Set(named)].flatMap((path) => [path, `${path}/action.yml`, `${path}/action.yaml`]);
  return candidates.filter((path) => paths.has(path) && SCRIPT.test(path) && !TASK_FILE.test(path));
}
