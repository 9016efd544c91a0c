// The faults that many formats share, in one wording.
import { InputError, newerFormat, type Place } from "../errors.ts";
import { MAX_NESTING, placeAt } from "./lines.ts";

export const truncated = (cause: string, line: number | undefined, column?: number) =>
  new InputError(`${cause}: the file may be truncated`, { line, ...(column && { column }) });

export function neverClosed(what: string, text: string, offset: number) {
  const { line, column } = placeAt(text, offset);
  return truncated(`${what} is never closed`, line, column);
}

export const tooDeep = (place: Place) => new InputError(`nested more than ${MAX_NESTING} levels deep`, place);

/** Refuses a file whose format is past `newest`. Where that is written `2.x`, only the major version counts. */
export function checkFormat(what: string, found: string | number = 0, newest: string | number, line?: number) {
  const known = String(newest);
  const number = known.endsWith(".x") ? Number.parseInt(String(found), 10) : Number(found);
  if (number > Number.parseFloat(known)) throw newerFormat(what, found, newest, { line });
}
