import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { excerptReadme } from "./excerpt.ts";
import { noticeOf } from "./index.ts";

const base = { now: 0, ecosystem: "javascript", name: "tidy-queue", version: null };
const repository = { url: "https://github.com/acme/tidy-queue", observedAt: 0 };
const ofRepository = (facts, more = {}) => noticeOf({ ...base, ...more, repository: { ...repository, ...facts } });
const ofReadme = (text, more) => ofRepository({ readme: excerptReadme(text) }, more);
const opening = (text) => ofReadme(`# tidy-queue\n\n${text}\n\n## Usage\n\nCall it.`);

describe("a README's opening", () => {
  test.each([
    "This project is no longer maintained.",
    "This small Ruby gem has been deprecated.",
    "Please note that tidy-queue isn't maintained any more.",
    "Tidy Queue has reached end of life.",
    "As of May 2021 this library is unsupported.",
    "This library was a weekend experiment and is now abandoned.",
    "This is a fork of slow-queue and is no longer maintained.",
    "This repo and tool are archived.",
    "I no longer have the time to maintain this package.",
    "We have decided to retire tidy-queue.",
    "Acme has ended support for this SDK.",
    "Development of this project has ceased.",
    "Development has stopped.",
    "This project will not be developed any further.",
    "This package will not receive further updates.",
    "This project is no longer under active development.",
    "This crate is deprecated as a whole.",
    "This module will be deprecated. Use neat-queue instead.",
    "This project has moved to https://codeberg.org/acme/tidy-queue.",
    "2.0 will be the last version of this module and it will be deprecated. Use neat-queue instead.",
    "This is the old tidy-queue repository.",
    "**DEPRECATED**",
    "```\nThis package is deprecated.\n```",
    "Deprecated in favour of neat-queue",
    ":warning: No longer maintained :warning:",
    "> [!CAUTION]\n> This package is\n> **obsolete**.",
    "| :warning: | This package is deprecated. |\n|---|---|",
    ".. warning::\n\n    This library is unmaintained.",
    "[WARNING]\n====\nThis plugin is discontinued.\n====",
    '<p align="center">\n    <b>This library is no longer supported.</b>\n</p>',
    "[![Status](https://www.repostatus.org/badges/latest/abandoned.svg)](https://www.repostatus.org/)",
    "[![x][b]][l]\n\n[b]: http://unmaintained.tech/badge.svg\n[l]: http://unmaintained.tech/",
    ".. image:: https://img.shields.io/maintenance/no/2019",
    "![](https://img.shields.io/badge/Maintained%3F-no-red.svg)",
    '<img src="https://img.shields.io/badge/lifecycle-deprecated-orange.svg">',
  ])("ends the project: %s", (text) => expect(opening(text)?.code).toBe("unmaintained"));

  test.each([
    ["This library is in maintenance mode.", "maintenance-only"],
    ["TidyQueue is an old project, now in maintenance mode.", "maintenance-only"],
    ["This project is no longer actively developed. We will still fix serious bugs.", "maintenance-only"],
    ["This project is in maintenance mode. It is not under active development.", "maintenance-only"],
    ["This package only receives security fixes.", "maintenance-only"],
    ["![](https://img.shields.io/badge/maintenance-passively--maintained-green.svg)", "maintenance-only"],
    ["We are looking for new maintainers.", "seeking-maintainers"],
    ["Maintainers wanted!", "seeking-maintainers"],
    ["If you would like to take over maintenance, write to us.", "seeking-maintainers"],
    ["We need a maintainer. Until then, nothing happens. This project is unmaintained.", "unmaintained"],
  ])("%s is %s", (text, code) => expect(opening(text)?.code).toBe(code));

  test.each([
    "The `retries` option is deprecated.",
    "Deprecated: the `retries` option.",
    "Version 1 of this library is no longer maintained.",
    "tidy-queue 1.x is deprecated.",
    "tidy-queue (before 2.0) has been renamed to `old-queue`.",
    "This version is no longer supported.",
    "This branch is unmaintained.",
    "`tidyQueue()` is deprecated.",
    "Support for Node 8 has ended.",
    "This library is no longer supported on Windows.",
    "A fork of slow-queue, which is no longer maintained.",
    "This is a fork of slow-queue. It is no longer maintained.",
    "Based on slow-queue.\n\nThe project is abandoned, so here we are.",
    "We sent patches to slow-queue, but the project was abandoned.",
    "tidy-queue is no longer maintained, so this fork carries on.",
    "[tidy-queue](https://github.com/first/tidy-queue) is abandoned.",
    "`slow-queue` 3.0 is the last of its line. It is no longer maintained.",
    "The original project is dead.",
    "If this project is abandoned, fork it.",
    "This project is not deprecated.",
    "This project is dead simple.",
    "Is this project dead?",
    "This project was abandoned in 2019 but has been revived.",
    "This library is not maintained by Acme.",
    "This repository is archived on Zenodo.",
    "This module will be deprecated one day.",
    'It prints "This package is deprecated" for you.',
    "It warns you.\n\n```\nThis package is deprecated.\n```",
    "Output:\n\n    This package is deprecated.",
    "<!-- This package is deprecated. -->",
    "~~This package is deprecated.~~",
    "- [slow-queue](https://github.com/o/slow-queue): This project is deprecated.",
    "| slow-queue | This package is deprecated. |",
    "This project has moved to https://github.com/Acme/tidy-queue.",
    "This project has moved to the acme organization.",
    "This project has moved to TypeScript.",
    "This project has been renamed to tidy-queue.",
    "We are not looking for maintainers.",
    "![](https://img.shields.io/maintenance/yes/2019) ![](https://www.repostatus.org/badges/latest/active.svg)",
  ])("is no notice: %s", (text) => expect(opening(text)).toBeUndefined());
});

test.each([
  ["## Status\n\nUnmaintained.", "unmaintained"],
  ["## Status: unmaintained", "unmaintained"],
  ["## Warning\n\nSlowQueue is the library beneath. This library is no longer supported.", undefined],
  ["## Contributing\n\nThis project is no longer maintained.", "unmaintained"],
  ["## Deprecated\n\nUse neat-queue instead.", "unmaintained"],
  ["## Deprecated\n\nThe calls below go in 3.0.", undefined],
  ["## API\n\n### drain\n\nDeprecated. Use flush instead.", undefined],
  ["## Old helpers\n\nThis module is deprecated.", undefined],
  ["## tidy-queue-sync (deprecated)\n\nThis package is deprecated.", undefined],
  ["## Related projects\n\nThis project is unmaintained.", undefined],
])("a later section: %s", (section, code) => {
  expect(ofReadme(`# tidy-queue\n\nA queue.\n\n## Install\n\nAs usual.\n\n${section}`)?.code).toBe(code);
});

test("in a monorepo, only a notice on the whole or on this package counts", () => {
  const member = { name: "@acme/redis", directory: "packages/redis" };
  expect(ofReadme("This package is deprecated.", member)).toBeUndefined();
  expect(ofReadme("tidy-queue is deprecated.", member)).toBeUndefined();
  expect(ofReadme("Redis is no longer supported.", member)).toBeUndefined();
  expect(ofReadme("`@acme/redis` is deprecated.", member)?.code).toBe("unmaintained");
  expect(ofReadme("This repository is archived.", member)?.code).toBe("unmaintained");
});

test("descriptions, topics and keywords", () => {
  const description = "UNMAINTAINED: use https://github.com/o/neat-queue instead. A queue.";
  expect(ofRepository({ description })).toEqual({
    code: "unmaintained",
    quote: "UNMAINTAINED: use https://github.com/o/neat-queue instead.",
    where: "repository description",
    successor: "https://github.com/o/neat-queue",
  });
  for (const text of ["[DEPRECATED] A queue", "A queue (unmaintained)", "DEPRECATED A queue"]) {
    expect(noticeOf({ ...base, package: { description: text } })?.where).toBe("registry description");
  }
  expect(ofRepository({ topics: ["queue", "deprecated"] })?.where).toBe("repository topics");
  expect(noticeOf({ ...base, package: { keywords: ["unmaintained"] } })?.where).toBe("registry keywords");
});

test("a tool about deprecation or archives is not retired", () => {
  expect(ofRepository({ description: "Deprecated API finder", topics: ["deprecated"] })).toBeUndefined();
  expect(ofRepository({ description: "Archived pages, replayed", topics: ["archive", "deprecation"] })).toBeUndefined();
  expect(ofReadme("# Deprecated\n\nA decorator for old functions.", { name: "Deprecated" })).toBeUndefined();
  expect(noticeOf({ ...base, package: { keywords: ["deprecated", "obsolete"] } })).toBeUndefined();
});

test("the quote is the sentence without markup or control characters, and is short", () => {
  expect(opening("A queue. **This _project_ is [deprecated](https://example.com/why)**\u0007. Sorry.")?.quote).toMatch(
    /^This project is deprecated ?\.$/,
  );
  const { quote } = opening(
    `After ${"very ".repeat(60)}long thought, this project is deprecated, ${"and so on ".repeat(20)}.`,
  );
  expect(quote.length).toBeLessThanOrEqual(200);
  expect(quote).toContain("this project is deprecated");
});

test("the excerpt keeps the title, the opening and a late notice, and drops the rest", () => {
  const filler = "## Step\n\nTurn the handle.\n\n".repeat(300);
  const excerpt = excerptReadme(
    `# tidy-queue\n\nA queue.\n\n${filler}## Future\n\nThis project is retired.\n\nTry neat-queue.`,
  );
  expect(excerpt).toStartWith("# tidy-queue\n\nA queue.");
  expect(excerpt).toEndWith("## Future\n\nThis project is retired.\n\nTry neat-queue.");
  expect(excerpt.length).toBeLessThan(200);
});

test("any soup of markup gives a bounded excerpt and quote", () => {
  const piece = fc.constantFrom(
    ..."[ ] ( ) ! < > ` ``` # | * _ \n <a <!-- deprecated moved".split(" "),
    " ",
    "This project is ",
  );
  const property = fc.property(fc.array(piece, { maxLength: 200, size: "max" }), (pieces) => {
    const text = pieces.join("");
    return excerptReadme(text).length <= 4000 && (ofReadme(text)?.quote.length ?? 0) <= 200;
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("PyPI's Inactive classifier is a notice that fails no build", () => {
  const evidence = { name: "kite", package: { keywords: ["Development Status :: 7 - Inactive"] } };
  expect(noticeOf(evidence)).toMatchObject({ code: "maintenance-only", where: "registry keywords" });
});

test("a notice says if it is only a move, and where to", () => {
  const move = "This project has moved to https://github.com/o/all.";
  expect(opening(move)?.moved).toEqual({ to: "https://github.com/o/all" });
  expect(opening("This library is abandoned.")?.moved).toBeUndefined();
});

test("prose may drop or add the language in a name, and use the manifest's", () => {
  const read = (readme, name, facts) =>
    noticeOf({ ...base, name, ...facts, repository: { url: "file:///src", readme } });
  expect(read("Kite is deprecated.", "kite-python")?.code).toBe("unmaintained");
  expect(read("Gokite is deprecated.", "kite")?.code).toBe("unmaintained");
  expect(read("Kite is deprecated.", "kite-config")).toBeUndefined();
  expect(read("Kite is deprecated.", "git:.")).toBeUndefined();
  expect(read("Kite is deprecated.", "git:.", { packageNames: ["kite"] })?.code).toBe("unmaintained");
});
