// Release cycles from endoflife.date, for packages and for runtimes. Cycles are cached, and judged anew on each run.
import * as v from "valibot";
import type { Lifecycle } from "../../../metrics/contract.ts";
import { findEcosystem, identityOf } from "../../../resolvers/identity.ts";
import type { HostLimit, Http } from "../../../resolvers/contract.ts";
import { asAnswer, LookupError } from "../../../resolvers/errors.ts";
import { ecosystems } from "../../../resolvers/index.ts";
import { parsePurl } from "../../../resolvers/purl.ts";
import { Flag, lenient, Text } from "../../../resolvers/syntax/validate.ts";
import type { Source, SourceContext, Subject } from "../contract.ts";
import { judgeLifecycle, type Product, unknownLifecycle } from "./lifecycle-rules.ts";

const API = "https://endoflife.date/api/v1";
const MAX_AGE_SECONDS = 86_400;
const HOSTS: HostLimit[] = [
  {
    host: "endoflife.date",
    concurrency: 4,
    probe: `${API}/identifiers/purl`,
    example: { purl: "pkg:npm/express@4.18.2" },
    sends: "product names, such as nodejs",
  },
];

/** Packages that carry a product's version, but that the service's index does not name. */
export const UNINDEXED_PACKAGES = {
  "composer:laravel/framework": "laravel",
  "composer:symfony/symfony": "symfony",
  "composer:symfony/framework-bundle": "symfony",
  "maven:org.springframework:spring-core": "spring-framework",
  "maven:org.apache.tomcat.embed:tomcat-embed-core": "tomcat",
  "npm:electron": "electron",
  "npm:eslint": "eslint",
  "npm:express": "express",
  "npm:nuxt": "nuxt",
  "pypi:ansible-core": "ansible-core",
};
/** Never taken from the index: they are related to a product, but do not share its version numbers. */
const MISINDEXED = /^pkg:(npm\/(undici|react-router|%40remix-run\/react)|maven\/org\.webjars\.npm\/undici)$/;

const Day = lenient(v.pipe(v.string(), v.isoDate()));
const Release = v.object({
  name: v.string(),
  codename: Text,
  releaseDate: Day,
  isLts: Flag,
  ltsFrom: Day,
  isEoas: Flag,
  eoasFrom: Day,
  isEol: v.boolean(),
  eolFrom: Day,
  isEoes: Flag,
  eoesFrom: Day,
  latest: lenient(v.object({ date: Day })),
});
const ProductReply = v.object({
  result: v.object({ name: v.string(), label: Text, releases: v.array(Release) }),
});
const IndexReply = v.object({
  result: v.array(v.object({ identifier: v.string(), product: v.object({ name: v.string() }) })),
});

function readProduct(data: unknown): Product {
  const { name, label = name, releases } = v.parse(ProductReply, data).result;
  // A flag is as of the day of the reply, so a date goes before it.
  const cycles = releases.map((release) => ({
    name: release.name,
    codename: release.codename,
    releasedOn: release.releaseDate,
    lastReleaseOn: release.latest?.date,
    lts: release.ltsFrom ?? release.isLts,
    activeEnds: release.eoasFrom ?? release.isEoas,
    ends: release.eolFrom ?? release.isEol,
    extendedEnds: release.eoesFrom ?? release.isEoes,
  }));
  return { name, label, cycles };
}

/** Unknown for a product or a cycle that the service does not list. A failed request throws. */
export async function lifecycleOf(product: string, version: string, { http, now }: SourceContext): Promise<Lifecycle> {
  const slug = product.toLowerCase();
  const found =
    /^[a-z\d][\w.+-]*$/.test(slug) &&
    (await http.remember(`endoflife.date:product:${slug}`, MAX_AGE_SECONDS, (own) =>
      own.json(`${API}/products/${encodeURIComponent(slug)}`, readProduct),
    ));
  if (!found) return unknownLifecycle(product, `endoflife.date has no product named "${product}".`);
  return judgeLifecycle(found, version, now);
}

/** One spelling for a package, whichever of its ecosystem's names is used. Undefined outside our ecosystems. */
function packageKey(ecosystemName: string, name: string) {
  const ecosystem = findEcosystem(ecosystemName, ecosystems);
  return ecosystem && identityOf(ecosystem, name);
}

function keyed(products: Record<string, string>) {
  return Object.entries(products).flatMap(([target, product]): [string, string][] => {
    const [ecosystem = "", ...name] = target.split(":");
    const key = packageKey(ecosystem, name.join(":"));
    return key ? [[key, product]] : [];
  });
}

function readIndex(data: unknown) {
  return v.parse(IndexReply, data).result.flatMap(({ identifier, product }): [string, string][] => {
    const purl = MISINDEXED.test(identifier) ? undefined : parsePurl(identifier);
    const key = purl && packageKey(purl.type, purl.name);
    return key ? [[key, product.name]] : [];
  });
}

async function indexedProducts(http: Http) {
  const index = await http.remember("endoflife.date:index", MAX_AGE_SECONDS, async (own) => {
    const entries = await own.json(`${API}/identifiers/purl`, readIndex);
    if (!entries) throw new LookupError("failed", "endoflife.date answered HTTP 404", { status: 404 });
    return entries;
  });
  return new Map([...keyed(UNINDEXED_PACKAGES), ...index]);
}

const enrich = async (product: string | undefined, version: string, context: SourceContext) =>
  product ? lifecycleOf(product, version, context).then((lifecycle) => ({ lifecycle }), asAnswer) : {};

const keyOf = ({ ecosystem, name }: Subject) => packageKey(ecosystem, name) ?? "";

function sourceFor(
  takes: (subject: Subject) => boolean,
  products: (http: Http) => Promise<Map<string, string>>,
): Source {
  return {
    id: "endoflife.date",
    hosts: HOSTS,
    credit: "Support dates from endoflife.date.",
    provides: () => ["lifecycle"],
    runtime: lifecycleOf,
    maxAgeSeconds: 0,
    batchSize: 100_000,
    key: (subject) => (subject.version && takes(subject) ? `${keyOf(subject)}@${subject.version}` : undefined),
    async fetch(subjects, context) {
      const known = await products(context.http);
      return Promise.all(subjects.map((subject) => enrich(known.get(keyOf(subject)), subject.version!, context)));
    },
  };
}

/** `products` is by `ecosystem:name`. Those packages get a source of their own, which works when the index fails. */
export function endOfLifeSources(products: Record<string, string>): Source[] {
  const configured = new Map(keyed(products));
  const isConfigured = (subject: Subject) => configured.has(keyOf(subject));
  const byIndex = sourceFor((subject) => subject.origin === "registry" && !isConfigured(subject), indexedProducts);
  return configured.size ? [byIndex, sourceFor(isConfigured, () => Promise.resolve(configured))] : [byIndex];
}
