// Cargo's settings: the addresses of named registries, and what stands in for crates.io.
import * as v from "valibot";
import type { DependencySource, ParseContext } from "../contract.ts";
import { type Setting, settingsAt } from "../registry-settings/read.ts";
import { inFile } from "../syntax/nearby.ts";
import { parseToml } from "../syntax/toml.ts";

const text = v.optional(v.string());
const Config = v.object({
  source: v.optional(v.record(v.string(), v.object({ "replace-with": text, registry: text })), {}),
  registries: v.optional(v.record(v.string(), v.object({ index: text })), {}),
});
type Config = v.InferOutput<typeof Config>;

export const CRATES_IO = "crates-io";
export const PUBLIC_INDEXES = ["github.com/rust-lang/crates.io-index", "index.crates.io"];

export function registryAt(url: string): DependencySource {
  return { kind: "registry", url: url.replace(/^(registry|sparse)\+/, "") };
}

export const isCratesIo = (url: string) => PUBLIC_INDEXES.includes(url.replace(/^[a-z+]+:\/\/|(\.git)?\/?$/g, ""));

/** Reads a file that the scanned one relies on, so that a fault in it is reported under its own name. */
export function parseRelatedToml<S extends v.GenericSchema>(file: { path: string; text: string }, schema: S) {
  return inFile(file.path, () => parseToml(file.text, schema).data);
}

/** Cargo records crates.io for what comes through a stand-in, so any other registry is one of its own. */
export const otherRegistry = (url: string): DependencySource => ({ ...registryAt(url), dedicated: true });

function settingsOf(settings: Setting[]) {
  const configs = settings.filter(({ level }) => level !== "variable").map((file) => parseRelatedToml(file, Config));
  const first = (pick: (config: Config) => string | undefined) => configs.map(pick).find(Boolean);
  const indexOf = (name: string) =>
    settings.find(({ path }) => path === `CARGO_REGISTRIES_${name.toUpperCase().replaceAll("-", "_")}_INDEX`)?.text ??
    first(({ registries }) => registries[name]?.index);

  const chain = new Set<string>();
  for (let name: string | undefined = CRATES_IO; name !== undefined && !chain.has(name);) {
    const current: string = name;
    chain.add(current);
    name = first(({ source }) => source[current]?.["replace-with"]);
  }
  const last = [...chain].at(-1)!;
  const definedAsSource = configs.some(({ source }) => Object.hasOwn(source, last));
  // A source with no address is a vendored copy of crates.io. A name defined nowhere may be any registry.
  const url = first(({ source }) => source[last]?.registry) ?? indexOf(last) ?? (definedAsSource ? undefined : last);
  return {
    replacement: last === CRATES_IO || url === undefined ? undefined : registryAt(url),
    registryNamed: (name: string) => otherRegistry(indexOf(name) ?? name),
  };
}

export const projectSettings = (context: ParseContext) =>
  settingsOf(settingsAt(context, "cargo").filter(({ level }) => level !== "user"));

export const allSettings = (context: ParseContext) => settingsOf(settingsAt(context, "cargo"));
