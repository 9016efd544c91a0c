import type { Topic } from "../../resolvers/contract.ts";

/** Worst first, which is the order of every report. */
export const STATUSES = ["retired", "needs-support", "monitor", "unknown", "stable", "healthy"] as const;
export type Status = (typeof STATUSES)[number];

/**
 * Gravest first. `level` is how a finding shows where it does not break the policy. `needs` is what must have been
 * looked up before its absence means anything.
 */
export const FINDINGS = {
  malicious: { level: "error", needs: ["package", "advisories"], summary: "The package is reported as malware." },
  deprecated: { level: "warning", needs: ["package"], summary: "Its maintainers deprecated it in the registry." },
  archived: { level: "warning", needs: ["repository"], summary: "Its repository is archived." },
  unmaintained: {
    level: "warning",
    needs: ["package", "repository", "readme", "notices"],
    summary: "Its own notice, or RustSec, says that it is no longer maintained.",
  },
  "end-of-life": { level: "warning", needs: ["lifecycle"], summary: "This release cycle is past its end of life." },
  vulnerable: { level: "warning", needs: ["advisories"], summary: "A public advisory affects the locked version." },
  yanked: { level: "warning", needs: ["package"], summary: "The locked version was withdrawn from the registry." },
  neglected: {
    level: "warning",
    needs: ["package", "repository", "history", "threads", "advisories"],
    summary: "It is long quiet, and there is a second sign of trouble.",
  },
  "repository-gone": {
    level: "warning",
    needs: ["repository"],
    summary: "The repository that it names is deleted or private.",
  },
  "not-found": { level: "warning", needs: ["package"], summary: "The registry has no package of this name." },
  "low-score": {
    level: "warning",
    needs: ["package", "repository", "history", "threads"],
    summary: "Its score, or one metric, is under the threshold that the policy sets.",
  },
  dormant: {
    level: "note",
    needs: ["package", "repository", "history", "threads"],
    summary: "It is long quiet, and a little work is waiting or we could not look.",
  },
  "end-of-life-soon": {
    level: "note",
    needs: ["lifecycle"],
    summary: "This release cycle ends within 90 days, or has reduced support.",
  },
  "seeking-maintainers": {
    level: "note",
    needs: ["package", "repository", "readme"],
    summary: "The project asks for maintainers.",
  },
  "maintenance-only": {
    level: "note",
    needs: ["package", "repository", "readme"],
    summary: "The project takes fixes, but no new features.",
  },
  "stale-link": {
    level: "note",
    needs: ["package", "repository"],
    summary: "The repository that it names is archived or has moved, but the package is still being released.",
  },
  "no-repository": { level: "note", needs: ["package"], summary: "The package names no repository." },
} as const satisfies Record<string, { level: "error" | "warning" | "note"; needs: Topic[]; summary: string }>;

export type FindingCode = keyof typeof FINDINGS;
export const FINDING_CODES = Object.keys(FINDINGS) as FindingCode[];

/** The findings by which maintainers end a package. */
export const RETIRING_CODES: FindingCode[] = ["deprecated", "archived", "unmaintained"];

/** The codes that the words of `fail-on`, or of an ignore, stand for. */
export const codesIn = (words: readonly string[]) =>
  words.flatMap((word) => (word === "retired" ? RETIRING_CODES : word === "none" ? [] : [word as FindingCode]));

/** The findings that rest on a package's scores. */
export const SCORE_CODES: readonly string[] = ["low-score", "neglected", "dormant"] satisfies FindingCode[];

export const DEFAULT_FAIL_ON: FindingCode[] = [...RETIRING_CODES, "malicious"];
/** Where `needs-support` begins. It is the threshold when `low-score` is asked for without one. */
export const DEFAULT_FAIL_UNDER = 50;

export const isMalware = ({ findings }: { findings: { code: FindingCode }[] }) =>
  findings.some(({ code }) => code === "malicious");

/** The findings about one version, as opposed to the package. */
export const VERSION_CODES: FindingCode[] = ["malicious", "vulnerable", "yanked"];
