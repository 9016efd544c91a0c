// Which indicators to check, from a resqui configuration, and which of them `--fail-on` requires.
import * as v from "valibot";
import { parseJson } from "../../../resolvers/syntax/json.ts";
import { nearest, UsageError } from "../../model/errors.ts";
import { parseNamedFile } from "../../files/named-files.ts";
import type { Indicator } from "./contract.ts";
import { unknown } from "./indicators/answers.ts";
import { findIndicator, indicators } from "./indicators/index.ts";

const Entry = v.object({ name: v.pipe(v.string(), v.nonEmpty("it is empty")), "@id": v.optional(v.string(), "") });
const ResquiConfig = v.object({ indicators: v.pipe(v.array(Entry), v.nonEmpty("it lists no indicator")) });

const knownIds = indicators.map(({ id }) => id);

/** A check that only another program can run still gets its row, so that the report answers the whole list. */
function foreign(id: string): Indicator {
  const guess = nearest(id, knownIds);
  const evidence = `upkeep has no check of this name${guess ? `; did you mean "${guess}"?` : "."}`;
  return {
    id,
    title: id,
    process: "Not checked: upkeep does not know this indicator.",
    check: () => unknown(evidence),
  };
}

const distinct = (all: Indicator[]) => [...Map.groupBy(all, ({ id }) => id).values()].map(([first]) => first!);

/** In the file's order, each once. The `plugin` only says which program resqui would run. Throws InputError. */
export function readResquiConfig(text: string): Indicator[] {
  const chosen = parseJson(text, ResquiConfig).data.indicators.map(({ name, "@id": iri }) => {
    const id = /^https?:\/\/w3id\.org\/everse\/i\/indicators\/([\w-]+)$/.exec(iri)?.[1];
    // As in resqui, the name picks the check: the id is often "missing", or one that the catalogue lacks.
    return findIndicator(name) ?? findIndicator(id ?? "") ?? foreign(id ?? name.toWellFormed());
  });
  return distinct(chosen);
}

/** Undefined for an upkeep.toml, which never starts with a brace. */
export function resquiConfigIn(file: string | undefined) {
  if (file === undefined || /\.toml$/i.test(file)) return undefined;
  const isJson = (text: string) => /\.json$/i.test(file) || text.trimStart().startsWith("{");
  return parseNamedFile(file, (text) => (isJson(text) ? readResquiConfig(text) : undefined));
}

export interface Selection {
  indicators: Indicator[];
  required: Set<string>;
}

/** A required indicator is checked even if the configuration leaves it out. */
export function select(configured: Indicator[] = indicators, failOn: string[] = []): Selection {
  if (failOn.includes("none") && failOn.length > 1)
    throw new UsageError('--fail-on: "none" cannot stand beside an indicator');
  const required = failOn.flatMap((word) => {
    if (word === "all" || word === "none") return word === "all" ? configured : [];
    const found = findIndicator(word) ?? configured.find(({ id }) => id === word);
    if (found) return [found];
    const guess = nearest(word, ["all", ...knownIds, ...indicators.flatMap(({ aliases = [] }) => aliases)]);
    const help = guess ? `did you mean "${findIndicator(guess)?.id ?? guess}"?` : '"upkeep metrics" lists them';
    throw new UsageError(`unknown indicator "${word}"; ${help}`);
  });
  return { indicators: distinct([...configured, ...required]), required: new Set(required.map(({ id }) => id)) };
}
