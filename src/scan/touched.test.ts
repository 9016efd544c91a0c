// The hook parses a part of the repository, and must find what a parse of all of it finds.
import { expect, test } from "bun:test";
import fc from "fast-check";
import { allowSlowTests, npmProject, scratch } from "../../fixtures/cli.ts";
import { createRepository } from "../../fixtures/git-repository.ts";
import { settingsOf } from "../../fixtures/settings.ts";
import { changesSince } from "../inventory/changes.ts";
import { memoryStore } from "../net/store.ts";
import { compare } from "./revisions.ts";
import { withSession } from "./session.ts";

allowSlowTests();

/** `--since` parses everything. */
async function changesIn(folder, flags) {
  const parsed = new Set();
  const settings = settingsOf({ flags });
  const { current, before } = await withSession(settings, { store: memoryStore() }, (session) => {
    const { formats } = session.inventory;
    const watched = (format) => ({ ...format, parse: (text, at) => (parsed.add(at.path), format.parse(text, at)) });
    const readerOf = (...path) => {
      const reader = formats.readerOf(...path);
      return reader && { ...reader, format: watched(reader.format) };
    };
    const inventory = { ...session.inventory, formats: { ...formats, readerOf } };
    return compare({ ...session, inventory }, [{ kind: "folder", path: folder }]);
  });
  const { packages, versionOnly, runtimes } = changesSince(before, current);
  const rows = packages.map(({ identity, purl, direct, role, origin, locations }) => ({
    identity,
    purl,
    direct,
    role,
    origin,
    locations,
    isVersionOnly: versionOnly.has(purl),
  }));
  return {
    parsed: [...parsed].sort(),
    found: { rows, runtimes, errors: current.errors },
    had: (identity) => before.packages.some((pkg) => pkg.identity === identity),
    hasPrivate: (identity) =>
      [before, current].some(({ packages }) =>
        packages.some((pkg) => pkg.identity === identity && pkg.origin === "private"),
      ),
  };
}

const FOLDERS = ["", "a", "b", "a/inner", "packages/c", "packages/d", "examples/e", "examples/f", "docs"];
const NAMES = ["kite", "reel", "line", "sail", "knot", "mast", "Zope.Wind", "zope-wind"];
const names = fc.subarray(NAMES, { maxLength: 2 });
const often = (arbitrary, freq = 2) => fc.option(arbitrary, { freq, nil: undefined });
const rarely = (arbitrary) => fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });

const project = fc.record({
  kind: fc.constantFrom("locked", "locked", "locked", "manifest", "lockfile", "python", "including", "cargo", "pin"),
  direct: names,
  transitive: names,
  version: fc.constantFrom("1.0.0", "2.0.0"),
  name: often(fc.constantFrom(...NAMES)),
  link: rarely(fc.constantFrom(...FOLDERS)),
  isWorkspace: rarely(fc.constant(true)),
  isPrivate: rarely(fc.constant(true)),
});

function filesOf(folder, { kind, direct, transitive, version, name, link, isWorkspace, isPrivate }) {
  const linked =
    link === undefined || link === folder
      ? undefined
      : `${"../".repeat(folder ? folder.split("/").length : 0)}${link || "."}`;
  const npm = npmProject(direct, { transitive: transitive.filter((each) => !direct.includes(each)), version });
  const manifest = JSON.parse(npm["package.json"]);
  if (linked) manifest.dependencies.linked = `file:${linked}`;
  const packageJson = JSON.stringify({
    ...manifest,
    name,
    workspaces: isWorkspace && ["packages/*", "inner", "examples/*"],
  });
  const npmrc = isPrivate ? { ".npmrc": "registry=https://npm.acme.example" } : {};
  const pins = (all) => all.map((each) => `${each}==${version}\n`).join("");
  const index = isPrivate ? "--index-url https://pypi.acme.example/simple\n" : "";
  const crates = direct.map((each) => `"${each}" = "=${version}"\n`).join("");
  const files = {
    locked: { ...npm, "package.json": packageJson, ...npmrc },
    manifest: { "package.json": packageJson, ...npmrc },
    lockfile: {
      "yarn.lock": `# yarn lockfile v1\n${direct.map((each) => `\n${each}@${version}:\n  version "${version}"\n`).join("")}`,
    },
    python: { "requirements.txt": `${index}${pins(direct)}${linked ? `-r ${linked}/requirements.txt\n` : ""}` },
    including: {
      "requirements.txt": `${index}-r lists/base.txt\n`,
      "lists/base.txt": `${pins(direct)}-r more.txt\n`,
      "lists/more.txt": pins(transitive),
    },
    cargo: {
      "Cargo.toml": `[package]\nname = "${name ?? "app"}"\n${isWorkspace ? '[workspace]\nmembers = ["packages/*"]\n' : ""}[dependencies]\n${crates}${linked ? `linked = { path = "${linked}" }` : ""}`,
    },
    pin: { ".nvmrc": version[0] + "0" },
  }[kind];
  return Object.entries(files).map(([file, text]) => [folder ? `${folder}/${file}` : file, text]);
}

const treeOf = (projects) => Object.fromEntries(projects.flatMap((each, i) => (each ? filesOf(FOLDERS[i], each) : [])));
const edit = fc.tuple(
  fc.nat(FOLDERS.length - 1),
  often(project, 8),
  fc.subarray(["kind", "direct", "transitive", "version", "name", "link", "isWorkspace", "isPrivate"], {
    minLength: 1,
    maxLength: 2,
  }),
);

test("the hook finds what a full parse finds", async () => {
  const { folder, git, write } = createRepository([], scratch());
  const tally = { narrowed: 0, withRows: 0, excused: 0 };
  let present = {};
  function stage(files) {
    write({ ...Object.fromEntries(Object.keys(present).map((file) => [file, null])), ...files });
    present = files;
    git(["add", "--all"]);
  }
  const projects = fc.tuple(...FOLDERS.map(() => often(project, 4)));
  const property = fc.asyncProperty(projects, fc.array(edit, { minLength: 1, maxLength: 2 }), async (before, edits) => {
    const after = [...before];
    for (const [i, next, keys] of edits)
      after[i] = next && after[i] ? { ...after[i], ...Object.fromEntries(keys.map((key) => [key, next[key]])) } : next;
    stage(treeOf(before));
    git(["commit", "--quiet", "--allow-empty", "--message", "Before"]);
    // The hook does not start for a commit that only deletes files or changes settings.
    stage({ ...treeOf(after), "z/go.mod": "module example.com/z\n" });
    const [hook, full] = await Promise.all([changesIn(folder, { staged: true }), changesIn(folder, { since: "HEAD" })]);
    // The one difference. A file that takes a name privately can make another file's copy of it private too, by its
    // version. A copy that was there before, and only changes sides in that way, is new to a full parse alone.
    const isExcused = ({ identity }) =>
      full.hasPrivate(identity) && hook.had(identity) && !hook.found.rows.some((row) => row.identity === identity);
    tally.excused += full.found.rows.some(isExcused);
    expect(hook.found).toEqual({ ...full.found, rows: full.found.rows.filter((row) => !isExcused(row)) });
    tally.narrowed += hook.parsed.length < full.parsed.length;
    tally.withRows += hook.found.rows.length > 0;
  });
  const numRuns = Number(process.env.UPKEEP_TEST_RUNS ?? 80);
  await fc.assert(property, { seed: Number(process.env.UPKEEP_TEST_SEED ?? 1), numRuns });
  expect(tally.narrowed).toBeGreaterThan(numRuns / 2);
  expect(tally.withRows).toBeGreaterThan(numRuns / 10);
  expect(tally.excused).toBeLessThan(numRuns / 40);
});

test("of 40 untouched lockfiles it parses none, or one if all have the package that is added", async () => {
  const others = Array.from({ length: 40 }, (_, i) =>
    filesOf(`apps/${i}`, { kind: "locked", direct: ["reel"], transitive: [], version: "0.0.1" }),
  );
  const files = { ...Object.fromEntries(others.flat()), ...npmProject(["kite"]) };
  const { folder, git, write } = createRepository([{ files }], scratch());
  for (const [name, parsed, rows] of [
    ["sail", 1, 1],
    ["reel", 2, 0],
  ]) {
    write(npmProject(["kite", name]));
    git(["add", "--all"]);
    const hook = await changesIn(folder, { staged: true });
    const lockfiles = hook.parsed.filter((path) => path.endsWith("lock.json"));
    expect([lockfiles.length, hook.found.rows.length]).toEqual([parsed, rows]);
  }
});

test("a change to nothing but an included file starts it", async () => {
  const files = { "requirements.txt": "-r base.txt", "base.txt": "-r more.txt", "more.txt": "", "notes.txt": "" };
  const { folder, git, write } = createRepository([{ files }], scratch());
  for (const [file, rows] of [
    ["notes.txt", []],
    ["more.txt", [{ purl: "pkg:pypi/kite@1" }]],
  ]) {
    write({ [file]: "kite==1" });
    git(["add", "--all"]);
    expect((await changesIn(folder, { staged: true })).found.rows).toMatchObject(rows);
  }
});
