// What the gate is asked to enforce.
import type { Role } from "../../resolvers/contract.ts";
import { withoutVersion } from "../../resolvers/purl.ts";
import { type FindingCode, SCORE_CODES } from "./codes.ts";
import type { NamePattern } from "./name-pattern.ts";
import { GATED_BY_DEFAULT, roleOf } from "./roles.ts";

export interface Ignore extends NamePattern {
  /** As written in the config, for messages. */
  package: string;
  codes?: FindingCode[];
  reason: string;
  /** The last day on which it works, as `YYYY-MM-DD`. */
  until?: string;
}

export interface Policy {
  /** Absent: the default gate. */
  failOn?: FindingCode[];
  failUnder?: number;
  /** The least score, 0 to 10, by metric id. */
  metricFloors: Record<string, number>;
  scope: "direct" | "all";
  /** The roles that are gated. Absent: every role with the scope `all`, and otherwise runtime and dev. */
  roles?: Role[];
  ignores: Ignore[];
  /** Keys from `baselineKey`. */
  baseline?: Set<string>;
}

/** Whether the gate looks at a package or a runtime. Malware counts wherever it is. */
export function isGated({ scope, roles }: Policy, use: { direct?: boolean; dev?: boolean; role?: Role }): boolean {
  if (scope === "all") return roles?.includes(roleOf(use)) ?? true;
  return (use.direct ?? true) && (roles ?? GATED_BY_DEFAULT).includes(roleOf(use));
}

export const baselineKey = (purl: string, code: string) => `${withoutVersion(purl)} ${code}`;

/** Whether it gates on more than what a project declares and what advisories say. */
export const readsScores = ({ failOn = [], failUnder, metricFloors }: Policy) =>
  failUnder !== undefined || Object.keys(metricFloors).length > 0 || failOn.some((code) => SCORE_CODES.includes(code));
