import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { is, type Token } from "../syntax/tokens.ts";
import { elementsOf, literalOf, pairOf, tokenizeElixir } from "./terms.ts";

/** An optional need brings nothing in: it only binds the version of a package that something else asks for. */
function requiredIn(need: Token[]) {
  const [app, , options] = elementsOf(need, "{") ?? [];
  const isOptional = elementsOf(options, "[")?.some(([key, value]) => is(key, "optional:") && is(value, "true"));
  return (!isOptional && literalOf(app)) || [];
}

/** Each key is the name of an application, which may differ from that of its package. */
function readEntry(term: Token[]): Dependency[] {
  const line = term[0]!.line;
  const [app, value] = pairOf(term) ?? [];
  const fields = elementsOf(value, "{") ?? [];
  const [kind, second, third] = fields.map(literalOf);
  if (!app || !kind) throw new InputError('expected an entry such as "name": {:hex, ...}', { line });
  if (kind === "path") return [];
  if (kind === "git" && second) return [{ name: app, version: null, source: { kind: "git", url: second }, line }];
  // The form that Hex wrote until 2015.
  if (kind === "package" && second) return [{ name: app, version: second, line }];
  if (kind !== "hex") return [{ name: app, version: null, source: { kind: "archive", url: second ?? kind }, line }];
  if (!second || !third) throw new InputError(`the entry of ${app} has no package name and version`, { line });
  const repository = literalOf(fields[6]) ?? "hexpm";
  return [
    {
      name: second,
      version: third,
      source: repository === "hexpm" ? undefined : { kind: "registry", url: repository },
      line,
      key: app,
      dependsOn: elementsOf(fields[5], "[")?.flatMap(requiredIn),
      provides: app === second ? undefined : [app],
    },
  ];
}

export const mixLock: Format = {
  id: "mix-lock",
  files: ["mix.lock"],
  locks: ["mix-exs"],
  limits: "It needs mix.exs beside it to tell direct from transitive, and has no edges for git dependencies.",
  parse(text) {
    const [percent, ...rest] = tokenizeElixir(text);
    const entries = is(percent, "%") ? elementsOf(rest, "{") : undefined;
    if (!entries) throw new InputError("not a Mix lockfile: expected one map, %{...}", { line: percent?.line ?? 1 });
    return { dependencies: entries.flatMap(readEntry) };
  },
};
