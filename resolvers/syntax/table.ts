import * as v from "valibot";

// Tools write an empty table as `null` or `[]` too.
const isTable = (input: unknown) => typeof input === "object" && !(Array.isArray(input) && input.length);

/** An optional object, read as a Map. `v.record` would drop the packages named `constructor` and `prototype`. */
export const table = <S extends v.GenericSchema>(value: S) =>
  v.pipe(
    v.optional(v.custom<object | null>(isTable, "expected a table of names and values"), null),
    v.transform((input) => new Map<string, unknown>(Object.entries(input ?? {}))),
    v.map(v.string(), value),
  );

/** `v.record` for objects whose keys are package names, none of which may be dropped. */
export const byName = <S extends v.GenericSchema>(value: S) =>
  v.pipe(
    v.custom<object>(
      (input) => typeof input === "object" && !!input && !Array.isArray(input),
      "expected a table of names and values",
    ),
    v.transform((input) => new Map<string, unknown>(Object.entries(input))),
    v.map(v.string(), value),
    v.transform((entries): Record<string, v.InferOutput<S>> => Object.fromEntries(entries)),
  );

/** A table, or a bare string that stands for a table with that one `key`, as a range does for `{ version }`. */
export const stringOr = <E extends v.ObjectEntries>(key: keyof E, entries: E) =>
  v.pipe(
    v.unknown(),
    v.transform((entry) => (typeof entry === "string" ? { [key]: entry } : entry)),
    v.object(entries),
  );

/** A list, or one item that stands for a list of itself. */
export const oneOrMore = <S extends v.GenericSchema>(item: S) =>
  v.pipe(
    v.unknown(),
    v.transform((value) => [value].flat()),
    v.array(item),
  );
