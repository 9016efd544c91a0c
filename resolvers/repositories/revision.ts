import type { Dependency } from "../contract.ts";

export interface Revision extends Pick<Dependency, "version"> {
  /** The file pins a commit, and `version` is only what a comment says of it. */
  unverified?: boolean;
}

const COMMIT = /^(?:[\da-f]{40}|[\da-f]{64})$/i;
/** As pre-commit, Dependabot, Renovate, pinact and ratchet write it. */
const COMMENT =
  /^["'\s]*#\s*(?:frozen:\s*(\S+)|(?:renovate:\s*)?(?:tag\s*=\s*|pin\s*@?|ratchet:\S+@|@)?(v?\d+(?:\.\d+)*(?:-[a-z][\w.]*)?)(?![\w-]|\.\d))/i;

/** The tag, branch or commit as written or, for a commit, the tag that the comment after it gives. */
export function revisionAt(ref: string, lines: string[], line = 1): Revision {
  if (!COMMIT.test(ref)) return { version: ref };
  // The value may stand on the next line or, behind an alias, further up.
  const written =
    lines.slice(line - 1, line + 1).find((each) => each.includes(ref)) ?? lines.find((each) => each.includes(ref));
  const [, frozen, tag = frozen] = COMMENT.exec(written?.split(ref)[1]?.slice(0, 200) ?? "") ?? [];
  return tag ? { version: tag, unverified: true } : { version: ref };
}
