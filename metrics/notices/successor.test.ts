import { expect, test } from "bun:test";
import { successorOffered } from "./offer.ts";
import { successorIn, successorOf } from "./successor.ts";

test.each([
  ["This package is no longer supported. Use neat-queue instead.", "neat-queue"],
  ["Please switch to @acme/queue@2.", "@acme/queue"],
  ["Deprecated in favour of `neat`", "neat"],
  ["use neat instead", "neat"],
  ['Renamed to "tidyqueue" (no hyphen)', "tidyqueue"],
  ["Superseded by the neat crate.", "neat"],
  ["Use the canonical module example.com/acme/queue instead.", "example.com/acme/queue"],
  ["Moved to org.acme:neat-queue.", "org.acme:neat-queue"],
  ["Replaced by Neat::Queue", "Neat::Queue"],
  ["UNMAINTAINED: use https://github.com/o/neat instead. A queue.", "https://github.com/o/neat"],
  ["Consider using [Neat](https://github.com/o/neat).", "https://github.com/o/neat"],
  ["Try `Neat <https://github.com/o/neat>`_.", "https://github.com/o/neat"],
  ["## Possible alternatives\n\n- [neat](https://crates.io/crates/neat)\n- other", "https://crates.io/crates/neat"],
  ["It is now available at https://github.com/o/neat.", "https://github.com/o/neat"],
  ["If you want an alternative, one option is [Neat](https://github.com/o/neat).", "https://github.com/o/neat"],
  [
    "Superseded by a tool called [Neat](https://github.com/o/neat), now part of [All](https://all.example).",
    "https://github.com/o/neat",
  ],
  ["Do not use old-queue. `neat` is the recommended replacement.", "neat"],
  ["Please use some other queue such as [Neat](https://github.com/o/neat).", "https://github.com/o/neat"],
  ["Queues like [Neat](https://github.com/o/neat) can be used.", "https://github.com/o/neat"],
  ["Maintained queues:\n\n- [Neat](https://github.com/o/neat)", "https://github.com/o/neat"],
  ["Use [the queue in Acme](https://acme.example/#queue) instead.", "https://acme.example/#queue"],
  ["It ended because Slow was dropped in favour of Fast. Use neat instead.", "neat"],
])("%s names %s", (prose, successor) => expect(successorIn(prose, "tidy-queue")).toBe(successor));

test.each([
  "Do not use it.",
  "I stopped using Ruby.",
  "Use at your own risk.",
  "Use with caution.",
  "Most of our readers use Firefox.",
  "Please use a YAML library.",
  "Use the standard library `ast` instead.",
  "Consider using HTML-based tools.",
  "See [the spec](https://github.com/o/spec/issues/3), which we recommend.",
  "Use promises instead.",
  "Use the spread operator instead.",
  "Use structuredClone() instead.",
  "Use Object.assign instead.",
  "Please upgrade to v3.",
  "Upgrade to 2.1.0 or later.",
  "Please upgrade to the latest version.",
  "Use tidy-queue@4 instead.",
  "See https://github.com/acme/tidy-queue/issues/12",
  "See https://example.com/policy for more.",
])("%s names none", (prose) => expect(successorIn(prose, "tidy-queue")).toBeUndefined());

test("the registry's own field comes before its message", () => {
  const deprecation = { message: "Use from-prose instead." };
  expect(successorOf({ deprecation: { ...deprecation, successor: "field" }, movedTo: "moved" }, "own")).toBe("field");
  expect(successorOf({ deprecation, movedTo: "moved" }, "own")).toBe("moved");
  expect(successorOf({ deprecation, movedTo: "own" }, "own")).toBe("from-prose");
  expect(successorOf({}, "own")).toBeUndefined();
});

test.each([
  ["neat", { package: {} }, "neat"],
  ["neat-queue", { missing: "package" }, undefined],
  ["neat", {}, undefined],
  ["neat-queue", {}, "neat-queue"],
  ["neat-queue", undefined, undefined],
])("%s from prose, of which %j is known, is offered as %p", (name, evidence, offered) => {
  const facts = { deprecation: { message: `Use ${name} instead.` } };
  expect(successorOffered({ name: "own", package: facts, successors: evidence && [{ name, evidence }] })?.name).toBe(
    offered,
  );
});
