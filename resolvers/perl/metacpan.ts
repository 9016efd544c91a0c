import * as v from "valibot";
import type { Http, PackageFacts, Registry } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { lenient, Text, Texts, timeOf } from "../syntax/validate.ts";
import { releaseOf } from "../versioning.ts";
import { CORE_MODULES } from "./core-modules.ts";

const API = "https://fastapi.metacpan.org/v1";

const Flag = lenient(v.union([v.boolean(), v.number()]));
const Version = v.pipe(v.union([v.string(), v.number()]), v.transform(String));

const Release = v.object({
  distribution: v.string(),
  version: Version,
  date: Text,
  abstract: Text,
  deprecated: Flag,
  license: Texts,
  resources: lenient(
    v.object({
      repository: lenient(v.object({ url: Text, web: Text, type: Text })),
      bugtracker: lenient(v.object({ web: Text })),
      homepage: Text,
    }),
  ),
  dependency: lenient(v.array(v.object({ module: v.string(), phase: Text, relationship: Text }))),
});
type Release = v.InferOutput<typeof Release>;

const Module = v.object({ distribution: v.string(), deprecated: Flag });
const Search = v.object({ hits: v.object({ hits: v.array(v.object({ _source: Release })) }) });
/** Newest first. */
const History = v.object({
  total: lenient(v.number()),
  releases: v.array(v.object({ version: Version, date: Text, maturity: Text, status: Text, authorized: Flag })),
});

/** The names that CPAN's metadata gives to licences, where SPDX has one. */
const LICENSES = new Map([
  ["perl_5", "Artistic-1.0-Perl OR GPL-1.0-or-later"],
  ["artistic_1", "Artistic-1.0"],
  ["artistic_2", "Artistic-2.0"],
  ["apache_2_0", "Apache-2.0"],
  ["mit", "MIT"],
  ["bsd", "BSD-3-Clause"],
  ["freebsd", "BSD-2-Clause"],
  ["gpl_2", "GPL-2.0-only"],
  ["gpl_3", "GPL-3.0-only"],
  ["lgpl_2_1", "LGPL-2.1-only"],
  ["lgpl_3_0", "LGPL-3.0-only"],
]);

const get = <S extends v.GenericSchema>(path: string, name: string, schema: S, http: Http) =>
  http.json(`${API}/${path}/${encodeURIComponent(name).replaceAll("%3A", ":")}`, v.parser(schema));

/** `Foo::Bar` is a module and `Foo-Bar` a distribution. `Foo` may be either, and is nearly always both. */
async function findLatest(name: string, http: Http) {
  const release = name.includes("::") ? null : await get("release", name, Release, http);
  const module = release || name.includes("-") ? null : await get("module", name, Module, http);
  if (!module) return name.includes("::") ? null : { distribution: name, release };
  return { ...module, release: await get("release", module.distribution, Release, http) };
}

async function findRelease(distribution: string, version: string, http: Http) {
  // Anything else would have a meaning in the search syntax.
  if (!/^\w[\w.+-]*$/.test(distribution) || !/^\w[\w.]*$/.test(version)) return null;
  const query = `distribution:${encodeURIComponent(distribution)}%20AND%20version:${version}`;
  const found = await http.json(`${API}/release/_search?q=${query}`, v.parser(Search));
  return found?.hits.hits.map((hit) => hit._source).find((each) => each.distribution === distribution) ?? null;
}

function describe({ resources: { repository, bugtracker, homepage } = {}, abstract, license }: Release): PackageFacts {
  const declared = repository?.type === "git";
  const licenses = license?.filter((name) => name !== "unknown").map((name) => LICENSES.get(name) ?? name);
  return {
    repository: firstRepository([
      { link: repository?.url, foundBy: "MetaCPAN repository", declared },
      { link: repository?.web, foundBy: "MetaCPAN repository", declared },
      { link: bugtracker?.web, foundBy: "MetaCPAN bugtracker" },
      { link: homepage, foundBy: "MetaCPAN homepage" },
    ]),
    description: abstract,
    license: licenses?.join(" OR ") || undefined,
  };
}

export const metacpan: Registry = {
  id: "metacpan",
  hosts: [
    {
      host: "fastapi.metacpan.org",
      probe: `${API}/release/Moo`,
      concurrency: 6,
      example: { name: "Moo" },
      sends: "module and distribution names",
    },
  ],
  async lookup({ name }, http) {
    const found = await findLatest(name, http);
    if (!found) return null;
    const history = await get("release/versions", found.distribution, History, http);
    const uploads = history?.releases.filter(({ authorized = true }) => authorized) ?? [];
    // A distribution has no "latest" release if all are trials, or all were deleted.
    const release = found.release ?? (uploads[0] && (await findRelease(found.distribution, uploads[0].version, http)));
    if (!release) return null;

    const isDeleted = !found.release && uploads.every(({ status }) => status === "backpan");
    const isDeprecated = release.deprecated || ("deprecated" in found && found.deprecated);
    const message = isDeprecated
      ? "Marked as deprecated on CPAN."
      : isDeleted && "Every release was deleted from CPAN.";
    const listed: typeof uploads = uploads.length ? uploads : [release];
    return {
      ...describe(release),
      latest: release.version,
      releases: listed.map(({ version, date, maturity }) =>
        releaseOf(version, timeOf(date), { prerelease: maturity === "developer" }),
      ),
      ...((!uploads.length || (history?.total ?? 0) > history!.releases.length) && { partialReleases: true }),
      deprecation: message ? { message } : undefined,
    };
  },
  // CPAN clients install the latest release of whatever a module needs, so requirements carry no constraint.
  async resolve({ name, constraint }, http) {
    const found = await findLatest(name, http);
    const release = found && (constraint ? await findRelease(found.distribution, constraint, http) : found.release);
    if (!release) return null;
    const requires = (release.dependency ?? [])
      .filter(({ phase, relationship }) => phase === "runtime" && relationship === "requires")
      .flatMap(({ module }) => (CORE_MODULES.has(module) ? [] : [{ name: module }]));
    return { version: release.version, requires };
  },
};
