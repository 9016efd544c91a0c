/** Worst first, which is the order of every report. */
export const STATUSES = ["retired", "needs-support", "monitor", "unknown", "stable", "healthy"] as const;
export type Status = (typeof STATUSES)[number];

/** Gravest first. `level` is how a finding shows where it does not break the policy. */
export const FINDINGS = {
  malicious: { level: "error", summary: "The package is reported as malware." },
  deprecated: { level: "warning", summary: "Its maintainers deprecated it in the registry." },
  archived: { level: "warning", summary: "Its repository is archived." },
  unmaintained: { level: "warning", summary: "Its own notice, or RustSec, says that it is no longer maintained." },
  "end-of-life": { level: "warning", summary: "This release cycle is past its end of life." },
  vulnerable: { level: "warning", summary: "A public advisory affects the locked version." },
  yanked: { level: "warning", summary: "The locked version was withdrawn from the registry." },
  neglected: { level: "warning", summary: "It is long quiet, and there is a second sign of trouble." },
  "repository-gone": { level: "warning", summary: "The repository that it names is deleted or private." },
  "not-found": { level: "warning", summary: "The registry has no package of this name." },
  "low-score": { level: "warning", summary: "Its score, or one metric, is under the threshold that the policy sets." },
  "end-of-life-soon": { level: "note", summary: "This release cycle ends within 90 days, or has reduced support." },
  "seeking-maintainers": { level: "note", summary: "The project asks for maintainers." },
  "maintenance-only": { level: "note", summary: "The project takes fixes, but no new features." },
  "no-repository": { level: "note", summary: "The package names no repository." },
} as const satisfies Record<string, { level: "error" | "warning" | "note"; summary: string }>;

export type FindingCode = keyof typeof FINDINGS;
export const FINDING_CODES = Object.keys(FINDINGS) as FindingCode[];

/** The findings by which maintainers end a package. */
export const RETIRING_CODES: FindingCode[] = ["deprecated", "archived", "unmaintained"];

/** The findings about one version, as opposed to the package. */
export const VERSION_CODES: FindingCode[] = ["malicious", "vulnerable", "yanked"];
