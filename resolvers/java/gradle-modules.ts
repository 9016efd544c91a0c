// A Gradle build's own modules: the names under which they are published, and which of them a script depends on.
import { posix } from "node:path";
import type { Link, ParseContext } from "../contract.ts";
import { is, type Token, tokenLists } from "../syntax/tokens.ts";
import { type Script, stringsIn } from "./gradle-project.ts";
import { statementsOf } from "./script-syntax.ts";
import type { Values } from "./script-values.ts";

const CONVENTIONS = ["build-logic", "buildSrc"].flatMap((top) => [`${top}/src/main/kotlin`, `${top}/src/main/groovy`]);
/** Kotlin Multiplatform publishes a module once for each target. */
const TARGETS = ["", "-jvm", "-android", "-js"];

/** Many builds set their group in a convention plugin. Only the root looks, so that the work is done once. */
function conventionGroup(context: ParseContext) {
  const scripts = CONVENTIONS.flatMap((folder) => context.namesBeside(folder).map((name) => `${folder}/${name}`));
  const texts = scripts.filter((path) => /\.gradle(\.kts)?$/.test(path)).map((path) => context.read(path) ?? "");
  return texts.map((text) => /^group *= *["']([\w.-]+)["']/m.exec(text)?.[1]).find(Boolean);
}

/** The projects and included builds that the settings name, under the build's own group. */
export function ownModules(settings: Script | undefined, values: Values, context: ParseContext): Set<string> {
  if (!settings) return new Set();
  const isRoot = !settings.file?.startsWith("../");
  const group = values.get("group") ?? values.get("GROUP") ?? (isRoot ? conventionGroup(context) : undefined);
  const names = tokenLists(settings.tokens)
    .flatMap(statementsOf)
    .flatMap((statement) => {
      if (is(statement[0], "include") || is(statement[0], "includeBuild")) return stringsIn(statement);
      return is(statement.at(-3), "name") && is(statement.at(-2), "=") ? stringsIn(statement.slice(-1)) : [];
    })
    .map(({ text }) => text.split(/[:/]/).at(-1));
  return new Set(group ? names.flatMap((name) => TARGETS.map((target) => `${group}:${name}${target}`)) : []);
}

/** `project(":a:b")` and `projects.a.b` are, by default, in the folder a/b below the settings. */
export function linksIn(statement: Token[], settings: Script | undefined, dev: boolean): Link[] {
  const tokens = tokenLists(statement).flat();
  const start = tokens.findIndex((token) => is(token, "projects"));
  const accessor = start < 0 ? [] : tokens.slice(start + 1).filter(({ kind }) => kind === "word");
  const path = accessor.length
    ? accessor.map(({ text }) => text.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)).join("/")
    : tokens.some((token) => is(token, "project")) && stringsIn(statement)[0]?.text.replaceAll(":", "/");
  return path ? [{ folder: posix.join(posix.dirname(settings?.file ?? "."), path), dev }] : [];
}
