import { describe, expect, test } from "bun:test";
import { layoutOf } from "../../reports/page.ts";
import { join } from "node:path";
import { CHROMIUM, startBrowser } from "../../../fixtures/browser.ts";
import { allowSlowTests, npmProject, scratch, upkeep } from "../../../fixtures/cli.ts";
import {
  archivedPackage,
  HOSTILE_TEXTS,
  hostileResult,
  packageOf,
  resultOf,
  runtimeOf,
} from "../../../fixtures/result.ts";
import { startStandin } from "../../../fixtures/standin/server.ts";
import { fleetHtml } from "./html.ts";
import { fleetTable } from "./page.ts";
import { shareOf } from "./words.ts";
import { mergeFleet } from "./merge.ts";
import { readReports } from "./read.ts";
import { noCounts } from "./standing.ts";

allowSlowTests();
if (!CHROMIUM) console.warn("Skipping the test of the fleet's page: there is no chromium on PATH.");

const found = (name, code, changes = {}) => packageOf(name, { findings: [{ code, message: "" }], ...changes });
const unknown = (name, source) => packageOf(name, { status: "unknown", gaps: [{ source, reason: "" }] });
const good = packageOf("good");
const report = (project, packages, changes = {}) => resultOf(packages, { project, ...changes });

function folderOf(reports) {
  const entries = Array.isArray(reports) ? reports.map((one, i) => [`${i}.json`, one]) : Object.entries(reports);
  return scratch(
    Object.fromEntries(entries.map(([file, one]) => [file, typeof one === "string" ? one : JSON.stringify(one)])),
  );
}
const fleetOf = (reports, previous = undefined) =>
  mergeFleet(readReports([folderOf(reports)]), previous && readReports([folderOf(previous)]));

const gate = (outcome, unchecked = []) => ({ gate: { outcome, violations: [], unchecked } });
const failing = (name, code) => ({
  gate: { outcome: "failed", violations: [{ purl: packageOf(name).purl, code }], unchecked: [] },
});
const ignored = { code: "archived", message: "", ignored: { reason: "later", until: null } };

test.each([
  [
    "a stable and a monitored package",
    [packageOf("a", { status: "stable" }), packageOf("b", { status: "monitor" })],
    {},
    "gold",
  ],
  ["a note", [found("a", "maintenance-only")], {}, "gold"],
  ["a private package", [unknown("a", "privacy")], {}, "gold"],
  ["an advisory", [found("a", "vulnerable")], {}, "silver"],
  ["a package that needs support", [packageOf("a", { status: "needs-support" })], {}, "silver"],
  ["an end of life soon", [found("a", "end-of-life-soon")], {}, "silver"],
  ["a retired transitive package", [archivedPackage("a", { direct: false })], {}, "bronze"],
  ["an ignored retired package", [archivedPackage("a", { findings: [ignored] })], {}, "bronze"],
  ["malware with no score", [found("a", "malicious", { status: "unknown" })], {}, "bronze"],
  ["an ended runtime", [], { runtimes: [runtimeOf("nodejs", "18")] }, "bronze"],
  ["a dormant package", [found("a", "dormant", { status: "monitor" })], {}, "gold"],
  ["a dormant package that its gate refuses", [found("a", "dormant")], failing("a", "dormant"), "silver"],
  ["a retired sample", [archivedPackage("a", { role: "sample" })], gate("passed"), "gold"],
  ["a tool that could not be checked", [{ ...unknown("a", "npm"), role: "tooling" }], {}, "gold"],
  ["an ended runtime in a sample", [], { runtimes: [{ ...runtimeOf("nodejs", "18"), role: "sample" }] }, "gold"],
  ["malware in a sample", [found("a", "malicious", { role: "sample" })], gate("passed"), "bronze"],
  ["a tool that fails its gate", [archivedPackage("a", { role: "tooling" })], failing("a", "archived"), "bronze"],
  ["something red in an incomplete scan", [archivedPackage("a")], gate("incomplete"), "none"],
  ["an incomplete gate", [], gate("incomplete"), "none"],
  ["a failed gate that left a package unchecked", [], gate("failed", ["pkg:npm/a"]), "none"],
  ["a failed look-up outside the gate", [unknown("a", "npm")], {}, "none"],
  ["an unreadable file", [], { errors: [{ file: "Cargo.lock", message: "" }] }, "none"],
])("with %s the grade is right", (_, packages, changes, grade) => {
  expect(fleetOf([report("p", [good, ...packages], changes)]).projects[0].grade).toBe(grade);
});

test("a project of which nothing was judged gets no medal", () => {
  const { projects } = fleetOf([report("empty", []), report("private", [unknown("a", "privacy")])]);
  expect(projects).toMatchObject(Array(2).fill({ grade: "none", incomplete: "nothing could be judged" }));
});

const python = { ecosystem: "python" };
const SAMPLE = [
  report("shop", [
    good,
    archivedPackage("old", { direct: false }),
    archivedPackage("old", { version: "2.0.0", direct: false }),
  ]),
  report("site", [good, archivedPackage("old", { successor: "new" }), found("My_Lib", "yanked", python)]),
  report("tool", [archivedPackage("old"), found("my-lib", "vulnerable", python), archivedPackage("alone")]),
  report("tidy", [good]),
];

test("troubled packages are ranked by projects, across versions and spellings", () => {
  const { troubled, ecosystems, summary } = fleetOf(SAMPLE);
  expect(troubled.map(({ name, colour, reasons, successor }) => [name, colour, reasons, successor])).toEqual([
    ["old", "red", ["archived"], "new"],
    ["My_Lib", "yellow", ["yanked", "vulnerable"], null],
    ["alone", "red", ["archived"], null],
  ]);
  expect(troubled[0].usedBy).toMatchObject([
    { project: "site", versions: ["1.0.0"], direct: true },
    { project: "tool", versions: ["1.0.0"], direct: true },
    { project: "shop", versions: ["1.0.0", "2.0.0"], direct: false },
  ]);
  expect(ecosystems).toEqual([
    { ecosystem: "javascript", projects: 4, counts: { red: 5, yellow: 0, green: 3, unknown: 0 } },
    { ecosystem: "python", projects: 2, counts: { red: 0, yellow: 2, green: 0, unknown: 0 } },
  ]);
  expect(summary.grades).toEqual({ none: 0, bronze: 3, silver: 0, gold: 1 });
});

test("bad files are named and the rest are merged, later releases' too", () => {
  const later = { ...report("later", [good, found("a", "new-code", { status: "new-status" })]), more: 1 };
  const { projects, errors } = fleetOf({
    "cut.json": JSON.stringify(later).slice(0, 90),
    "deep/later.json": later,
    "empty.json": "",
    "fleet.json": fleetOf(SAMPLE),
    "list.json": report("list", [{ name: "a", purl: "pkg:npm/a" }]),
    "newer.json": { schemaVersion: 2 },
    "notes.txt": "passed over",
    "other.json": [],
    "wrong.json": report("wrong", [{ ...good, name: 1 }]),
  });
  expect(projects).toMatchObject([{ id: "later", counts: { green: 1, unknown: 1 } }]);
  const causes = [
    "truncated",
    "is empty",
    "upkeep list",
    "schemaVersion 2 is newer",
    "not a report",
    "packages.0.name",
  ];
  expect(errors.map(({ message }) => message)).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});

test("a file named twice counts once, and the previous folder is not part of the current", () => {
  const folder = folderOf({ "a.json": report("a", [good]), "before/a.json": report("a", [good]) });
  expect(readReports([folder, join(folder, "a.json")], { skip: join(folder, "before") }).projects).toHaveLength(1);
});

describe("changes", () => {
  test("are told by project, whatever its file is called", () => {
    const before = [
      report("gone", [good]),
      report("same", [good]),
      report("a", [good, archivedPackage("old"), found("x", "yanked")]),
      report("b", [good]),
    ];
    const after = [
      report("b", [found("y", "vulnerable")]),
      report("a", [good, found("x", "yanked")]),
      report("same", [good]),
      report("new", [good]),
    ];
    expect(fleetOf(after, before).changes).toMatchObject({
      added: ["new"],
      removed: ["gone"],
      projects: [
        { project: "b", grade: { before: "gold", after: "silver" }, worse: [{ name: "y" }], better: [] },
        { project: "a", grade: { before: "bronze", after: "silver" }, worse: [], better: [{ name: "old" }] },
      ],
    });
  });

  test("tell twins apart by file", () => {
    const before = { "x.json": report("app", [good]), "y.json": report("app", [archivedPackage("old")]) };
    const { changes } = fleetOf(
      { ...before, "y.json": report("app", [good]), "z.json": report("app", [good]) },
      before,
    );
    expect(changes).toMatchObject({ added: ["app (z.json)"], removed: [], projects: [{ project: "app (y.json)" }] });
  });

  test.each(["npm", "privacy"])("do not call mended what can no longer be seen (%s)", (source) => {
    const { changes } = fleetOf(
      [report("a", [good, unknown("old", source)])],
      [report("a", [good, archivedPackage("old")])],
    );
    expect(changes.projects.flatMap(({ better }) => better)).toEqual([]);
  });
});

const hostileFleet = () =>
  fleetOf(
    [...HOSTILE_TEXTS.map((text) => ({ ...hostileResult(text), credits: [text] })), ...SAMPLE, "{"],
    HOSTILE_TEXTS.flatMap((text) => [report(text, [archivedPackage(`${text}!`)]), report(`${text}?`, [good])]),
  );

test("a share is never rounded to none or all", () => {
  const counts = { ...noCounts(), red: 1, green: 999 };
  expect(["red", "yellow", "green"].map((colour) => shareOf(counts, colour))).toEqual(["<1%", "0%", ">99%"]);
});

test("the table fits its width and keeps outside text inert", () => {
  const text = fleetTable(hostileFleet(), true, layoutOf({ width: 80, colour: false }));
  expect(text.split("\n").filter((line) => Bun.stringWidth(line) > 80)).toEqual([]);
  expect(text).not.toMatch(/[^\P{Cc}\n]|\u202e|^\s*::|##(vso)?\[/mu);
  expect(text).toContain("3 projects (2 direct), fails 2 gates: site, tool, shop");
});

test.skipIf(!CHROMIUM)("the page filters, fits a phone, and runs and fetches nothing of the reports'", async () => {
  const browser = await startBrowser();
  try {
    const { page, problems } = await browser.open(fleetHtml(hostileFleet(), { all: false }), {
      viewport: { width: 380, height: 700 },
    });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(380);
    expect(await page.locator("#projects").innerText()).toContain("<script>alert(1)</script>");
    await page.getByRole("searchbox").fill("TOOL");
    expect(await page.locator("#projects tbody tr:visible").count()).toBe(1);
    expect(await page.locator("#troubled tbody tr:visible").count()).toBe(3);
    expect(problems).toEqual([]);
  } finally {
    await browser.close();
  }
});

test.skipIf(!CHROMIUM)("the page finds any troubled package, sorts projects and links them", async () => {
  const common = Array.from({ length: 150 }, (_, n) => archivedPackage(`common-${n}`));
  const fleet = fleetOf([
    report("a/b c", [...common, archivedPackage("rare")], failing("rare", "archived")),
    report("other", common),
    report("tidy", [good]),
  ]);
  const browser = await startBrowser();
  try {
    const { page, problems } = await browser.open(fleetHtml(fleet, { all: false }));
    const names = (card) => page.locator(`#${card} tbody tr:visible th`).allInnerTexts();
    expect(await page.locator("main > section").first().getAttribute("id")).toBe("projects");
    expect(await names("troubled")).toHaveLength(100);
    await page.getByRole("button", { name: "Show more" }).click();
    expect(await names("troubled")).toHaveLength(151);
    await page.getByRole("searchbox").fill("rare");
    expect([await names("troubled"), await names("projects")]).toEqual([
      [expect.stringMatching(/^rare/)],
      [expect.stringMatching(/^a\/b c/)],
    ]);
    await page.getByRole("searchbox").fill("");
    await page.locator("#projects").getByRole("button", { name: "Grade" }).click();
    expect((await names("projects"))[0]).toStartWith("tidy");
    await page.locator("#projects").getByRole("link", { name: "a/b c" }).click();
    await page.getByText("fail its gate come first").waitFor();
    expect((await names("troubled"))[0]).toStartWith("rare");
    expect(problems).toEqual([]);
  } finally {
    await browser.close();
  }
});

test("a project links to its own page, if that lies beside its report", () => {
  const folder = folderOf({ "in/a b.json": report("a", [good]), "in/a b.html": "", "in/c.json": report("c", [good]) });
  const text = fleetHtml(mergeFleet(readReports([folder])), { all: false, folder: join(folder, "out") });
  expect(text.match(/href="[^#d].*?"/g)).toEqual(['href="../in/a%20b.html"']);
});

test("the binary merges its own reports, and exits 2 for one that it cannot use", async () => {
  const [standin, cwd] = [startStandin(), scratch()];
  const scan = (name, direct, args = []) =>
    upkeep([...args, "--output", join(cwd, "reports", `${name}.json`)], {
      cwd: scratch({ ...npmProject(direct), "upkeep.toml": `name = "${name}"` }),
      gateway: standin.url,
    });
  await Promise.all([scan("one", ["thriving-a"]), scan("two", ["thriving-a", "archived-b"])]);
  await standin.stop();
  const merged = await upkeep(["fleet", "reports", "--format", "json"], { cwd });
  expect([merged.code, merged.json().projects.map(({ id, grade }) => `${id} ${grade}`)]).toEqual([
    0,
    ["two bronze", "one gold"],
  ]);

  await scan("listed", ["thriving-a"], ["list"]);
  const { code, stdout, stderr } = await upkeep(["fleet", "reports", "absent.json"], { cwd });
  expect([code, stdout]).toEqual([2, expect.stringContaining("archived-b")]);
  expect(stderr).toMatch(/reports\/listed.json: it comes from `upkeep list`.*\n.*absent.json: cannot be read/);
});
