// The two config files. Their published JSON Schemas are generated from here.
import * as v from "valibot";
import { FINDING_CODES } from "../model/codes.ts";
import { ROLES } from "../model/roles.ts";

export const CONFIG_VERSION = 1;
export const DEPTHS = ["shallow", "default", "deep"] as const;
export const SCOPES = ["direct", "all"] as const;
/** `retired` stands for the three findings that retire a package. */
export const CODE_WORDS = [...FINDING_CODES, "retired"] as const;

const setting = <S extends v.GenericSchema>(schema: S, text: string) => v.optional(v.pipe(schema, v.description(text)));
const words = v.pipe(v.string(), v.regex(/\S/, "it must not be empty"));
const range = (least: number, most: number) => v.pipe(v.number(), v.minValue(least), v.maxValue(most));
const Weights = v.record(v.string(), v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(100)));
const Paths = v.optional(v.array(words));
const Token = v.pipe(
  words,
  v.check((text) => !/[^\x21-\x7e]/.test(text.trim()), "it holds characters that no token has"),
);
const Day = v.pipe(
  v.string(),
  v.regex(/^\d{4}-\d\d-\d\d$/, "write it as YYYY-MM-DD"),
  v.check((text) => isRealDay(text), "there is no such day"),
);

export function isRealDay(text: string): boolean {
  const time = Date.parse(text);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

const shared = {
  version: setting(v.literal(CONFIG_VERSION), "The format of this file."),
  mirrors: setting(v.array(words), "Hosts or address prefixes that mirror a public registry."),
  private: setting(v.array(words), "Packages never to look up, as globs with an optional `ecosystem:`."),
  sources: setting(v.record(v.string(), v.boolean()), "Set a source to false, and it is never contacted."),
};

export const ProjectConfig = v.strictObject({
  ...shared,
  name: setting(words, "The project's name in reports. Default: its folder's."),
  profile: setting(words, "A built-in profile, or one under [profiles]."),
  depth: setting(
    v.picklist(DEPTHS),
    "How much of each repository is read. By default, more for direct dependencies than for others.",
  ),
  exclude: setting(v.array(words), "Paths not to scan, written as in .gitignore, from this file's folder."),
  roles: setting(
    v.strictObject({ runtime: Paths, dev: Paths, tooling: Paths, sample: Paths }),
    "Gives the projects at these paths a role, whatever their folders are called. Paths are written as for `exclude`.",
  ),
  "test-keys": setting(v.array(words), "Files whose credentials `assess` accepts, as in .gitignore at the top."),
  bots: setting(v.array(words), "Further exact account names to count as bots."),
  weights: setting(Weights, "Weights by metric id, which override the chosen profile's. 0 is off."),
  profiles: setting(
    v.record(
      v.string(),
      v.strictObject({ extends: v.optional(words), description: v.optional(v.string()), weights: v.optional(Weights) }),
    ),
    "Custom profiles. Each extends a built-in one (default: balanced) and overrides some weights.",
  ),
  gate: v.optional(
    v.strictObject({
      "fail-on": setting(
        v.array(v.picklist([...CODE_WORDS, "none"])),
        "The findings that break the policy, in place of retired and malicious.",
      ),
      "fail-under": setting(range(0, 100), "Also fail on a score under this. Stable and dormant packages are exempt."),
      scope: setting(v.picklist(SCOPES), "Which packages the gate looks at. Malware counts anywhere."),
      roles: setting(
        v.pipe(v.array(v.picklist(ROLES)), v.nonEmpty("name at least one role")),
        "The roles that are gated. Default: runtime and dev, or every role with the scope `all`.",
      ),
      prod: setting(v.boolean(), "Scan only what ships: no development dependencies, tooling or examples."),
      baseline: setting(words, "A file written by `upkeep baseline`. The path starts from this file's folder."),
      "allow-incomplete": setting(v.boolean(), "Exit 0, not 3, when a look-up failed."),
      "allow-empty": setting(v.boolean(), "Exit 0, not 2, when there is nothing to scan."),
      metrics: setting(v.record(v.string(), range(0, 10)), "Also fail where a metric, by its id, is under this score."),
    }),
  ),
  ignore: setting(
    v.array(
      v.strictObject({
        package: v.pipe(words, v.description("A glob on the name, with an optional `ecosystem:` before it.")),
        codes: setting(v.array(v.picklist(CODE_WORDS)), "Default: every finding."),
        reason: words,
        until: setting(Day, "The last day on which it works."),
      }),
    ),
    "Findings that stay visible and do not break the policy.",
  ),
  repositories: setting(v.record(v.string(), words), 'A package\'s true repository, by "ecosystem:name".'),
  "end-of-life": v.optional(
    v.strictObject({
      packages: setting(v.record(v.string(), words), 'The endoflife.date product of a package, by "ecosystem:name".'),
      products: setting(v.array(v.strictObject({ product: words, version: words })), "Further products to check."),
    }),
  ),
});

export const UserConfig = v.strictObject({
  ...shared,
  gateway: setting(words, "As UPKEEP_GATEWAY."),
  "cache-dir": setting(words, "As UPKEEP_CACHE_DIR."),
  "cache-url": setting(words, "As UPKEEP_CACHE_URL."),
  plugins: setting(v.array(words), "Modules to load, from this file's folder."),
  hosts: setting(
    v.record(
      v.string(),
      v.strictObject({
        type: setting(words, "github, gitlab, gitea, forgejo, git, or a plugin's forge. Not needed for public hosts."),
        "token-env": setting(words, "The environment variable that holds this host's token."),
        token: setting(Token, "The token itself."),
      }),
    ),
    "Self-hosted forges and tokens, by host name.",
  ),
});

export type ProjectConfig = v.InferOutput<typeof ProjectConfig>;
export type UserConfig = v.InferOutput<typeof UserConfig>;
