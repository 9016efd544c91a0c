import type { Ecosystem } from "../contract.ts";
import { gradleBuild } from "./gradle-build.ts";
import { gradleLock, gradlePartialLock } from "./gradle-lock.ts";
import { gradleSources } from "./gradle-repositories.ts";
import { maven } from "./maven.ts";
import { pom } from "./pom.ts";
import { mavenRepositories } from "./maven-settings.ts";
import { PUBLIC_HOSTS, sourceAmong } from "./repositories.ts";
import { sbt, sbtPlugins, sbtSource } from "./sbt.ts";
import { versionCatalog } from "./version-catalog.ts";
import { versioning } from "./versions.ts";

export const java: Ecosystem = {
  id: "java",
  aliases: ["maven", "gradle", "kotlin", "scala"],
  purlType: "maven",
  formats: [pom, gradleLock, gradlePartialLock, versionCatalog, gradleBuild, sbt, sbtPlugins, sbtSource],
  registry: maven,
  publicHosts: PUBLIC_HOSTS,
  limits:
    "Only Maven Central and Google's Maven are asked, and they date only the last release. A relocation counts as a deprecation. " +
    "Where a build lists both a public and a private repository, only the project's own organisation and the groups that it sends there count as private.",
  normaliseName: (name) => name.replace("/", ":"),
  defaultSource(context) {
    if (/\.(gradle|kts|lockfile|toml)$/i.test(context.path)) return gradleSources(context);
    // A POM or an sbt build gives each entry its source itself.
    if (/\.(xml|sbt)$/i.test(context.path)) return () => undefined;
    return sourceAmong(mavenRepositories([], context), undefined);
  },
  ...versioning,
};
