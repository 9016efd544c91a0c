// The `maintenance` badge of a Cargo.toml. crates.io no longer passes it on, so it is read from the repository.
import * as v from "valibot";
import { InputError } from "../../../resolvers/errors.ts";
import { parseToml } from "../../../resolvers/syntax/toml.ts";
import type { ObservedRepository } from "../contract.ts";

export const CARGO_MANIFEST = "Cargo.toml";

const Manifest = v.object({
  package: v.object({ name: v.string() }),
  badges: v.object({ maintenance: v.object({ status: v.string() }) }),
});

export function crateIn(text: string | undefined): ObservedRepository["crate"] {
  if (!text?.includes("maintenance")) return undefined;
  try {
    const { package: crate, badges } = parseToml(text.replace(/^\uFEFF/, ""), Manifest).data;
    return { name: crate.name, maintenance: badges.maintenance.status };
  } catch (error) {
    // A manifest that is broken, or has no such badge, declares nothing.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
