import * as v from "valibot";
import { InputError } from "../errors.ts";
import type { Document, Path } from "./lines.ts";

/** Checks a parsed file against its schema, and names the place and the cause of the first fault. */
export function validate<S extends v.GenericSchema>(
  schema: S,
  { data, lineOf }: Document<unknown>,
): Document<v.InferOutput<S>> {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return { data: result.output, lineOf };
  const [issue] = result.issues;
  const path: Path = issue.path?.map((step) => String(step.key)) ?? [];
  const where = path.length ? `"${path.join(".")}"` : "the top level";
  const missing = issue.kind === "schema" && issue.input === undefined;
  const cause = missing ? `${where} is missing` : `${where} is not valid: ${issue.message.slice(0, 200)}`;
  throw new InputError(cause, { line: lineOf(...path) ?? 1 });
}

/** For registry replies, where publishers put anything in any field: a value of the wrong shape is unknown. */
export const lenient = <S extends v.GenericSchema>(schema: S) => v.fallback(v.optional(schema), undefined);

export const Text = lenient(v.string());
export const Texts = lenient(v.array(v.string()));
export const Flag = lenient(v.boolean());

/** A date as epoch milliseconds, or undefined. A time without a zone is UTC. */
export function timeOf(text: string | null | undefined): number | undefined {
  if (!text) return undefined;
  const time = Date.parse(/[T ]\d\d:\d\d(:[\d.]+)?$/.test(text) ? `${text.replace(" ", "T")}Z` : text);
  return Number.isNaN(time) ? undefined : time;
}
