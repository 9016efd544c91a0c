// Judging is most of a warm scan, so a scan of the same packages on the same facts takes the verdicts of the last one.
// They are kept from before the gate: a run with another threshold, ignore or format uses them too.
import { deserialize, serialize } from "bun:jsc";
import type { CollectOptions } from "../evidence/options.ts";
import type { Tokens } from "../evidence/tokens.ts";
import { hasOpen } from "../evidence/trail.ts";
import type { Package } from "../inventory/graph.ts";
import type { Judged } from "../judge/row.ts";
import { idsOf } from "../model/errors.ts";
import { isGated } from "../model/policy.ts";
import { clearStage } from "../net/garbage.ts";
import type { Session } from "./session.ts";

/** Fewer are judged in about the time that keeping them would take. */
const FEWEST_PACKAGES = 100;

export interface Question {
  packages: Package[];
  versionOnly: Set<string>;
}

interface Kept {
  judged: Judged[];
  notes: string[];
  /** By host, wherever having a token or none has shaped an answer. */
  hadToken: Map<string, boolean>;
}

const withLists = (_: string, value: unknown) => (value instanceof Map || value instanceof Set ? [...value] : value);

/** All that shapes the verdicts besides facts and tokens. A new option or field of a package counts unless it is named here. */
function keyOf({ keeping, collect, settings, heading }: Session, { packages, versionOnly }: Question) {
  const [forges, sources] = [idsOf(collect.forges), idsOf(collect.sources)];
  const ofThisRun = { client: null, cache: null, tokens: null, signal: null, now: null, gateway: null };
  const options = { ...collect, ...ofThisRun, forges, sources };
  const setup = [keeping, options, heading.scoring.profile, settings.products, settings.inventory.privateNames];
  const subjects = packages.map((pkg) => ({
    ...pkg,
    registry: pkg.registry?.id,
    isGated: isGated(settings.policy, pkg),
    isVersionOnly: versionOnly.has(pkg.purl),
  }));
  return new Bun.CryptoHasher("sha256")
    .update(JSON.stringify(setup, withLists))
    .update(JSON.stringify(subjects))
    .digest("hex");
}

async function recall({ cache, tokens }: CollectOptions, key: string): Promise<Kept | undefined> {
  const bytes = cache.recall(key);
  let kept: Kept;
  try {
    if (!bytes) return undefined;
    kept = deserialize(bytes) as Kept;
  } catch {
    // A damaged row is a miss, and this run writes it anew.
    return undefined;
  }
  for (const [host, had] of kept.hadToken) if (had !== !!(await tokens.of(host))) return undefined;
  return kept;
}

/** The same options, which also note what a later run must know. */
function watching(options: CollectOptions) {
  const seen = { notes: new Set<string>(), hadToken: new Map<string, boolean>(), lostToken: false };
  const tokens: Tokens = {
    ...options.tokens,
    async of(host) {
      const token = await options.tokens.of(host);
      // Online, a token only serves to fetch. The next run has no need of it, and need not ask `gh` for it.
      if (!token || options.offline) seen.hadToken.set(host, !!token);
      return token;
    },
    reject(host, token) {
      seen.lostToken = true;
      options.tokens.reject(host, token);
    },
  };
  const note = (message: string) => (seen.notes.add(message), options.note(message));
  return { seen, options: { ...options, tokens, note } };
}

/** What `judge` gives with these options, or what it gave last time if that must be the same. */
export async function keptOr(
  session: Session,
  question: Question,
  options: CollectOptions,
  judge: (options: CollectOptions) => Promise<Judged[]>,
): Promise<Judged[]> {
  const { packages } = question;
  const { keeping } = session;
  if (!keeping || packages.length < (keeping.fewestPackages ?? FEWEST_PACKAGES)) return judge(options);
  // The cache holds nothing of a local repository.
  if (packages.some(({ localPath }) => localPath)) return judge(options);
  const key = keyOf(session, question);
  const kept = await recall(options, key);
  if (kept) {
    for (const note of kept.notes) options.note(note);
    return kept.judged;
  }
  const { seen, options: watched } = watching(options);
  const judged = await judge(watched);
  await clearStage(packages.length);
  if (!seen.lostToken && !judged.some(({ open }) => hasOpen(open))) {
    const fresh: Kept = { judged, notes: [...seen.notes], hadToken: seen.hadToken };
    options.cache.keep(key, options.judgedAt + 1, () => serialize(fresh, { binaryType: "nodebuffer" }));
  }
  return judged;
}
