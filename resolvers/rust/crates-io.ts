// The API, at one request a second, describes a hundred crates at a time. The index, with no limit, lists versions.
import * as v from "valibot";
import type { Http, Need, PackageFacts, Published, Registry } from "../contract.ts";
import { reachable } from "../lock-graph.ts";
import { asAnswer, PartialAnswer } from "../errors.ts";
import { firstRepository } from "../repository-url.ts";
import { Flag, lenient, Text, Texts, timeOf } from "../syntax/validate.ts";
import { newestFitting, releaseOf } from "../versioning.ts";
import { versioning } from "./requirement.ts";

const API = "https://crates.io/api/v1/crates";
const PAGE_SIZE = 100;

const Crate = v.object({
  name: v.string(),
  description: Text,
  repository: Text,
  homepage: Text,
  documentation: Text,
  default_version: Text,
  max_stable_version: Text,
  max_version: Text,
  newest_version: Text,
  created_at: Text,
  updated_at: Text,
  recent_downloads: lenient(v.number()),
});
type Crate = v.InferOutput<typeof Crate>;

const IndexEntry = v.object({ vers: v.string(), yanked: Flag, pubtime: Text });
type IndexEntry = v.InferOutput<typeof IndexEntry>;
const EntryWithNeeds = v.object({
  ...IndexEntry.entries,
  deps: v.array(
    v.object({
      name: v.string(),
      package: Text,
      req: v.string(),
      kind: Text,
      optional: Flag,
      default_features: Flag,
      features: Texts,
    }),
  ),
  links: Text,
  rust_version: Text,
  features: lenient(v.record(v.string(), v.array(v.string()))),
  features2: lenient(v.record(v.string(), v.array(v.string()))),
});

const isCrateName = (name: string) => /^[\w-]{1,64}$/.test(name);
export const crateKey = (name: string) => name.toLowerCase().replaceAll("_", "-");

export function indexUrl(name: string) {
  const short = name.length === 3 ? `3/${name[0]}` : name.length;
  const folder = name.length > 3 ? `${name.slice(0, 2)}/${name.slice(2, 4)}` : short;
  return `https://index.crates.io/${folder}/${name}`.toLowerCase();
}

async function readIndex<S extends v.GenericSchema>(name: string, schema: S, http: Http) {
  if (!isCrateName(name)) return null;
  return http.text(indexUrl(name), (body) =>
    body
      .trim()
      .split("\n")
      .map((line) => v.parse(schema, JSON.parse(line))),
  );
}

/** crates.io has no flag for it, so authors say it first or last in the description, or shout it. */
const DEPRECATION_NOTICES = [
  /^\W{0,8}(deprecated|obsolete|unmaintained|discontinued)\s{0,3}([^\w\s-]|-\s|$|(in favou?r|use|please|see)\b)/i,
  /^\W{0,8}(DEPRECATED|OBSOLETE|UNMAINTAINED|DISCONTINUED)\b/,
  /[[(](deprecated|unmaintained)[\])]\W{0,3}$|[.!] (deprecated|unmaintained)([.!:;,]|$| in favou?r)/i,
  /\bthis (crate|library|package|project) (is|has been) (now )?(deprecated|unmaintained|no longer maintained)\b/i,
  /^\W{0,8}(this crate (is|was|has been) |crate )?(renamed to|no longer maintained)\b/i,
];

function releasesOf(crate: Crate, entries: IndexEntry[]): Pick<PackageFacts, "releases" | "partialReleases"> {
  // Entries written before the index had dates lack them. The crate's own two dates then mark the ends.
  const estimate = (version: string, position: number) =>
    position === 0 ? crate.created_at : version === crate.newest_version ? crate.updated_at : undefined;
  const releases = entries.map(({ vers, yanked, pubtime }, position) =>
    releaseOf(vers, timeOf(pubtime ?? estimate(vers, position)), { yanked, prerelease: versioning.isPrerelease(vers) }),
  );
  return { releases, partialReleases: releases.some(({ at }) => at === undefined) || undefined };
}

function toFacts(crate: Crate, entries: IndexEntry[] | null): PackageFacts {
  const description = crate.description?.replace(/\s+/g, " ").trim();
  const deprecated = description && DEPRECATION_NOTICES.some((notice) => notice.test(description));
  const { default_version, max_stable_version, max_version, recent_downloads: count } = crate;
  return {
    repository: firstRepository([
      { link: crate.repository, foundBy: "crates.io repository field", declared: true },
      { link: crate.homepage, foundBy: "crates.io homepage" },
      { link: crate.documentation, foundBy: "crates.io documentation link" },
    ]),
    description,
    // The API says 0.0.0 where it knows of none.
    latest: default_version ?? max_stable_version ?? (max_version === "0.0.0" ? undefined : max_version),
    ...(entries && releasesOf(crate, entries)),
    deprecation: deprecated ? { message: description } : undefined,
    downloads: count === undefined ? undefined : { count, period: "quarter" },
  };
}

async function describeAll(names: string[], http: Http) {
  const ids = names.filter(isCrateName).map((name) => `ids%5B%5D=${name}`);
  // With no ids the same address would list all crates.
  if (!ids.length) return new Map<string, Crate>();
  const Page = v.object({ crates: v.array(Crate) });
  const page = await http.json(`${API}?${ids.join("&")}&per_page=${PAGE_SIZE}`, v.parser(Page));
  return new Map(page?.crates.map((crate) => [crateKey(crate.name), crate]));
}

/** The batch wants a name's exact spelling. The address of one crate forgives letter case, and `-` for `_`. */
async function lookUpMisspelled(name: string, entries: IndexEntry[] | null, http: Http) {
  if (!isCrateName(name) || (!entries && !/[-_]/.test(name))) return null;
  const reply = await http.json(`${API}/${name}`, v.parser(v.object({ crate: Crate })));
  return reply && toFacts(reply.crate, entries ?? (await readIndex(reply.crate.name, IndexEntry, http)));
}

async function lookUpAll(names: string[], http: Http) {
  const [crates, indexes] = await Promise.all([
    describeAll(names, http),
    Promise.all(names.map((name) => readIndex(name, IndexEntry, http).catch(asAnswer))),
  ]);
  return Promise.all(
    names.map(async (name, position) => {
      const [crate, entries] = [crates.get(crateKey(name)), indexes[position] ?? null];
      if (entries instanceof Error) return crate ? new PartialAnswer(toFacts(crate, null), entries) : entries;
      return crate ? toFacts(crate, entries) : lookUpMisspelled(name, entries, http).catch(asAnswer);
    }),
  );
}

/** Default features, and the optional dependencies that they turn on. `name?/feature` turns nothing on. */
function enabledByDefault({ features, features2 }: v.InferOutput<typeof EntryWithNeeds>) {
  const table = new Map(Object.entries({ ...features, ...features2 }));
  return reachable(["default"], (feature) =>
    table.get(feature)?.map((item) => item.replace(/^dep:/, "").split("/")[0]!),
  );
}

/** Cargo.lock has the dependencies of every target, and those that a feature names as `name?/feature` too. */
function toPublished(entry: v.InferOutput<typeof EntryWithNeeds>): Published {
  const table = new Map(Object.entries({ ...entry.features, ...entry.features2 }));
  const deps = entry.deps.filter(({ kind }) => kind !== "dev");
  for (const { name, optional } of deps) if (optional && !table.has(name)) table.set(name, [`dep:${name}`]);
  const next = (item: string) => table.get(item.split("/")[0]!);
  const turnedOn = [...table.keys()].map((feature) => ({ feature, items: [...reachable([feature], next)] }));
  const needs = deps.flatMap((dep): Need[] => {
    const need = { name: dep.package ?? dep.name, constraint: dep.req };
    const extras = [...(dep.features ?? []), ...(dep.default_features === false ? [] : ["default"])];
    const uses = turnedOn.flatMap(({ feature, items }) =>
      items.flatMap((item) => {
        const [name, forwarded] = item.replace(/^dep:|\?/, "").split("/");
        return name === dep.name && /[:/]/.test(item) ? { feature, forwarded } : [];
      }),
    );
    const gated = [...Map.groupBy(uses, ({ forwarded }) => forwarded)].map(([forwarded, by]) => ({
      ...need,
      extras: extras.concat(forwarded ?? []),
      when: by.map(({ feature }) => feature),
    }));
    return dep.optional ? gated : [{ ...need, extras }, ...gated];
  });
  const { vers: version, yanked, rust_version: runtime, links } = entry;
  return { version, needs, extras: [...table.keys()], yanked, runtime, exclusive: !!links };
}

const crates = { example: { name: "itoa" }, sends: "crate names" };

export const cratesIo: Registry = {
  id: "crates.io",
  hosts: [
    { host: "crates.io", concurrency: 1, rate: { requests: 1, seconds: 1 }, ...crates },
    { host: "index.crates.io", probe: "https://index.crates.io/config.json", concurrency: 16, ...crates },
  ],
  async lookup({ name }, http) {
    const [answer = null] = await lookUpAll([name], http);
    if (answer instanceof Error) throw answer;
    return answer;
  },
  batch: {
    size: PAGE_SIZE,
    lookup: (queries, http) =>
      lookUpAll(
        queries.map(({ name }) => name),
        http,
      ),
  },
  async resolve({ name, constraint }, http) {
    const entries = (await readIndex(name, EntryWithNeeds, http)) ?? [];
    const usable = entries.flatMap(({ vers, yanked }) => (yanked ? [] : vers));
    const newest = newestFitting(versioning, usable, constraint);
    // A version that the user names means that version, though in a manifest it would be a caret.
    const chosen = entries.find(({ vers }) => vers === constraint) ?? entries.find(({ vers }) => vers === newest);
    if (!chosen) return null;
    const enabled = enabledByDefault(chosen);
    const requires = chosen.deps
      .filter((need) => need.kind !== "dev" && (!need.optional || enabled.has(need.name)))
      .map((need) => ({ name: need.package ?? need.name, constraint: need.req.replace(/^(?=[\d.]+$)/, "^") }));
    return { version: chosen.vers, requires };
  },
  published: async (name, http) => (await readIndex(name, EntryWithNeeds, http))?.map(toPublished) ?? null,
};
