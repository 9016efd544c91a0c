// The module proxy gives one date a request, so only the latest and the locked versions get one.
import * as v from "valibot";
import type { Http, PackageFacts, PackageQuery, Registry, Reply } from "../contract.ts";
import { inParts, LookupError, readFound } from "../errors.ts";
import { firstRepository } from "../repository-url.ts";
import { lenient, Text, timeOf } from "../syntax/validate.ts";
import { newestFitting, releaseOf, SEMANTIC, withV } from "../versioning.ts";
import { readPublishedModule } from "./module-file.ts";
import { isModulePath, isVersion, pathOfMajor, pseudoVersionTime, repositoryOf } from "./module-path.ts";
import { discoverRepository } from "./vanity.ts";

export const PROXY_HOST = "proxy.golang.org";
/** Each later major version costs a request, and some modules have dozens. */
const MAJORS_PROBED = 4;

const Version = v.pipe(v.string(), v.check(isVersion));
const Info = v.object({ Version, Time: Text, Origin: lenient(v.object({ VCS: Text, URL: Text, Subdir: Text })) });
type Info = v.InferOutput<typeof Info>;

const escapeCase = (path: string) => path.replace(/[A-Z]/g, (capital) => `!${capital.toLowerCase()}`);
export const proxyUrl = (path: string, file: string) => `https://${PROXY_HOST}/${escapeCase(`${path}/${file}`)}`;

const ranOutOfTime = ({ status }: Reply) =>
  new LookupError("failed", `${PROXY_HOST} ran out of time fetching the module`, { status });
const parseInfo = (body: string) => v.parse(Info, JSON.parse(body));

/** The proxy also says 404 when it ran out of time fetching a module, which is a failure and no answer. */
const fetchFile = <T>(http: Http, url: string, read: (text: string) => T) =>
  http.request(url, (reply) => {
    if (reply.status >= 400 && /timed out|deadline exceeded|temporarily unavailable/i.test(reply.text))
      throw ranOutOfTime(reply);
    return readFound(reply, url, read);
  });

const readInfo = (path: string, version: string | undefined, http: Http) =>
  fetchFile(http, proxyUrl(path, version ? `@v/${version}.info` : "@latest"), parseInfo);
const readGoMod = (path: string, version: string, http: Http) =>
  fetchFile(http, proxyUrl(path, `@v/${version}.mod`), readPublishedModule);
const readList = (path: string, http: Http) =>
  fetchFile(http, proxyUrl(path, "@v/list"), (body) => v.parse(v.array(Version), body.match(/^\S+/gm) ?? []));

const { compareVersions: compare, isPrerelease } = SEMANTIC;
const majorOf = (version: string) => Number.parseInt(version.slice(1));
const isAmong = (version: string, spans: { low: string; high: string }[] = []) =>
  spans.some(({ low, high }) => compare(low, version) <= 0 && compare(version, high) <= 0);

/**
 * The highest release holds the notices, even if it retracts itself, in which case `@latest` passes over it. A locked
 * release above the latest is the sign of that.
 */
async function versionWithNotices(path: string, latest: string, locked: string[], http: Http) {
  const isAbove = (version: string) =>
    !isPrerelease(version) && !version.endsWith("+incompatible") && compare(version, latest) > 0;
  if (!locked.some(isAbove)) return latest;
  const listed = (await readList(path, http)) ?? [];
  return [...listed, ...locked].filter(isAbove).sort(compare).at(-1)!;
}

async function noticesOf(path: string, latest: string, locked: string[], http: Http) {
  const goMod = await readGoMod(path, await versionWithNotices(path, latest, locked, http), http);
  if (!goMod?.module || goMod.module === path) return { deprecation: goMod?.deprecation, retracted: goMod?.retracted };
  // The file speaks for another module. If the locked version's does too, this is a fork brought in by `replace`.
  const inUse = locked[0] === undefined ? null : await readGoMod(path, locked[0], http);
  return { movedTo: inUse?.module !== goMod.module && isModulePath(goMod.module) ? goMod.module : undefined };
}

/**
 * Proving that a major version does not exist can take the proxy a minute. With this header it answers from what it
 * already has, and calls anything else "temporarily unavailable".
 */
function readKnownInfo(path: string, http: Http) {
  const url = proxyUrl(path, "@latest");
  const read = (reply: Reply) => {
    if (reply.status >= 400 && /timed out|deadline exceeded/i.test(reply.text)) throw ranOutOfTime(reply);
    return readFound(reply, url, parseInfo);
  };
  return http.request(url, read, { headers: { "disable-module-fetch": "true" }, timeoutSeconds: 5, optional: true });
}

/** Each major version from 2 on is a module of its own, so an old one can look dead while the project lives. */
async function laterMajors(path: string, latest: string, http: Http) {
  const found: { path: string; info: Info }[] = [];
  const current = majorOf(latest);
  for (let major = current + 1; current > 0 && major <= current + MAJORS_PROBED; major++) {
    const next = pathOfMajor(path, major);
    const info = await readKnownInfo(next, http);
    if (!info || majorOf(info.Version) !== major || isPrerelease(info.Version)) break;
    found.push({ path: next, info });
  }
  return found;
}

async function findRepository(path: string, { Origin: origin }: Info, http: Http) {
  const stated = { link: origin?.URL, directory: origin?.Subdir, foundBy: "Go module proxy" };
  const onForge = repositoryOf(path) ?? firstRepository([stated]);
  return onForge ?? discoverRepository(path, firstRepository([{ ...stated, declared: origin?.VCS === "git" }]), http);
}

async function lookup({ name, versions }: PackageQuery, http: Http): Promise<PackageFacts | null> {
  if (!isModulePath(name)) return null;
  // Purls and people often leave the `v` out.
  const locked = versions.map(withV).filter(isVersion);
  const latest = await readInfo(name, undefined, http);
  // When a repository is deleted, the proxy may still serve the versions that it has seen.
  const newest = latest ?? (locked[0] === undefined ? null : await readInfo(name, locked[0], http));
  if (!newest) return null;

  const dateOf = async (version: string) => ({
    version,
    at: pseudoVersionTime(version) ?? timeOf((await readInfo(name, version, http))?.Time),
  });
  const { part, whole } = inParts();
  const [repository, notices, majors = [], older = []] = await Promise.all([
    part(findRepository(name, newest, http), "package"),
    part(noticesOf(name, newest.Version, locked, http), "package"),
    part(laterMajors(name, newest.Version, http), "history"),
    part(Promise.all(locked.filter((version) => version !== newest.Version).map(dateOf)), "package"),
  ]);
  const known = [newest, ...majors.map(({ info }) => info)].map((info) => ({
    version: info.Version,
    at: timeOf(info.Time),
  }));
  // A module that has never been tagged releases by commit.
  const isEarly = (version: string) => isPrerelease(version) && !version.startsWith("v0.0.0-");
  const releases = [...older, ...known].map(({ version, at }) =>
    releaseOf(version, at, { yanked: isAmong(version, notices?.retracted), prerelease: isEarly(version) }),
  );
  return whole<PackageFacts>({
    repository,
    latest: latest?.Version,
    releases,
    partialReleases: true,
    deprecation: notices?.deprecation ? { message: notices.deprecation } : undefined,
    movedTo: notices?.movedTo ?? majors.at(-1)?.path,
  });
}

export const goProxy: Registry = {
  id: "go-proxy",
  hosts: [
    {
      host: PROXY_HOST,
      probe: proxyUrl("golang.org/x/text", "@latest"),
      concurrency: 16,
      example: { name: "golang.org/x/text" },
      sends: "module paths and versions",
    },
    {
      host: "pkg.go.dev",
      concurrency: 4,
      example: { address: "https://pkg.go.dev/v1beta/module/golang.org/x/text" },
      sends: "module paths whose own host names no repository",
    },
  ],
  usesVersions: true,
  lookup,
  async resolve({ name, constraint }, http) {
    if (!isModulePath(name)) return null;
    const version = constraint ? withV(constraint) : (await readInfo(name, undefined, http))?.Version;
    const goMod = version && isVersion(version) ? await readGoMod(name, version, http) : null;
    if (!version || !goMod) return null;
    const direct = goMod.requires.filter(({ indirect }) => !indirect);
    return { version, requires: direct.map((required) => ({ name: required.path, constraint: required.version })) };
  },
  async published(name, http) {
    const listed = isModulePath(name) ? await readList(name, http) : null;
    const latest =
      listed &&
      newestFitting(
        SEMANTIC,
        listed.filter((version) => !version.endsWith("+incompatible")),
      );
    const { retracted } = (latest && (await readGoMod(name, latest, http))) || {};
    return (
      listed?.map((version) => ({ version, yanked: isAmong(version, retracted), latest: version === latest })) ?? null
    );
  },
  async needsOf(name, version, http) {
    const goMod = isModulePath(name) && isVersion(version) ? await readGoMod(name, version, http) : null;
    // A module is in the project's go.mod only if a package of it is imported.
    const needs = goMod?.requires.map((each) => ({ name: each.path, constraint: each.version, conditional: true }));
    return needs ? { version, needs } : null;
  },
};
