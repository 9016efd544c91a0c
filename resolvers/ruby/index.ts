import type { Ecosystem } from "../contract.ts";
import { forEveryName, redirected } from "../registry-settings/read.ts";
import { gemfileLock } from "./gemfile-lock.ts";
import { gemfile } from "./gemfile.ts";
import { gemspec } from "./gemspec.ts";
import { rubygems } from "./rubygems.ts";
import { bundlerMirror, RUBYGEMS_HOSTS } from "./sources.ts";
import { versioning } from "./version.ts";

export const ruby: Ecosystem = {
  id: "ruby",
  aliases: ["gem", "rubygems"],
  purlType: "gem",
  formats: [gemfileLock, gemfile, gemspec].map(redirected(RUBYGEMS_HOSTS, bundlerMirror)),
  registry: rubygems,
  publicHosts: RUBYGEMS_HOSTS,
  limits: "RubyGems has no deprecation flag. A locked version that it does not list counts as yanked.",
  defaultSource: forEveryName(bundlerMirror),
  ...versioning,
};
