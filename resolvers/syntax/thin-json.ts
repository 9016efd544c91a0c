// Some registries list every version or file of a package in full, which can come to hundreds of MB. Such a reply is
// cut down as it arrives, one item at a time, to the fields that its reader needs.
import type { RequestOptions } from "../contract.ts";

/** For a member at the top of a reply: the fields that each of its items keeps. */
export type KeptFields = Record<string, string[]>;

/** Not part of the plugin contract. */
export interface SizedRequest extends RequestOptions {
  keep?: KeptFields;
  /** A lower limit on the reply's size than the usual one. */
  maxBytes?: number;
}

/** A small reply stays whole, so the reader must give the same answer with and without the other fields. */
export const keeping = (keep: KeptFields, options?: RequestOptions): SizedRequest => ({ ...options, keep });

function pick(item: unknown, fields: string[]): unknown {
  if (Array.isArray(item)) return item.map((each) => pick(each, fields));
  if (!item || typeof item !== "object") return item;
  return Object.fromEntries(fields.map((field) => [field, (item as Record<string, unknown>)[field]]));
}

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_TABLE, CLOSE_TABLE] = Buffer.from('"\\[]{}');

/** `add` throws on an item that is not JSON. Any other damage stays in the text, for its reader to find. */
export function createThinner(keep: KeptFields) {
  const decoder = new TextDecoder();
  const done: string[] = [];
  let [open, doneLength, depth, inString, isEscaped] = ["", 0, 0, false, false];
  let fields: string[] | undefined;

  /** Where the next bracket outside a string is, or -1. */
  function nextBracket(bytes: Uint8Array, from: number) {
    for (let at = from; at < bytes.length; at++) {
      const byte = bytes[at];
      if (isEscaped) isEscaped = false;
      else if (byte === QUOTE) inString = !inString;
      else if (inString) isEscaped = byte === BACKSLASH;
      else if (byte === OPEN_TABLE || byte === CLOSE_TABLE || byte === OPEN_LIST || byte === CLOSE_LIST) return at;
    }
    return -1;
  }

  function add(bytes: Uint8Array) {
    let from = 0;
    function closeAt(end: number, change = (text: string) => text) {
      const text = change(open + decoder.decode(bytes.subarray(from, end), { stream: true }));
      [open, from, doneLength] = ["", end, doneLength + text.length];
      done.push(text);
      return text;
    }
    for (let at = nextBracket(bytes, 0); at >= 0; at = nextBracket(bytes, at + 1)) {
      if (bytes[at] === CLOSE_TABLE || bytes[at] === CLOSE_LIST) {
        if (depth-- === 3 && fields) closeAt(at + 1, (item) => JSON.stringify(pick(JSON.parse(item), fields!)));
      } else if (++depth === 2) {
        const member = /(?<!\\)"(\w+)"\s*:\s*$/.exec(closeAt(at).slice(-200))?.[1] ?? "";
        fields = Object.hasOwn(keep, member) ? keep[member] : undefined;
      } else if (depth === 3 && fields) closeAt(at);
    }
    open += decoder.decode(bytes.subarray(from), { stream: true });
  }

  return { add, length: () => doneLength + open.length, text: () => done.join("") + open + decoder.decode() };
}
