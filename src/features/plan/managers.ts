// Each package manager: how it chooses versions, and its commands.
import { majorOf } from "./catalog.ts";

/** Each of these is plainly a name or a version. */
export interface Words {
  name: string;
  from: string;
  to: string;
  dev: boolean;
  /** With the other locked packages that have to move. */
  names: string[];
}

/** Commands that run one after another, as their words. */
type Commands = (words: Words) => (string | false)[][];

export interface Manager {
  /** How many versions of one package a lockfile can hold. */
  copies: "in folders" | "several" | "per major" | "one";
  takesLowest?: boolean;
  /** Even a requirement that brings nothing in raises the version of what is there. */
  everyNeedBinds?: boolean;
  /** The constraint for one version, where that is not the version alone. */
  exactly?: (version: string) => string;
  /** The runtime whose version it minds when it chooses. */
  runtime?: string;
  /** Absent: nothing moves unless a manifest changes. */
  refresh?: Commands;
  add?: Commands;
  remove?: Commands;
  /** What follows an edit. */
  relock?: Commands;
  /** A declaration that `add` would not rewrite faithfully. */
  intricate?: RegExp;
  /** What a refresh takes besides its command. */
  refreshNote?: string;
}

const nextMajor = (version: string) => majorOf(version).replace(/\d+$/, (last) => String(Number(last) + 1));

const javascript = (tool: string, add: string, remove: string, dev: string): Manager => ({
  copies: "several",
  add: (words) => [[tool, add, words.dev && dev, `${words.name}@${words.to}`]],
  remove: ({ name }) => [[tool, remove, name]],
  relock: () => [[tool, "install"]],
  intricate: /"(npm|catalog|patch|jsr):/,
});
const npm = javascript("npm", "install", "uninstall", "--save-dev");
const yarn = javascript("yarn", "add", "remove", "--dev");
const cargo: Manager = {
  copies: "per major",
  exactly: (version) => `=${version}`,
  add: ({ name, to, dev }) => [["cargo", "add", dev && "--dev", `${name}@${to.split("+")[0]}`]],
  remove: ({ name, dev }) => [["cargo", "remove", dev && "--dev", name]],
  relock: () => [["cargo", "update", "--workspace"]],
  intricate: /^(?!\[(dev-)?dependencies\])|\b(workspace|package)\s*=/,
};
const python: Manager = { copies: "one", runtime: "python" };
const nuget: Manager = {
  copies: "one",
  takesLowest: true,
  exactly: (version) => `[${version}]`,
  add: ({ name, to }) => [["dotnet", "add", "package", name, "--version", to]],
  remove: ({ name }) => [["dotnet", "remove", "package", name]],
};
const go: Manager = {
  copies: "one",
  takesLowest: true,
  everyNeedBinds: true,
  refresh: ({ name, to }) => [
    ["go", "get", `${name}@${to}`],
    ["go", "mod", "tidy"],
  ],
  relock: () => [["go", "mod", "tidy"]],
};
const composerUpdate: Commands = ({ names }) => [["composer", "update", ...names]];
const bundleUpdate: Commands = ({ names }) => [["bundle", "lock", "--conservative", "--update", ...names]];
const mixUpdate: Commands = ({ names }) => [
  ["mix", "deps.unlock", ...names],
  ["mix", "deps.get"],
];

/** By the id of a format, or else of an ecosystem. */
export const MANAGERS: Record<string, Manager> = {
  javascript: { copies: "several" },
  "package-json": npm,
  "package-lock": { ...npm, copies: "in folders", runtime: "nodejs", refresh: ({ name }) => [["npm", "update", name]] },
  "pnpm-lock": {
    ...javascript("pnpm", "add", "remove", "--save-dev"),
    refresh: ({ name }) => [["pnpm", "update", "--recursive", "--depth", "Infinity", name]],
  },
  "yarn-lock": { ...yarn, refresh: () => [], refreshNote: "Delete its entries from yarn.lock, then run yarn install." },
  "yarn-berry": { ...yarn, refresh: ({ name }) => [["yarn", "up", "--recursive", name]] },
  "bun-lock": {
    ...javascript("bun", "add", "remove", "--dev"),
    refresh: ({ name }) => [["bun", "update", name]],
    refreshNote: "Before Bun 1.4 this makes it a direct dependency.",
  },
  rust: { copies: "per major", exactly: cargo.exactly },
  "cargo-toml": cargo,
  "cargo-lock": {
    ...cargo,
    refresh: ({ name, from, to }) => [["cargo", "update", `${name}@${from}`, "--precise", to]],
  },
  python,
  "uv-lock": {
    ...python,
    refresh: ({ name, to }) => [["uv", "lock", "--upgrade-package", `${name}==${to}`]],
    add: ({ name, to }) => [["uv", "add", `${name}>=${to},<${nextMajor(to)}`]],
    remove: ({ name }) => [["uv", "remove", name]],
    relock: () => [["uv", "lock"]],
    intricate: /^(?!\[project\])|;|\w\[/,
  },
  "poetry-lock": {
    ...python,
    refresh: ({ names }) => [["poetry", "update", "--lock", ...names]],
    add: ({ name, to }) => [["poetry", "add", `${name}@^${to}`]],
    remove: ({ name }) => [["poetry", "remove", name]],
    relock: () => [["poetry", "lock"]],
    intricate: /^(?!\[(project|tool\.poetry\.dependencies)\])|[;{]|\w\[/,
  },
  "pdm-lock": {
    ...python,
    refresh: ({ names }) => [["pdm", "update", "--no-sync", ...names]],
    relock: () => [["pdm", "lock", "--update-reuse"]],
  },
  "pip-tools": {
    ...python,
    refresh: ({ name, to }) => [["pip-compile", "--upgrade-package", `${name}==${to}`]],
    relock: () => [["pip-compile"]],
  },
  "go-mod": go,
  go: { ...go, refresh: undefined },
  "gemfile-lock": { copies: "one", refresh: bundleUpdate, relock: () => [["bundle", "lock"]] },
  "composer-lock": {
    copies: "one",
    runtime: "php",
    refresh: composerUpdate,
    add: (words) => [
      ["composer", "require", "--no-update", words.dev && "--dev", `${words.name}:^${words.to.replace(/^v/, "")}`],
      ...composerUpdate(words),
    ],
    remove: ({ name, dev }) => [["composer", "remove", "--no-update-with-dependencies", dev && "--dev", name]],
    relock: composerUpdate,
  },
  "pubspec-lock": {
    copies: "one",
    refresh: ({ names }) => [["dart", "pub", "upgrade", ...names]],
    add: ({ name, to, dev }) => [["dart", "pub", "add", `${dev ? "dev:" : ""}${name}:^${to}`]],
    remove: ({ name }) => [["dart", "pub", "remove", name]],
  },
  "mix-lock": {
    copies: "one",
    refresh: mixUpdate,
    relock: (words) => [...mixUpdate(words), ["mix", "deps.unlock", "--unused"]],
  },
  csharp: { ...nuget, add: undefined, remove: undefined },
  "nuget-lock": nuget,
  "msbuild-project": nuget,
  java: { copies: "one", takesLowest: true },
  "gradle-lock": { copies: "one", takesLowest: true, relock: () => [["gradle", "dependencies", "--write-locks"]] },
};

/** Nothing that a shell expands, even in double quotes, and nothing that a program takes for a flag, a path or an address. */
const PLAIN = /^@?\w[\w.+~-]*([/:]\w[\w.+~-]*)*$/;
const PROTOCOL_OR_FILE = /^(file|link|npm|git|github|gitlab|bitbucket|gist|workspace):|\.(tgz|tar|tar\.gz|whl|zip)$/i;

/** Null where there is none, or where a name or a version cannot safely stand in one. */
export function commandLine(commands: Commands | undefined, words: Words): string | null {
  const outside = [words.name, words.from, words.to, ...words.names].filter(Boolean);
  if (!commands || outside.some((word) => !PLAIN.test(word) || PROTOCOL_OR_FILE.test(word))) return null;
  const quote = (word: string) => (/^[\w@+=:./-]+$/.test(word) ? word : `"${word}"`);
  const lines = commands(words).map((line) => line.flatMap((word) => (word ? quote(word) : [])).join(" "));
  return lines.join(" && ") || null;
}
