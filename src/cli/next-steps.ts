// The two or three things to do after a scan. Each command keeps the user's targets and the flags that it takes.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isInside, posixRelative } from "../files/file-tree.ts";
import { withoutSecrets } from "../inventory/targets.ts";
import { isTroubled } from "../judge/chains.ts";
import type { PackageResult, Result } from "../model/result.ts";
import { isExcused } from "../reports/alerts.ts";
import { violationsByPurl, worstFirst } from "../reports/common.ts";
import type { NextStep } from "../reports/ending.ts";
import { defuse, plain, splitConfig } from "../reports/text.ts";
import { BASELINE_NAME } from "../settings/baseline-file.ts";
import { CONFIG_NAME } from "../settings/config-files.ts";
import { hasWildcard } from "../settings/patterns.ts";
import type { Settings } from "../settings/settings.ts";
import type { Invocation } from "./command.ts";
import { POLICY_FLAGS } from "./flags.ts";

const INVENTORY = ["plugin", "config"];
const LOOKUP = [...INVENTORY, "profile", "as-of", "offline", "depth"];
const GATE = [...LOOKUP, ...Object.keys(POLICY_FLAGS), "allow-empty"];
const SCAN = [...GATE, "since", "staged", "baseline", "allow-incomplete"];
const ONLINE_SCAN = SCAN.filter((name) => name !== "offline");

const quoted = (word: string) => (/^(?!=)[\w@+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const isPrintable = (text: string) => defuse(plain(text)) === text;
/** Shells differ on these even inside quotes, so outside text that has one goes into no command. */
const isQuotable = (text: string) => isPrintable(text) && !/['"\\‘-‟]/.test(text) && text.length <= 200;

export function nextSteps(result: Result, given: Invocation["given"], settings: Settings): NextStep[] {
  const { gate, errors, since } = result;
  const targets = settings.targets.map(withoutSecrets);
  const failing = violationsByPurl(result);
  const ordered = worstFirst(result);

  function step(purpose: string, command: string, kept: string[], operands = targets, more: string[] = []) {
    const flags = given
      .filter(({ name }) => kept.includes(name))
      .flatMap(({ name, value }) => (value.startsWith("-") ? `--${name}=${value}` : [`--${name}`, value]))
      .concat(more)
      .filter(Boolean);
    const hasDash = operands.some((word) => word.startsWith("-"));
    const words = hasDash ? [...flags, "--", ...operands] : [...operands, ...flags];
    // Without its name, a target could be taken for a command.
    const name = command === "check" && !operands.length ? [] : [command];
    const line = ["upkeep", ...name, ...words.map(quoted)].join(" ");
    return isPrintable(line) && { purpose, lines: [line] };
  }

  /** `explain` knows only the working folder's project, so a package from elsewhere is named in full. */
  function nameToExplain({ ecosystem, name, version, origin, repository }: PackageResult) {
    const exact = version ? `${name}@${version}` : name;
    if (ecosystem === "git") return name;
    if (!targets.length) return since || ordered.filter((pkg) => pkg.name === name).length > 1 ? exact : name;
    return origin === "registry" ? `${ecosystem}:${exact}` : repository?.url;
  }

  // A private name must not be sent out by a pasted command.
  const worst = ordered.find((pkg) => {
    const name = pkg.origin === "private" ? undefined : nameToExplain(pkg);
    return name !== undefined && isQuotable(name);
  });
  const { projectFolder: folder } = settings;
  const farConfig = folder && !isInside(folder, ".") ? ["--config", posixRelative(".", join(folder, CONFIG_NAME))] : [];
  const explain = worst && step("See the evidence", "explain", LOOKUP, [nameToExplain(worst)!], farConfig);
  const hasWork = failing.size > 0 || ordered.some((pkg) => isTroubled(pkg) && !pkg.findings.some(isExcused));
  const isProject = [...ordered, ...result.runtimes].some(({ locations }) => locations.length);
  const plan = hasWork && isProject && !result.plan && step("See what to do", "plan", GATE);
  const all = !given.some(({ name }) => name === "all") && step("See every row", "check", SCAN, targets, ["--all"]);

  /** A baseline takes in the whole project, so one change gets an ignore. Malware is never offered either. */
  function accept() {
    if (gate.violations.some(({ code }) => code === "malicious")) return false;
    const file = given.findLast(({ name }) => name === "baseline")?.value;
    // One that was written does nothing until a flag or the config names it.
    if (!settings.policy.baseline && existsSync(BASELINE_NAME))
      return step("Use your baseline", "check", SCAN, targets, ["--baseline", BASELINE_NAME]);
    if (!since) return step("Accept for now", "baseline", GATE, targets, file ? [`--output=${file}`] : []);
    const pkg = ordered.find(({ purl, name }) => failing.has(purl) && isQuotable(name) && !hasWildcard(name));
    if (!pkg) return false;
    const entry = { package: `${pkg.ecosystem}:${pkg.name}`, codes: failing.get(pkg.purl), reason: "say why here" };
    const lines = Object.entries(entry).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
    const purpose = `To accept it, add this to upkeep.toml${settings.staged ? " and stage that" : ""}`;
    return { purpose, lines: ["[[ignore]]", ...lines] };
  }

  function choose() {
    const cause = gate.missing?.find(({ required }) => required);
    const again = step("Then scan again", "check", cause ? ONLINE_SCAN : SCAN);
    // The hook lets these commits through, and is not in the way for longer than it must be.
    if (settings.staged && !failing.size) return [];
    if (errors.length) return [step("See what was read", "list", INVENTORY), again];
    const exists = ordered.some(({ findings }) => !findings.some(({ code }) => code === "not-found"));
    if (!cause && !isProject) return exists ? [explain, step("See what it brings in", "tree", LOOKUP)] : [];
    if (!cause) return [plan, explain, failing.size ? accept() : all];
    const look = splitConfig(cause.cure).config.length
      ? step("See what is sent", "sends", [...INVENTORY, "prod"])
      : !settings.lookups.offline && step("Test the services", "doctor", INVENTORY);
    return failing.size ? [plan, explain, look || again] : [look, again];
  }
  return choose().filter((one) => !!one);
}
