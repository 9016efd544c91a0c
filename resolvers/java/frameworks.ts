// A parent POM, a bill of materials or a Gradle plugin sets the version of a whole framework, which no dependency
// then states. Each is checked for its end of life once, at the line where it can be changed.
import type { Pin } from "../runtimes/contract.ts";
import { is, isGroup, splitAt, type Token, tokenLists } from "../syntax/tokens.ts";
import { blocksNamed, stringsIn } from "./gradle-project.ts";
import { statementsOf } from "./script-syntax.ts";
import { expressionAt, notationOf, type Values } from "./script-values.ts";
import { pinnedVersion } from "./versions.ts";

/** By their names on endoflife.date: the artifacts, and the ids of the plugins, that carry each one's version. */
export const FRAMEWORKS: Record<string, RegExp> = {
  "spring-boot": /^org\.springframework\.boot(:spring-boot-(starter-parent|parent|dependencies|gradle-plugin))?$/,
  "spring-framework": /^org\.springframework:spring-framework-bom$/,
  "quarkus-framework": /^io\.quarkus((\.platform)?:quarkus-(universe-)?bom)?$/,
  micronaut: /^io\.micronaut(\.platform)?:micronaut-(parent|bom|platform)$/,
  "apache-camel": /^org\.apache\.camel(\.springboot)?:camel-(spring-boot-)?(bom|dependencies)$/,
  "apache-struts": /^org\.apache\.struts:struts2-bom$/,
  "eclipse-jetty": /^org\.eclipse\.jetty:jetty-bom$/,
  grails: /^org\.(apache\.)?grails:grails-bom$/,
  log4j: /^org\.apache\.logging\.log4j:log4j-bom$/,
};

export function frameworkAt(name: string, constraint: string | null | undefined, line = 1): Pin[] {
  const product = Object.keys(FRAMEWORKS).find((each) => FRAMEWORKS[each]!.test(name));
  // Gradle's `2.5.+` stays within one cycle.
  const version = product && pinnedVersion(constraint?.replace(/(?<=\d\.\d+)\.\+$/, ""));
  return product && version ? [{ product, version, line }] : [];
}

/** In a Gradle script: `id "ID" version "1.0"`, whose version may stand in the settings, and any `"GROUP:ARTIFACT:1.0"`. */
export function frameworksInScript(tokens: Token[], values: Values, inSettings: Token[] = []): Pin[] {
  const pluginsOf = (script: Token[]) =>
    blocksNamed("plugins", script, /^$/)
      .flatMap(statementsOf)
      .flatMap((statement) => {
        const at = statement.findIndex((token) => is(token, "version"));
        const id = stringsIn(statement.slice(0, 2))[0]?.text;
        return id
          ? { id, version: at < 0 ? undefined : expressionAt(statement, at + 1, values).text, line: statement[0]!.line }
          : [];
      });
  const managed = pluginsOf(inSettings);
  const coordinates = tokenLists(tokens).flatMap((list) =>
    list.flatMap((token, at) => {
      const isNotation = token.kind === "string" && /^[\w.]+:[\w.-]+:/.test(token.text);
      const text = isGroup(token, "(")
        ? notationOf(splitAt(token.tokens), values)
        : isNotation && expressionAt(list, at, values).text;
      return text ? { text, line: token.line } : [];
    }),
  );
  return [
    ...pluginsOf(tokens).flatMap(({ id, version, line }) =>
      frameworkAt(id, version ?? managed.find((each) => each.id === id)?.version, line),
    ),
    ...coordinates.flatMap(({ text, line }) => {
      const [group, artifact, version] = text.split(":");
      return frameworkAt(`${group}:${artifact}`, version, line);
    }),
  ];
}
