// Package.swift is a program. We read its `.package(...)` calls wherever they stand, and run nothing.
import type { Dependency, Format, Link } from "../contract.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { is, isGroup, plainString, splitAt, type Syntax, type Token, tokenize, tokenLists } from "../syntax/tokens.ts";
import { truncated } from "../syntax/faults.ts";
import { gitPackage, registryPackage } from "./location.ts";

const SWIFT: Syntax = {
  lineComments: ["//"],
  blockComments: [{ open: "/*", close: "*/", nests: true }],
  strings: [
    ...["##", "#"].flatMap((marks) => [
      { open: `${marks}"""`, close: `"""${marks}`, raw: true, multiline: true },
      { open: `${marks}"`, close: `"${marks}`, raw: true, interpolation: `\\${marks}(` },
    ]),
    { open: "#/", close: "/#", raw: true, multiline: true },
    { open: '"""', multiline: true, interpolation: "\\(" },
    { open: '"', interpolation: "\\(" },
  ],
};

/** Top-level `let name = "text"`, with or without a type. A name that is bound twice, as under `#if`, has no value. */
function constantsIn(tokens: Token[]) {
  const constants = new Map<string, string | undefined>();
  for (const [at, token] of tokens.entries()) {
    const name = tokens[at + 1]?.text;
    if (!is(token, "let") || !name) continue;
    const equals = is(tokens[at + 2], ":") ? at + 4 : at + 2;
    const [sign, value, next] = tokens.slice(equals, equals + 3);
    const ends = !next || is(next, ";") || is(next, "#") || next.kind === "word";
    constants.set(name, is(sign, "=") && ends && !constants.has(name) ? plainString(value) : undefined);
  }
  return constants;
}

function stringOf([only, extra]: Token[], constants: Map<string, string | undefined>) {
  if (extra) return undefined;
  return only?.kind === "word" ? constants.get(only.text) : plainString(only);
}

/** Arguments by label. Before Swift 5.6 `exact: "1.0.0"` was spelled `.exact("1.0.0")`. */
function labelled(call: Token[]) {
  const labels = new Map<string, Token[]>();
  for (const argument of splitAt(call)) {
    const [first, second, third] = argument;
    if (is(second, ":")) labels.set(first!.text, argument.slice(2));
    else if (is(second, "exact") && isGroup(third, "(")) labels.set("exact", third.tokens);
  }
  return labels;
}

/** The brackets of each call of one of these names, and whether a dot comes before the name. */
function callsIn(tokens: Token[], names: string[]) {
  return tokenLists(tokens).flatMap((list) =>
    list.flatMap((token, at) =>
      isGroup(token, "(") && names.some((name) => is(list[at - 1], name))
        ? [{ call: token, dotted: is(list[at - 2], ".") }]
        : [],
    ),
  );
}

export const packageSwift: Format = {
  id: "package-swift",
  files: ["Package.swift", "Package@swift-*.swift"],
  // Ordinary source files go by this name too.
  recognises: (text) => /swift-tools-version|import[ \t]+PackageDescription/i.test(text),
  limits: "Every `.package` call counts, whatever condition it stands under; a computed address gives a warning.",
  parse(text) {
    const tokens = tokenize(text, SWIFT);
    const declaresPackage =
      callsIn(tokens, ["Package"]).length ||
      tokens.some((token, at) => is(token, "package") && (is(tokens[at - 1], "let") || is(tokens[at - 1], "var")));
    if (!declaresPackage) throw truncated("it declares no package", 1);

    const constants = constantsIn(tokens);
    const dependencies: Dependency[] = [];
    const links: Link[] = [];
    const warnings: Warnings = [];
    // Swift 3 wrote `.Package`; with `targets`, that is `PackageDescription.Package`, the package itself.
    for (const { call, dotted } of callsIn(tokens, ["package", "Package"])) {
      const labels = labelled(call.tokens);
      const address = labels.get("url") ?? labels.get("id");
      if (dotted && labels.has("path")) links.push({ folder: stringOf(labels.get("path")!, constants) });
      if (!dotted || labels.has("path") || labels.has("targets")) continue;
      const { line } = call;
      const where = stringOf(address ?? [], constants);
      // A call with no address at all goes to a helper of the manifest's own.
      if (!where) {
        warnings.push({ message: "this package's address is computed, so it was not read", line });
        continue;
      }
      const found = labels.has("url") ? gitPackage(where) : registryPackage(where);
      if (found) dependencies.push({ ...found, version: stringOf(labels.get("exact") ?? [], constants) ?? null, line });
    }
    return { dependencies, warnings, links };
  },
};
