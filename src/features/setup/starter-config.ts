import { stringify } from "smol-toml";
import type { MirrorAdvice } from "../../inventory/mirror-advice.ts";
import { BASELINE_NAME } from "../../settings/baseline-file.ts";
import { CONFIG_VERSION } from "../../settings/schema.ts";
import type { Conversion } from "./sustain-guard.ts";

export const GATE_TOOLING = 'roles = ["runtime", "dev", "tooling"]';

const tomlOf = (table: object) => stringify(table).trim();

/** The text of a first upkeep.toml. What is not set stands in it as an example, in a comment. */
export function starterConfig(
  { profile, exclude, bots, ignore, profiles = {} }: Conversion["settings"] = {},
  advice?: MirrorAdvice,
): string {
  const blocks = [
    `# This project's policy for upkeep. A flag wins over a setting here.
version = ${CONFIG_VERSION}`,

    `# What the score values most. \`upkeep metrics\` lists the profiles.
${profile ? tomlOf({ profile }) : '# profile = "security_first"'}`,

    `# Paths not to scan, written as in .gitignore.
${exclude?.length ? tomlOf({ exclude }) : '# exclude = ["examples/"]'}`,

    advice &&
      `# Packages from a mirror of the public registry are looked up by name. List your own under \`private\`.
${tomlOf(advice)}`,

    bots?.length && `# Further accounts to count as bots.\n${tomlOf({ bots })}`,

    `[gate]
# By default a retired direct dependency fails, and so does malware.
# This list replaces both.
# fail-on = ["retired", "malicious", "neglected"]
# "all" also gates what your dependencies bring in. Malware counts anywhere.
scope = "direct"
# Actions, hooks and submodules are reported. Add "tooling" to gate them too.
# ${GATE_TOOLING}
# Also fail on a low score, of 100. Stable and dormant packages are exempt.
# fail-under = 50
# Once \`upkeep baseline\` has written this file, only new violations fail.
baseline = "${BASELINE_NAME}"`,

    `# An ignored finding stays visible, and does not fail the gate.
${
  ignore?.length
    ? tomlOf({ ignore })
    : `# [[ignore]]
# package = "npm:left-pad"
# reason = "Goes with the next major release"
# until = "2030-01-31"`
}`,

    Object.keys(profiles).length && `# Choose one with \`profile\` above, or with --profile.\n${tomlOf({ profiles })}`,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
