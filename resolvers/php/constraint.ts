// Composer's names and version constraints.
import { compareParts, numbersIn, semver, withoutV } from "../versioning.ts";
import type { Versioning } from "../contract.ts";

/** `php`, `ext-json`, `composer-plugin-api` and the like have no vendor. */
export const isPackageName = (name: string) => name.includes("/");

/** By convention such a name is an interface that several packages `provide`, and no registry lists it. */
export const isVirtual = (name: string) => /^(psr|php-http|symfony)\/.*-implementation$/.test(name);

export const isBranch = (version: string) => /^dev-|[.-]dev$/i.test(version);

/** The version that a constraint pins, or null. */
export function pinnedVersion(constraint: string): string | null {
  const [, version] =
    /^(?:==? ?)?(v?\d+(?:\.\d+){0,3}(?:[._-]?[a-z]{1,6}[.-]?\d*)?)(?:@\w+)?(?: as \S+)?$/i.exec(constraint.trim()) ??
    [];
  return version && !isBranch(version) && !/\.x$/i.test(version) ? version : null;
}

/** Composer reads `~1.2` as "below 2", and a short version as exact where npm sees a wildcard. */
function toNpmTerm(term: string) {
  const [, operator = "", major, minor] = /^(~|[<>=]=?)?v?(\d+)(?:\.(\d+))?$/.exec(term) ?? [];
  if (!major) return term.replace(/^==/, "=");
  const version = `${major}.${minor ?? 0}.0`;
  return operator === "~" ? `>=${version} <${Number(major) + 1}.0.0` : operator.replace("==", "=") + version;
}

function toNpmRange(alternative: string) {
  if (alternative.includes(" - ")) return alternative;
  const terms = alternative.replace(/(?<=[<>=^~]) +/g, "").split(/[ ,]+/);
  return terms.map(toNpmTerm).join(" ");
}

const EXCLUDED = /(?:!=|<>) ?(v?[\d.]+)/g;

export function satisfies(version: string, constraint: string): boolean {
  if (version === constraint) return true;
  const parsed = semver().coerce(version);
  if (!parsed || isBranch(version)) return false;
  return constraint
    .replace(/@\w+/g, "")
    .split(/\|\|?/)
    .some(
      (alternative) =>
        ![...alternative.matchAll(EXCLUDED)].some(([, other]) => semver().coerce(other)?.version === parsed.version) &&
        semver().satisfies(parsed, toNpmRange(alternative.replace(EXCLUDED, "").trim())),
    );
}

/** From oldest to newest, by their first letters: dev, alpha, beta, RC, the release itself, and its patch levels. */
const STAGES = ["d", "a", "b", "r", "", "p"];

function partsOf(version: string) {
  const [, release = "", letter = "", rest = ""] = /^([\d.]*)[-_]?(?:stable|([a-z]))?([^+]*)/.exec(
    withoutV(version).toLowerCase(),
  )!;
  return { numbers: numbersIn(release), stage: [STAGES.indexOf(letter), ...numbersIn(rest)] };
}

export const versioning: Versioning = {
  compareVersions(first, second) {
    const [a, b] = [partsOf(first), partsOf(second)];
    return compareParts(a.numbers, b.numbers) || compareParts(a.stage, b.stage);
  },
  isPrerelease: (version) => /dev|alpha|beta|rc|\d[._-]?[ab]\.?\d*$/i.test(version),
  satisfies,
};
