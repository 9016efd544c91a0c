// Cargo's settings: the addresses of named registries, and what stands in for crates.io.
import * as v from "valibot";
import type { DependencySource, ParseContext } from "../contract.ts";
import { homeFiles, inFile, nearestFirst } from "../syntax/nearby.ts";
import { parseToml } from "../syntax/toml.ts";

const text = v.optional(v.string());
const Config = v.object({
  source: v.optional(v.record(v.string(), v.object({ "replace-with": text, registry: text })), {}),
  registries: v.optional(v.record(v.string(), v.object({ index: text })), {}),
});
type Config = v.InferOutput<typeof Config>;

export const CRATES_IO = "crates-io";
export const PUBLIC_INDEXES = ["github.com/rust-lang/crates.io-index", "index.crates.io"];
/** Where both exist, Cargo reads the one without the extension. */
const CONFIG_FILES = [".cargo/config", ".cargo/config.toml"];

export function registryAt(url: string): DependencySource {
  return { kind: "registry", url: url.replace(/^(registry|sparse)\+/, "") };
}

export const isCratesIo = (url: string) => PUBLIC_INDEXES.includes(url.replace(/^[a-z+]+:\/\/|(\.git)?\/?$/g, ""));

/** Reads a file that the scanned one relies on, so that a fault in it is reported under its own name. */
export function parseRelatedToml<S extends v.GenericSchema>(file: { path: string; text: string }, schema: S) {
  return inFile(file.path, () => parseToml(file.text, schema).data);
}

function settingsOf(files: { path: string; text: string }[], env: ParseContext["env"]) {
  const configs = files.map((file) => parseRelatedToml(file, Config));
  const first = (pick: (config: Config) => string | undefined) => configs.map(pick).find(Boolean);
  const indexOf = (name: string) =>
    env[`CARGO_REGISTRIES_${name.toUpperCase().replaceAll("-", "_")}_INDEX`] ??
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
    registryNamed: (name: string) => registryAt(indexOf(name) ?? name),
  };
}

export const projectSettings = (context: ParseContext) => settingsOf(nearestFirst(context, CONFIG_FILES), context.env);

export const allSettings = (context: ParseContext) =>
  settingsOf([...nearestFirst(context, CONFIG_FILES), ...homeFiles(context, CONFIG_FILES)], context.env);
