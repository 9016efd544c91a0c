// Statuses that are declared without a sentence: badges, topics and keywords.
import type { Kind } from "./phrases.ts";

type Tagged = { kind: Kind; quote: string };

const STATUSES: [Kind, RegExp][] = [
  [
    "ended",
    /^(?:deprecated|unmaintained|abandoned|archived|discontinued|obsolete|retired|defunct|unsupported|suspended|moved|eol|end of life|(?:not|no longer) maintained)\b/,
  ],
  // repostatus.org's "inactive" and the lifecycle badge's "superseded" both promise some upkeep.
  ["maintenance", /^(?:inactive|superseded|passively maintained|maintenance(?: mode| only)?(?= \w+$|$))/],
  ["seeking", /^(?:(?:looking for|seeking|needs?) (?:a |new |co ?)*maintainers?|maintainers? (?:wanted|needed))/],
];
const BADGE_STATUS =
  /repostatus\.org\/badges\/[^/]+\/(.+)|\/badge\/(?:(?:project |repo )?status|project|maintenance|lifecycle|stability) (.+)|\/(?:lifecycle |stability badges\/dist\/)(.+)|\/badge\/ ?((?:deprecated|unmaintained|archived|maintainers? wanted) [a-z\d]+(?:\.svg)?$)/;

const statusOf = (words: string) => STATUSES.find(([, status]) => status.test(words))?.[0];

export function badgeClaim(url: string): Tagged | undefined {
  const address = url
    .toLowerCase()
    .replace(/\/static\/v1\?.*?label=([^&]*).*?message=([^&]*).*/, "/badge/$1-$2")
    .replace(/\?.*/, "")
    .replace(/%3f/g, "")
    .replace(/(?:%20|[_-])+/g, " ");
  if (address.includes("unmaintained.tech/")) return { kind: "ended", quote: "No maintenance intended" };
  if (/\/maintenance\/no\/|\/badge\/(?:maintained|maintenance) (?:no|none)\b(?! longer)/.test(address)) {
    return { kind: "ended", quote: "Maintained: no" };
  }
  const words = BADGE_STATUS.exec(address)?.slice(1).find(Boolean) ?? "";
  for (const [kind, status] of STATUSES) {
    const found = status.exec(words.replace(/\.\w+$/, ""));
    if (found) return { kind, quote: `Status: ${found[0]}` };
  }
  return undefined;
}

/** Tags name a project's subject more often than its state, so only these count, and keywords less than topics. */
const STATE_KEYWORD =
  /^(?:unmaintained|(?:not|no longer) maintained|(?:looking for|seeking) maintainers?|maintainers? (?:wanted|needed))$/;
const STATE_TOPIC =
  /^(?:deprecated|abandoned|archived|discontinued|obsolete|maintenance only)(?: repo| repository| project)?$/;
const ABOUT_SUCH_THINGS =
  /deprecat(?:e|es|ion|ions|ing|or)\b|archiv(?:e|es|er|ing|al)\b|(?:deprecated|unmaintained|abandoned|obsolete|archived) [a-z]|lint|audit|dependenc|decorator|annotation|outdated|checker|detect/i;

/** `about` is the project's name and description: a tool that deals in deprecation is not deprecated. */
export function tagClaim(tags: string[], sort: "topic" | "keyword", about: string): Tagged | undefined {
  for (const tag of tags) {
    // PyPI's classifier is often set on libraries that are merely finished, so it counts as the "inactive" badge does.
    if (tag === "Development Status :: 7 - Inactive") return { kind: "maintenance", quote: tag };
    const words = tag.toLowerCase().replaceAll("-", " ");
    const kind =
      STATE_KEYWORD.test(words) || (sort === "topic" && STATE_TOPIC.test(words)) ? statusOf(words) : undefined;
    if (!kind) continue;
    const isSubject = about.toLowerCase().includes(words) || ABOUT_SUCH_THINGS.test([about, ...tags].join(","));
    if (kind !== "ended" || !isSubject) return { kind, quote: tag };
  }
  return undefined;
}
