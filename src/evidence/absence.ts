// Records why a package has no facts or no repository, where the cause is not a failed request.
import type { Evidence } from "../../metrics/contract.ts";
import type { PackageFacts, RepositoryLink } from "../../resolvers/contract.ts";
import { LookupError } from "../../resolvers/errors.ts";
import type { Package } from "../inventory/graph.ts";
import { lookupFrom } from "../model/lookup.ts";
import type { Enriched } from "./enrich.ts";
import type { RepositoryAnswer } from "./repository-facts.ts";
import { noteGap, record, type Trail } from "./trail.ts";

/** A package whose registry has answered, or failed to. */
export interface Located {
  pkg: Package;
  trail: Trail;
  /** Null if the registry has no such package. */
  facts: PackageFacts | null | undefined;
  /** It has a stranger's package of the same name. */
  hasNamesake: boolean;
  link: RepositoryLink | undefined;
  enriched: Promise<Enriched>;
}

/** What is known not to exist. */
export function missingOf(
  { pkg, facts, hasNamesake, link, trail }: Located,
  repository: RepositoryAnswer["facts"],
): Evidence["missing"] {
  if (facts === null) return hasNamesake ? "version" : "package";
  if (repository === null) return "repository";
  // The part of the registry's answer that did not arrive may hold the link.
  if (trail.open.package) return undefined;
  return !link && (facts || (pkg.origin === "git" && !pkg.localPath)) ? "repository-link" : undefined;
}

/** A private package is a lasting fact, unless its registry looks like a mirror that the config has yet to name. */
export function notePrivacy({ privateHost, mirrorAdvice: cure }: Package, trail: Trail) {
  const reason = `it comes from ${privateHost}, so its name was sent nowhere`;
  const cause = new LookupError(cure ? "failed" : "unavailable", reason, { cure });
  record(trail, { id: "privacy" }, ["package", "advisories", "lifecycle"], lookupFrom(cause));
}

/** The lasting reasons for having no repository to judge. */
export function noteAbsence({ pkg, facts, hasNamesake, link, trail }: Located, repository: RepositoryAnswer["facts"]) {
  if (repository === null) noteGap(trail, "repository", "the repository is deleted or private");
  if (link || pkg.localPath) return;
  if (facts === null)
    noteGap(trail, pkg.registry!.id, `the registry has no package of this name${hasNamesake ? " and version" : ""}`);
  else if ((facts && !trail.open.package) || (!pkg.registry && pkg.origin !== "private"))
    noteGap(trail, "repository", "it names no repository that we can read");
}
