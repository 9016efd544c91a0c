import { posix } from "node:path";
import type { Dependency, Format, ParseContext, ParsedFile } from "../contract.ts";
import { warningAt, type Warnings } from "../syntax/nearby.ts";
import { is, splitAt, type Token, tokenLists } from "../syntax/tokens.ts";
import { collectAll, type Script, scriptOf } from "./gradle-project.ts";
import { sourceAmong } from "./repositories.ts";
import { sbtRepositories } from "./sbt-repositories.ts";
import { statementsOf, tokenizeScript } from "./script-syntax.ts";
import { expressionAt, itemsOf, UNKNOWN, valueOf, type Values } from "./script-values.ts";
import { askedFor, isCoordinate } from "./versions.ts";

/** Read even where the folder cannot be listed, as in a git revision. */
const USUAL_HELPERS = ["Versions.scala", "Dependencies.scala", "Deps.scala"];
/** What sbt 1 builds with unless told otherwise. */
const DEFAULT_SCALA = "2.12";
const NOT_DECLARING = /^(dependencyOverrides|excludeDependencies|libraryDependencySchemes|mimaPreviousArtifacts)$/;
const SBT_PLUGIN = "addSbtPlugin";
const CONFIGURATION = /^(Test|IntegrationTest|Compile|Runtime|Provided|Optional)$/;

interface Module {
  /** Group, artifact, version and configuration. */
  parts: string[];
  isCross: boolean;
  /** What follows, such as `cross CrossVersion.full`. */
  trailer: string;
  alias?: string;
  line: number;
}

const isPercent = (token: Token | undefined) => ["%", "%%", "%%%"].some((mark) => is(token, mark));
const wordsOf = (tokens: Token[]) =>
  tokens
    .flatMap((token) => (token.kind === "group" ? token.tokens.slice(0, 4) : [token]))
    .map(({ text }) => text)
    .join(" ");

const listsOf = (scripts: Script[]) => scripts.flatMap(({ tokens }) => tokenLists(tokens));

/** The known values of each `name := value`, in order. */
function setting(name: string, scripts: Script[], values: Values): string[] {
  return listsOf(scripts)
    .flatMap((list) =>
      list.flatMap((token, index) => {
        const assign = is(token, name) ? list.slice(index, index + 4).findIndex((each) => is(each, ":=")) : -1;
        if (assign < 0) return [];
        const items = itemsOf(list.slice(index + assign + 1, index + assign + 3));
        return (
          items?.map((item) => valueOf(item, values)) ?? expressionAt(list, index + assign + 1, values).text.split("\n")
        );
      }),
    )
    .filter((value) => !value.includes(UNKNOWN));
}

/** The artifacts in `Seq("a", "b").map("group" %% _ % version)`, given the place of the mapping function. */
function mappedItems(tokens: Token[], at: number, values: Values) {
  if (!is(tokens[at - 1], "map")) return undefined;
  const end = is(tokens[at - 2], ".") ? at - 2 : at - 1;
  return itemsOf(tokens.slice(Math.max(end - 2, 0), end))?.map((item) => valueOf(item, values));
}

/** The operands of `% a % b` from `start` on. A bare configuration such as `Test` stands for itself. */
function operandsAt(tokens: Token[], start: number, values: Values) {
  const operands: string[] = [];
  let end = start;
  while (isPercent(tokens[end])) {
    const written = tokens[end + 1]?.text ?? "";
    const operand = expressionAt(tokens, end + 1, values);
    operands.push(CONFIGURATION.test(written) ? written : operand.text);
    end = operand.end;
  }
  return { operands, end };
}

/** What the code around a bracket adds to each module inside it. */
interface Around {
  operands: string[];
  trailer: string;
  /** What `_` stands for. */
  items?: string[];
  /** The `val` that holds the module. */
  alias?: string;
}

/** Reads `( ) % Test`, `( ).map(_ % "1.0")`, `( ).cross(...)` and `compilerPlugin( )`. */
function aroundGroup(run: Token[], at: number, values: Values, outer: Around): Around {
  const after = run.slice(at + 1, at + 4);
  const mapper = after[after.findIndex((token) => is(token, "map")) + 1];
  const mapping =
    after.slice(0, 2).some((token) => is(token, "map")) && mapper?.kind === "group" ? mapper.tokens : undefined;
  const { operands } = mapping
    ? operandsAt(mapping.slice(0, 20), 1, values)
    : operandsAt(run.slice(at + 1, at + 20), 0, values);
  const plugin = /(ompiler|^addSbt)Plugin$/.test(run[at - 1]?.text ?? "") ? ["plugin"] : [];
  return {
    operands: [...operands, ...plugin, ...outer.operands].slice(0, 2),
    trailer: `${is(run[at - 1], SBT_PLUGIN) ? SBT_PLUGIN : ""} ${wordsOf(after)} ${outer.trailer}`.slice(0, 300),
    items: mappedItems(run, at, values),
    alias: outer.alias,
  };
}

function* modulesIn(tokens: Token[], values: Values, outer: Around = { operands: [], trailer: "" }): Generator<Module> {
  for (const run of splitAt(tokens).flatMap(statementsOf)) {
    if (run.slice(0, 5).some(({ text }) => NOT_DECLARING.test(text))) continue;
    const declaration = run.slice(0, 3).findIndex((token) => is(token, "val"));
    const alias = declaration < 0 ? outer.alias : run[declaration + 1]?.text;
    for (let at = 0; at < run.length;) {
      const token = run[at]!;
      const first = token.kind === "string" || token.kind === "word" ? expressionAt(run, at, values) : undefined;
      if (first && isPercent(run[first.end])) {
        const { operands, end } = operandsAt(run, first.end, values);
        const [artifact = "", ...rest] = operands;
        const isModule = rest.length > 0 || (first.text !== UNKNOWN && !CONFIGURATION.test(artifact));
        const artifacts = (is(run[first.end + 1], "_") && outer.items) || [artifact];
        for (const each of isModule ? artifacts : []) {
          yield {
            parts: [first.text, each, ...rest.slice(0, 2), ...outer.operands],
            isCross: !is(run[first.end], "%"),
            trailer: `${wordsOf(run.slice(end, end + 5))} ${outer.trailer}`,
            alias,
            line: token.line,
          };
        }
        at = end;
        continue;
      }
      for (const end = Math.min(first?.end ?? at + 1, run.length); at < end; at++) {
        const group = run[at]!;
        if (group.kind !== "group" || /^exclude/.test(run[at - 1]?.text ?? "")) continue;
        yield* modulesIn(group.tokens, values, aroundGroup(run, at, values, { ...outer, alias }));
      }
    }
  }
}

/** The names in `name % Test`. */
function usedInTests(scripts: Script[]) {
  const isUse = (list: Token[], at: number) =>
    list[at]!.kind === "word" && is(list[at + 1], "%") && isDev(list[at + 2]?.text);
  return new Set(listsOf(scripts).flatMap((list) => list.filter((_, at) => isUse(list, at)).map(({ text }) => text)));
}

function suffixOf({ isCross, trailer }: Module, scala: string) {
  const cross = /CrossVersion \. (\w+)/.exec(trailer)?.[1];
  const binary = scala.startsWith("3") ? "3" : scala.split(".").slice(0, 2).join(".");
  if (cross === "full" || cross === "patch") return `_${scala}`;
  if (cross === "for3Use2_13" && binary === "3") return "_2.13";
  if (cross === "for2_13Use3" && binary === "2.13") return "_3";
  return isCross || cross === "binary" ? `_${binary}` : "";
}

/** A plugin is published for the Scala and the sbt that load it. */
function pluginSuffix(context: ParseContext) {
  const properties = context.read("build.properties") ?? context.read("project/build.properties") ?? "";
  const major = /^\s*sbt\.version\s*[=:]\s*(\d+)/m.exec(properties)?.[1];
  return major === "0" ? "_2.10_0.13" : major === "2" ? "_sbt2_3" : "_2.12_1.0";
}

const isDev = (configuration = "compile") =>
  configuration.split(/[,;]/).every((name) => /^(test|it|IntegrationTest|plugin)\b/i.test(name.trim()));

/** sbt compiles all of project/*.scala, and every other .sbt file beside build.sbt, into the one build. */
function helpersIn(folder: string, context: ParseContext): Script[] {
  const sources = new Set([...USUAL_HELPERS, ...context.namesBeside(`${folder}/project`).toSorted()]);
  const paths = [
    ...[...sources].flatMap((name) => (name.endsWith(".scala") ? `project/${name}` : [])),
    ...context.namesBeside(folder).filter((name) => name.endsWith(".sbt") && !/^(build|plugins?)\.sbt$/i.test(name)),
  ].map((path) => posix.join(folder, path));
  return paths.flatMap((path) => {
    const text = context.read(path);
    return text ? scriptOf({ path, text }) : [];
  });
}

function parse(text: string, context: ParseContext, isPlugins = false): ParsedFile {
  const own: Script = { tokens: tokenizeScript("build.sbt", text) };
  const above = context
    .readUpward("build.sbt")
    .filter(({ path }) => path.startsWith("../"))
    .map(scriptOf);
  const helpers = [".", ...above.map(({ file }) => posix.dirname(file!))].flatMap((folder) =>
    helpersIn(folder, context),
  );
  const scripts = [own, ...above, ...helpers];
  const values: Values = new Map();
  collectAll(scripts.toReversed(), values);
  // A build that lists its versions and picks none leaves the choice to a plugin, and those take the last.
  const cross = setting("crossScalaVersions", scripts, values);
  const scala =
    setting("scalaVersion", scripts, values)[0] ?? (/\bscalaVersion *:=/.test(text) ? cross[0] : cross.at(-1));
  if (scala) values.set("scalaVersion", scala);
  const sourceOf = sourceAmong(sbtRepositories(scripts, values, context), setting("organization", scripts, values)[0]);

  const isMetaBuild = isPlugins || (above.length > 0 && /(^|\/)project\/build\.sbt$/.test(context.path));
  // `cats.revision` is the version of the module that `val cats` holds.
  for (const { tokens } of scripts)
    for (const { alias, parts } of modulesIn(tokens, values))
      if (alias && parts[2]) values.set(`${alias}.revision`, parts[2]);
  const testOnly = usedInTests(scripts);
  const dependencies: Dependency[] = [];
  const warnings: Warnings = [];
  const ownHelpers = helpers.filter((helper) => !isPlugins && !helper.file!.startsWith("../"));
  for (const { file, tokens } of [own, ...ownHelpers]) {
    for (const module of modulesIn(tokens, values)) {
      const { parts, line } = module;
      const [group, artifact, version = UNKNOWN, configuration] = parts;
      const warn = (message: string) => warnings.push(warningAt(message, line, file));
      const isPlugin = module.trailer.includes(SBT_PLUGIN);
      const suffix = isPlugin ? pluginSuffix(context) : suffixOf(module, (!isMetaBuild && scala) || DEFAULT_SCALA);
      const name = `${group}:${artifact}${suffix}`;
      if (!isCoordinate(name)) {
        warn("the build computes this dependency, so it was not read");
        continue;
      }
      if (version.includes(UNKNOWN)) warn(`the build computes the version of ${name}`);
      if (module.isCross && !scala && !isPlugin && !isMetaBuild)
        warn(`no scalaVersion could be read, so ${name} has sbt's default suffix`);
      const dev = isMetaBuild || isDev(configuration) || (!configuration && testOnly.has(module.alias ?? ""));
      dependencies.push({ name, ...askedFor(version), source: sourceOf(name), dev, line, file });
    }
  }
  return { dependencies, warnings, includes: ownHelpers.map(({ file }) => file!) };
}

export const sbt: Format = {
  id: "sbt",
  files: ["build.sbt"],
  mayBeEmpty: true,
  limits:
    "Read, never run, together with project/*.scala and the other .sbt files beside it. `%%` and `%%%` get the suffix of the first scalaVersion.",
  parse,
};

export const sbtPlugins: Format = {
  id: "sbt-plugins",
  files: ["project/plugins.sbt", "project/*.sbt"],
  mayBeEmpty: true,
  limits: "A plugin's name gets the suffix under which Maven Central has it, by the sbt of build.properties.",
  parse: (text, context) => parse(text, context, true),
};

/** Before build.sbt was the rule, project/Build.scala was the whole build. */
export const sbtSource: Format = {
  id: "sbt-source",
  files: ["project/*.scala"],
  recognises: (text) => /\bimport +sbt\b/.test(text),
  limits: "Read by itself only where there is no build.sbt.",
  parse,
};
