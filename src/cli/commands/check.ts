import { defineCommand } from "citty";
import { idsOf } from "../../model/errors.ts";
import { reports } from "../../reports/index.ts";
import { scan } from "../../scan/scan.ts";
import { EXIT, invocationOf } from "../command.ts";
import { LOOKUP_FLAGS, outputFlags, POLICY_FLAGS, shared, TARGETS, text, toggle, valued } from "../flags.ts";
import { reportToActions } from "../github-actions.ts";
import { nextSteps } from "../next-steps.ts";
import { planReports } from "../report.ts";
import { exitOf, inSession } from "../session.ts";
import { log } from "../terminal.ts";

const SKIPPED = "the unchecked packages were skipped, and do not block the commit";
const ALLOWED = "incomplete runs are allowed, so this one passes";

export const check = defineCommand({
  meta: {
    description: "Scan, and fail if a package breaks the policy (the default)",
    examples: [
      ["upkeep", "scan this folder"],
      ["upkeep npm:request pypi:nose", "check packages before adding them"],
      ["upkeep --since origin/main", "check only what a branch adds"],
      ["upkeep --fail-under 50 --prod", "scan what ships; also fail on low scores"],
      ["upkeep --output report.html", "write a page to share"],
      ["upkeep demo", "see a report, with no network"],
    ],
    details: `A TARGET is a folder, a lockfile, manifest or SBOM, ECOSYSTEM:NAME[@VERSION], a
purl, a repository's URL, or git:PATH for a local repository.

The gate is the check that sets the exit code. By default it fails on malware
anywhere, and on a direct dependency that is retired: deprecated, archived or
declared unmaintained.

Exit codes: 0 passed, 1 policy broken, 2 bad usage or input, 3 a look-up failed.

Set GITHUB_TOKEN for the full evidence; without one, less detailed data from
ecosyste.ms is used.`,
  },
  args: {
    target: TARGETS,
    ...outputFlags(idsOf(reports)),
    ...shared("all"),
    plan: toggle("Add what `upkeep plan` advises to the report"),
    ...POLICY_FLAGS,
    since: { ...valued("REF", "Check only what is new since this git ref", text), excludes: "staged" },
    staged: toggle("For hooks: check what the next commit adds"),
    baseline: valued("FILE", "Accept the violations in FILE; see `upkeep baseline`", text, "file"),
    ...shared("allow-incomplete", "allow-empty", "depth"),
    ...LOOKUP_FLAGS,
  },
  run(context) {
    const { flags, operands: targets, given, outputs } = invocationOf(context);
    return inSession({ flags, targets }, async (session) => {
      const report = planReports(session, outputs, flags.all);
      const scanned = await scan(session);
      const { result } = scanned;
      const { packages, runtimes, errors, gate } = result;
      // A hook with nothing to say says nothing.
      const isIdle = flags.staged && !packages.length && !runtimes.length && !errors.length && !gate.loosened?.length;
      if (isIdle && !flags.format && !flags.output) return EXIT.passed;
      if (flags.plan) result.plan = await (await import("../../features/plan/plan.ts")).makePlan(session, scanned);
      const next = nextSteps(result, given, session.settings);
      await report(result, next);
      reportToActions(result, next);
      if (!errors.length && gate.violations.length) return EXIT.violation;
      const code = exitOf(session.settings, errors, result.plan?.unchecked ?? gate.unchecked);
      if (code === EXIT.passed && gate.outcome === "incomplete") log.warn(flags.staged ? SKIPPED : ALLOWED);
      return code;
    });
  },
});
