import { defineCommand } from "citty";
import { catalogueOf, catalogueTable } from "../../features/catalogue/page.ts";
import { invocationOf } from "../command.ts";
import { outputFlags, shared } from "../flags.ts";
import { inform } from "../session.ts";

export const metrics = defineCommand({
  meta: {
    description: "List the metrics, profiles and indicators",
    examples: [
      ["upkeep metrics", "every profile, side by side"],
      ["upkeep metrics --profile security_first", "one profile alone"],
      ["upkeep metrics --format json", "with each scale and method"],
    ],
    details: "The weights include any changes that this folder's upkeep.toml makes.",
  },
  args: { ...outputFlags(), ...shared("profile", "offline", "plugin", "config") },
  run(context) {
    const { flags, outputs } = invocationOf(context);
    return inform({ flags, outputs, without: "policy" }, ({ extensions, settings: { profile, profiles } }) => {
      const json = catalogueOf(extensions.metrics, flags.profile ? [profile] : profiles, profile.id);
      return { json, page: (layout) => catalogueTable(json, layout) };
    });
  },
});
