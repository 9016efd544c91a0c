// Imports plugins. Only a run that has some loads this module.
import { realpathSync, statSync } from "node:fs";
import { basename } from "node:path";
import * as v from "valibot";
import { InputError, messageOf } from "../../resolvers/errors.ts";
import type { Extensions } from "./extensions.ts";
import { UsageError } from "../model/errors.ts";
import { systemCause } from "../files/disk-tree.ts";
import { adaptPlugin } from "./adapt.ts";
import { containPlugins, whileImporting } from "./containment.ts";
import { mergeExtensions } from "./merge.ts";
import { readPlugin } from "./schema.ts";

interface PluginFile {
  file: string;
  /** The line of the config that names it, if one does. */
  place?: string;
}

interface LoadOptions {
  /** Fires at `--timeout`. */
  signal: AbortSignal;
  /** `--timeout`, which also shortens the wait for an import. */
  timeout?: number;
  warn: (message: string) => void;
}

const IMPORT_SECONDS = { least: 3, most: 10 };
const BuildMessage = v.object({ position: v.object({ file: v.string(), line: v.number() }) });

function locate(file: string) {
  try {
    if (statSync(file).isFile()) return realpathSync(file);
  } catch (error) {
    throw new InputError(`cannot be read: ${systemCause(error)}`);
  }
  throw new InputError("it is not a file; name the module itself");
}

function importFault(thrown: unknown) {
  const [error = thrown] = thrown instanceof AggregateError ? (thrown.errors as unknown[]) : [];
  const { message = String(error) } = (error ?? {}) as { message?: string };
  const place = v.is(BuildMessage, error) ? ` (${basename(error.position.file)}, line ${error.position.line})` : "";
  return new InputError(`it failed while loading: ${message}${place}`);
}

async function defaultExportOf(path: string, seconds: number) {
  const { promise, resolve, reject } = Promise.withResolvers<{ default?: unknown }>();
  const timer = setTimeout(reject, seconds * 1000, new InputError(`it did not finish loading within ${seconds} s`));
  import(Bun.pathToFileURL(path).href).then(resolve, (error: unknown) => reject(importFault(error)));
  return (await promise.finally(() => clearTimeout(timer))).default;
}

/** The built-ins, with the parts of each file added in order. A plugin that cannot be loaded is a UsageError. */
export async function loadPlugins(
  files: PluginFile[],
  builtIns: Extensions,
  options: LoadOptions,
): Promise<Extensions> {
  const { signal, timeout = Infinity } = options;
  const seconds = Math.min(IMPORT_SECONDS.most, Math.max(IMPORT_SECONDS.least, timeout));
  const [warned, loaded] = [new Set<string>(), new Set<string>()];
  function warn(message: string) {
    // A plugin that fails in new words for every package must not flood the log.
    if (!warned.has(message) && warned.size < 20) options.warn(message);
    warned.add(message);
  }
  containPlugins(warn);

  let extensions = builtIns;
  for (const { file, place } of files) {
    try {
      const path = locate(file);
      if (loaded.has(path)) continue;
      loaded.add(path);
      const plugin = readPlugin(await whileImporting(() => defaultExportOf(path, seconds)));
      const parts = adaptPlugin(plugin, { plugin: basename(file), signal, warn });
      extensions = mergeExtensions(extensions, parts, (message) => options.warn(`plugin ${file}: ${message}`));
    } catch (error) {
      throw new UsageError(`${place ? `${place}: ` : ""}plugin ${file}: ${messageOf(error)}`);
    }
  }
  return extensions;
}
