// The source of each name, from the `repositories` blocks of a Gradle build and of the user's init scripts.
import type { ParseContext } from "../contract.ts";
import { settingsAt } from "../registry-settings/read.ts";
import { is, isGroup, type Token, tokenLists } from "../syntax/tokens.ts";
import { blocksNamed, collectAll, gradleProject, propertiesIn, type Script, scriptOf } from "./gradle-project.ts";
import { CENTRAL } from "./other-hosts.ts";
import { isPublic, type Repository, sourceAmong } from "./repositories.ts";
import { statementsOf } from "./script-syntax.ts";
import { expressionAt, UNKNOWN, type Values } from "./script-values.ts";

const ADDRESS = /^(https?|s3|gcs|sftp|artifactregistry):\/\//;
const WELL_KNOWN = /^(mavenCentral|google|jcenter|gradlePluginPortal)$/;
/** These hold no dependency of the project. */
const OTHER_USES = /^(publishing|uploadArchives|pluginManagement|buildscript|initscript)$/;
/** A path, or the name of something that gives one, such as `$rootDir/libs` or `layout.buildDirectory`. */
const FOLDER = /^(file:|\.\.?\/)|^(file|File)$|^(\$\{?[\w.]*?)?\w*(Dir|Directory|HOME)\b/;
/** Each choice doubles the work of a match. */
const MAX_CHOICES = 4;
const MAX_LENGTH = 200;

/** A glob that matches at least what the expression does. The expression itself is not run, as it could take for ever. */
function globOf(expression: string) {
  const plain = expression.replace(/^\^|\$$|(?<=\()\?:/g, "").replaceAll(")?", "|)");
  if (plain.length > MAX_LENGTH || plain.split("(").length > MAX_CHOICES + 1) return "*";
  const glob = `(${plain})`
    .replace(/\([^()]*\)(?:[*+]|\{[\d,]*\})/g, ".*")
    .replace(/(?:\[[^\]]*\]|\\.|[^()|])(?:[*+?]|\{[\d,]*\})*/g, (part) =>
      part === "." ? "?" : /^(\\[.-]|[\w-])$/.test(part) ? part.at(-1)! : "*",
    );
  return glob.replaceAll("(", "{").replaceAll(")", "}").replaceAll("|", ",").replace(/\*+/g, "*");
}

/** The groups that a content filter names, as globs. One that the build computes could be any. */
function groupsIn(tokens: Token[], verb: "include" | "exclude", values: Values): string[] {
  return tokenLists(tokens).flatMap((list) =>
    list.flatMap((token, index) => {
      const [, what, how] = new RegExp(`^${verb}(Group|Module|Version)(AndSubgroups|ByRegex)?$`).exec(token.text) ?? [];
      if (!what || (verb === "exclude" && what !== "Group")) return [];
      const next = list[index + 1];
      const rest = isGroup(next, "(") ? next.tokens : list.slice(index + 1);
      const isSlashy = rest[0]?.kind === "literal";
      const group = isSlashy ? rest[0]!.text.replace(/^\$?\/|\/\$?$/g, "") : expressionAt(rest, 0, values).text;
      if (group === UNKNOWN) return "*";
      if (how === "ByRegex") return globOf(group);
      const known = group.replace(/[^\w.-]+/g, "*");
      return how ? [known, `${known}.*`] : known;
    }),
  );
}

function repositoriesIn(statement: Token[], values: Values): Repository[] {
  const kind = statement[0]!.text;
  const filters = () => ({
    groups: groupsIn(statement, "include", values),
    excluded: groupsIn(statement, "exclude", values),
  });
  if (WELL_KNOWN.test(kind)) return [{ url: CENTRAL, ...filters() }];
  if (!/^(maven|ivy|exclusiveContent)$/.test(kind)) {
    return statement.flatMap((token) =>
      isGroup(token, "{") ? statementsOf(token.tokens).flatMap((each) => repositoriesIn(each, values)) : [],
    );
  }
  const lists = tokenLists(statement);
  const tokens = lists.flat();
  if (tokens.some(({ text }) => WELL_KNOWN.test(text) || text === "mavenLocal")) return [];
  const texts = lists.flatMap((list) =>
    list.map((token, index) =>
      is(list[index - 1], "+")
        ? token.text
        : token.kind === "string" || (token.kind === "word" && !is(list[index - 1], "."))
          ? expressionAt(list, index, values).text
          : token.text,
    ),
  );
  const url = texts.find((text) => ADDRESS.test(text));
  // Without an address, a path to a folder of the build is told from a value that only the builder has.
  const words = [...texts, ...tokens.map(({ text }) => text)];
  if (!url && !words.includes("credentials") && words.some((text) => FOLDER.test(text.slice(0, MAX_LENGTH)))) return [];
  return [{ url: url && !url.includes(UNKNOWN) ? url : "a repository that the build computes", ...filters() }];
}

/** Of the user's properties only addresses are taken: the others hold passwords, and a scanned build could name one. */
const userAddresses = (context: ParseContext) =>
  settingsAt(context, "gradleProperties")
    .toReversed()
    .flatMap(({ level, path, text }) =>
      propertiesIn(level === "user" ? text : `${path.replace(/^\w+?_PROJECT_/, "")}=${text}`),
    )
    .map(([name, value]) => [name, value.replaceAll("\\:", ":")] as const)
    .filter(([, value]) => ADDRESS.test(value) && !/[@?]/.test(value));

export function gradleSources(context: ParseContext) {
  const { scripts, values } = gradleProject(context);
  const initScripts = settingsAt(context, "gradleInit").map(scriptOf);
  for (const [name, address] of userAddresses(context)) values.set(name, address);
  const declaredIn = (all: Script[], known: Values) => {
    collectAll(all, known);
    return all
      .flatMap(({ tokens }) => blocksNamed("repositories", tokens, OTHER_USES))
      .flatMap(statementsOf)
      .flatMap((statement) => repositoriesIn(statement, known));
  };
  const first = declaredIn(initScripts, new Map(values));
  const own = declaredIn(scripts, values);
  // An init script's repository is asked before the build's own, which is how companies put their proxy in front.
  const isProxied = first.some((each) => !each.groups?.length && !isPublic(each));
  const repositories = [...first, ...own.filter((each) => !isProxied || !isPublic(each))];
  return sourceAmong(repositories, values.get("group") ?? values.get("GROUP"));
}
