// The pipeline, once: inventory, evidence, judgement.
import { UsageError } from "../model/errors.ts";
import { type Collected, collectEvidence } from "../evidence/collect.ts";
import { collectRuntimes } from "../evidence/runtimes.ts";
import { changesSince } from "../inventory/changes.ts";
import { type Inventory, type Runtime, takeInventory } from "../inventory/inventory.ts";
import { parseTarget, type Target } from "../inventory/targets.ts";
import { assembleResult } from "../judge/assemble.ts";
import type { Policy } from "../model/policy.ts";
import type { Listing, Result } from "../model/result.ts";
import { counted, grouped } from "../reports/text.ts";
import { EXIT, type ExitCode } from "../cli/command.ts";
import { COMMANDS } from "../cli/commands/index.ts";
import { policyOf } from "../settings/policy.ts";
import type { Comparison } from "./revisions.ts";
import type { Session } from "./session.ts";
import { clearProgress, log, showProgress } from "../cli/terminal.ts";

export interface Scan {
  result: Result;
  /** The evidence behind `result.packages`, in the same order. */
  collected: Collected[];
}

export function targetsOf({ extensions }: Session, operands: string[]): Target[] {
  return (operands.length ? operands : ["."]).map((word) =>
    parseTarget(word, extensions.ecosystems, Object.keys(COMMANDS)),
  );
}

export function logProblems({ errors, warnings }: Pick<Listing, "errors" | "warnings">) {
  const MOST = 10;
  for (const { file, message } of warnings.slice(0, MOST)) log.warn(`${file}: ${message}`);
  if (warnings.length > MOST)
    log.warn(`${counted(warnings.length - MOST, "more warning")}; --format json has them all`);
  for (const { file, message } of errors) log.error(`${file}: ${message}`);
}

/** Applies `--prod`, and says on stderr what could not be read. Finding nothing at all is an error. */
export function settleInventory({ flags, config }: Session, inventory: Inventory, operands: string[] = []): Inventory {
  const { gate = {} } = config.settings;
  const { packages, runtimes, errors, notes } = inventory;
  logProblems(inventory);
  const mayBeEmpty = flags["allow-empty"] ?? flags.staged ?? gate["allow-empty"];
  if (!packages.length && !runtimes.length && !errors.length && !mayBeEmpty) {
    throw new UsageError(
      `nothing to scan: no dependencies found in ${operands.join(", ") || "this folder"}. ` +
        `Name a folder, a lockfile or a package (npm:left-pad), or pass --allow-empty.`,
    );
  }
  const kept = (flags.prod ?? gate.prod) ? packages.filter(({ dev }) => !dev) : packages;
  if (kept.length === packages.length) return inventory;
  const purls = new Set(kept.map(({ purl }) => purl));
  return {
    ...inventory,
    packages: kept.map((pkg) => ({ ...pkg, dependsOn: pkg.dependsOn.filter((purl) => purls.has(purl)) })),
    notes: [
      ...notes,
      `Left out ${counted(packages.length - kept.length, "package")} that only development needs (--prod).`,
    ],
  };
}

export async function inventoryOf(session: Session, operands: string[]): Promise<Inventory> {
  return settleInventory(session, await takeInventory(targetsOf(session, operands), session.inventory), operands);
}

function configuredRuntimes({ config }: Session): Runtime[] {
  return (config.settings["end-of-life"]?.products ?? []).map((runtime, i) => ({
    ...runtime,
    locations: config.file ? [{ file: config.file, line: config.lineOf("end-of-life", "products", i) ?? 1 }] : [],
  }));
}

export interface ScanOptions {
  /** Default: from the flags and the config. */
  policy?: Policy;
  /** Only what is new against this is looked up and gated. */
  comparison?: Omit<Comparison, "current">;
  /** It is the whole project, so the config's own products are checked and unused ignores pointed out. */
  whole?: boolean;
}

export async function scanInventory(session: Session, inventory: Inventory, options: ScanOptions = {}): Promise<Scan> {
  const { flags, config, extensions, collect, heading, notes } = session;
  const { policy = policyOf(flags, config, extensions), comparison, whole = false } = options;
  // With --prod, a development package that moves into production is new.
  const isProd = flags.prod ?? config.settings.gate?.prod;
  const before = comparison && {
    ...comparison.before,
    packages: comparison.before.packages.filter(({ dev }) => !isProd || !dev),
  };
  const { packages, versionOnly, runtimes } = before
    ? changesSince(before, inventory)
    : { ...inventory, versionOnly: new Set<string>() };
  if (comparison) {
    const changes = `${counted(packages.length - versionOnly.size, "new package")} and ${counted(versionOnly.size, "changed version")}`;
    notes.add(
      `Since ${comparison.against}: ${changes}; ${grouped(inventory.packages.length - packages.length)} unchanged and not looked up.`,
    );
  }
  const isPinned = ({ product, version }: Runtime) =>
    runtimes.some((pin) => pin.product === product && pin.version === version);
  const named = whole ? configuredRuntimes(session).filter((runtime) => !isPinned(runtime)) : [];

  const onProgress = (done: number) =>
    showProgress(() => `Checked ${grouped(done)} of ${counted(packages.length, "package")}`);
  const [collected, lifecycles] = await Promise.all([
    collectEvidence(packages, collect, { versionOnly, onProgress }),
    collectRuntimes([...runtimes, ...named], collect),
  ]);
  clearProgress();
  const findings = {
    inventory,
    collected,
    runtimes: lifecycles,
    versionOnly,
    whole,
    since: comparison?.against ?? null,
    notes: [...notes],
  };
  return { result: assembleResult(findings, heading, policy), collected };
}

/** For commands that inform and do not gate: a broken policy is not their failure, but missing evidence still is. */
export function informativeExit(
  { errors, gate }: Pick<Result, "errors" | "gate">,
  { flags, config }: Session,
): ExitCode {
  if (errors.length) return EXIT.fault;
  const allowed = flags["allow-incomplete"] ?? flags.staged ?? config.settings.gate?.["allow-incomplete"];
  return gate.unchecked.length && !allowed ? EXIT.incomplete : EXIT.passed;
}

export function gateExit(result: Result, session: Session): ExitCode {
  return !result.errors.length && result.gate.violations.length ? EXIT.violation : informativeExit(result, session);
}
