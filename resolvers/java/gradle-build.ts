import type { Dependency, Format, Link, ParseContext } from "../contract.ts";
import type { PinningFile } from "../runtimes/contract.ts";
import { readSpecifier } from "../javascript/specifier.ts";
import { inFile, warningAt } from "../syntax/nearby.ts";
import { is, isGroup, splitAt, type Token } from "../syntax/tokens.ts";
import { frameworksInScript } from "./frameworks.ts";
import { isDevConfiguration } from "./gradle-lock.ts";
import { blocksNamed, collectAll, gradleProject } from "./gradle-project.ts";
import { linksIn, ownModules } from "./gradle-modules.ts";
import { statementsOf, tokenizeScript } from "./script-syntax.ts";
import { itemsOf, nameAt, notationOf, pairOf, UNKNOWN, valueOf, type Values } from "./script-values.ts";
import { accessorOf, type Catalog, readCatalog } from "./version-catalog.ts";
import { askedFor, isCoordinate } from "./versions.ts";

/** Blocks whose `dependencies` add none: they constrain versions, filter a jar or write a POM. */
const NOT_DECLARING =
  /^(dependencyManagement|constraints|components|modules|shadowJar|pom|publishing|attributesSchema|artifactTypes|registerTransform|intellijPlatform)$/;
const NOT_A_CONFIGURATION =
  /^(def|val|var|final|String|ext|println|print|assert|throw|return|exclude|include|apply|configurations|logger)$/;
const CONTROL = /^(if|else|for|while|when|switch|try|catch|finally)$/;
const WRAPPER = /^(platform|enforcedPlatform|testFixtures|variantOf|create)$/;
const LOCAL =
  /^(project|projects|rootProject|files|fileTree|sourceSets|configurations|tasks|gradleApi|gradleTestKit|gradleKotlinDsl|localGroovy)$/;

/** The names that the Compose Multiplatform plugin gives its libraries. The plugin chooses their versions. */
const COMPOSE = new Map([
  ...["runtime", "foundation", "ui", "animation", "material", "material3"].map(
    (name) => [name, `${name}:${name}`] as const,
  ),
  ["uiTest", "ui:ui-test"],
  ["uiTooling", "ui:ui-tooling"],
  ["preview", "ui:ui-tooling-preview"],
  ["materialIconsExtended", "material:material-icons-extended"],
  ["components.resources", "components:components-resources"],
  ["components.uiToolingPreview", "components:components-ui-tooling-preview"],
  ["desktop.currentOs", "desktop:desktop"],
  ["html.core", "html:html-core"],
]);

interface Scope {
  values: Values;
  catalogs: (name: string) => Catalog | undefined;
}

/** Undefined stands for a dependency that the script computes. */
type Found = (Dependency | undefined)[];

function fromNotation(notation: string): Dependency | undefined {
  const [group, artifact = "", version] = notation
    .replace(/@\w+$/, "")
    .split(":")
    .map((part) => part.trim());
  const name = `${group}:${artifact}`;
  if (!isCoordinate(name)) return undefined;
  return { name, ...askedFor(version), ...(version?.includes(UNKNOWN) && { constraint: UNKNOWN }) };
}

/** Kotlin's `npm("name", "range")`. */
function fromNpm(items: Token[][], values: Values): Dependency | undefined {
  const [name = UNKNOWN, range = UNKNOWN] = items.map((item) => valueOf(pairOf(item)?.[1] ?? item, values));
  const found = name.includes(UNKNOWN) ? undefined : readSpecifier(name, range);
  return found && { ...found, constraint: range, ecosystem: "javascript" };
}

function fromArgument(tokens: Token[], scope: Scope): Found {
  const first = tokens[0]!;
  const items = isGroup(first, "(") ? splitAt(first.tokens) : itemsOf(tokens);
  if (items) return fromArguments(items, scope);
  if (first.kind === "word") {
    const { name, end } = nameAt(tokens, 0);
    const call = tokens[end];
    const inner = isGroup(call, "(") ? splitAt(call.tokens) : undefined;
    const last = name.slice(name.lastIndexOf(".") + 1);
    if (inner && WRAPPER.test(last)) return fromArguments(inner, scope);
    if (inner?.[0] && /^(kotlin|embeddedKotlin)$/.test(name)) {
      const [module, version = ""] = inner.map((each) => valueOf(pairOf(each)?.[1] ?? each, scope.values));
      return [fromNotation(`org.jetbrains.kotlin:kotlin-${module}:${version}`)];
    }
    if (inner?.[0] && /^(npm|devNpm|optionalNpm|peerNpm)$/.test(name)) return [fromNpm(inner, scope.values)];
    const [catalog = "", ...path] = name.split(".");
    const listed = path.length ? scope.catalogs(catalog)?.libraries.get(path.join(".")) : undefined;
    if (listed) return listed;
    if (catalog === "compose" && COMPOSE.has(path.join(".")))
      return [fromNotation(`org.jetbrains.compose.${COMPOSE.get(path.join("."))}`)];
    const isProperty =
      /^(project|rootProject)$/.test(first.text) &&
      is(tokens[1], ".") &&
      !LOCAL.test(catalog) &&
      !isGroup(tokens[3], "(");
    if (LOCAL.test(first.text) && !isProperty && !scope.values.has(name)) return [];
  }
  const withoutClosure = tokens.length > 1 && isGroup(tokens.at(-1), "{") ? tokens.slice(0, -1) : tokens;
  const notations = valueOf(withoutClosure, scope.values).split("\n");
  // A notation without a group is a jar in a flat folder.
  return notations.filter((notation) => !notation.startsWith(":")).map(fromNotation);
}

function fromArguments(items: Token[][], scope: Scope): Found {
  const notation = notationOf(items, scope.values);
  if (notation) return [fromNotation(notation)];
  // A name without a group is a jar in a flat folder.
  const positional = items.filter((item) => !pairOf(item) && !isGroup(item[0], "{"));
  const texts = positional.map((item) => valueOf(item, scope.values));
  // Kotlin also takes the group, the name and the version as three arguments.
  if (texts.length > 1 && isCoordinate(`${texts[0]}:${texts[1]}`)) return [fromNotation(texts.join(":"))];
  return positional.flatMap((item) => fromArgument(item, scope));
}

/** The version in `{ version { strictly("1.0") } }`. */
function richVersion(statement: Token[], values: Values) {
  const rules = blocksNamed("version", statement, NOT_DECLARING).flatMap(statementsOf);
  const rule = rules.find(([word]) => is(word, "strictly")) ?? rules.find(([word]) => is(word, "require"));
  return rule && askedFor(valueOf(rule.slice(1), values));
}

function* declarationsIn(block: Token[], scope: Scope): Generator<{ found: Found; dev: boolean; statement: Token[] }> {
  for (const statement of statementsOf(block)) {
    const [head, next] = [statement[0]!, statement[1]];
    if (!next || is(head, "@") || NOT_DECLARING.test(head.text) || NOT_A_CONFIGURATION.test(head.text)) continue;
    if (CONTROL.test(head.text) || next.kind === "symbol" || head.kind === "group" || isGroup(next, "{")) {
      for (const token of statement)
        if (isGroup(token, "{")) yield* declarationsIn(withoutParameters(token.tokens), scope);
      // `if (condition) api "a:b:1"` has no braces.
      if (is(head, "if") && statement[2]?.kind === "word" && !is(statement[2], "if"))
        yield* declarationsIn(statement.slice(2), scope);
      continue;
    }
    const items = isGroup(next, "(") ? splitAt(next.tokens) : splitAt(statement.slice(1));
    const configuration = is(head, "add") ? valueOf(items.shift() ?? [], scope.values) : head.text;
    const version = richVersion(statement, scope.values);
    const found = fromArguments(items, scope).map((each) => each && { ...each, ...version });
    yield { found, dev: isDevConfiguration(configuration), statement };
  }
}

const withoutParameters = (closure: Token[]) =>
  closure.slice(closure.slice(0, 8).findIndex((token) => is(token, "->")) + 1);

/** The `dependencies` blocks, each with whether it belongs to a test source set, as in `commonTest.dependencies { }`. */
function* dependencyBlocks(tokens: Token[], inTests = false): Generator<{ block: Token[]; inTests: boolean }> {
  for (const statement of statementsOf(tokens)) {
    if (NOT_DECLARING.test(statement[0]!.text)) continue;
    const label = statement.slice(0, 6).flatMap((token) => (isGroup(token, "(") ? token.tokens.slice(0, 1) : [token]));
    const isTest = inTests || label.some(({ text }) => /^(test|testing|buildscript)$|[a-z]Test$/.test(text));
    if (is(statement[0], "dependencies") && is(statement[2], "add")) yield { block: statement.slice(2), inTests };
    for (const [index, token] of statement.entries()) {
      if (token.kind !== "group") continue;
      if (token.text === "{" && is(statement[index - 1], "dependencies"))
        yield { block: token.tokens, inTests: isTest };
      else if (!label.some(({ text }) => /shadowJar/i.test(text))) yield* dependencyBlocks(token.tokens, isTest);
    }
  }
}

function catalogsOf(context: ParseContext): Scope["catalogs"] {
  const known = new Map<string, Catalog | undefined>();
  return (name) => {
    if (!known.has(name)) {
      const [file] = /^\w{1,50}$/.test(name) ? context.readUpward(`gradle/${name}.versions.toml`) : [];
      known.set(name, file && inFile(file.path, () => readCatalog(file.text)));
    }
    return known.get(name);
  };
}

function parse(text: string, context: ParseContext): PinningFile {
  const { settings, values, scripts, ownScripts, warnings } = gradleProject(
    context,
    tokenizeScript(context.path, text),
  );
  const scope = { values, catalogs: catalogsOf(context) };
  for (const [alias, version] of scope.catalogs("libs")?.versions ?? []) {
    if (version) values.set(`libs.versions.${accessorOf(alias)}`, version);
  }
  collectAll(scripts, values);
  const local = ownModules(settings, values, context);
  const links: Link[] = [];
  const dependencies: Dependency[] = [];

  for (const { file, tokens } of ownScripts) {
    const warn = (message: string, line: number) => warnings.push(warningAt(message, line, file));
    for (const { block, inTests } of dependencyBlocks(tokens)) {
      for (const { found, dev, statement } of declarationsIn(block, scope)) {
        const { line } = statement[0]!;
        if (!found.length) links.push(...linksIn(statement, settings, dev || inTests));
        if (found.includes(undefined)) warn("the script computes this dependency, so it was not read", line);
        for (const { constraint, ...dependency } of found.filter((each) => each !== undefined)) {
          if (local.has(dependency.name)) continue;
          if (constraint === UNKNOWN) warn(`the script computes the version of ${dependency.name}`, line);
          const asked = constraint && constraint !== UNKNOWN ? { constraint } : {};
          dependencies.push({ ...dependency, ...asked, dev: dev || inTests, line, ...(file && { file }) });
        }
      }
    }
  }
  const runtimes = frameworksInScript(ownScripts.at(-1)!.tokens, values, settings?.tokens);
  // The build's root speaks for all its modules.
  return { dependencies, warnings, links, runtimes, localNames: settings?.file?.startsWith("../") ? [] : [...local] };
}

export const gradleBuild: Format = {
  id: "gradle-build",
  files: ["build.gradle", "build.gradle.kts"],
  mayBeEmpty: true,
  limits:
    "Read, never run: strings, constants, gradle.properties and version catalogs resolve, and anything else gets a warning. Plugins, and what they add, are left out.",
  parse,
};
