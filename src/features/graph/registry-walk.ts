// A named package's graph, from its registry's runtime requirements. Nothing is installed.
import type { Ecosystem, Requirement, Resolved } from "../../../resolvers/contract.ts";
import { identityOf } from "../../../resolvers/identity.ts";
import { LookupError, messageOf } from "../../../resolvers/errors.ts";
import { purlOf } from "../../../resolvers/purl.ts";
import { byText, type Package } from "../../inventory/graph.ts";
import type { ProvenanceOf } from "../../inventory/origins.ts";
import { DAY_SECONDS } from "../../net/cache.ts";
import type { CollectOptions } from "../../evidence/options.ts";
import { lookupFrom } from "../../model/lookup.ts";

/** A requirement that could not be followed. */
export interface FailedStep {
  /** The purl of the package that has the requirement. */
  parent: string;
  name: string;
  constraint: string | null;
  reason: string;
  /** False if a later run may succeed. */
  lasting: boolean;
}

export interface Walk {
  /** The named package comes first. */
  packages: Package[];
  failures: FailedStep[];
  /** Purls of the packages whose requirements are past `maxDepth`. */
  unexplored: string[];
}

export interface WalkOptions {
  ecosystem: Ecosystem;
  extras: string[];
  pythonVersion: string;
  maxDepth: number;
  /** Where the working folder's project would take a requirement from. Default: as the named package. */
  provenanceOf?: ProvenanceOf;
  /** The most distinct requirements to ask about. */
  mostSteps?: number;
}

interface Node {
  pkg: Package;
  depth: number;
  needs: Set<string>;
  /** Keys of the requirements already taken up. An extra can add more later. */
  followed: Set<string>;
}

interface Step {
  parent?: Node;
  wanted: Requirement;
}

const keptBack = (privateHost?: string) => `it comes from ${privateHost}, so its name was sent nowhere`;

function whyNotWalked({ origin, registry, privateHost }: Package, switchedOff: Set<string>) {
  if (origin === "private") return keptBack(privateHost);
  if (registry && switchedOff.has(registry.id)) return `${registry.id} is switched off in the config`;
  if (registry?.resolve) return undefined;
  const lack = registry ? `${registry.id} does not tell what a package needs` : "it has no registry to ask";
  return `${lack}; run "upkeep tree" on a lockfile that has it`;
}

export async function walkRegistry(
  root: Package,
  { ecosystem, extras, pythonVersion, maxDepth, provenanceOf, mostSteps = 2000 }: WalkOptions,
  { client, switchedOff }: Pick<CollectOptions, "client" | "switchedOff">,
): Promise<Walk> {
  const { registry } = root;
  const failures: FailedStep[] = [];
  const unexplored = new Set<string>();
  const nodes = new Map<string, Node>();
  const firstVersions = new Map<string, string>();
  const asked = new Set<string>();
  const keyOf = ({ name, constraint, extras: more = [] }: Requirement) =>
    JSON.stringify([identityOf(ecosystem, name), constraint, more.toSorted()]);

  /** Package managers reuse a version that fits. Extras still add to it, so then it is asked about again. */
  async function resolve(wanted: Requirement): Promise<Resolved | null> {
    const known = firstVersions.get(identityOf(ecosystem, wanted.name));
    const fits = known && (!wanted.constraint || ecosystem.satisfies(known, wanted.constraint));
    if (fits && !wanted.extras?.length) return { version: known, requires: [] };
    const question = fits ? { ...wanted, constraint: known } : wanted;
    const key = keyOf(question);
    if (!asked.has(key) && asked.size >= mostSteps)
      throw new LookupError("unavailable", `not followed: the walk stops after ${mostSteps} requirements`);
    asked.add(key);
    const scope = `resolve:${registry!.id}:${ecosystem.id === "python" ? pythonVersion : ""}`;
    const answer = await client.http.remember(`${scope}:${key}`, DAY_SECONDS, (http) =>
      registry!.resolve!(question, http, { pythonVersion }),
    );
    if (answer && !known) firstVersions.set(identityOf(ecosystem, wanted.name), answer.version);
    return answer;
  }

  function fail({ parent, wanted: { name, constraint } }: Step, reason: string, lasting: boolean): Step[] {
    failures.push({ parent: (parent?.pkg ?? root).purl, name, constraint: constraint ?? null, reason, lasting });
    return [];
  }

  function nodeOf(written: string, version: string, depth: number) {
    const name = ecosystem.normaliseName?.(written) ?? written;
    const identity = identityOf(ecosystem, name);
    const key = `${identity}\n${version}`;
    if (!nodes.has(key)) {
      const purl = purlOf(ecosystem.purlType, name, version);
      const pkg = {
        ...root,
        name,
        version,
        identity,
        purl,
        direct: !depth,
        repository: ecosystem.repositoryOf?.(name),
      };
      nodes.set(key, { pkg, depth, needs: new Set(), followed: new Set() });
    }
    return nodes.get(key)!;
  }

  /** Gives the steps that this one leads to. */
  async function take(step: Step): Promise<Step[]> {
    const { parent, wanted } = step;
    const provenance = parent && provenanceOf?.(ecosystem.normaliseName?.(wanted.name) ?? wanted.name);
    if (provenance?.origin === "private") return fail(step, keptBack(provenance.privateHost), true);
    let answer;
    try {
      answer = await resolve(wanted);
    } catch (error) {
      return fail(step, messageOf(error), lookupFrom(error).state === "unavailable");
    }
    if (!answer) return fail(step, `${registry!.id} has no version that fits`, true);
    const node = nodeOf(wanted.name, answer.version, parent ? parent.depth + 1 : 0);
    const { pkg, depth, followed } = node;
    parent?.needs.add(pkg.purl);
    const fresh = answer.requires.filter((need) => !followed.has(keyOf(need)));
    for (const need of fresh) followed.add(keyOf(need));
    if (depth < maxDepth) return fresh.map((need) => ({ parent: node, wanted: need }));
    if (fresh.length) unexplored.add(pkg.purl);
    return [];
  }

  const first = { wanted: { name: root.name, constraint: root.version ?? undefined, extras } };
  const refusal = whyNotWalked(root, switchedOff);
  for (let level: Step[] = refusal ? fail(first, refusal, true) : [first]; level.length;) {
    // Requirements of one name take turns, so that the version chosen does not depend on which reply comes first.
    const namesakes = Map.groupBy(level, ({ wanted }) => identityOf(ecosystem, wanted.name));
    const next = [...namesakes.values()].map(async (steps) => {
      const found: Step[][] = [];
      for (const step of steps) found.push(await take(step));
      return found.flat();
    });
    level = (await Promise.all(next)).flat();
  }
  const packages = [...nodes.values()].map(({ pkg, needs }) => {
    needs.delete(pkg.purl);
    return { ...pkg, dependsOn: [...needs].sort() };
  });
  failures.sort((a, b) => byText(a.parent, b.parent) || byText(a.name, b.name));
  return { packages: packages.length ? packages : [root], failures, unexplored: [...unexplored] };
}
