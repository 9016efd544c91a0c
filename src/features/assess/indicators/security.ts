// What keeps secrets, vulnerabilities and unreviewable code out.
import { counted, some } from "../../../reports/text.ts";
import { indicator } from "../contract.ts";
import { communityFiles } from "../layout.ts";
import { no, notAsked, scorecardConfirms, today, unknown, unlessMentioned, yes } from "./answers.ts";
import { configsOf, whatRuns } from "./workflows.ts";

const MOST_LEAKS = 10;

const secrets = indicator({
  id: "no_leaked_credentials",
  aliases: ["has_no_security_leak", "no_leaked_credential"],
  title: "No credentials in the history",
  process:
    "Runs secretlint's recommended rules on every version of every text file in the commit's history, whatever the " +
    "repository's own secretlint settings and comments say. A placeholder word as an address's password is passed over, " +
    "and matches in the files under `test-keys` in upkeep.toml are accepted and named.",
  needs: ["secrets"],
  check({ secrets: { value, why }, knownFrom }) {
    if (!value) return unknown(`The history could not be searched: ${why}.`);
    const leaks = value.leaks.map(({ file, commit, rule }) => `${file} at ${commit.slice(0, 10)} (${rule})`);
    const matches = `${counted(leaks.length, "match", "matches")} of secretlint's rules: ${some(leaks, MOST_LEAKS)}.`;
    const idle = value.idlePatterns?.length
      ? ` In test-keys, no file with a key matches ${some(value.idlePatterns, 3)}.`
      : "";
    if (leaks.length)
      return no(`${matches} Revoke real ones; list made-up ones under test-keys in upkeep.toml.${idle}`);
    const accepted = value.accepted?.length ? `, apart from the accepted test keys in ${some(value.accepted, 3)}` : "";
    const clean = `No match in ${counted(value.versions, "file version")} over ${counted(value.commits, "commit")}${accepted}`;
    const gap = value.gap ?? (knownFrom ? "this clone is shallow, so older commits are missing" : undefined);
    return gap ? unknown(`${clean}, but ${gap}.`) : yes(`${clean}.${idle}`);
  },
});

const binaries = indicator({
  id: "has_no_binary_artifacts",
  title: "No compiled files committed",
  process:
    "Looks for programs, libraries and packages by their endings and, where those leave doubt, by their first bytes.",
  needs: ["binaries"],
  check({ binaries: { value, why } }) {
    if (!value) return unknown(`The files could not be read: ${why}.`);
    if (value.found.length) return no(`${counted(value.found.length, "compiled file")}: ${some(value.found, 5)}.`);
    if (value.unread.length) return unknown(`None was found, but ${some(value.unread, 3)} could not be read.`);
    return yes("No file is a compiled program, library or package.");
  },
});

const vulnerabilities = indicator({
  id: "no_critical_vulnerability",
  aliases: ["no_critical_vulnerabilities"],
  title: "No critical vulnerability",
  process:
    "Asks OSV about the locked version of every public dependency that is not for development alone; a critical " +
    "advisory or malware fails it. The project's own code is not analysed.",
  needs: ["advisories", "dependencies"],
  check({ advisories: { value, why }, dependencies }) {
    if (!value) return notAsked("OSV", why);
    const { checked, unchecked, found } = value;
    const list = (advisories: typeof found) => advisories.map(({ id, of }) => `${id} in ${of}`);
    const critical = found.filter(({ kind, severity }) => kind === "malware" || severity === "critical");
    if (critical.length) return today(no(`Critical or malicious: ${some(list(critical), 3)}.`));
    const unrated = found.filter(({ kind, severity }) => kind === "vulnerability" && !severity);
    if (unrated.length) return today(unknown(`No severity is known for ${some(list(unrated), 3)}.`));
    const unread = dependencies.value?.unread ?? [];
    if (unread.length) return unknown(`${some(unread, 3)} could not be read.`);
    if (unchecked.length) return unknown(`No exact version that OSV covers is locked for ${some(unchecked, 3)}.`);
    if (!checked) return unknown("There is no locked public dependency to ask about.");
    return today(yes(`OSV has no critical advisory for ${counted(checked, "locked package")}.`));
  },
});

const UPDATER = /compathelper|renovatebot|renovate\/renovate|scala-steward|pre-commit autoupdate/i;

const updates = indicator({
  id: "dependency_management",
  title: "Updates dependencies automatically",
  process:
    "Looks for the configuration of Dependabot, Renovate, Scala Steward, PyUp or Depfu, or for an update tool in the " +
    "CI; Scorecard's Dependency-Update-Tool counts too. It is false only if no bot committed in 12 months and no " +
    "workflow runs on a schedule.",
  needs: ["scorecard"],
  check(facts) {
    const inManifest = /"renovate"\s{0,9}:\s{0,9}\{/.test(facts.texts.get("package.json") ?? "");
    const file = communityFiles(facts.paths, "dependencyUpdates")[0] ?? (inManifest ? "package.json" : undefined);
    if (file) return yes(`${file} configures an update tool.`);
    const runs = whatRuns(UPDATER, configsOf(facts), facts);
    const found = runs ? yes(runs) : scorecardConfirms(facts, "Dependency-Update-Tool");
    const evidence = "No known update tool is configured or runs in the CI.";
    const mayHaveBots = facts.knownFrom || facts.commits.some(({ author }) => author.bot);
    if (found || mayHaveBots) return found ?? unknown(`${evidence} But a bot may do it.`);
    return unlessMentioned(facts, /\bcron:/, evidence);
  },
});

/** CodeQL's other actions only upload another tool's results. */
const ANALYSER =
  /codeql-action\/analyze|codeql database analyze|\b(semgrep|bandit|gosec|brakeman|flawfinder|cppcheck|coverity|qodana|scan-build|pysa|spotbugs|sobelow|snyk code)\b|sonar(cloud|qube|[:-]scanner|:sonar)|\bSAST\.(latest\.)?gitlab-ci/i;

/** Security rules that are switched on inside a linter or a build. */
const LINTER_RULES: [file: RegExp, sign: RegExp, rules: string][] = [
  [/^(pyproject|\.?ruff)\.toml$/, /^[\w. -]*select ?= ?\[[^\]]*["'](S\d*|ALL)["']/m, "Ruff's security rules"],
  [/^(pyproject\.toml|setup\.cfg|tox\.ini)$/, /flake8-bandit|^\[(tool\.)?bandit/m, "Bandit"],
  [/^\.golangci\./, /\benable ?[:=][^:=]*\bgosec\b(?!:)/, "gosec"],
  [/^\.clang-tidy$/, /(?<![\w-])(cert-|clang-analyzer-(\*|security))/, "clang-tidy's security checks"],
  [/^(\.?eslint|package\.json)/, /plugin[:-](security|sonarjs|no-unsanitized)\b/, "ESLint's security rules"],
  [/^(pom\.xml|build\.gradle)/, /findsecbugs|spotbugs(?!-annotations|[<:])|org\.sonarqube/, "SpotBugs or Sonar"],
];

const staticAnalysis = indicator({
  id: "static_analysis_common_vulnerabilities",
  title: "Uses static security analysis",
  process:
    "Looks for CodeQL, Semgrep, Sonar, Bandit and the like in the CI and the pre-commit hooks, and for security " +
    "rules in the settings of Ruff, flake8, golangci-lint, clang-tidy, ESLint, Maven and Gradle; Scorecard's SAST " +
    "counts too. A forge can run an analysis that no file shows, so it is never false.",
  needs: ["scorecard"],
  check(facts) {
    const runs = whatRuns(ANALYSER, [...configsOf(facts), ".pre-commit-config.yaml"], facts);
    if (runs) return yes(runs);
    for (const [file, text] of facts.texts) {
      const rule = LINTER_RULES.find(([name, sign]) => name.test(file) && sign.test(text.replace(/(^|\s)#.*/g, "$1")));
      if (rule) return yes(`${file} switches on ${rule[2]}.`);
    }
    const open = "No security analyser was recognised in the CI, the pre-commit hooks or the linters' settings.";
    return scorecardConfirms(facts, "SAST") ?? unknown(open);
  },
});

const FUZZ_TARGET =
  /(^|\/)(fuzz(ing|ers?|_targets|_?tests?)?|\.clusterfuzzlite)\/[^.]*\.(c|cc|cpp|rs|go|py|java|[jt]s|sh)$|_fuzzer\.\w+$|(^|[/_])fuzz(_test)?\.go$/;
const FUZZ_LIBRARY =
  /^(atheris|hypothesis|fast-check|@fast-check\/.*|@jazzer\.js\/.*|com\.code-intelligence:jazzer.*|net\.jqwik:jqwik|libfuzzer-sys|afl|honggfuzz|proptest|quickcheck|hedgehog|stream_data|propcheck|sharpfuzz|fscheck)$/i;

const fuzzing = indicator({
  id: "uses_fuzzing",
  title: "Uses fuzzing",
  process:
    "Looks for fuzz targets by name and content, or a direct dependency on a library for fuzzing or property-based " +
    "testing; Scorecard's Fuzzing counts too. Targets can be kept elsewhere, as in OSS-Fuzz, so it is never false.",
  needs: ["dependencies", "marks", "scorecard"],
  check(facts) {
    const target = facts.marks.value?.fuzzing[0] ?? facts.paths.find((path) => FUZZ_TARGET.test(path));
    if (target) return yes(`Found the fuzz target ${target}.`);
    const library = facts.dependencies.value?.direct.find(({ name }) => FUZZ_LIBRARY.test(name));
    if (library) return yes(`${library.file} asks for ${library.name}, which generates test input.`);
    return scorecardConfirms(facts, "Fuzzing") ?? unknown("None was recognised in the source files or dependencies.");
  },
});

export const securityIndicators = [secrets, binaries, vulnerabilities, updates, staticAnalysis, fuzzing];
