// Each package manager: how it chooses versions, and its commands.
import { withoutV } from "../../../resolvers/versioning.ts";
import { majorOf } from "./catalog.ts";

export interface Words {
  name: string;
  from: string;
  to: string;
  /** `name` and the other locked packages that have to move with it, separated by spaces. */
  names: string;
  dev: boolean;
  /** Poetry's group that declares it. */
  group?: string;
  /** The manifest is the top one of a workspace. */
  atTop: boolean;
  /** Told only the name, the manager might take another copy or another version. */
  exact: boolean;
}

/** It gets only names and versions without spaces, so its result can be split into words at the spaces. */
type Command = (words: Words) => string;

export interface Manager {
  /** How many versions of one package a lockfile can hold. */
  copies: "in folders" | "several" | "per major" | "one";
  takesLowest?: boolean;
  /** Even a requirement that brings nothing in raises the version of what is there. */
  everyNeedBinds?: boolean;
  /** The runtime whose version it minds when it chooses. */
  runtime?: string;
  /** Absent: nothing moves unless a manifest changes. */
  refresh?: Command;
  add?: Command;
  remove?: Command;
  /** What follows an edit. */
  relock?: Command;
  /** A declaration that `add` would not rewrite faithfully. */
  intricate?: RegExp;
  /** What a refresh takes besides its command. */
  refreshNote?: string;
}

const flag = (isOn: boolean, text: string) => (isOn ? text : "");
const nextMajor = (version: string) => majorOf(version).replace(/\d+$/, (last) => String(Number(last) + 1));
const pinnedIfExact = ({ name, to, exact }: Words) => name + flag(exact, `==${to}`);

const javascript = (tool: string, [add, remove]: string[], devFlag: string, topFlag = ""): Manager => ({
  copies: "several",
  add: ({ name, to, dev, atTop }) => `${tool} ${add} ${flag(dev, devFlag)} ${flag(atTop, topFlag)} ${name}@${to}`,
  remove: ({ name, atTop }) => `${tool} ${remove} ${flag(atTop, topFlag)} ${name}`,
  relock: () => `${tool} install`,
  intricate: /"(npm|catalog|patch|jsr):/,
});
const ADD = ["add", "remove"];
const npm = javascript("npm", ["install", "uninstall"], "--save-dev");
const cargo: Manager = {
  copies: "per major",
  add: ({ name, to, dev }) => `cargo add ${flag(dev, "--dev")} ${name}@${to.split("+")[0]}`,
  remove: ({ name, dev }) => `cargo remove ${flag(dev, "--dev")} ${name}`,
  relock: () => "cargo update --workspace",
  intricate: /^(?!\[(dev-)?dependencies\])|\b(workspace|package)\s*=/,
};
const python: Manager = { copies: "one", runtime: "python" };
const lowest: Manager = { copies: "one", takesLowest: true };
const nuget: Manager = {
  ...lowest,
  add: ({ name, to }) => `dotnet add package ${name} --version ${to}`,
  remove: ({ name }) => `dotnet remove package ${name}`,
};
const go: Manager = { ...lowest, everyNeedBinds: true, relock: () => "go mod tidy" };
const composerUpdate: Command = ({ names }) => `composer update ${names}`;
const mixUpdate: Command = ({ names }) => `mix deps.unlock ${names} && mix deps.get && mix deps.unlock --unused`;

/** By the id of a format, or else of an ecosystem. */
export const MANAGERS: Record<string, Manager> = {
  javascript: { copies: "several" },
  "package-json": npm,
  "package-lock": { ...npm, copies: "in folders", runtime: "nodejs", refresh: ({ name }) => `npm update ${name}` },
  "pnpm-lock": {
    ...javascript("pnpm", ADD, "--save-dev", "-w"),
    refresh: ({ name, atTop }) => `pnpm update ${name} --depth Infinity ${flag(atTop, "-r")}`,
  },
  "yarn-lock": {
    ...javascript("yarn", ADD, "--dev", "-W"),
    refresh: () => "",
    refreshNote: "Delete its entries from yarn.lock, then run yarn install.",
  },
  "yarn-berry": { ...javascript("yarn", ADD, "--dev"), refresh: ({ name }) => `yarn up -R ${name}` },
  "bun-lock": {
    ...javascript("bun", ADD, "--dev"),
    refresh: ({ name, atTop }) => `bun update ${flag(atTop, "-r")} ${name}`,
    refreshNote: "Before Bun 1.4 this makes it a direct dependency.",
  },
  rust: { copies: "per major" },
  "cargo-toml": cargo,
  "cargo-lock": {
    ...cargo,
    refresh: ({ name, from, to, exact }) => `cargo update ${name}${flag(exact, `@${from} --precise ${to}`)}`,
  },
  python,
  "uv-lock": {
    ...python,
    refresh: (words) => `uv lock --upgrade-package ${pinnedIfExact(words)}`,
    add: ({ name, to }) => `uv add ${name}>=${to},<${nextMajor(to)}`,
    remove: ({ name }) => `uv remove ${name}`,
    relock: () => "uv lock",
    intricate: /^(?!\[project\])|;|\w\[/,
  },
  "poetry-lock": {
    ...python,
    refresh: ({ names }) => `poetry update --lock ${names}`,
    add: ({ name, to, group }) => `poetry add ${flag(!!group, `--group ${group}`)} ${name}@^${to}`,
    remove: ({ name, group }) => `poetry remove ${flag(!!group, `--group ${group}`)} ${name}`,
    relock: () => "poetry lock",
    intricate: /^(?!\[(project|tool\.poetry\.(group\.\w[\w-]*\.)?dependencies)\])|[;{]|\w\[/,
  },
  "pdm-lock": { ...python, refresh: ({ names }) => `pdm update --no-sync ${names}` },
  "pip-tools": {
    ...python,
    refresh: (words) => `pip-compile --upgrade-package ${pinnedIfExact(words)}`,
    relock: () => "pip-compile",
  },
  go,
  "go-mod": { ...go, refresh: ({ name, to }) => `go get ${name}@${to} && go mod tidy` },
  "gemfile-lock": {
    copies: "one",
    refresh: ({ names }) => `bundle lock --conservative --update ${names}`,
    relock: () => "bundle lock",
  },
  "composer-lock": {
    copies: "one",
    runtime: "php",
    refresh: composerUpdate,
    add: ({ name, to, dev, names }) =>
      `composer require --no-update ${flag(dev, "--dev")} ${name}:^${withoutV(to)} && composer update ${names}`,
    remove: ({ name, dev }) => `composer remove --no-update-with-dependencies ${flag(dev, "--dev")} ${name}`,
    relock: composerUpdate,
  },
  "pubspec-lock": {
    copies: "one",
    refresh: ({ names }) => `dart pub upgrade ${names}`,
    add: ({ name, to, dev }) => `dart pub add ${flag(dev, "dev:")}${name}:^${to}`,
    remove: ({ name }) => `dart pub remove ${name}`,
  },
  "mix-lock": { copies: "one", refresh: mixUpdate, relock: mixUpdate },
  csharp: lowest,
  "nuget-lock": nuget,
  "msbuild-project": nuget,
  java: lowest,
  "gradle-lock": { ...lowest, relock: () => "gradle dependencies --write-locks" },
};

/** Nothing that a shell expands, even in double quotes, and nothing that a program takes for a flag. */
const PLAIN = /^@?\w[\w.+~-]*([/:]\w[\w.+~-]*)*$/;
const ADDRESS = /^(file|link|npm|git|github|gitlab|bitbucket|gist|workspace):|\.(tgz|tar|tar\.gz|whl|zip)$/i;

/** Null where there is none, or where a name or a version cannot safely stand in one. */
export function commandLine(command: Command | undefined, words: Omit<Words, "names">, moved: string[] = []) {
  const outside = [words.name, words.from, words.to, ...moved].filter(Boolean);
  if (!command || outside.some((word) => !PLAIN.test(word) || ADDRESS.test(word))) return null;
  const line = command({ ...words, names: [...new Set([words.name, ...moved])].join(" ") });
  const quote = (word: string) => (/^([\w@+=:./-]+|&&)$/.test(word) ? word : `"${word}"`);
  return line.match(/\S+/g)?.map(quote).join(" ") ?? null;
}
