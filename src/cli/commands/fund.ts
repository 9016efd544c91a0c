import { isInDoubt } from "../../evidence/trail.ts";
import { rankFunding } from "../../features/fund/funding.ts";
import { fundingPage } from "../../features/fund/page.ts";
import { toJson } from "../../reports/json.ts";
import { layoutOf } from "../../reports/page.ts";
import type { Command } from "../command.ts";
import { LOOKUP_FLAGS } from "../flags.ts";
import { planOutputs } from "../output.ts";
import { informativeExit, inventoryOf, scanInventory } from "../../scan/scan.ts";
import { withSession } from "../../scan/session.ts";

const formats = ["table", "json"];

export const fund: Command = {
  summary: "Rank the dependencies that ask for support",
  operands: "[TARGET...]",
  arity: [0, Infinity],
  flags: ["format", "output", "all", "prod", "allow-incomplete", "allow-empty", ...LOOKUP_FLAGS],
  formats,
  examples: [
    ["upkeep fund", "the ten maintainers to support first"],
    ["upkeep fund --prod --all", "all behind what you ship"],
  ],
  run: ({ flags, operands, outputs }) =>
    withSession(flags, operands, async (session) => {
      const write = planOutputs(outputs, formats);
      const { result, collected } = await scanInventory(session, await inventoryOf(session, operands));
      const funding = rankFunding(result, collected.filter(isInDoubt).length);
      await write((format, screen) =>
        format === "json" ? toJson(funding) : fundingPage(funding, flags.all ?? false, layoutOf(screen)),
      );
      return informativeExit(result, session);
    }),
};
