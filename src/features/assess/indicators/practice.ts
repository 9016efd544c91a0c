// How the software is documented, tested and built.
import { counted, some } from "../../../reports/text.ts";
import { indicator, type LocalFacts } from "../contract.ts";
import { isCore, SOURCE } from "../layout.ts";
import { readmesOf, scorecardConfirms, sectionsOf, unknown, unlessMentioned, yes } from "./answers.ts";
import { configsOf, runsOnChanges, whatRuns } from "./workflows.ts";

const PAGE =
  /^([^/]+\/)?(docs?|documentation|manual|guides?|man|vignettes)\/.*\.(mdx?|rst|adoc|txt|tex|html|[rq]md|rd|ipynb|pdf|\d)$/i;
const NOT_A_PAGE =
  /\/(readme|contributing|code.of.conduct|security|change(log|s)|licen[cs]e|requirements|CMakeLists)[^/]*$/i;
const HOW_TO = /install|usage|\buse\b|using|getting started|quick ?start|example|tutorial|documentation$|how to/i;
const SITE = /\[(the |API |online |full )?doc(s|umentation)\]\(http/i;

const documentation = indicator({
  id: "software_has_documentation",
  aliases: ["has_documentation", "software_documentation"],
  title: "Has documentation",
  process: "Looks for a documentation folder, or a README that gives instructions or links to documentation.",
  check(facts) {
    const pages = facts.paths.filter((path) => PAGE.test(path) && !NOT_A_PAGE.test(path));
    if (pages.length) return yes(`${counted(pages.length, "page")} of documentation: ${some(pages, 2)}.`);
    const readmes = readmesOf(facts);
    const section = sectionsOf(facts).find(({ heading, text }) => text.length >= 200 && HOW_TO.test(heading));
    if (section) return yes(`${section.file} has a section "${section.heading}".`);
    const linking = readmes.find(({ text }) => SITE.test(text));
    if (linking) return yes(`${linking.file} links to the documentation.`);
    const evidence = "No documentation folder was found, and no instructions were recognised in a README.";
    if (readmes.some(({ text }) => text.length >= 1000)) return unknown(evidence);
    return unlessMentioned(facts, /documentation|readthedocs|\b(wiki|manual|tutorials?|docs\.)|github\.io/i, evidence);
  },
});

const TEST_FOLDER = /(^|\/)(tests?|testsuite|spec|__tests__|t|unit_?tests?)\/|\.Tests\//i;
/** Names that a test runner prescribes. */
const RUNNER_NAME = /_test\.(go|exs|dart)$|\.(test|spec)\.[cm]?[jt]sx?$|\wTests?\.(java|kt|cs|php|swift)$/;
const TEST_NAME = /(^|\/)(run_?)?[Tt]ests?([_.A-Z-][^/]*)$|[._-](tests?|spec)\.\w+$|[a-z\d]Tests?\.\w+$|\.t$/;

const tests = indicator({
  id: "software_has_tests",
  aliases: ["software_tests"],
  title: "Has tests",
  process:
    "Looks for source files that declare test cases, or for a test folder with more than a lone script, outside " +
    "vendored code and fixtures. It is false only if no path, build file or README speaks of tests.",
  needs: ["marks"],
  check(facts) {
    const { value: marks, why } = facts.marks;
    const sources = facts.paths.filter((path) => SOURCE.test(path) && !path.endsWith("__init__.py"));
    const inFolder = sources.filter((path) => TEST_FOLDER.test(path));
    const isSuite = inFolder.length > 1 || inFolder.some((path) => TEST_NAME.test(path) && !path.endsWith(".sh"));
    // Research code has functions such as `test_model`, so a declaration counts only where tests are kept.
    const keepsTests = (path: string) => TEST_NAME.test(path) || TEST_FOLDER.test(path) || /\.(rs|zig)$/.test(path);
    const known = new Set([...(marks?.tests.filter(keepsTests) ?? []), ...(isSuite ? inFolder : [])]);
    const found = sources.filter((path) => known.has(path) || RUNNER_NAME.test(path));
    if (found.length) return yes(`${counted(found.length, "test file")}, such as ${found[0]}.`);
    if (!marks) return unknown(`The source files could not be searched: ${why}.`);
    const lone = inFolder[0] ?? sources.find((path) => TEST_NAME.test(path)) ?? marks.tests[0];
    if (lone) return unknown(`${lone} may be a test, but no suite was recognised.`);
    return unlessMentioned(facts, /(\b|doc|py)test(s|ing)?\b/i, "No source file is named as a test or declares one.");
  },
});

const OTHER_CI = /^\.?ci\/|[._-]ci\.ya?ml|jenkins|buildbot|teamcity|cdash|build status|continuous integration/i;
const noWorkflows = (facts: LocalFacts) => unlessMentioned(facts, OTHER_CI, "No known CI service is configured.");

const workflows = indicator({
  id: "repository_workflows",
  title: "Has CI workflows",
  process: "Looks for the configuration of GitHub Actions, GitLab CI, Forgejo, Jenkins, CircleCI and other services.",
  check: (facts) => (configsOf(facts).length ? yes(`Found ${some(configsOf(facts), 3)}.`) : noWorkflows(facts)),
});

const TEST_COMMAND = new RegExp(
  [
    "(?<![\\w./-])(pytest|tox|nox|ctest|jest|vitest|mocha|rspec|phpunit|bats|prove|nf-test)(?![\\w./:=<>-])",
    "\\b(npm|pnpm|yarn|bun|deno|cargo|go|dotnet|mix|swift|dart|flutter|stack|cabal|rake|composer|hatch|pdm|pixi|just|meson|bazel|fpm|sbt|make|ninja)( run| \\+\\S+)?( -\\S+)* (tests?|nextest)\\b",
    "\\bmake( -\\S+)* check\\b(?!-)",
    "\\b(mvnw?|gradlew?)\\b(?!.*(skipTests|test\\.skip|-x test)).{0,100}? (test|verify|check|build|install|package)\\b",
    "(\\./|\\b(ba)?sh |python3? |Rscript |julia )([\\w./-]{0,80}/)?(run[_-]?)?tests?\\.\\w+|\\bgotestsum\\b",
    "^command: test$|\\bcargo (tarpaulin|llvm-cov)\\b|\\bnextflow run(?= .*-profile .*test)",
    "-m unittest\\b|\\bR CMD check\\b|check-r-package|rcmdcheck|julia-runtest|Pkg\\.test|matlab-actions/run-tests",
  ].join("|"),
);

const ciTests = indicator({
  id: "has_ci-tests",
  aliases: ["has_ci_tests", "software_has_ci-tests"],
  title: "Runs tests in CI",
  process:
    "Looks for a test command in the CI that runs on changes, and in the scripts, make targets and package scripts " +
    "that it calls; Scorecard's CI-Tests counts too.",
  needs: ["scorecard"],
  check(facts) {
    const configs = configsOf(facts);
    const onChanges = configs.filter((file) => runsOnChanges(file, facts.texts.get(file) ?? ""));
    const runs = whatRuns(TEST_COMMAND, onChanges, facts);
    const open = unknown(`Found ${some(configs, 3)}, but no known test command that runs on changes.`);
    return runs ? yes(runs) : (scorecardConfirms(facts, "CI-Tests") ?? (configs.length ? open : noWorkflows(facts)));
  },
});

const linting = indicator({
  id: "has_no_linting_issues",
  title: "Has no linting issues",
  process: "Cannot be decided: it takes a run of the project's linters, and upkeep runs nothing from a repository.",
  check: () => unknown("This needs a linter run, and upkeep runs nothing from the repository."),
});

/** Formats that the inventory does not read, with the sign that one declares something. */
const OTHER_REQUIREMENTS: [file: RegExp, sign?: RegExp][] = [
  [/^(conanfile\.(txt|py)|vcpkg\.json|spack\.yaml|conda-lock\.yml|flake\.nix)$/],
  [/^setup\.(py|cfg)$/, /\binstall_requires\b/],
  [/^(Project|fpm)\.toml$/, /^\[(deps|dependencies)\]/m],
  [/^CMakeLists\.txt$/, /^[ \t]{0,40}find_package ?\(/im],
];

const requirements = indicator({
  id: "requirements_specified",
  title: "Declares its dependencies",
  process:
    "Looks for dependencies in the manifests and lockfiles that upkeep reads, and in those of Spack, Conan, " +
    "vcpkg, CMake, Julia and fpm. Software may need nothing, or say so in prose, so it is never false.",
  needs: ["dependencies"],
  check({ dependencies: { value, why }, paths, texts }) {
    if (!value) return unknown(`The dependencies could not be read: ${why}.`);
    const distinct = (key: "name" | "file") => [...new Set(value.direct.map((each) => each[key]))];
    const count = counted(distinct("name").length, "direct dependency", "direct dependencies");
    if (value.direct.length) return yes(`${count} in ${some(distinct("file"), 3)}.`);
    const other = paths.find((path) =>
      OTHER_REQUIREMENTS.some(([file, sign]) => file.test(path) && (sign?.test(texts.get(path) ?? "") ?? true)),
    );
    if (other) return yes(`${other} declares them.`);
    const faulty = value.unread.length ? ` ${some(value.unread, 3)} could not be read.` : "";
    return unknown(`No manifest or lockfile that upkeep reads declares a dependency; there may be none.${faulty}`);
  },
});

const RECIPE =
  /(^|\/)(([\w.-]{1,60}\.)?([Dd]ocker|Container)file|(Dockerfile|Containerfile|Singularity|Apptainer)([._-][\w.-]+)?)$|(^|\/)(singularity|apptainer)[^/]{0,60}(\/[^/]+)?\.def$/;

const container = indicator({
  id: "software_is_containerized",
  title: "Has a container recipe",
  process: "Looks for a Docker, Podman, Apptainer or Singularity recipe; one for development or tests does not count.",
  check(facts) {
    const aside = /^\.(?!docker\/)|\.([cm]?[jt]s|py|go|rs|md|dockerignore)$/;
    const found = facts.paths.filter((path) => RECIPE.test(path) && isCore(path) && !aside.test(path));
    if (found.length) return yes(`Found ${some(found, 3)}.`);
    const image = /docker (run|pull|build)|build-push|singularity|apptainer|biocontainers|\bjib\b|^\.ko\.yaml/i;
    return unlessMentioned(facts, image, "There is no container recipe for the software.");
  },
});

export const practiceIndicators = [documentation, requirements, tests, workflows, ciTests, linting, container];
