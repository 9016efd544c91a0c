// What a Gradle build script inherits from the files around it.
import { posix } from "node:path";
import type { ParseContext } from "../contract.ts";
import { inFile, nearestFirst, readIfInside, type Warnings } from "../syntax/nearby.ts";
import { is, isGroup, type Token, tokenLists } from "../syntax/tokens.ts";
import { statementsOf, tokenizeScript } from "./script-syntax.ts";
import { collectValues, type Values } from "./script-values.ts";

export interface Script {
  /** From the parsed file's folder. Absent for the parsed file itself. */
  file?: string;
  tokens: Token[];
}

/** A parser cannot list a folder, so these are the names that builds commonly choose. */
const CONSTANTS = ["Versions", "Dependencies", "Deps", "Libs"].flatMap((name) =>
  ["kotlin", "java"].map((language) => `buildSrc/src/main/${language}/${name}.kt`),
);
const MAX_APPLIED = 50;

export const scriptOf = ({ path, text }: { path: string; text: string }): Script => ({
  file: path,
  tokens: inFile(path, () => tokenizeScript(path, text)),
});

/** The contents of each `name { }`, outside the blocks that `skipped` matches. */
export function blocksNamed(name: string, tokens: Token[], skipped: RegExp): Token[][] {
  return tokens.flatMap((token, index) => {
    const opener = tokens[index - 1];
    if (token.kind !== "group" || (opener?.kind === "word" && skipped.test(opener.text))) return [];
    return token.text === "{" && is(opener, name) ? [token.tokens] : blocksNamed(name, token.tokens, skipped);
  });
}

/** The strings in a run of tokens, at any depth. */
export const stringsIn = (tokens: Token[]) =>
  tokenLists(tokens).flatMap((list) => list.filter(({ kind }) => kind === "string"));

/** The local scripts that one names with `apply from:`. */
function appliedBy({ file = ".", tokens }: Script, top: string): string[] {
  return tokenLists(tokens)
    .flatMap(statementsOf)
    .filter(([first, second]) => is(first, "apply") && is(isGroup(second, "(") ? second.tokens[0] : second, "from"))
    .flatMap((statement) => {
      const link = stringsIn(statement)[0]?.text ?? "";
      const fromTop = /^\$\{?[\w.]*root/.test(link) || statement.some((token) => is(token, "rootProject"));
      const path = link.replace(/^\$\{?[\w.]*(Dir|dir)\}?\//, "");
      return !path || /[$:]/.test(path) ? [] : [posix.join(fromTop ? top : posix.dirname(file), path)];
    });
}

export const propertiesIn = (text: string) =>
  [...text.matchAll(/^[ \t]*([\w.-]+)[ \t]*[=:](.*)$/gm)].map(([, name, value]) => [name!, value!.trim()] as const);

/** `own` is the parsed script; without it, the one in the parsed file's folder is read. */
export function gradleProject(context: ParseContext, own?: Token[]) {
  const upward = (name: string) => nearestFirst(context, [`${name}.kts`, name]).toReversed();
  const settingsFile = upward("settings.gradle").at(-1);
  const top = settingsFile ? posix.dirname(settingsFile.path) : undefined;
  const isInBuild = ({ path }: { path: string }) =>
    !settingsFile || path.split("../").length <= settingsFile.path.split("../").length;
  const settings = settingsFile && scriptOf(settingsFile);

  const values: Values = new Map();
  for (const { text } of context.readUpward("gradle.properties").filter(isInBuild).toReversed()) {
    for (const [name, value] of propertiesIn(text)) values.set(name, value);
  }
  const constants = CONSTANTS.flatMap((name) => context.readUpward(name).slice(0, 1)).map(scriptOf);
  const builds = upward("build.gradle").filter((file) => isInBuild(file) && (!own || file.path.startsWith("../")));
  const inherited = [...(settings ? [settings] : []), ...builds.map(scriptOf)];

  const seen = new Set<string>();
  const warnings: Warnings = [];
  function withApplied(script: Script): Script[] {
    const applied = appliedBy(script, top ?? posix.dirname(builds[0]?.path ?? ".")).flatMap((path) => {
      const text =
        seen.has(path) || seen.add(path).size > MAX_APPLIED ? undefined : readIfInside(context, path, warnings);
      return text ? withApplied(scriptOf({ path, text })) : [];
    });
    return [...applied, script];
  }
  const ownScripts = own ? withApplied({ tokens: own }) : [];
  const scripts = [...constants, ...inherited.flatMap(withApplied), ...ownScripts];
  return { settings, values, ownScripts, scripts, warnings };
}

/** Two passes, because a constant may be built from one that is declared after it. */
export function collectAll(scripts: Script[], values: Values): void {
  for (const { tokens } of [...scripts, ...scripts]) collectValues(tokens, values);
}
