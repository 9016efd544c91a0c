import { defineCommand } from "citty";
import { inDemoSession, scanDemo } from "../../features/demo/demo.ts";
import { idsOf } from "../../model/errors.ts";
import { reports } from "../../reports/index.ts";
import { EXIT, invocationOf } from "../command.ts";
import { outputFlags, shared } from "../flags.ts";
import { planReports } from "../report.ts";

const NEXT = [
  { purpose: "See every row", lines: ["upkeep demo --all"] },
  { purpose: "See it as a page", lines: ["upkeep demo --output demo.html"] },
  { purpose: "Scan this folder", lines: ["upkeep"] },
];

export const demo = defineCommand({
  meta: {
    description: "Scan a fictional project, with no network",
    examples: [
      ["upkeep demo", "see a report"],
      ["upkeep demo --output demo.html", "see it as a page"],
    ],
  },
  args: { ...outputFlags(idsOf(reports)), ...shared("all", "profile", "offline") },
  run(context) {
    const { flags, outputs } = invocationOf(context);
    return inDemoSession(flags.profile, async (session) => {
      const report = planReports(session, outputs, flags.all);
      await report(await scanDemo(session), NEXT);
      return EXIT.passed;
    });
  },
});
