// What the forges with a REST API share: requests that may be refused, and sampling threads by the page.
import * as v from "valibot";
import type { Identity, Thread, Threads } from "../../../metrics/contract.ts";
import type { Reply, RequestOptions } from "../../../resolvers/contract.ts";
import type { ForgeContext } from "../contract.ts";
import { openCountOnly, openThreadsOf, type Page, THREAD_SAMPLE, threadsOf, waitingState } from "./listings.ts";

export type Api = ReturnType<typeof createApi>;

export const encodePath = (path: string) => path.split("/").map(encodeURIComponent).join("/");

/** Leaves out what is undefined. */
export function search(parameters: Record<string, string | number | boolean | undefined>) {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return `?${new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)])).toString()}`;
}

/** `base` is the repository's own address in the API. Paths are appended to it, or are whole addresses. */
export function createApi(base: string, credentials: RequestOptions["credentials"], { http, trusted }: ForgeContext) {
  let options: RequestOptions = { credentials, untrusted: !trusted };
  const parse = <S extends v.GenericSchema>(schema: S, text: string) => v.parse(schema, JSON.parse(text));

  /** A part that the host refuses or lacks is unknown. One that fails in passing throws, so no gap is cached. */
  const part = <T>(path: string, read: (reply: Reply) => T, body?: unknown) =>
    http.request(
      path.startsWith("https://") ? path : base + path,
      (reply) => (reply.status < 300 ? read(reply) : undefined),
      { ...options, body },
    );

  return {
    /** State and README have been asked for. What follows must leave a small quota to those of other repositories. */
    restIsOptional: () => void (options = { ...options, optional: true }),

    /** Null if there is none. */
    repository: <S extends v.GenericSchema>(schema: S, query = "") =>
      http.json(base + query, v.parser(schema), options),

    json: <S extends v.GenericSchema>(path: string, schema: S, body?: unknown) =>
      part(path, ({ text }) => parse(schema, text), body),

    /** A list whose paging is told in headers. */
    page: <S extends v.GenericSchema>(path: string, item: S, size: number) =>
      part(path, ({ text, headers }): Page<v.InferOutput<S>> => {
        const items = parse(v.nullable(v.array(item), []), text);
        const counted = headers.get("x-total-count") ?? headers.get("x-total");
        const total = counted && /^\d+$/.test(counted) ? Number(counted) : undefined;
        // An instance may cap its pages below the size that we asked for.
        const hasNext = !!headers.get("x-next-page") || !!headers.get("link")?.includes('rel="next"');
        return { items, total, more: hasNext || (items.length >= size && items.length !== total) };
      }),

    file: (path: string) =>
      part(path, ({ text }) => {
        const isPage = /^\s*<(!doctype )?html/i.test(text) && !/\.html?\b/i.test(path);
        if (isPage) throw new Error("a web page stands in for the file");
        return text;
      }),
  };
}

export type NumberedThread = Thread<Identity> & { number: number };

export interface ThreadSource {
  openCount?: number;
  /** The newest by opening date. */
  list(state: "all" | "open", count: number): Promise<Page<NumberedThread> | undefined>;
  /** What the replies add to some of these, by number. */
  talk?(recent: NumberedThread[]): Promise<Map<number, Partial<Thread<Identity>>>>;
}

export async function sampleThreads(
  source: ThreadSource,
  context: ForgeContext,
): Promise<Threads<Identity> | undefined> {
  if (context.sample === "light") return openCountOnly(source.openCount, context);
  const recent = await source.list("all", THREAD_SAMPLE.recent);
  if (!recent) return undefined;
  const stillOpen = recent.items.filter(({ closedAt }) => closedAt === undefined);
  const seenAll = !recent.more || stillOpen.length === source.openCount || context.asOf !== undefined;
  const [open, talk] = await Promise.all([
    seenAll ? { items: stillOpen, more: false, total: undefined } : source.list("open", THREAD_SAMPLE.open),
    source.talk?.(recent.items),
  ]);
  const withTalk = ({ number, ...thread }: NumberedThread) => ({ ...thread, ...talk?.get(number) });
  const openCount = source.openCount ?? open?.total ?? (open?.more ? undefined : open?.items.length);
  return threadsOf({ recent: recent.items.map(withTalk), open: open?.items.map(withTalk), openCount }, context);
}

/** One request for what is waiting. Undefined if the host will not list them. */
export async function openThreads(list: ThreadSource["list"], context: ForgeContext) {
  const page = await list(waitingState(context), THREAD_SAMPLE.open);
  if (!page) return undefined;
  return openThreadsOf({ ...page, items: page.items.map(({ number: _number, ...thread }) => thread) }, context);
}
