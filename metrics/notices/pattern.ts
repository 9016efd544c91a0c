const tag =
  (flags: string) =>
  (strings: TemplateStringsArray, ...parts: RegExp[]) =>
    new RegExp(String.raw(strings, ...parts.map(({ source }) => `(?:${source})`)).replace(/\n\s*/g, ""), flags);

/** A pattern that ignores case. It may run over several lines, and may hold other patterns as groups. */
export const re = tag("i");
/** The same, to find or replace every match. */
export const every = tag("gi");
