// Maven's version order and ranges, with Gradle's and sbt's additions.
import type { Dependency, Versioning } from "../contract.ts";
import { newestFitting } from "../versioning.ts";

/** No real version is longer, and the comparison recurses on each dash. */
const MAX_LENGTH = 200;

export function compareVersions(a: string, b: string): number {
  const { compare } = require("mvncmp") as { compare: (a: string, b: string) => number };
  return compare(a.slice(0, MAX_LENGTH), b.slice(0, MAX_LENGTH));
}

export const isPrerelease = (version: string) =>
  /(?<![a-z])(alpha|beta|rc|cr|milestone|snapshot|preview|pre|dev|ea|eap)(?![a-z])|(?<![a-z])[abm]\d/i.test(version);

/** The one version that a constraint names. Gradle's `1.0!!` is a strict 1.0. */
export function pinnedVersion(constraint: string | undefined): string | null {
  const version = constraint?.replace(/^\[([^,]+)\]$|^(.+)!!$/, "$1$2").trim();
  return version && !/[[\](),$\s]|\+$|^(latest\..*|LATEST|RELEASE)$/.test(version) ? version : null;
}

/** A manifest's `version` and `constraint`. A `$` marks a part that could not be worked out. */
export const askedFor = (constraint: string | undefined): Pick<Dependency, "version" | "constraint"> => ({
  version: pinnedVersion(constraint),
  ...(constraint && !constraint.includes("$") && { constraint }),
});

/** A bare version is only a wish: the build may settle on a later one. */
export function satisfies(version: string, constraint: string): boolean {
  const text = constraint.slice(0, MAX_LENGTH).replaceAll(" ", "");
  if (/^(latest\..*|LATEST|RELEASE)$/.test(text)) return true;
  if (text.endsWith("+")) return version.startsWith(text.slice(0, -1));
  if (!/^[[\](]/.test(text)) return compareVersions(version, text.replace(/!!$/, "")) >= 0;
  return [...text.matchAll(/([[\](])([^,[\]()]*)(?:,([^,[\]()]*))?([[\])])/g)].some(
    ([, open, low, high = low, close]) => {
      const aboveLow = !low || compareVersions(version, low) >= (open === "[" ? 0 : 1);
      return aboveLow && (!high || compareVersions(version, high) <= (close === "]" ? 0 : -1));
    },
  );
}

export const versioning: Versioning = { compareVersions, isPrerelease, satisfies };

/** What a new user would get. Some old artifacts have date stamps that would outrank all their later releases. */
export function newestOf(versions: string[], constraint?: string): string | undefined {
  const numbered = newestFitting(
    versioning,
    versions.filter((version) => !/^(199|200)\d{5}/.test(version)),
    constraint,
  );
  const any = newestFitting(versioning, versions, constraint);
  return numbered && any && isPrerelease(numbered) === isPrerelease(any) ? numbered : any;
}

export const isCoordinate = (name: string) => /^[\w.+-]+:[\w.+-]+$/.test(name);
