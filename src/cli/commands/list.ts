import { defineCommand } from "citty";
import { assembleListing } from "../../judge/assemble.ts";
import { toJson } from "../../reports/json.ts";
import { listingTable } from "../../reports/listing.ts";
import { inventoryOf } from "../../scan/scan.ts";
import { invocationOf } from "../command.ts";
import { outputFlags, shared, TARGETS } from "../flags.ts";
import { planOutputs } from "../output.ts";
import { exitOf, inSession } from "../session.ts";
import { log } from "../terminal.ts";

export const list = defineCommand({
  meta: {
    description: "Show the dependencies found, without the network",
    examples: [
      ["upkeep list", "everything in this folder"],
      ["upkeep list Cargo.lock --format json", "one file, for a script"],
    ],
  },
  args: { target: TARGETS, ...outputFlags(), ...shared("prod", "all", "allow-empty", "offline", "plugin", "config") },
  run(context) {
    const { flags, operands: targets, outputs } = invocationOf(context);
    const write = planOutputs(outputs, ["table", "json"]);
    return inSession({ flags, targets, without: "policy" }, async (session) => {
      const listing = assembleListing(await inventoryOf(session), session.heading);
      await write((format, screen) =>
        format === "json" ? toJson(listing) : listingTable(listing, { ...screen, all: flags.all }),
      );
      for (const note of listing.notes) log.info(note);
      return exitOf(session.settings, listing.errors);
    });
  },
});
