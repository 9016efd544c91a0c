import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { isCoordinate } from "./versions.ts";

/** Tests, annotation processors, linters and the build's own class path never ship. */
export const isDevConfiguration = (name: string) =>
  /^test|[a-z]Test|^(classpath|incomingCatalog|developmentOnly|kapt|ksp|jmh|checkstyle|pmd|spotbugs|jacoco|detekt|ktlint|lint|errorprone|kotlinCompiler|kotlinBuildTools|kotlinKlib|debug)|nnotationProcessor$/.test(
    name,
  );

const parse: Format["parse"] = (text, { path }) => {
  // Before Gradle 7 each configuration had a file of its own name.
  const fileConfiguration = /dependency-locks\/(?:buildscript-)?([^/]+)\.lockfile$/.exec(path)?.[1];
  const dependencies: Dependency[] = [];
  const rows = text
    .trimEnd()
    .split("\n")
    .map((row) => row.trim());
  for (const [index, row] of rows.entries()) {
    if (!row || row.startsWith("#") || row.startsWith("empty=")) continue;
    const [module = "", configurations = fileConfiguration] = row.split("=");
    const [group, artifact, version] = module.trim().split(":");
    const [name, line] = [`${group}:${artifact}`, index + 1];
    if (!version || !isCoordinate(name)) {
      throw new InputError("expected group:artifact:version; the file may be truncated", { line });
    }
    const dev = configurations?.split(",").every((each) => isDevConfiguration(each.trim()));
    dependencies.push({ name, version, key: module, line, ...(configurations && { dev }) });
  }
  const isGenerated = text.startsWith("# This is a Gradle generated file") && !fileConfiguration;
  if (!isGenerated || rows.some((row) => row.startsWith("empty="))) return { dependencies };
  // Gradle itself reads a file without that line, and people do trim it. A cut seldom falls at the end of a line.
  const [message, line] = ['the closing "empty=" line is missing: the file may be truncated', rows.length];
  if (!text.endsWith("\n")) throw new InputError(message, { line });
  return { dependencies, warnings: [{ message, line }] };
};

export const gradleLock: Format = {
  id: "gradle-lock",
  files: ["gradle.lockfile"],
  locks: ["gradle-build"],
  raises: true,
  limits: "It has no edges. The build script beside it tells which entries are direct.",
  parse,
};

export const gradlePartialLock: Format = {
  id: "gradle-partial-lock",
  files: ["buildscript-gradle.lockfile", "settings-gradle.lockfile", "dependency-locks/*.lockfile"],
  locks: [],
  limits: "Each locks only a part of the build and has no edges, so every entry counts as direct.",
  parse,
};
