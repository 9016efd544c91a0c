import { expect, test } from "bun:test";
import { blocksOf, blocksOfExcerpt, writeBlock } from "./markup.ts";

const linesOf = (text) => blocksOf(text).map(writeBlock);
const READ = ["# kite", "Use [neat](https://neat.example).", "## Steps", "- One"];

test.each([
  ["Markdown", "kite\n====\n\nUse [neat].\n\n    code\n\n## Steps\n* One\n\n[neat]: https://neat.example"],
  ["HTML", '<h1><br>kite</h1>\n<p>Use <a href="https://neat.example">neat</a>.</p><h2>Steps</h2><ul><li><p>One</ul>'],
  [
    "reStructuredText",
    "====\nkite\n====\n\n.. a comment\n   goes on\n\n.. note::\n\n    Use neat_.\n\n.. code:: py\n\n  code\n\nSteps\n~~~~~\n\n* One\n\n.. _neat: https://neat.example",
  ],
  [
    "AsciiDoc",
    "= kite\n:toc:\n\nUse https://neat.example[neat].\n\n[source,js]\n----\ncode\n----\n\n== Steps\n\n* One",
  ],
  ["Pod", "=head1 kite\n\nUse https://neat.example[neat].\n\n=head2 Steps\n\n* One"],
])("%s is read alike, with any line ends", (_, text) => {
  expect(linesOf(text)).toEqual(READ);
  expect(linesOf(`\uFEFF${text.replaceAll("\n", "\r\n")}`)).toEqual(READ);
});

test("a tag in inline code hides nothing, and a fence directly under text is code", () => {
  expect(linesOf("Add a `<script>` tag.\n\nThen:\n~~~\ncode\n~~~\nDone.")).toEqual([
    "Add a `<script>` tag.",
    "Then:",
    "Done.",
  ]);
});

test("a stored excerpt is read as it was written, though its text looks like markup", () => {
  expect(blocksOfExcerpt("## kite\n\n<script> ```\n\n- 1. `a`")).toEqual([
    { text: "kite", level: 2 },
    { text: "<script> ```" },
    { text: "1. `a`", item: true },
  ]);
});
