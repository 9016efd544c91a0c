import Ajv from "ajv";
import { expect, test } from "bun:test";
import {
  archivedPackage,
  HOSTILE_TEXTS,
  hostileResult,
  packageOf,
  resultOf,
  variedResult,
} from "../../fixtures/result.ts";
import schema from "../../schemas/report.schema.json";
import { toJson } from "./json.ts";
import { listingTable } from "./listing.ts";
import { table } from "./table.ts";

const render = (result, context = {}) => table.render(result, { width: 80, colour: false, all: false, ...context });
const rowNames = (text) => [...text.matchAll(/^. [a-z-]+ +[\d-]+ {2}(\S+)@/gm)].map(([, name]) => name);

test("what fails comes first, then other direct trouble, a line for each group, and the ending", () => {
  const packages = [
    packageOf("fine"),
    packageOf("weak", { status: "needs-support", score: 30 }),
    archivedPackage("deep", { direct: false, via: ["pkg:npm/fine@1.0.0"] }),
    archivedPackage("old", { successor: "new" }),
    archivedPackage("act", { role: "tooling", dev: true }),
    packageOf("shown", { role: "sample", dev: true }),
  ];
  const gate = { outcome: "failed", violations: [{ purl: packages[3].purl, code: "archived" }], unchecked: [] };
  const result = resultOf(packages, { gate });
  const text = render(result, { next: [{ purpose: "See what to do", lines: ["upkeep plan"] }] });
  expect(rowNames(text)).toEqual(["old", "weak"]);
  expect(text).toContain(
    "✗ retired          20  old@1.0.0\n    Its repository was archived on 2024-06-01. [archived]\n    → Successor: new\n",
  );
  expect(text).toContain(
    "Other direct 1 healthy\nTransitive   1 retired (deep)\nTooling      1 retired (act)\nSamples      1 healthy\n",
  );
  expect(text).toEndWith("Gate failed: 1 package breaks the policy: old (archived).\n  See what to do: upkeep plan\n");
  expect(text.split("\n").length).toBeLessThanOrEqual(24);
  const all = render(result, { all: true });
  expect([rowNames(all).length, all.includes("    via fine\n")]).toEqual([6, true]);
});

test("a large project fits 80 lines, and all that fails the gate is there, by name past a screenful", () => {
  const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  const text = render(
    resultOf([
      ...many(100, (i) => archivedPackage(`old${i}`)),
      ...many(100, (i) => packageOf(`weak${i}`, { status: "needs-support" })),
      ...many(100, (i) => packageOf(`fine${i}`)),
      ...many(900, (i) => archivedPackage(`deep${i}`, { direct: false })),
    ]),
  );
  expect(text.split("\n").length).toBeLessThanOrEqual(70);
  expect(new Set(text.match(/old\d+/g)).size).toBe(100);
  expect(text).toContain("✗ 88 more fail the gate: old12, ");
  const weakRows = rowNames(text).filter((name) => name.startsWith("weak")).length;
  expect(text).toContain(`  ${100 - weakRows} more troubled: `);
  expect(text).toContain("Other direct 100 healthy\nTransitive   900 retired\n");
});

test("a count says how many are dormant or rest on thin evidence, and so does a row", () => {
  const findings = [{ code: "dormant", message: "Quiet." }];
  const result = resultOf([
    packageOf("a", { status: "monitor", score: 20, findings }),
    packageOf("b", { thinEvidence: true }),
    packageOf("c"),
  ]);
  expect(render(result)).toContain("Direct       1 monitor (a; 1 dormant), 2 healthy (1 on thin evidence)\n");
  expect(render(result, { all: true })).toMatch(/b@1.0.0 \(thin evidence\)\n[^]*A dormant package scores low/);
});

test("malware and a package that was named always get a row", () => {
  const findings = [{ code: "malicious", message: "Malware.", ignored: { reason: "x", until: null } }];
  const packages = [
    packageOf("bad", { direct: false, findings }),
    packageOf("asked", { locations: [] }),
    packageOf("a"),
  ];
  expect(rowNames(render(resultOf(packages)))).toEqual(["bad", "asked"]);
});

test("a successor that is itself retired is never offered without that word", () => {
  const ended = (i) => archivedPackage(`old${i}`, { successor: "next", successorRetired: true });
  for (const count of [1, 12]) {
    const text = render(resultOf(Array.from({ length: count }, (_, i) => ended(i))));
    expect(text.match(/Successor: next \(itself retired\)/g)).toHaveLength(count);
  }
});

test("the cause of an incomplete run is told once, with its lines of config whole", () => {
  const mirrors = `mirrors = ["npm.acme.example/${"long/".repeat(20)}"]`;
  const [reason, cure] = ["it comes from acme", `Add this:\n${mirrors}\nprivate = []`];
  const pkg = packageOf("a", { status: "unknown", score: null, gaps: [{ source: "privacy", reason }] });
  const missing = [
    { topic: "package", reason, cure, count: 1, required: true },
    { topic: "advisories", reason, cure, count: 1, required: false },
  ];
  const gate = { outcome: "incomplete", violations: [], unchecked: [pkg.purl], missing };
  const text = render(resultOf([pkg], { gate, notes: [`Acme is not named. ${cure}`] }));
  expect([text.split(reason).length, text.split("mirrors").length]).toEqual([2, 2]);
  expect(text).toContain("Advisories, malware among them, could not be checked for 1 package.");
  expect(text).toEndWith(`\n    ${mirrors}\n    private = []\n`);
});

test("excused findings and what was not checked stay visible", () => {
  const text = render(variedResult(), { width: 200 });
  expect(text).toContain("[archived, in the baseline]");
  expect(text).toContain("ignored until 2026-09-01: replaced next quarter]");
  expect(text).toContain("Not checked  unreached: the registry timed out");
});

test.each([60, 80, 140])("hostile text stays text, within %i columns", (width) => {
  const results = [variedResult(), ...HOSTILE_TEXTS.map(hostileResult)];
  for (const [result, all] of results.flatMap((one) => [
    [one, true],
    [one, false],
  ])) {
    const text = render(result, { width, all });
    expect(text.split("\n").filter((line) => Bun.stringWidth(line) > width)).toEqual([]);
    for (const output of [text, listingTable(result, { width, colour: false })]) {
      expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]|##\[/u);
      expect(output).not.toMatch(/^\s*::/m);
    }
  }
});

test("colour changes nothing but colour", () => {
  const coloured = render(variedResult(), { width: 200, colour: true });
  expect(coloured).toContain("\x1b[31m");
  expect(Bun.stripANSI(coloured)).toBe(render(variedResult(), { width: 200 }));
});

test("JSON meets its published schema, and keeps hostile text whole but inert", () => {
  const validate = new Ajv({ strict: false }).compile(schema);
  const result = hostileResult(HOSTILE_TEXTS.join(" "));
  const text = toJson(result);
  expect([validate(JSON.parse(text)), validate({ ...variedResult(), gate: {} })]).toEqual([true, false]);
  expect(JSON.parse(text)).toEqual(result);
  expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]|##\[/u);
});
