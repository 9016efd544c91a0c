// What a reply of GitHub's GraphQL means as a whole: limits, refusals, and which of its parts can be trusted.
import * as v from "valibot";
import type { Reply } from "../../../../resolvers/contract.ts";
import { LookupError } from "../../../../resolvers/errors.ts";
import { requestedWait } from "../../../net/sender.ts";
import { maybe, Text } from "../shapes.ts";
import { fieldToDrop, RefusedFields } from "./refused-fields.ts";

const Fault = v.object({
  type: Text,
  message: v.optional(v.string(), ""),
  path: v.nullish(v.array(v.union([v.string(), v.number()])), []),
  locations: v.nullish(v.array(v.object({ column: v.number() })), []),
  extensions: maybe(v.object({ code: Text, fieldName: Text })),
});
type Fault = v.InferOutput<typeof Fault>;

const Body = v.object({
  data: maybe(v.record(v.string(), v.nullable(v.record(v.string(), v.unknown())))),
  errors: v.nullish(v.array(Fault), []),
});

/** GitHub documents a minute for a refusal that names no wait. */
const DEFAULT_WAIT_SECONDS = 60;

const isLimit = ({ type, message, path }: Fault) =>
  /^RATE_LIMIT(ED)?$/.test(type ?? "") || (!path.length && /rate limit/i.test(message));
const lacksScope = ({ type, message }: Fault) => type === "INSUFFICIENT_SCOPES" || /required scopes/.test(message);
const isRefusal = (fault: Fault) => fault.type === "FORBIDDEN" || lacksScope(fault);
const isUnknownField = ({ extensions }: Fault) => extensions?.code === "undefinedField";

/** The field that a fault is about. A path starts with the repository. */
function fieldOf(fault: Fault) {
  const { extensions, message, path } = fault;
  const named = extensions?.fieldName ?? /'(\w+)' field|Field '(\w+)'/.exec(message)?.slice(1).join("");
  return (
    named ?? path.slice(1).findLast((step) => typeof step === "string") ?? (lacksScope(fault) ? "fundingLinks" : "")
  );
}

function waitAfter(limit: Fault, headers: Headers) {
  // The quota can be too low for a query before it is zero. A secondary limit has nothing to do with the reset.
  const reset = /secondary/i.test(limit.message) ? 0 : Number(headers.get("x-ratelimit-reset"));
  return requestedWait(headers) ?? (reset ? Math.max(1, reset - Date.now() / 1000) : DEFAULT_WAIT_SECONDS);
}

/** An organisation can refuse a token, by its address or its lifetime, and answer a caller who has none. */
function refusalOf({ message }: Fault, host: string, token: string | undefined) {
  const reason = (token ? message.replaceAll(token, "***") : message).replace(/\s+/g, " ").slice(0, 300);
  const isTakenDown = /access blocked|DMCA|has been disabled/i.test(reason);
  return new LookupError(isTakenDown ? "unavailable" : "refused", `${host} refuses access ("${reason}")`);
}

/** One repository's share of a reply. `withheld` names its fields that came with an error. */
export type Part = { data: Record<string, unknown>; withheld: string[] } | null | LookupError;

interface Asked {
  query: string;
  count: number;
  host: string;
  token?: string;
}

/** The parts `r0` to `r(count-1)`. Throws what concerns the whole request. */
export function readParts({ status, headers, text }: Reply, { query, count, host, token }: Asked): Part[] {
  if (status === 401) throw new LookupError("unauthorized", `${host} rejected the token`, { status });
  if (status !== 200) throw new LookupError("failed", `${host} answered HTTP ${status}`, { status });
  const { data, errors } = v.parse(Body, JSON.parse(text));
  const limit = errors.find(isLimit);
  if (limit) {
    throw new LookupError("limited", `${host} is limiting our requests`, {
      retryAfterSeconds: waitAfter(limit, headers),
    });
  }
  // A refused field that may be null is only withheld. Any other takes its repository, or the whole query, with it.
  const fatal = errors.filter((fault) => (isRefusal(fault) || isUnknownField(fault)) && !data?.[String(fault.path[0])]);
  const fields = new Set(
    fatal.flatMap((fault) => fieldToDrop(query, fieldOf(fault), fault.locations[0]?.column) ?? []),
  );
  if (fields.size) throw new RefusedFields(host, [...fields]);
  if (!data && errors.some(isRefusal)) throw refusalOf(errors.find(isRefusal)!, host, token);
  if (!data && errors.some(isUnknownField)) {
    throw new LookupError("failed", `${host} is too old to understand our query`, { status: 400 });
  }
  const unfinished = new LookupError("failed", `${host} could not finish the query`, { status });
  if (!data) throw unfinished;

  const parts = Array.from({ length: count }, (_, i): Part => {
    const faults = errors.filter(({ path }) => path[0] === `r${i}`);
    const found = data[`r${i}`];
    if (found) {
      // A repository that failed in a batch may succeed alone. If it was asked alone, a part is better than nothing.
      if (count > 1 && !faults.every(isRefusal)) return unfinished;
      const beside = Object.entries(data).flatMap(([key, value]) =>
        key.startsWith(`r${i}_`) ? [[key.split("_")[1]!, value] as const] : [],
      );
      return { data: { ...found, ...Object.fromEntries(beside) }, withheld: faults.map(({ path }) => String(path[1])) };
    }
    if (faults.some(({ type, path }) => type === "NOT_FOUND" && path.length === 1)) return null;
    const refusal = faults.find(isRefusal);
    return refusal ? refusalOf(refusal, host, token) : unfinished;
  });
  if (parts.every((part) => part === unfinished)) throw unfinished;
  return parts;
}
