// The repositories that sbt would ask.
import { posix } from "node:path";
import type { ParseContext } from "../contract.ts";
import { fileNamedBy, type Setting, settingsAt } from "../registry-settings/read.ts";
import { is, splitAt, type Token, tokenLists } from "../syntax/tokens.ts";
import { type Script, scriptOf } from "./gradle-project.ts";
import { CENTRAL } from "./other-hosts.ts";
import type { Repository } from "./repositories.ts";
import { statementsOf } from "./script-syntax.ts";
import { expressionAt, UNKNOWN, type Values } from "./script-values.ts";

/** Each `"name" at ADDRESS`, but for the place that the build publishes to. */
function resolversIn(tokens: Token[], values: Values): Repository[] {
  return statementsOf(tokens)
    .flatMap((statement) => splitAt(statement))
    .filter((setting) => !setting.some((token) => is(token, "publishTo")))
    .flatMap((setting) =>
      setting.flatMap((token, index): Repository[] => {
        if (token.kind === "group") return resolversIn(token.tokens, values);
        if (!is(token, "at") || setting[index - 1]?.kind !== "string") return [];
        const { text } = expressionAt(setting, index + 1, values);
        return [
          { url: text.includes(UNKNOWN) && !text.startsWith("file:") ? "a repository that the build computes" : text },
        ];
      }),
    );
}

/** A list that takes Central's place: `name: ADDRESS` on each line, or Coursier's `ADDRESS|central`. */
const listedIn = ({ text }: Setting): Repository[] =>
  text.split(/[\n|]/).flatMap((line) => {
    if (/^\s*#|\bbootOnly\b/.test(line)) return [];
    const url = /^\s*(maven-)?central\s*$/.test(line) ? CENTRAL : /\b\w+:\/\/[^\s,]+/.exec(line)?.[0];
    return url ? { url } : [];
  });

function defaultRepositories(context: ParseContext): Repository[] {
  for (const option of settingsAt(context, "sbtOptions")) {
    const path = /^[^#\n]*-Dsbt\.repository\.config=["']?([^\s"']+)/m.exec(option.text)?.[1];
    const file = path && fileNamedBy(option, path, context, posix.dirname(option.path));
    if (path) return file ? listedIn(file) : [{ url: `the list in ${posix.basename(path)}` }];
  }
  const [list] = settingsAt(context, "sbt");
  return list ? listedIn(list) : [{ url: CENTRAL }];
}

export function sbtRepositories(scripts: Script[], values: Values, context: ParseContext): Repository[] {
  const all = [...scripts, ...settingsAt(context, "sbtGlobal").map(scriptOf)];
  const lists = all.flatMap(({ tokens }) => tokenLists(tokens));
  const replacesDefaults = lists.some((list) =>
    list.some(
      (token, index) => is(token, "externalResolvers") && is(list[index + 1], ":=") && is(list[index + 2], "Seq"),
    ),
  );
  return [
    ...(replacesDefaults ? [] : defaultRepositories(context)),
    ...all.flatMap(({ tokens }) => resolversIn(tokens, values)),
  ];
}
