import { posix } from "node:path";
import type { Dependency, Format, Link, ParseContext, ParsedFile } from "../contract.ts";
import { registryAt } from "../registry-settings/read.ts";
import { hasSource, hasVersion } from "../lock-match.ts";
import { InputError } from "../errors.ts";
import { inFile, warningAt, type Warnings } from "../syntax/nearby.ts";
import { dependencyOf, normaliseName, type RequirementLine, soundsLikeDev } from "./requirement.ts";
import { optionsOf, readTarget, type Statement, statementsOf } from "./requirements-lines.ts";
import { versioning } from "./versions.ts";

const MAX_INCLUDE_DEPTH = 20;

/** What a file and all that it includes add up to. Paths are from the first file's folder. */
interface Reading {
  context: ParseContext;
  dependencies: Dependency[];
  constraints: Dependency[];
  warnings: Warnings;
  /** Each is `requirement:PATH` or `constraint:PATH`. */
  opened: Set<string>;
  includes: Set<string>;
  links: Link[];
  index?: string;
  hasExtraIndex?: true;
}

interface OpenFile {
  /** The chain of includes that led here, ending in this file. */
  chain: string[];
  role: "requirement" | "constraint";
}

const includedPath = ({ chain }: OpenFile) => (chain.length > 1 ? chain.at(-1) : undefined);

function warn(reading: Reading, file: OpenFile, line: number, message: string) {
  reading.warnings.push(warningAt(message, line, includedPath(file)));
}

function include(reading: Reading, from: OpenFile, role: OpenFile["role"], target: string, line: number) {
  if (/:\/\/|\$\{/.test(target))
    return warn(reading, from, line, "a file included by URL or by a variable is not read");
  const written = target.replaceAll("\\", "/");
  if (posix.isAbsolute(written)) return warn(reading, from, line, "a file included by an absolute path is not read");
  const path = posix.join(posix.dirname(from.chain.at(-1)!), written);
  if (from.chain.includes(path)) return warn(reading, from, line, `"${path}" includes itself`);
  if (from.chain.length > MAX_INCLUDE_DEPTH)
    throw new InputError(`includes go more than ${MAX_INCLUDE_DEPTH} files deep`, { line });
  if (reading.opened.has(`${role}:${path}`)) return;
  reading.opened.add(`${role}:${path}`);
  const text = reading.context.read(path);
  if (text === undefined && role === "constraint")
    return warn(reading, from, line, `the constraints file "${path}" does not exist`);
  if (text === undefined) throw new InputError(`the included file "${path}" does not exist`, { line });
  // A requirements file that serves as constraints here must still be scanned for its own sake.
  if (role === "requirement" || /constraint/i.test(posix.basename(path))) reading.includes.add(path);
  inFile(path, () => readFile(reading, { chain: [...from.chain, path], role }, text));
}

function readOptions(reading: Reading, file: OpenFile, { text, line }: Statement) {
  for (const [option, value] of optionsOf(text)) {
    if (option === "requirement" || option === "constraint") {
      if (!value) throw new InputError(`--${option} names no file`, { line });
      include(reading, file, file.role === "constraint" ? file.role : option, value, line);
    } else if (option === "index-url") reading.index = value;
    else if (option === "no-index") reading.index = "no-index";
    else if (option === "extra-index-url") {
      reading.hasExtraIndex = true;
      warn(
        reading,
        file,
        line,
        "the file does not say which packages come from the extra index; all are taken to come from the main one",
      );
    }
  }
}

/** In a compiled file, a package is direct if something other than a package of that file asked for it. */
function linkParents(entries: { dependency: Dependency; via: string[] }[]) {
  if (!entries.some(({ via }) => via.length)) return;
  const needs = new Map(entries.map(({ dependency }) => [dependency.name, [] as string[]]));
  for (const { dependency, via } of entries) {
    const parents = via
      .filter((parent) => !/^(-c|--override) /.test(parent))
      .map((parent) => needs.get(normaliseName(parent)));
    for (const parent of parents) parent?.push(dependency.name);
    dependency.direct = !parents.length || parents.includes(undefined);
    dependency.dependsOn = needs.get(dependency.name);
  }
}

const isOpenVersion = (target: RequirementLine | "local", { text }: Statement) =>
  target !== "local" && !target.address && !target.range && text.includes("${");

function readFile(reading: Reading, file: OpenFile, text: string) {
  const fromTop = posix.join(posix.dirname(reading.context.path), file.chain.at(-1)!);
  // The folder counts too, as in docs/requirements.txt.
  const dev = fromTop.split("/").slice(-2).some(soundsLikeDev);
  const entries: { dependency: Dependency; via: string[] }[] = [];
  for (const statement of statementsOf(text)) {
    const { line, via } = statement;
    if (/^-(?!e|-editable)/.test(statement.text)) {
      readOptions(reading, file, statement);
      continue;
    }
    const target = readTarget(statement.text);
    if (target === "unnamed")
      warn(reading, file, line, "the address does not say which package it holds; add #egg=NAME");
    else if (target ? isOpenVersion(target, statement) : /\$\{|\{[{%]/.test(statement.text))
      warn(reading, file, line, "the requirement is filled in from a variable or a template");
    else if (!target) throw new InputError("not a requirement that pip would accept, such as name==1.0", { line });
    // pip reads a path from the working folder, which is most often the file's own.
    if (target === "local")
      reading.links.push({ folder: /^(?:-\S+\s+)?(?:file:)?([^\s[#]+)/.exec(statement.text)?.[1], dev });
    const found = typeof target === "object" && dependencyOf(target);
    if (!found) continue;
    const dependency = { ...found, dev, line, file: includedPath(file) };
    entries.push({ dependency, via });
    reading[file.role === "constraint" ? "constraints" : "dependencies"].push(dependency);
  }
  linkParents(entries);
}

function read(text: string, context: ParseContext, chain: string[]): Reading {
  const reading: Reading = {
    context,
    dependencies: [],
    constraints: [],
    warnings: [],
    opened: new Set(),
    includes: new Set(),
    links: [],
  };
  readFile(reading, { chain, role: "requirement" }, text);
  return reading;
}

/** A file compiled from the `.in` beside it wins over that, as a lockfile does over its manifest. */
function absorbInput(reading: Reading, first: string, output: string) {
  const path = output.replace(/\.txt$/, ".in");
  const text = path === output || path === first || reading.includes.has(path) ? undefined : reading.context.read(path);
  if (text === undefined) return;
  const input = inFile(path, () => read(text, reading.context, [output, path]));
  const compiled = Map.groupBy(reading.dependencies, ({ name }) => name);
  for (const entry of reading.dependencies) if ((entry.file ?? first) === output) entry.direct ??= false;
  for (const [name, choices] of Map.groupBy(input.dependencies, (each) => each.name)) {
    const [entries = [], wanted] = [compiled.get(name), choices[0]!];
    // Several lines for one name differ by marker.
    const fitting = entries.filter((entry) =>
      choices.some((each) => hasSource(entry, each) && hasVersion(entry, each, versioning)),
    );
    const isStale =
      !fitting.length || fitting.some(({ direct, dependsOn }) => dependsOn && !direct && wanted.file === path);
    const what = entries.length
      ? `is not in ${output} as ${wanted.file} asks for it`
      : `is in ${wanted.file} but not in ${output}`;
    if (isStale) reading.warnings.push({ message: `"${name}" ${what}` });
    for (const entry of entries) entry.direct = fitting.includes(entry);
    if (!fitting.length) reading.dependencies.push(...choices);
  }
  reading.index ??= input.index;
  reading.includes.add(path);
}

function parse(text: string, context: ParseContext): ParsedFile {
  const name = posix.basename(context.path);
  const reading = read(text, context, [name]);
  for (const output of [name, ...reading.includes]) absorbInput(reading, name, output);
  const constraints = Map.groupBy(reading.constraints, (constraint) => constraint.name);
  const dependencies = reading.dependencies.map((dependency) => {
    if (dependency.source) return dependency;
    // Several constraints on one name differ by marker, and we cannot tell which holds.
    const [only, another] = constraints.get(dependency.name) ?? [];
    const pin = another || dependency.version ? undefined : only;
    const source = pin?.source ?? (reading.index ? registryAt(reading.index) : undefined);
    const { hasExtraIndex } = reading;
    return {
      ...dependency,
      version: pin?.version ?? dependency.version,
      source,
      ...(hasExtraIndex && { recorded: { hasExtraIndex } }),
    };
  });
  return { dependencies, warnings: reading.warnings, links: reading.links, includes: [...reading.includes] };
}

export const requirements: Format = {
  id: "requirements",
  files: ["requirements*.txt", "requirements*.in", "requirements*.pip", "requirements.lock", "requirements-dev.lock"],
  mayBeEmpty: true,
  limits:
    "Only `# via` comments or a `.in` file tell direct from transitive. Dev is judged by the name of the file and its folder. With `--extra-index-url`, packages are taken to come from the main index, unless it lacks their version.",
  parse,
};

export const otherRequirements: Format = {
  id: "requirements-other",
  files: [
    "*requirements*.txt",
    "*requirements*.in",
    "reqs*.txt",
    ...["*.txt", "*.in", "*.pip", "*/*.txt", "*/*.in"].map((name) => `requirements/${name}`),
  ],
  mayBeEmpty: true,
  limits: "Other tools use these names too, so a file is passed over unless most of its lines are requirements.",
  recognises(text) {
    const lines = text
      .split("\n")
      .map((line) => line.split(/(?<=^|\s)#|\\$/)[0]!.trim())
      .filter(Boolean);
    return lines.filter((line) => /^--?[a-z]/.test(line) || readTarget(line)).length * 2 > lines.length;
  },
  parse,
};
