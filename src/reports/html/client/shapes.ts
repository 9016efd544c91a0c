// The data that passes from the report to the page's script.

/** Text, or a link whose address is already known to be a web page's or a row's. */
export type Item = string | [text: string, href: string];
export type Fact = [label: string, items: Item[], separator: string];
/** `metric` is an index into `PageData.metrics`. */
export type Measure = [metric: number, score: number | null, evidence: string];

export interface Entry {
  name: string;
  /** `name@version` */
  label: string;
  about: string;
  ecosystem: string;
  status: string;
  score: number | null;
  confidence: number;
  libyears: number | null;
  /** The values of the "kind" filter that it answers to. */
  kinds: string[];
  findings: { code: string; level: "error" | "warning" | "note"; message: string; excuse: string }[];
  /** In the order of `PageData.groups`. */
  groups: (number | null)[];
  /** Indexes into the lists of the same names in `PageData`. */
  measures: number[];
  facts: number[];
}

export interface PageData {
  groups: string[];
  metrics: { title: string; group: number; weight: number }[];
  measures: Measure[];
  facts: Fact[];
  /** One for each row of the table, in the same order. */
  entries: Entry[];
}
