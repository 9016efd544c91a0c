import { takeInventory } from "../../inventory/inventory.ts";
import { isPathTarget } from "../../inventory/targets.ts";
import { readsScores } from "../../model/policy.ts";
import { reports } from "../../reports/index.ts";
import { type Command, EXIT, type Output } from "../command.ts";
import { policyOf } from "../../settings/policy.ts";
import { LOOKUP_FLAGS, POLICY_FLAGS } from "../flags.ts";
import { reportToActions } from "../github-actions.ts";
import { planReports } from "../report.ts";
import { compareStaged, compareWithRef, emptyInventory } from "../../scan/revisions.ts";
import { gateExit, scanInventory, settleInventory, targetsOf } from "../../scan/scan.ts";
import { type Session, withSession } from "../../scan/session.ts";
import { log } from "../terminal.ts";

/** Leaves room, within the five seconds that a hook may take, to start up and to report. */
const HOOK_SECONDS = 4;

async function runCheck(session: Session, operands: string[], outputs: Output[]) {
  const { flags, config, extensions } = session;
  const report = planReports(session, outputs);
  const policy = policyOf(flags, config, extensions);
  const targets = targetsOf(session, operands);
  // Issues and pull requests are the slow part of a look-up, and a hook waits for them only if the gate reads them.
  if (flags.staged && !flags.depth && !config.settings.depth && !readsScores(policy)) session.collect.depth = "shallow";

  const staged = flags.staged ? await compareStaged(targets, session.inventory) : undefined;
  const comparison = flags.since ? await compareWithRef(flags.since, targets, session.inventory) : staged;
  const found =
    comparison?.current ?? (flags.staged ? emptyInventory() : await takeInventory(targets, session.inventory));
  const whole =
    !flags.since && !flags.staged && targets.some((target) => isPathTarget(target) && target.kind === "folder");
  const { result } = await scanInventory(session, settleInventory(session, found, operands), {
    policy,
    comparison,
    whole,
  });

  // A hook with nothing to say says nothing.
  const isIdle = flags.staged && !result.packages.length && !result.runtimes.length && !result.errors.length;
  if (isIdle && !flags.format && !flags.output) return EXIT.passed;
  await report(result);
  reportToActions(result);
  const code = gateExit(result, session);
  if (code === EXIT.passed && result.gate.outcome === "incomplete") {
    log.warn(
      flags.staged
        ? "the unchecked packages were skipped, and do not block the commit"
        : "incomplete runs are allowed, so this one passes",
    );
  }
  return code;
}

export const check: Command = {
  summary: "Scan, report and gate (the default)",
  operands: "[TARGET...]",
  arity: [0, Infinity],
  flags: [
    "format",
    "output",
    "all",
    ...POLICY_FLAGS,
    "since",
    "staged",
    "baseline",
    "allow-incomplete",
    "allow-empty",
    ...LOOKUP_FLAGS,
  ],
  formats: reports.map(({ id }) => id),
  examples: [
    ["upkeep", "scan this folder"],
    ["upkeep npm:request pypi:nose", "check packages before adding them"],
    ["upkeep --since origin/main", "gate on what a branch adds"],
    ["upkeep --fail-under 50 --prod", "also fail on low scores"],
    ["upkeep --output report.html", "write a page to share"],
    ["upkeep demo", "see a sample, with no network"],
  ],
  details: `A TARGET is a folder, a lockfile, manifest or SBOM, ECOSYSTEM:NAME[@VERSION], a
purl, a repository's URL, or git:PATH for a local repository.

By default a retired direct dependency fails the gate, and malware anywhere.
Exit codes: 0 passed, 1 policy broken, 2 bad usage or input, 3 incomplete.
Set GITHUB_TOKEN for the full evidence; without one, snapshots serve.`,
  run({ flags, operands, outputs }) {
    const timeout = flags.timeout ?? (flags.staged ? HOOK_SECONDS : undefined);
    return withSession({ ...flags, timeout }, operands, (session) => runCheck(session, operands, outputs));
  },
};
