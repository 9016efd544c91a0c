// Flags, variables and both config files become one frozen value. A flag wins over a config.
import { resolve } from "node:path";
import type { Metric } from "../../metrics/contract.ts";
import type { Ecosystem } from "../../resolvers/contract.ts";
import { ecosystems as builtInEcosystems } from "../../resolvers/index.ts";
import { isGated, readsScores } from "../model/policy.ts";
import { NO_CONFIG } from "./config-files.ts";
import type { Inputs } from "./inputs.ts";
import { overridesOf, privateNamesOf, productsOf } from "./names.ts";
import { pathRulesOf } from "./path-rules.ts";
import { policyOf } from "./policy.ts";
import { profilesOf } from "./profiles.ts";
import { addressOf, cacheFolderOf, selfHostedIn, switchedOffIn } from "./services.ts";

/** What a setting may name: the built-in parts, and those of the plugins. */
export interface Parts {
  metrics: Metric[];
  ecosystems: Ecosystem[];
  forges: { id: string; standIn?: string; serves(host: string): boolean }[];
  serviceIds: string[];
}

export type Settings = ReturnType<typeof resolveSettings>;

/** What it takes to load the plugins, which comes first. They never come from the scanned project. */
export function loadingOf({ flags, user }: Inputs) {
  const configured = (user.values.plugins ?? []).map((file, i) => ({
    file: resolve(user.folder, file),
    place: user.placeOf("plugins", i),
  }));
  return {
    plugins: [...(flags.plugin ?? []).map((file) => ({ file })), ...configured],
    timeout: flags.timeout,
  };
}

function frozen<T extends object>(value: T): Readonly<T> {
  for (const inner of Object.values(value)) if (inner && typeof inner === "object") frozen(inner);
  return Object.freeze(value);
}

/** It reads nothing but its arguments. A mistake is a UsageError that starts with the place where it was made. */
export function resolveSettings(inputs: Inputs, parts: Parts) {
  const { flags, env, user, project, unstaged = NO_CONFIG, targets = [], folder } = inputs;
  const { gate = {}, "end-of-life": endOfLife = {} } = project.values;
  const { staged = false } = flags;
  const policy = policyOf(inputs, parts);
  const settings = frozen({
    targets,
    folder,
    name: project.values.name,
    /** For a config that was found in the project: its folder, and the folder that no file which it names may leave. */
    projectFolder: project.top && project.folder,
    projectTop: project.top,
    policyPlaces: inputs.policyPlaces ?? { folders: [] },
    baselineFile: inputs.baselineFile,
    notes: inputs.notes ?? [],
    since: flags.since,
    staged,
    /** What asked to leave out development packages, if anything did. */
    prodBy: flags.prod ? "--prod" : gate.prod ? `prod = true in ${project.file}` : undefined,
    inventory: {
      ...pathRulesOf(inputs),
      mirrors: [user, project].flatMap(({ values }) => values.mirrors ?? []),
      gatesTooling: inputs.without !== "policy" && isGated(policy, { role: "tooling" }),
      hasNamedConfig: flags.config !== undefined,
      privateNames: [user, project, unstaged].flatMap((config) => privateNamesOf(config, parts.ecosystems)),
    },
    runtimes: (endOfLife.products ?? []).map((runtime, i) => ({
      ...runtime,
      locations: project.file ? [{ file: project.file, line: project.lineOf("end-of-life", "products", i) ?? 1 }] : [],
    })),
    ...profilesOf(inputs, parts.metrics),
    policy,
    allowEmpty: !!(flags["allow-empty"] || staged || gate["allow-empty"]),
    allowIncomplete: !!(flags["allow-incomplete"] || staged || gate["allow-incomplete"]),
    lookups: {
      // Issues and pull requests are the slow part of a look-up, and a hook waits for them only if the gate reads them.
      depth: flags.depth ?? project.values.depth ?? (staged && !readsScores(policy) ? "shallow" : "default"),
      skipsWaiting: staged && !readsScores(policy),
      asOf: flags["as-of"],
      offline: flags.offline ?? false,
      gateway: addressOf("gateway", inputs),
      switchedOff: switchedOffIn(inputs, parts),
      selfHosted: selfHostedIn(inputs, parts),
      overrides: overridesOf(project, parts.ecosystems),
      extraBots: (project.values.bots ?? []).toSorted(),
    },
    products: productsOf(project, builtInEcosystems),
    testKeys: project.values["test-keys"] ?? [],
    hosts: user.values.hosts ?? {},
    timeout: flags.timeout,
    cache: { folder: cacheFolderOf(inputs), url: addressOf("cache-url", inputs), refresh: flags.refresh },
  });
  // Tokens and `gh` need the environment. It is not ours to freeze, and a copy would not ignore case on Windows.
  const machine = Object.freeze({ env, home: inputs.home, root: inputs.root });
  return Object.freeze({ ...settings, env, inventory: Object.freeze({ ...settings.inventory, machine }) });
}
