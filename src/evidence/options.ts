import type { Cache } from "../net/cache.ts";
import type { Client } from "../net/client.ts";
import type { Forge, Source } from "./contract.ts";
import type { Patience } from "./patience.ts";
import type { Tokens } from "./tokens.ts";

export type Depth = "shallow" | "default" | "deep";

/** All that collecting evidence depends on. */
export interface CollectOptions {
  client: Client;
  cache: Cache;
  /** Those that are switched on, first choice first. */
  forges: Forge[];
  sources: Source[];
  /** Ids of the registries that are switched off. */
  switchedOff: Set<string>;
  /** The forge of each self-hosted host that the user's config names. */
  selfHosted: Map<string, string>;
  tokens: Tokens;
  /** Repository addresses by package identity. */
  overrides: Map<string, string>;
  /** For a package that no file names, such as a successor. Undefined if the config keeps the name private. */
  publicIdentityOf?: (ecosystem: string, name: string) => string | undefined;
  extraBots: string[];
  depth: Depth;
  /** Quiet packages get no second question on what is waiting. */
  skipsWaiting?: boolean;
  /** Absent: every source gets all the time that it takes. */
  patience?: Patience;
  /** When the run began. It dates what is fetched. */
  now: number;
  /** The moment that ages are counted to: the end of the present hour. So the same facts give the same verdicts for a while. */
  judgedAt: number;
  asOf?: number;
  offline: boolean;
  gateway?: string;
  signal: AbortSignal;
  /** For what the reader should know about the whole run. Repeats are dropped. */
  note: (message: string) => void;
}
