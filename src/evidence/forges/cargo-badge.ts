// The `maintenance` badge of a Cargo.toml. crates.io no longer passes it on, so it is read from the repository.
import * as v from "valibot";
import { unlessFaulty } from "../../../resolvers/errors.ts";
import { parseToml } from "../../../resolvers/syntax/toml.ts";
import type { ObservedRepository } from "../contract.ts";

export const CARGO_MANIFEST = "Cargo.toml";

const Manifest = v.object({
  package: v.object({ name: v.string() }),
  badges: v.object({ maintenance: v.object({ status: v.string() }) }),
});

export function crateIn(text: string | undefined): ObservedRepository["crate"] {
  if (!text?.includes("maintenance")) return undefined;
  // A manifest that is broken, or has no such badge, declares nothing.
  return unlessFaulty(() => {
    const { package: crate, badges } = parseToml(text.replace(/^\uFEFF/, ""), Manifest).data;
    return { name: crate.name, maintenance: badges.maintenance.status };
  });
}
