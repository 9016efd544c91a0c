import { assembleListing } from "../../judge/assemble.ts";
import { toJson } from "../../reports/json.ts";
import { listingTable } from "../../reports/listing.ts";
import { type Command, EXIT } from "../command.ts";
import { planOutputs } from "../output.ts";
import { inventoryOf } from "../../scan/scan.ts";
import { withSession } from "../../scan/session.ts";
import { log } from "../terminal.ts";

const formats = ["table", "json"];

export const list: Command = {
  summary: "Show the dependencies found, without the network",
  operands: "[TARGET...]",
  arity: [0, Infinity],
  flags: ["format", "output", "prod", "all", "allow-empty", "offline", "plugin", "config"],
  formats,
  examples: [
    ["upkeep list", "everything in this folder"],
    ["upkeep list Cargo.lock --format json", "one file, for a script"],
  ],
  run: ({ flags, operands, outputs }) =>
    withSession(flags, operands, async (session) => {
      const write = planOutputs(outputs, formats);
      const listing = assembleListing(await inventoryOf(session, operands), session.heading);
      await write((format, screen) => (format === "json" ? toJson(listing) : listingTable(listing, screen)));
      for (const note of listing.notes) log.info(note);
      return listing.errors.length ? EXIT.fault : EXIT.passed;
    }),
};
