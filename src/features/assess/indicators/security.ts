// What keeps secrets, vulnerabilities and unreviewable code out.
import { counted, some } from "../../../reports/text.ts";
import { type Facts, indicator, type LocalFacts } from "../contract.ts";
import { communityFiles } from "../layout.ts";
import { no, notAsked, notFound, scorecardConfirms, today, unknown, yes } from "./answers.ts";
import { configsOf, whatRuns } from "./workflows.ts";

const MOST_LEAKS = 10;

const secrets = indicator({
  id: "no_leaked_credentials",
  aliases: ["has_no_security_leak", "no_leaked_credential"],
  title: "No credentials in the history",
  process:
    "Runs secretlint's recommended rules on every version of every text file in the commit's history, whatever the " +
    "repository's own secretlint settings and comments say. A placeholder word as an address's password is passed over.",
  needs: ["secrets"],
  check({ secrets: { value, why }, knownFrom }) {
    if (!value) return unknown(`The history could not be searched: ${why}.`);
    const leaks = value.leaks.map(({ file, commit, rule }) => `${file} at ${commit.slice(0, 10)} (${rule})`);
    if (leaks.length)
      return no(`${counted(leaks.length, "match", "matches")} of secretlint's rules: ${some(leaks, MOST_LEAKS)}.`);
    const clean = `No match in ${counted(value.versions, "file version")} over ${counted(value.commits, "commit")}`;
    const gap = value.gap ?? (knownFrom ? "this clone is shallow, so older commits are missing" : undefined);
    return gap ? unknown(`${clean}, but ${gap}.`) : yes(`${clean}.`);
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
    const list = (advisories: typeof found) =>
      some(
        advisories.map(({ id, of }) => `${id} in ${of}`),
        3,
      );
    const critical = found.filter(({ kind, severity }) => kind === "malware" || severity === "critical");
    if (critical.length) return today(no(`Critical or malicious: ${list(critical)}.`));
    const unrated = found.filter(({ kind, severity }) => kind === "vulnerability" && !severity);
    if (unrated.length) return today(unknown(`No severity is known for ${list(unrated)}.`));
    const unread = dependencies.value?.unread ?? [];
    if (unread.length) return unknown(`${some(unread, 3)} could not be read.`);
    if (unchecked.length) return unknown(`No exact version that OSV covers is locked for ${some(unchecked, 3)}.`);
    if (!checked) return unknown("There is no locked public dependency to ask about.");
    return today(yes(`OSV has no critical advisory for ${counted(checked, "locked package")}.`));
  },
});

const updates = indicator({
  id: "dependency_management",
  title: "Updates dependencies automatically",
  process:
    "Looks for the configuration of Dependabot, Renovate, Scala Steward, PyUp or Depfu; Scorecard's " +
    "Dependency-Update-Tool counts too.",
  needs: ["scorecard"],
  check(facts) {
    const inManifest = /"renovate"\s{0,9}:\s{0,9}\{/.test(facts.texts.get("package.json") ?? "");
    const file = communityFiles(facts.paths, "dependencyUpdates")[0] ?? (inManifest ? "package.json" : undefined);
    if (file) return yes(`${file} configures an update tool.`);
    return (
      scorecardConfirms(facts, "Dependency-Update-Tool") ?? no("No update tool, such as Dependabot, is configured.")
    );
  },
});

/** A forge can run an analysis that no file shows. Without Scorecard, that stays open. */
function unlessElsewhere(facts: LocalFacts & Pick<Facts, "scorecard">, check: string, evidence: string) {
  const { why } = facts.scorecard;
  if (why && !facts.atRef)
    return unknown(`${evidence} Scorecard, which also sees outside it, could not be asked: ${why}.`);
  return scorecardConfirms(facts, check) ?? notFound(facts, evidence);
}

/** CodeQL's other actions only upload another tool's results. */
const ANALYSER =
  /codeql-action\/analyze|codeql database analyze|\b(semgrep|bandit|gosec|brakeman|flawfinder|cppcheck|coverity|qodana|pysa|spotbugs|sobelow|snyk code)\b|sonar(cloud|qube|[:-]scanner|:sonar)|\bSAST\.(latest\.)?gitlab-ci/i;

const staticAnalysis = indicator({
  id: "static_analysis_common_vulnerabilities",
  title: "Uses static security analysis",
  process:
    "Looks for CodeQL, Semgrep, Sonar, Bandit and the like in the CI and the pre-commit hooks; Scorecard's SAST " +
    "counts too.",
  needs: ["scorecard"],
  check(facts) {
    const runs = whatRuns(ANALYSER, [...configsOf(facts), ".pre-commit-config.yaml"], facts);
    return runs ? yes(runs) : unlessElsewhere(facts, "SAST", "The repository configures no security analyser.");
  },
});

const FUZZ_TARGET =
  /(^|\/)(fuzz(ing|ers?|_targets|_?tests?)?|\.clusterfuzzlite)\/[^.]*\.(c|cc|cpp|rs|go|py|java|[jt]s|sh)$|_fuzzer\.\w+$|fuzz_test\.go$/;
const FUZZ_LIBRARY =
  /^(atheris|hypothesis|fast-check|@fast-check\/.*|@jazzer\.js\/.*|com\.code-intelligence:jazzer.*|net\.jqwik:jqwik|libfuzzer-sys|afl|honggfuzz|proptest|quickcheck|hedgehog|stream_data|propcheck|sharpfuzz|fscheck)$/i;

const fuzzing = indicator({
  id: "uses_fuzzing",
  title: "Uses fuzzing",
  process:
    "Looks for fuzz targets, or a direct dependency on a library for fuzzing or property-based testing; Scorecard's " +
    "Fuzzing, which knows of OSS-Fuzz, counts too.",
  needs: ["dependencies", "scorecard"],
  check(facts) {
    const target = facts.paths.find((path) => FUZZ_TARGET.test(path));
    if (target) return yes(`Found the fuzz target ${target}.`);
    const library = facts.dependencies.value?.direct.find(({ name }) => FUZZ_LIBRARY.test(name));
    if (library) return yes(`${library.file} asks for ${library.name}, which generates test input.`);
    return unlessElsewhere(facts, "Fuzzing", "The repository has no fuzz target or fuzzing library.");
  },
});

export const securityIndicators = [secrets, binaries, vulnerabilities, updates, staticAnalysis, fuzzing];
