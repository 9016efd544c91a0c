// Which gem servers are public.
import { hostOf } from "../repository-url.ts";

export const RUBYGEMS_HOSTS = [
  "rubygems.org",
  "www.rubygems.org",
  "index.rubygems.org",
  "gem.coop",
  "gems.ruby-china.com",
  "gems.ruby-china.org",
  "ruby.taobao.org",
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
