import type { Listing } from "./result.ts";

/** What the JSON of every command starts with. Fields may be added, never renamed or removed. */
export function envelopeFrom({ schemaVersion, tool, asOf, profile, project, errors, warnings, notes }: Listing) {
  return { schemaVersion, tool, asOf, profile, project, errors, warnings, notes };
}

export type Envelope = ReturnType<typeof envelopeFrom>;
