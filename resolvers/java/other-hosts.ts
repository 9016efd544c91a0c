// The public repositories beside Maven Central: its mirrors, which spare it requests, and those that we do not ask.
import type { Http, PackageFacts, PackageQuery } from "../contract.ts";
import { asAnswer, LookupError } from "../errors.ts";
import { firstRepository } from "../repository-url.ts";

export const CENTRAL = "https://repo1.maven.org/maven2";
const SPARE_MIRROR = "https://maven-central.storage-download.googleapis.com/maven2";

/** A build chooses among these by host, and cannot give an address of its own. */
export const MIRRORS = [
  SPARE_MIRROR,
  "https://maven-central.storage.googleapis.com/maven2",
  "https://maven-central-eu.storage-download.googleapis.com/maven2",
  "https://maven-central-asia.storage-download.googleapis.com/maven2",
  "https://maven.aliyun.com/repository/central",
  "https://repo.huaweicloud.com/repository/maven",
  "https://mirrors.cloud.tencent.com/nexus/repository/maven-public",
].map((base) => ({ base, host: new URL(base).host, isSpare: base === SPARE_MIRROR }));

const JITPACK = ["jitpack.io", "www.jitpack.io"];
const JITPACK_FORGES = new Map(
  Object.entries({ "com.github": "github.com", "com.gitlab": "gitlab.com", "org.bitbucket": "bitbucket.org" }),
);
/** These hold releases that Central lacks. */
const UNASKED = `repo.gradle.org repo.eclipse.org repo.spring.io repository.jboss.org maven.repository.redhat.com
  repo.clojars.org repo.jenkins-ci.org packages.confluent.io repo.typesafe.com repo.scala-sbt.org`.split(/\s+/);

export const OTHER_HOSTS = [...MIRRORS.map(({ host }) => host), ...JITPACK, ...UNASKED];

/**
 * Sends what is meant for Central to the build's mirror first, and to Google's if Central refuses it. A mirror may
 * lag, so only Central can say that a file does not exist.
 */
export function withMirrors(http: Http, alsoAt: string[] = []): Http {
  const chosen = MIRRORS.find(({ host }) => alsoAt.includes(host));
  return {
    ...http,
    remember: (key, maxAge, compute) => http.remember(key, maxAge, (own) => compute(withMirrors(own, alsoAt))),
    async text(url, read, options) {
      if (!url.startsWith(CENTRAL)) return http.text(url, read, options);
      const atMirror = async (base: string) => {
        const answer = await http.text(base + url.slice(CENTRAL.length), read, options).catch(asAnswer);
        return answer instanceof LookupError ? null : answer;
      };
      const found = (chosen && (await atMirror(chosen.base))) ?? (await http.text(url, read, options).catch(asAnswer));
      if (!(found instanceof LookupError)) return found;
      const isRefusal = found.kind === "limited" || found.detail.status === 403;
      return (isRefusal && !chosen?.isSpare ? await atMirror(SPARE_MIRROR) : null) ?? Promise.reject(found);
    },
  };
}

/** JitPack builds `com.github.OWNER:REPO` and `com.github.OWNER.REPO:MODULE` on demand, so the name says all that it could. */
export function whenMissing({ name, alsoAt = [] }: PackageQuery): PackageFacts | null {
  const [, prefix = "", owner, repository, artifact] = /^(\w+\.\w+)\.([\w-]+)(?:\.([\w.-]+))?:(.+)$/.exec(name) ?? [];
  const forge = alsoAt.some((host) => JITPACK.includes(host)) && JITPACK_FORGES.get(prefix);
  const link = `https://${forge}/${owner}/${repository ?? artifact}`;
  if (forge) return { repository: firstRepository([{ link, foundBy: "its JitPack name" }]) };
  const unasked = alsoAt.filter((host) => UNASKED.includes(host));
  if (!unasked.length) return null;
  throw new LookupError("unavailable", `it is not on Maven Central, and upkeep does not ask ${unasked.join(" or ")}`);
}
