// Which gem servers are public.
import type { ParseContext } from "../contract.ts";
import { settingsAt } from "../registry-settings/read.ts";
import { hostOf } from "../repository-url.ts";

export const RUBYGEMS_HOSTS = [
  "rubygems.org",
  "www.rubygems.org",
  "index.rubygems.org",
  "gem.coop",
  "gems.ruby-china.com",
  "gems.ruby-china.org",
  "ruby.taobao.org",
  "mirrors.tuna.tsinghua.edu.cn",
];

/** Well-known servers that hold only gems whose names start in one way. */
const PREFIXES = new Map([
  ["rails-assets.org", "rails-assets-"],
  ["gems.contribsys.com", "sidekiq-"],
  ["enterprise.contribsys.com", "sidekiq-"],
  ["gems.graphql.pro", "graphql-"],
]);

export const isRubyGems = (url: string) => RUBYGEMS_HOSTS.includes(hostOf(url));

export const mayServe = (url: string, name: string) => name.startsWith(PREFIXES.get(hostOf(url)) ?? "");

/** Bundler spells `mirror.https://rubygems.org/` as a variable's name, in its files too. */
const MIRROR = /^["']?BUNDLE_MIRROR__(?:ALL|(?:HTTPS?:\/\/)?RUBYGEMS(?:__|\.)ORG\/?)["']?:[^\S\n]+["']?([^\s"']+)/im;

export const bundlerMirror = (context: ParseContext) =>
  settingsAt(context, "bundler")
    .map(({ level, path, text }) => MIRROR.exec(level === "variable" ? `${path}: ${text}` : text)?.[1])
    .find(Boolean);
