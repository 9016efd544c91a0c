// What metadata files and manifests say of the software itself. Scripts are not run: only literal values count.
import * as v from "valibot";
import { parseJson } from "../../resolvers/syntax/json.ts";
import { parseToml } from "../../resolvers/syntax/toml.ts";
import { elementsAt, parseXml, textAt, type XmlElement } from "../../resolvers/syntax/xml.ts";
import { parseYaml } from "../../resolvers/syntax/yaml.ts";

/** What one metadata file or manifest says of the software. */
export interface Description {
  file: string;
  /** Set for a package's manifest. */
  ecosystem?: string;
  name?: string;
  version?: string;
  license?: string;
  /** The DOIs and SWHIDs that it gives as the software's own. */
  identifiers: string[];
  /** The keys that have a value, in lower case. */
  keys: string[];
  /** It forbids publishing. */
  private?: boolean;
  /** The registry that it names for publishing. */
  publishesTo?: string;
}

type Fields = [key: string, value: unknown][];

const fieldsOf = (data: unknown): Fields => (typeof data === "object" && data ? Object.entries(data) : []);
const at = (data: unknown, ...path: string[]) =>
  path.reduce((inner, key) => fieldsOf(inner).find(([name]) => name === key)?.[1], data);

const json = (text: string) => fieldsOf(parseJson(text, v.unknown()).data);
const yaml = (text: string) => fieldsOf(parseYaml(text, v.unknown()).data);
const toml =
  (...tables: string[][]) =>
  (text: string) => {
    const { data } = parseToml(text, v.unknown());
    return tables.flatMap((path) => fieldsOf(at(data, ...path)));
  };
const lines = (pattern: RegExp) => (text: string) =>
  [...text.matchAll(pattern)].map(([, key, value]): Fields[0] => [key!, value!.trim()]);
const childrenOf = ({ children }: XmlElement): Fields =>
  children.map((child) => [child.name, child.text.trim() || child.children.map(({ text }) => text)]);

/** `Key: value`, where the value may start on the next line. */
const colonFields = lines(/^([\w@-]+):[ \t]*(?:\n[ \t]+)?(.*)/gm);
/** `spec.key = "value"`, `key="value"` and `key: ["value"`. */
const literals = lines(/(?<![\w-])(\w{1,30})["'\]]{0,2} {0,20}[=:] {0,20}\[?["']([^"'\n]{1,500})["']/g);

function pom(text: string): Fields {
  const project = parseXml(text, "project");
  const group = textAt(project, "groupId") ?? textAt(project, "parent", "groupId");
  return [["name", `${group}:${textAt(project, "artifactId")}`], ...childrenOf(project)];
}

function dotnetProject(text: string): Fields {
  const fields = elementsAt(parseXml(text, "Project"), "PropertyGroup").flatMap(childrenOf);
  return fields.map(([key, value]) => [key === "PackageId" ? "name" : key.replace(/^Package/, ""), value]);
}

const READERS: [name: RegExp, ecosystem: string | undefined, read: (text: string) => Fields][] = [
  [/^CITATION\.cff$/, undefined, yaml],
  [/^(codemeta|\.zenodo)\.json$/, undefined, json],
  [/^(Project|fpm)\.toml$/, undefined, toml([])],
  [/(^|\/)package\.json$/, "javascript", json],
  [/(^|\/)composer\.json$/, "php", json],
  [/(^|\/)pyproject\.toml$/, "python", toml(["project"], ["tool", "poetry"])],
  [
    /(^|\/)setup\.cfg$/,
    "python",
    (text) => lines(/^(\w+) ?=(.*)/gm)(/^\[metadata\]\n((?:(?!\[).*\n?)*)/m.exec(text)?.[1] ?? ""),
  ],
  [/(^|\/)setup\.py$/, "python", (text) => literals(text.slice(Math.max(0, text.search(/\bsetup\(/))))],
  [/(^|\/)Cargo\.toml$/, "rust", toml(["package"], ["workspace", "package"])],
  [/(^|\/)go\.mod$/, "go", (text) => [["name", /^module[ \t]+"?([^\s"]+)/m.exec(text)?.[1]]]],
  [/(^|\/)pubspec\.yaml$/, "dart", yaml],
  [/(^|\/)pom\.xml$/, "java", pom],
  [/\.(cs|fs|vb)proj$/, "csharp", dotnetProject],
  [/\.gemspec$/, "ruby", literals],
  [/(^|\/)mix\.exs$/, "elixir", (text) => [["name", /\bapp: :(\w+)/.exec(text)?.[1]], ...literals(text)]],
  [/\.cabal$/, "haskell", colonFields],
  [/(^|\/)DESCRIPTION$/, "r", colonFields],
];

export const isDescription = (path: string) => READERS.some(([name]) => name.test(path));

/** The strings in a value, down to a depth that holds every format's. */
function stringsIn(value: unknown, depth = 3): string[] {
  if (typeof value === "string") return value.trim() ? [value.trim()] : [];
  return depth ? fieldsOf(value).flatMap(([, inner]) => stringsIn(inner, depth - 1)) : [];
}

const IDENTIFIER = /\b10\.\d{4,9}\/[\w:/;.()-]{0,200}[\w)]|\bswh:1:(?:snp|rel|rev|dir|cnt):[\da-f]{40}/;

/** Throws InputError for a file that is not valid. */
export function describe(file: string, text: string): Description {
  const [, ecosystem, read] = READERS.find(([name]) => name.test(file))!;
  // The first of a name wins: later ones in a script belong to something else.
  const fields = new Map(
    read(text)
      .map(([key, value]) => [key.toLowerCase(), value] as const)
      .reverse(),
  );
  const strings = (...keys: string[]) => keys.flatMap((key) => stringsIn(fields.get(key)));
  const says = (key: string, word: string) => [word, word === "true"].includes(fields.get(key) as string | boolean);
  const publish = fields.get("publish");
  return {
    file,
    ecosystem,
    name: strings("package", "name", "title")[0],
    version: strings("version", "softwareversion")[0]?.match(/^v?\d.*/)?.[0],
    license: strings("license", "licenses", "licenseexpression")[0],
    identifiers: ecosystem
      ? []
      : strings("doi", "identifier", "identifiers", "@id").flatMap((value) => IDENTIFIER.exec(value)?.[0] ?? []),
    keys: [...fields.keys()].filter((key) => strings(key).length || typeof fields.get(key) === "number"),
    private:
      says("private", "true") ||
      says("ispackable", "false") ||
      says("package-mode", "false") ||
      publish === false ||
      (Array.isArray(publish) && !publish.includes("crates-io")) ||
      at(publish, "workspace") === true ||
      (ecosystem === "elixir" && fields.has("organization")) ||
      (ecosystem === "python" && text.includes("Private ::")) ||
      /^(UNLICENSED|proprietary)$/.test(strings("license")[0] ?? ""),
    publishesTo: [
      ...stringsIn(at(fields.get("publishconfig"), "registry")),
      ...strings("publish_to", "allowed_push_host"),
    ][0],
  };
}
