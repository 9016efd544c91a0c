// How the software is documented, tested and built.
import { counted, some } from "../../../reports/text.ts";
import { indicator, type LocalFacts } from "../contract.ts";
import { isCore } from "../layout.ts";
import { no, notFound, readmesOf, scorecardConfirms, sectionsOf, unknown, yes } from "./answers.ts";
import { configsOf, runsOnChanges, whatRuns } from "./workflows.ts";

const PAGE =
  /^(docs?|documentation|manual|guides?|man|vignettes)\/.*\.(mdx?|rst|adoc|txt|tex|html|[rq]md|rd|ipynb|pdf|\d)$/i;
const NOT_A_PAGE =
  /\/(readme|contributing|code.of.conduct|security|change(log|s)|licen[cs]e|requirements|CMakeLists)[^/]*$/i;
const HOW_TO = /install|usage|\buse\b|using|getting started|quick ?start|example|tutorial|documentation|how to/i;

const documentation = indicator({
  id: "software_has_documentation",
  aliases: ["has_documentation", "software_documentation"],
  title: "Has documentation",
  process: "Looks for pages in a documentation folder, or a README with a section on installing or using the software.",
  check(facts) {
    const pages = facts.paths.filter((path) => PAGE.test(path) && !NOT_A_PAGE.test(path));
    if (pages.length) return yes(`${counted(pages.length, "page")} of documentation: ${some(pages, 2)}.`);
    const readmes = readmesOf(facts);
    for (const { file, text } of readmes.filter((each) => each.text.length >= 200)) {
      const section = sectionsOf(text).find(({ heading }) => HOW_TO.test(heading));
      if (section) return yes(`${file} has a section "${section.heading}".`);
    }
    const long = readmes.find(({ text }) => text.length >= 1000);
    if (long) return unknown(`${long.file} has no section that upkeep recognises as instructions.`);
    return notFound(facts, `There is no documentation folder, and ${readmes[0] ? "only a short" : "no"} README.`);
  },
});

const SOURCE =
  /\.([cm]?[jt]sx?|py|rb|go|rs|java|kt|scala|groovy|clj|cs|fs|php|swift|dart|exs?|erl|hs|ml|pl|t|r|jl|m|lua|c|cc|cpp|cxx|cu|f\d*|pf|sh|bats|feature|nf\.test)$/i;
const TEST_FILE =
  /(^|\/)(tests?|testsuite|spec|__tests__|t|unit_?tests?)\/|(^|\/)test[_-][^/]+$|[._-](tests?|spec)\.\w+$/i;
const TEST_CLASS = /[a-z\d]Tests?\.\w+$|\.Tests\//;

const tests = indicator({
  id: "software_has_tests",
  aliases: ["software_tests"],
  title: "Has tests",
  process:
    "Looks for source files that are named as tests or stand in a test folder, outside vendored code and fixtures.",
  check({ paths }) {
    const found = paths.filter(
      (path) => SOURCE.test(path) && !path.endsWith("__init__.py") && (TEST_FILE.test(path) || TEST_CLASS.test(path)),
    );
    if (found.length) return yes(`${counted(found.length, "test file")}, such as ${found[0]}.`);
    if (paths.some((path) => /\.(rs|zig)$/.test(path)))
      return unknown("No file is named as a test, but this language keeps tests inside source files.");
    return no("No source file is named as a test or stands in a test folder.");
  },
});

function noWorkflows({ paths }: LocalFacts) {
  const script = paths.find((path) => /^\.?ci\//.test(path));
  return script
    ? unknown(`${script} looks meant for CI, but no configuration of a known service calls it.`)
    : no("No CI service is configured in the repository.");
}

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
    "-m unittest\\b|\\bR CMD check\\b|check-r-package|rcmdcheck|julia-runtest|Pkg\\.test|matlab-actions/run-tests",
  ].join("|"),
);

const ciTests = indicator({
  id: "has_ci-tests",
  aliases: ["has_ci_tests", "software_has_ci-tests"],
  title: "Runs tests in CI",
  process:
    "Looks for a test command in the CI that runs on changes, or in a script that it calls; Scorecard's CI-Tests " +
    "counts too.",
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
  [/^(conanfile\.(txt|py)|vcpkg\.json|spack\.yaml|pixi\.toml|conda-lock\.yml|flake\.nix)$/],
  [/^environment\.ya?ml$/, /^dependencies:/m],
  [/^setup\.(py|cfg)$/, /\binstall_requires\b/],
  [/^(Project|fpm)\.toml$/, /^\[(deps|dependencies)\]/m],
  [/^CMakeLists\.txt$/, /^[ \t]{0,40}find_package ?\(/im],
];

const requirements = indicator({
  id: "requirements_specified",
  title: "Declares its dependencies",
  process:
    "Looks for dependencies in the manifests and lockfiles that upkeep reads, and in those of conda, Spack, Conan, " +
    "vcpkg, CMake, Julia and fpm.",
  needs: ["dependencies"],
  check({ dependencies: { value, why }, paths, texts, descriptions, unread }) {
    if (!value) return unknown(`The dependencies could not be read: ${why}.`);
    const distinct = (key: "name" | "file") => [...new Set(value.direct.map((each) => each[key]))];
    const count = counted(distinct("name").length, "direct dependency", "direct dependencies");
    if (value.direct.length) return yes(`${count} in ${some(distinct("file"), 3)}.`);
    const other = paths.find((path) =>
      OTHER_REQUIREMENTS.some(([file, sign]) => file.test(path) && (sign?.test(texts.get(path) ?? "") ?? true)),
    );
    if (other) return yes(`${other} declares them.`);
    const manifest = descriptions.find(({ ecosystem, name }) => ecosystem && name);
    if (manifest && !value.unread.length) return unknown(`${manifest.file} declares no dependency; there may be none.`);
    return notFound({ unread: [...new Set([...unread, ...value.unread])] }, "No file declares a dependency.");
  },
});

const RECIPE =
  /(^|\/)(([\w.-]{1,60}\.)?(Docker|Container)file|(Dockerfile|Containerfile|Singularity|Apptainer)([._-][\w.-]+)?)$|(^|\/)(singularity|apptainer)[^/]{0,60}(\/[^/]+)?\.def$/;

const container = indicator({
  id: "software_is_containerized",
  title: "Has a container recipe",
  process: "Looks for a Docker, Podman, Apptainer or Singularity recipe; one for development or tests does not count.",
  check({ paths }) {
    const isAside = (path: string) => !isCore(path) || /^\.|\.([cm]?[jt]s|py|go|rs|md|dockerignore)$/.test(path);
    const found = paths.filter((path) => RECIPE.test(path) && !isAside(path));
    return found.length ? yes(`Found ${some(found, 3)}.`) : no("There is no container recipe for the software.");
  },
});

export const practiceIndicators = [documentation, requirements, tests, workflows, ciTests, linting, container];
