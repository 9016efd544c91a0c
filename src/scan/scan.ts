// The pipeline, once: inventory, evidence, judgement.
import { UsageError } from "../model/errors.ts";
import { collectEvidence } from "../evidence/collect.ts";
import type { CollectOptions } from "../evidence/options.ts";
import { createPatience, type Needs } from "../evidence/patience.ts";
import { collectRuntimes } from "../evidence/runtimes.ts";
import { isInDoubt } from "../evidence/trail.ts";
import { changesSince } from "../inventory/changes.ts";
import type { Package } from "../inventory/graph.ts";
import { type Inventory, type Runtime, takeInventory } from "../inventory/inventory.ts";
import { parseTarget, type Target } from "../inventory/targets.ts";
import { unreadFiles } from "../inventory/unread.ts";
import { GATED_BY_DEFAULT, roleOf } from "../model/roles.ts";
import { assembleResult } from "../judge/assemble.ts";
import { type Judged, judgePackage } from "../judge/row.ts";
import { DEFAULT_FAIL_ON, type FindingCode, FINDINGS } from "../model/codes.ts";
import { isGated, type Policy, readsScores } from "../model/policy.ts";
import type { Result } from "../model/result.ts";
import { clearStage } from "../net/garbage.ts";
import { counted, grouped } from "../reports/text.ts";
import { coversProject, notOnDisk } from "./coverage.ts";
import { keptOr } from "./kept-verdicts.ts";
import { compare, type Comparison } from "./revisions.ts";
import type { Session } from "./session.ts";

export interface Scan {
  result: Result;
  /** What else is known of each of `result.packages`, in the same order. */
  judged: Omit<Judged, "row">[];
  /** Purls of the packages whose registry or repository could not be asked. */
  inDoubt: string[];
  /** It saw all of the project that the config speaks for. */
  isWhole: boolean;
}

const targetsOf = ({ extensions, commands }: Session, words: string[]) =>
  (words.length ? words : ["."]).map((word) => parseTarget(word, extensions.ecosystems, commands));

const foldersIn = (targets: Target[]) => targets.flatMap((target) => (target.kind === "folder" ? target.path : []));

/** Applies `--prod`, and tells what could not be read. Finding nothing at all is an error. */
function settleInventory({ settings, onProblems }: Session, inventory: Inventory): Inventory {
  const { packages, runtimes, errors, notes, unread = [] } = inventory;
  onProblems?.(inventory);
  // Runtime pins, tools and samples are not the project's dependencies, and must not turn that into a pass.
  const hasOwn = packages.some((pkg) => GATED_BY_DEFAULT.includes(roleOf(pkg)));
  if (unread.length && !hasOwn && !errors.length && !settings.allowEmpty)
    throw new UsageError(`nothing to scan: ${unreadFiles(unread)}. To go on without them, pass --allow-empty.`);
  if (!packages.length && !runtimes.length && !errors.length && !settings.allowEmpty) {
    throw new UsageError(
      `nothing to scan: no dependencies found in ${settings.targets.join(", ") || "this folder"}. ` +
        `Name a folder, a lockfile or a package (npm:left-pad), or pass --allow-empty.`,
    );
  }
  const kept = settings.prodBy ? packages.filter(({ dev }) => !dev) : packages;
  const pins = settings.prodBy ? runtimes.filter((pin) => roleOf(pin) === "runtime") : runtimes;
  if (kept.length === packages.length) return { ...inventory, runtimes: pins };
  const purls = new Set(kept.map(({ purl }) => purl));
  return {
    ...inventory,
    runtimes: pins,
    packages: kept.map((pkg) => ({ ...pkg, dependsOn: pkg.dependsOn.filter((purl) => purls.has(purl)) })),
    notes: [
      ...notes,
      `Left out ${counted(packages.length - kept.length, "package")} that only development needs (${settings.prodBy}).`,
    ],
  };
}

export async function inventoryOf(session: Session, words = session.settings.targets): Promise<Inventory> {
  const targets = targetsOf(session, words);
  const [absent, inventory] = await Promise.all([
    notOnDisk(foldersIn(targets), session.inventory),
    takeInventory(targets, session.inventory),
  ]);
  return settleInventory(session, { ...inventory, warnings: [...absent, ...inventory.warnings] });
}

/** What the look-ups must bring for this policy. One that reads scores needs every source, as any can move a score. */
function needsOf(policy: Policy): Needs {
  const topicsOf = (codes: FindingCode[]) => codes.flatMap((code) => [...FINDINGS[code].needs]);
  const forScores: Needs["required"] = readsScores(policy) ? ["advisories", "lifecycle", "scorecard", "extra"] : [];
  return { required: [...topicsOf(policy.failOn ?? []), ...forScores], wanted: topicsOf(DEFAULT_FAIL_ON) };
}

interface ScanOptions {
  /** Only what is new against this is looked up and gated. */
  comparison?: Omit<Comparison, "current">;
  /** The folders that were scanned in full. With any, the config's own products are checked too. */
  folders?: string[];
}

export async function scanInventory(session: Session, inventory: Inventory, options: ScanOptions = {}): Promise<Scan> {
  const { settings, collect, heading, notes } = session;
  const { comparison, folders = [] } = options;
  // With --prod, a development package that moves into production is new.
  const before = comparison && {
    ...comparison.before,
    packages: comparison.before.packages.filter(({ dev }) => !settings.prodBy || !dev),
  };
  const { packages, versionOnly, runtimes } = before
    ? changesSince(before, inventory)
    : { ...inventory, versionOnly: new Set<string>() };
  if (comparison) {
    if (comparison.doubt) notes.add(comparison.doubt);
    const changes = `${counted(packages.length - versionOnly.size, "new package")} and ${counted(versionOnly.size, "changed version")}`;
    // The hook has not read, and so cannot count, all that is unchanged.
    const rest = settings.staged ? "the rest is" : grouped(inventory.packages.length - packages.length);
    notes.add(`Since ${comparison.against}: ${changes}; ${rest} unchanged and not looked up.`);
  }
  const isPinned = ({ product, version }: Runtime) =>
    runtimes.some((pin) => pin.product === product && pin.version === version);
  const named = folders.length ? settings.runtimes.filter((runtime) => !isPinned(runtime)) : [];

  const onProgress = (done: number) => session.onProgress?.(done, packages.length);
  await clearStage(packages.length);
  session.deadline.start();
  const asking = { ...collect, patience: createPatience(needsOf(settings.policy)) };
  const scope = { versionOnly, onProgress, isGated: (pkg: Package) => isGated(settings.policy, pkg) };
  const lifecycles = collectRuntimes([...runtimes, ...named], asking);
  async function judgeAll(options: CollectOptions) {
    // Verdicts are kept only until the next fact is stored, so the runtimes' facts come first.
    const [collected] = await Promise.all([collectEvidence(packages, options, scope), lifecycles]);
    await clearStage(packages.length);
    return collected.map((one) => judgePackage(one, heading.scoring));
  }
  const judged = await keptOr(session, { packages, versionOnly }, asking, judgeAll);
  const findings = {
    inventory,
    packages,
    judged,
    runtimes: await lifecycles,
    versionOnly,
    whole: coversProject(folders, inventory.warnings, settings),
    loosened: comparison?.loosened,
    since: comparison?.against ?? null,
    notes: [...notes],
  };
  const result = assembleResult(findings, heading, settings.policy);
  await clearStage(packages.length);
  const inDoubt = packages.filter((_, i) => isInDoubt(judged[i]!)).map(({ purl }) => purl);
  return { result, judged, inDoubt, isWhole: findings.whole };
}

/** The settings' targets, or only what is new in them. To run it: `withSession(settings, surroundings, scan)`. */
export async function scan(session: Session): Promise<Scan> {
  const { since, staged, targets: words } = session.settings;
  const targets = targetsOf(session, words);
  if (!since && !staged) return scanInventory(session, await inventoryOf(session), { folders: foldersIn(targets) });
  const comparison = await compare(session, targets);
  const scanned = await scanInventory(session, settleInventory(session, comparison.current), { comparison });
  // With nothing to object to, the doubt is only a note.
  if (comparison.doubt && scanned.result.gate.violations.length) throw new UsageError(comparison.doubt);
  return scanned;
}
