import { toJson } from "../../reports/json.ts";
import { catalogueOf, catalogueTable } from "../../features/catalogue/page.ts";
import { type Command, EXIT } from "../command.ts";
import { profilesOf } from "../../settings/policy.ts";
import { planOutputs } from "../output.ts";
import { withSession } from "../../scan/session.ts";

const formats = ["table", "json"];

export const metrics: Command = {
  summary: "List the metrics, profiles and indicators",
  operands: "",
  arity: [0, 0],
  flags: ["format", "output", "profile", "offline", "plugin", "config"],
  formats,
  details: "The weights are those that a scan of this folder would use, upkeep.toml's too.",
  examples: [
    ["upkeep metrics", "every profile, side by side"],
    ["upkeep metrics --profile security_first", "one profile alone"],
    ["upkeep metrics --format json", "with each scale and method"],
  ],
  run: ({ flags, outputs }) =>
    withSession(flags, [], async ({ config, extensions, heading }) => {
      const write = planOutputs(outputs, formats);
      const inUse = heading.scoring.profile;
      // The config's [weights] apply to whichever profile is chosen, so each is shown as it would be if chosen.
      const profiles = flags.profile
        ? [inUse]
        : profilesOf(config, extensions.metrics).map((profile) => ({
            ...profile,
            weights: { ...profile.weights, ...config.settings.weights },
          }));
      const catalogue = catalogueOf(extensions.metrics, profiles, inUse.id);
      await write((format, screen) => (format === "json" ? toJson(catalogue) : catalogueTable(catalogue, screen)));
      return EXIT.passed;
    }),
};
