// What a manifest declares in a field of its own: Cargo's `maintenance` badge and PyPI's "Inactive" classifier.
import type { Evidence } from "./contract.ts";
import { type Notice, noticeOf } from "./notices/index.ts";
import { quietOf } from "./quiet.ts";

const INACTIVE = "Development Status :: 7 - Inactive";
const BY_BADGE = new Map<string, Notice["code"]>([
  ["deprecated", "unmaintained"],
  ["looking-for-maintainer", "seeking-maintainers"],
  ["passively-maintained", "maintenance-only"],
  ["as-is", "maintenance-only"],
]);

function badgeOf({ ecosystem, name, repository, directory }: Evidence): Notice | undefined {
  const crate = repository?.crate;
  const code = crate && BY_BADGE.get(crate.maintenance);
  if (!code) return undefined;
  // The crate at the top of a workspace does not speak for the others.
  const spelled = (text: string) => text.toLowerCase().replaceAll("_", "-");
  const isOwn =
    ecosystem === "rust"
      ? spelled(crate.name) === spelled(name)
      : ["git", "repository"].includes(ecosystem) && !directory;
  return isOwn ? { code, quote: crate.maintenance, where: "maintenance badge in Cargo.toml" } : undefined;
}

/** The classifier is also set on libraries that still get fixes, so it is an end only once the package is quiet. */
const classifierOf = (evidence: Evidence): Notice | undefined =>
  evidence.package?.keywords?.includes(INACTIVE) && quietOf(evidence)
    ? { code: "unmaintained", quote: INACTIVE, where: "classifiers on PyPI" }
    : undefined;

/** What the project says of its own upkeep, in prose or in a field. An end outranks the rest, and prose says more. */
export function declarationOf(evidence: Evidence): Notice | undefined {
  const all = [noticeOf(evidence), badgeOf(evidence), classifierOf(evidence)].filter((each) => each !== undefined);
  return all.find(({ code }) => code === "unmaintained") ?? all[0];
}
