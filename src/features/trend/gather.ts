// Fetches as little as a trend needs: today's evidence, which a scan may have cached, and then only what that lacks.
import type { RepositoryFacts, Span } from "../../../metrics/contract.ts";
import { type Collected, collectEvidence } from "../../evidence/collect.ts";
import { compact } from "../../evidence/forge-answers.ts";
import { git, readLocalRepository } from "../../evidence/forges/git.ts";
import { readObjects } from "../../evidence/forges/git-objects.ts";
import type { CollectOptions } from "../../evidence/options.ts";
import { createRepositoryFacts } from "../../evidence/repository-facts.ts";
import { appendTrail, isInDoubt, newTrail, noteGap, record, type Trail } from "../../evidence/trail.ts";
import { withClone } from "../../git/clone.ts";
import type { Package } from "../../inventory/graph.ts";
import { DAY_SECONDS, uncached } from "../../net/cache.ts";
import { notCached } from "../../net/sender.ts";
import { readChanges } from "./changes.ts";
import { withWholeHistory } from "./git-history.ts";
import { isInHand, type Past } from "./past.ts";
import type { Plan } from "./trend.ts";

async function cloneWhole(url: string, options: CollectOptions, trail: Trail) {
  const { cache, offline, selfHosted, extraBots, asOf, now, gateway, signal } = options;
  const read = (address: string) =>
    withClone(address, { signal, gateway, trusted: selfHosted.has(new URL(url).host) }, async (folder, clone) => {
      const facts = await readObjects(folder, { now, asOf, signal, fetchBlobs: clone.fetchBlobs });
      return compact({ url, ...(await withWholeHistory(facts, folder, signal)) }, extraBots);
    });
  const key = [`history:git:${url.toLowerCase()}`, asOf, ...extraBots].join(" ");
  const answer = await cache.through<RepositoryFacts | null>(key, DAY_SECONDS, async () => {
    if (offline) throw notCached();
    return { value: (await read(url)) ?? (await read(`${url}.git`)) };
  });
  if (answer.value === null) noteGap(trail, git.id, "the repository is deleted or private");
  return record(trail, git, ["repository"], answer) ?? undefined;
}

async function readLocalWhole(path: string, options: CollectOptions) {
  const facts = await readLocalRepository(path, options);
  return compact(await withWholeHistory(facts, path, options.signal), options.extraBots);
}

/** Newest first, so that each new sample may serve for older periods too. It stops at the first failure. */
async function askAgain(past: Past, url: string, periods: Span[], options: CollectOptions, trail: Trail) {
  const { host, pathname } = new URL(url);
  const upstream = { full: Promise.resolve(), light: Promise.resolve() };
  for (const { to: asOf } of periods.toReversed()) {
    if (isInHand(past, asOf)) continue;
    const ask = createRepositoryFacts(upstream, { ...options, asOf });
    const { facts, trail: more } = await ask({ url, host, path: pathname.slice(1) }, "full");
    appendTrail(trail, more);
    if (!facts?.history) return;
    past.samples.push({ facts, until: asOf });
  }
}

interface Gathered {
  /** What a scan would judge by. Its trail holds every look-up of the trend. */
  today: Collected;
  past: Past;
}

/** `earlier` are the periods of the first baseline. No forge is asked anything for their sake. */
export async function gatherPast(pkg: Package, { shown, earlier }: Plan, options: CollectOptions): Promise<Gathered> {
  // An aggregator has no history, and a clone is read once, whole, rather than sampled for each period.
  const forges = options.forges.filter(({ standIn }) => !standIn);
  // Without a token the history comes from a clone, so the advice to set one for its sake would be wrong.
  const note = (message: string) =>
    void (forges.some(({ needsToken }) => needsToken === message) || options.note(message));
  const sampling = { ...options, forges, note, depth: "deep", skipsWaiting: true } as const;
  const [today] = (await collectEvidence([pkg], sampling)) as [Collected];
  const { ecosystem, name, directory, package: facts, repository, missing } = today.evidence;
  const past: Past = { subject: { ecosystem, name, directory, package: facts }, samples: [] };
  const trail = newTrail();
  const end = shown.at(-1)!.to;
  async function orSkip<T>(id: string, work: Promise<T>) {
    const lookup = await uncached(
      work.then((value) => ({ value })),
      options.now,
    );
    return lookup.cause ? record(trail, { id }, ["repository"], lookup) : lookup.value;
  }
  const mayClone = missing !== "repository" && options.forges.some(({ standIn }) => standIn === "clone");

  if (pkg.localPath && repository) {
    const whole = await orSkip(git.id, readLocalWhole(pkg.localPath, { ...options, asOf: end }));
    if (whole) past.samples.push({ facts: whole, until: end, whole: true });
    const span = { from: earlier[0]!.from, to: end };
    if (whole && !whole.empty)
      past.changes = await orSkip("git changes", readChanges(pkg.localPath, span, options.extraBots, options.signal));
  } else if (today.link && repository?.history) {
    past.samples.push({ facts: repository, until: repository.observedAt });
    await askAgain(past, today.link.url, shown, sampling, trail);
  } else if (today.link && mayClone) {
    const whole = await cloneWhole(today.link.url, { ...options, asOf: end }, trail);
    if (whole) past.samples.push({ facts: whole, until: end, whole: true });
    today.evidence.repository = whole;
    // No forge was asked, or git has made up for it. That none is switched on is our doing, and no gap.
    const { host } = new URL(today.link.url);
    today.gaps = today.gaps.filter(({ source }) => source !== host);
    if (whole) delete today.open.repository;
  }
  // Sources that only enrich have no part in a trend, and a forge that fails later leaves its periods unknown.
  past.isSourceSkipped = isInDoubt(today) || (!!pkg.localPath && trail.gaps.length > 0);
  appendTrail(today, trail);
  return { today, past };
}
