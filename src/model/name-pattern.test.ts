import { expect, test } from "bun:test";
import { matcherOf } from "./name-pattern.ts";

test.each([
  ["Zope.*", "python", "zope-interface", true],
  ["Zope_Interface@7.0", "python", "zope-interface", true],
  ["zope-interface@7-0", "python", "zope-interface", false],
  ["acme-*", "rust", "acme_core", true],
  ["acme-*", "javascript", "acme_core", false],
  ["@ACME/*@7.*", "javascript", "@acme/ui", true],
])("%s against %s's %s at 7.0: %p", (glob, ecosystem, name, matches) => {
  expect(matcherOf({ glob })({ ecosystem, name, version: "7.0" })).toBe(matches);
});
