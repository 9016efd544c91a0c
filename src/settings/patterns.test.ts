import { expect, test } from "bun:test";
import { settingsOf } from "../../fixtures/settings.ts";
import { ecosystems } from "../../resolvers/index.ts";
import { purlOf } from "../../resolvers/purl.ts";
import { matcherOf } from "../model/name-pattern.ts";

const ignoring = (text) => settingsOf({ project: `[[ignore]]\npackage = '${text}'\nreason = "x"` }).policy.ignores[0];
const NAMES = {
  npm: "@ui/Grid",
  maven: "org.acme:grid",
  golang: "example.com/acme/grid/v2",
  composer: "acme/grid",
  github: "acme/grid",
};

test.each(ecosystems.map((each) => [each.id, each]))("a purl of %s works in every setting", (id, { purlType }) => {
  const subject = { ecosystem: id, name: NAMES[purlType] ?? "grid", version: "1.0.0+b1" };
  const purlFor = ({ ecosystem, name, version }) => purlOf(ecosystem === id ? purlType : "other", name, version);
  const purl = purlFor(subject);
  const matches = (each) => matcherOf(ignoring(purl))({ ...each, purl: purlFor(each) });
  const others = [{ version: "2.0.0" }, { name: "other" }, { ecosystem: "other" }];
  expect([{}, ...others].map((change) => matches({ ...subject, ...change }))).toEqual([true, false, false, false]);

  const withKey = (key) =>
    settingsOf({ project: `private = ["${key}"]\n[repositories]\n"${key}" = "https://github.com/acme/grid"` });
  const { inventory, lookups } = withKey(purl);
  expect(matcherOf(inventory.privateNames[0])({ ...subject, version: null })).toBeTrue();
  expect(lookups.overrides).toEqual(withKey(`${id}:${subject.name}`).lookups.overrides);
});

test.each([
  ["pkg:npm/@ui/*", { ecosystem: "javascript", name: "@ui/grid" }, true],
  ["pkg:maven/org.acme/*", { ecosystem: "java", name: "org.acme:grid" }, true],
  ["pkg:generic/nodejs@16", { ecosystem: "runtime", name: "nodejs", purl: "pkg:generic/nodejs@16" }, true],
  ["pkg:github/acme/grid", { ecosystem: "git", name: "github:acme/grid", purl: "pkg:github/acme/grid" }, true],
  ["pkg:npm/a?vcs_url=git%2Bhttps%3A%2F%2Fa.example", { ecosystem: "javascript", name: "a", origin: "git" }, true],
  [
    "pkg:npm/a?vcs_url=git%2Bhttps%3A%2F%2Fa.example",
    { ecosystem: "javascript", name: "a", origin: "registry" },
    false,
  ],
  ["junit:junit", { ecosystem: "java", name: "junit:junit" }, true],
  ["commons-io:*", { ecosystem: "java", name: "commons-io:commons-io" }, true],
])("%s against %j: %p", (text, subject, matches) => {
  expect(matcherOf(ignoring(text))({ version: "1", ...subject })).toBe(matches);
});

test.each([
  ["nmp:left-pad", 'did you mean "npm"'],
  ["registry:@ui/grid", "unknown ecosystem"],
  ["pkg:nmp/left-pad", "unknown purl type"],
  ["pkg:npm", "not a valid purl"],
  ["npm:", "names no package"],
  ["left-pad@^1.0.0", "never a range"],
  ["nose==1.3", "never a range"],
  ["a, b", "stray space"],
  ["{a,b", "bracket"],
  ["maven:guava", "GROUP:ARTIFACT"],
  ["maven:org.acme:grid:1.0", "GROUP:ARTIFACT"],
])("%s is a config error", (text, cause) => {
  const message = new RegExp(`^upkeep.toml: line 2: .*${cause}`);
  expect(() => ignoring(text)).toThrow(message);
  expect(() => settingsOf({ project: `\nprivate = ['${text}']` })).toThrow(message);
  expect(() => settingsOf({ project: `[repositories]\n'${text}' = "https://github.com/a/b"` })).toThrow(message);
});

test("so are a wildcard under `repositories` and a runtime under `private`", () => {
  expect(() => settingsOf({ project: '[repositories]\n"npm:a*" = "https://github.com/a/b"' })).toThrow("no wildcard");
  expect(() => settingsOf({ project: 'private = ["runtime:nodejs"]' })).toThrow("can never match");
});
