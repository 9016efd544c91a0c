// Posting batches to a service that refuses a whole batch for one bad item.
import type { Http } from "../../../resolvers/contract.ts";
import { LookupError } from "../../../resolvers/errors.ts";
import { halvesOf } from "../batcher.ts";

/** Finding one bad item among a thousand takes eleven refusals. Many more, and the fault is not in the items. */
const MAX_REFUSALS = 50;

/** Whether a name or version is worth sending: no registry has one with spaces or control characters. */
export const isSendable = (text: string) => /^[!-~]{1,400}$/.test(text);

export async function postBatch<T>(http: Http, url: string, body: unknown, read: (data: unknown) => T): Promise<T> {
  const reply = await http.json(url, read, { body });
  if (reply === null) throw new LookupError("failed", `${new URL(url).host} answered HTTP 404`, { status: 404 });
  return reply;
}

/** Halves a batch that gets HTTP 400. An item that is refused on its own gets the refusal. */
export async function askAroundRefusals<Item, Answer>(
  items: Item[],
  ask: (items: Item[]) => Promise<Answer[]>,
): Promise<(Answer | LookupError)[]> {
  let refusals = 0;
  async function attempt(part: Item[]): Promise<(Answer | LookupError)[]> {
    try {
      return await ask(part);
    } catch (error) {
      if (!(error instanceof LookupError) || error.detail.status !== 400) throw error;
      if (++refusals > MAX_REFUSALS) throw error;
      if (part.length === 1) return [error];
      const [first, second] = halvesOf(part);
      return [...(await attempt(first)), ...(await attempt(second))];
    }
  }
  return attempt(items);
}
