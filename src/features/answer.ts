import type { Problem } from "../model/result.ts";
import type { Layout } from "../reports/text.ts";

/** What a feature that informs gives back. */
export interface Answer {
  json: { schemaVersion: number; errors?: Problem[] };
  page(layout: Layout): string;
  /** The purls for which a look-up failed. */
  unchecked?: string[];
}
