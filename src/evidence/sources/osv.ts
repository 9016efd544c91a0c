// Vulnerabilities, malware and RustSec's notices for the locked versions, from OSV.
import * as v from "valibot";
import type { Http } from "../../../resolvers/contract.ts";
import { asAnswer, LookupError, PartialAnswer } from "../../../resolvers/errors.ts";
import type { Enrichment, Source, Subject } from "../contract.ts";
import { withoutV } from "../../../resolvers/versioning.ts";
import { askAroundRefusals, isSendable, postBatch } from "./batch.ts";
import { advisoriesOfAction } from "./osv-actions.ts";
import {
  ACTIONS,
  advisoriesFor,
  isMalwareId,
  OSV_ECOSYSTEMS,
  type OsvQuery,
  type OsvRecord,
  readRecord,
} from "./osv-advisories.ts";

const API = "https://api.osv.dev/v1";
const MAX_PAGES = 20;
/** A record is cached under its date of change, so it cannot go stale. */
const RECORD_MAX_AGE_SECONDS = 90 * 86_400;

/** Elsewhere, a package taken from git may have nothing to do with the registry's package of that name. */
const NAMED_BY_URL = new Set(["go", "swift", "actions"]);

type PagedQuery = OsvQuery & { page_token?: string };

const Hit = v.object({ id: v.string(), modified: v.optional(v.string(), "") });
type Hit = v.InferOutput<typeof Hit>;
const Result = v.object({ vulns: v.optional(v.array(Hit), []), next_page_token: v.optional(v.string()) });

function queryOf({ ecosystem: id, name, version, origin }: Subject): OsvQuery | undefined {
  const ecosystem = OSV_ECOSYSTEMS.get(id);
  if (!ecosystem || !isSendable(name) || (origin === "git" && !NAMED_BY_URL.has(id))) return undefined;
  if (ecosystem === ACTIONS) return { package: { name, ecosystem } };
  // OSV spells the versions of these two without the tag's `v`.
  const spelled = version && NAMED_BY_URL.has(id) ? withoutV(version) : version;
  // A branch such as `dev-main` has no place in a range of versions.
  const isExact = spelled && isSendable(spelled) && !/^dev-|\.x-dev$/.test(spelled);
  return { package: { name, ecosystem }, ...(isExact && { version: spelled }) };
}

async function hitsFor(queries: OsvQuery[], http: Http): Promise<Hit[][]> {
  const hits = queries.map((): Hit[] => []);
  let pending: { index: number; query: PagedQuery }[] = queries.map((query, index) => ({ index, query }));
  for (let page = 0; pending.length; page++) {
    if (page === MAX_PAGES) throw new LookupError("failed", `api.osv.dev sent more than ${MAX_PAGES} pages`);
    const Reply = v.object({ results: v.pipe(v.array(Result), v.length(pending.length)) });
    const body = { queries: pending.map(({ query }) => query) };
    const { results } = await postBatch(http, `${API}/querybatch`, body, v.parser(Reply));
    pending = pending.flatMap(({ index, query }, position) => {
      const { vulns, next_page_token: token } = results[position]!;
      hits[index] = hits[index]!.concat(vulns);
      return token ? { index, query: { ...query, page_token: token } } : [];
    });
  }
  return hits;
}

const recordOf = ({ id, modified }: Hit, http: Http) =>
  http.remember(`osv:${id}:${modified}`, RECORD_MAX_AGE_SECONDS, async (own) => {
    const record = await own.json(`${API}/vulns/${encodeURIComponent(id)}`, readRecord);
    if (!record) throw new LookupError("failed", "api.osv.dev answered HTTP 404");
    return record;
  });

/** A hit whose record cannot be had is shown, and leaves the answer partial: only its record tells what kind it is. */
async function enrich(query: OsvQuery, hits: Hit[], http: Http): Promise<Enrichment | Error> {
  // Without a version only malware counts, and only its record tells whether every version is meant.
  const wanted = query.version ? hits : hits.filter(({ id }) => isMalwareId(id));
  const answers = await Promise.all(
    wanted.map(async (hit) =>
      query.version && isMalwareId(hit.id) ? readRecord(hit) : recordOf(hit, http).catch(asAnswer),
    ),
  );
  const records = answers.flatMap((answer, i): OsvRecord | [] => {
    if (!(answer instanceof Error)) return answer;
    return query.version ? readRecord({ id: wanted[i]!.id, summary: "Its details could not be fetched." }) : [];
  });
  const advisories = advisoriesFor(query, records);
  const found = query.version || advisories.length ? { advisories } : {};
  const failure = answers.find((answer) => answer instanceof Error);
  return failure ? new PartialAnswer(found, failure) : found;
}

async function enrichAction(subject: Subject, query: OsvQuery, hits: Hit[], http: Http): Promise<Enrichment | Error> {
  const answers = await Promise.all(hits.map((hit) => recordOf(hit, http).catch(asAnswer)));
  const advisories = advisoriesOfAction(
    subject,
    query,
    answers.flatMap((answer) => (answer instanceof Error ? [] : answer)),
  );
  const failure = answers.find((answer) => answer instanceof Error);
  return failure ? new PartialAnswer({ advisories }, failure) : { advisories };
}

export const osv: Source = {
  id: "osv",
  hosts: [
    {
      host: "api.osv.dev",
      concurrency: 12,
      example: { purl: "pkg:npm/express@4.18.2" },
      sends: "package names and locked versions; advisory ids",
    },
  ],
  credit: "Advisories from OSV.",
  // Of its databases only RustSec says that a package is unmaintained.
  provides: ({ ecosystem }) => (ecosystem === "rust" ? ["advisories", "notices"] : ["advisories"]),
  maxAgeSeconds: 6 * 3600,
  batchSize: 1000,
  key(subject) {
    const query = queryOf(subject);
    const revision =
      query?.package.ecosystem === ACTIONS && `${subject.version}${subject.unverified ? " by comment" : ""}`;
    return query && `${query.package.ecosystem} ${query.package.name} ${revision || (query.version ?? "")}`;
  },
  async fetch(subjects, { http }) {
    const queries = subjects.map((subject) => queryOf(subject)!);
    const answers = await askAroundRefusals(queries, (part) => hitsFor(part, http));
    return Promise.all(
      answers.map(async (hits, index) => {
        const query = queries[index]!;
        if (hits instanceof Error) return hits;
        return query.package.ecosystem === ACTIONS
          ? enrichAction(subjects[index]!, query, hits, http)
          : enrich(query, hits, http);
      }),
    );
  },
};
