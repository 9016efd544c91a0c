import { matcherOf, type Named } from "../model/name-pattern.ts";
import type { Ignore } from "../model/policy.ts";
import type { FindingCode } from "../model/codes.ts";
import type { Finding } from "../model/result.ts";

export function createIgnores(ignores: Ignore[], today: string) {
  const rules = ignores.map((ignore) => ({
    ignore,
    matches: matcherOf(ignore),
    expired: ignore.until !== undefined && ignore.until < today,
    used: false,
  }));
  const matching = (subject: Named) => rules.filter(({ matches, expired }) => !expired && matches(subject));

  return {
    /** The ignore that covers a finding or, with no code, everything about the package. */
    covering(subject: Named, code?: FindingCode): Finding["ignored"] {
      if (!rules.length) return undefined;
      const covers = matching(subject).filter(({ ignore: { codes } }) => !codes || (code && codes.includes(code)));
      for (const rule of covers) rule.used = true;
      return covers[0] && { reason: covers[0].ignore.reason, until: covers[0].ignore.until ?? null };
    },

    /** Only a whole and complete run can tell that an ignore is unused. */
    notes: (sawEverything: boolean) =>
      rules.flatMap(({ ignore, expired, used }) => {
        if (expired) return [`The ignore for ${ignore.package} expired on ${ignore.until} and no longer applies.`];
        return used || !sawEverything ? [] : [`The ignore for ${ignore.package} is unused: it matches no finding.`];
      }),
  };
}
