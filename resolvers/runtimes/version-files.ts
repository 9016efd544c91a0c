// The files of version managers, and the toolchain line of go.mod.
import type { RuntimeFormat } from "./contract.ts";
import { gather, leadingVersion, nodeCycleNamed, quoted, type Reading } from "./readings.ts";

const SAME_NAME =
  `bazel bun consul deno elixir erlang ghc go gradle julia kotlin lua mongodb mysql nodejs nomad opentofu
  perl php pnpm postgresql python redis ruby rust scala terraform yarn dotnet`.split(/\s+/);

/** By the name of the asdf or mise plugin. */
export const TOOL_PRODUCTS = new Map([
  ...SAME_NAME.map((name) => [name, name] as const),
  ...Object.entries({
    "dotnet-core": "dotnet",
    golang: "go",
    haskell: "ghc",
    maven: "apache-maven",
    node: "nodejs",
    postgres: "postgresql",
    vault: "hashicorp-vault",
  }),
]);

/** Each vendor supports its builds of Java for a time of its own. */
export const JAVA_PRODUCTS = new Map(
  Object.entries({
    corretto: "amazon-corretto",
    liberica: "bellsoft-liberica",
    microsoft: "microsoft-build-of-openjdk",
    openjdk: "openjdk-builds-from-oracle",
    oracle: "oracle-jdk",
    sapmachine: "sapmachine",
    semeru: "ibm-semeru-runtime",
    temurin: "eclipse-temurin",
    zulu: "azul-zulu",
  }),
);

/** These follow whatever is installed or newest, and so pin nothing. */
const FLOATING = /^(system|latest|stable|current|default|node|nightly|beta|lts|lts\/(\*|-\d+|latest))$/i;

export function readVersion(product: string, written: string): Reading {
  if (FLOATING.test(written)) return [];
  const version =
    (product === "nodejs" ? nodeCycleNamed(written.replace(/^lts[/-]/i, "")) : undefined) ??
    leadingVersion(written.replace(/^(?:ruby-|c?python[-@]?|node-|go|latest:|prefix:)/i, ""));
  return version ? [{ product, version }] : `${quoted(written)} is not a version of ${product} that upkeep can read`;
}

export function readJava(written: string): Reading {
  if (FLOATING.test(written)) return [];
  const [, vendor = "", rest = ""] = /^([a-z]+)-(?:(?:jre|jdk|openj9|musl|javafx)-)*(.*)/.exec(written) ?? [];
  const product = JAVA_PRODUCTS.get(vendor);
  const version = leadingVersion(rest);
  return product && version ? [{ product, version }] : `${quoted(written)} names no Java vendor that upkeep knows`;
}

function readTool([tool = "", ...versions]: string[]): Reading[] {
  if (tool === "java") return versions.map(readJava);
  const product = TOOL_PRODUCTS.get(tool);
  return product ? versions.map((version) => readVersion(product, version)) : [];
}

function byLine(file: string, read: (words: string[]) => Reading[], comment = "#"): RuntimeFormat {
  return {
    id: file.replace(/^\./, "").replace(".", "-"),
    files: [file],
    parse: (text) =>
      gather(
        text.split("\n").flatMap((content, index) => {
          const words = content.split(comment, 1)[0]!.match(/[^\s"']+/g);
          return words ? read(words).map((reading) => ({ reading, line: index + 1 })) : [];
        }),
      ),
  };
}

/** nvm allows `key=value` lines beside the version. */
const readNode = (words: string[]) => (words.join("").includes("=") ? [] : [readVersion("nodejs", words.join(" "))]);

export const versionFiles: RuntimeFormat[] = [
  byLine(".nvmrc", readNode),
  byLine(".node-version", readNode),
  byLine(".python-version", (words) => words.map((word) => readVersion("python", word))),
  byLine(".ruby-version", (words) => [readVersion("ruby", words.join("-"))]),
  byLine(".tool-versions", readTool),
  // The `go` line is the oldest Go that can build the module, not the one in use.
  byLine("go.mod", ([word, name]) => (word === "toolchain" && name ? [readVersion("go", name)] : []), "//"),
];
