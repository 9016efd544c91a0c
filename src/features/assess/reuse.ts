// Which files have no licence of their own under the REUSE specification.
import * as v from "valibot";
import { LookupError } from "../../../resolvers/errors.ts";
import { parseToml } from "../../../resolvers/syntax/toml.ts";
import { depthOf } from "../../files/file-tree.ts";
import { type Entry, filesMatching } from "./blobs.ts";
import type { Checkout } from "./checkout.ts";

const TAG = "SPDX-License-Identifier";
const EXEMPT = /^(LICENSES|\.reuse)\/|(^|\/)((LICEN[CS]E|COPYING)([.-][^/]*)?|REUSE\.toml)$|\.(license|spdx(\.\w+)?)$/;
/** Every glob is tried on every file. */
const MAX_MATCHES = 20_000_000;

const Texts = v.union([v.string(), v.array(v.string())]);
const Annotations = v.object({
  annotations: v.optional(v.array(v.object({ path: Texts, [TAG]: v.optional(Texts) })), []),
});

/** The literal pieces of a glob, in order, with anything between them. This takes `*` for `**`, as dep5 does. */
function matches(glob: string, path: string) {
  const [first = "", ...rest] = glob.split(/\*+\/?/);
  if (!rest.length || !path.startsWith(first)) return glob === path;
  let at = first.length;
  for (const piece of rest.slice(0, -1)) {
    const found = path.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return path.slice(at).endsWith(rest.at(-1)!);
}

function matchersIn(file: string, text: string): ((path: string) => boolean)[] {
  if (file === ".reuse/dep5") {
    const globs = [...text.replace(/\n[ \t]/g, " ").matchAll(/^Files:(.*)/gm)].flatMap(([, list]) =>
      list!.split(/\s+/),
    );
    return globs.map((glob) => (path) => matches(glob, path));
  }
  if (!file.endsWith("REUSE.toml")) return [];
  const folder = file.slice(0, -"REUSE.toml".length);
  return parseToml(text, Annotations)
    .data.annotations.flatMap((annotation) => (annotation[TAG] ? annotation.path : []))
    .map((glob) => folder + glob)
    .map((glob) => (path) => matches(glob, path) && (glob.includes("**") || depthOf(glob) === depthOf(path)));
}

/** Null if the project has no LICENSES folder, with which the specification begins. */
export async function findUnlicensed({ top, commit }: Checkout, entries: Entry[], texts: Map<string, string>) {
  if (!entries.some(({ path }) => path.startsWith("LICENSES/"))) return null;
  if (entries.some(({ size }) => size === undefined)) throw new LookupError("unavailable", "this clone lacks some");
  const tagged = new Set((await filesMatching(top, commit, `${TAG}:`)).map((path) => path.replace(/\.license$/, "")));
  const bare = entries.filter(
    ({ path, mode, size }) => size && mode.startsWith("100") && !EXEMPT.test(path) && !tagged.has(path),
  );
  const matchers = [...texts].flatMap(([file, text]) => matchersIn(file, text));
  if (matchers.length * bare.length > MAX_MATCHES) throw new LookupError("unavailable", "there are too many globs");
  return bare.map(({ path }) => path).filter((path) => !matchers.some((covers) => covers(path)));
}
