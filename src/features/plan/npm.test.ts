import { expect, test } from "bun:test";
import { planOf } from "../../../fixtures/planning.ts";
import { memoryStore } from "../../net/store.ts";

/** `locked` gives each folder's version, as `kit/old` for a nested one. Ranges come from the table. */
function project(manifest, locked, table, more = {}) {
  const entries = Object.entries(locked).map(([path, entry]) => {
    const { version, ...fields } = typeof entry === "string" ? { version: entry } : entry;
    const { $peerDependencies: peerDependencies, ...all } = table[path.split("/").at(-1)]?.[version] ?? {};
    const dependencies = Object.fromEntries(Object.entries(all).filter(([name]) => !name.startsWith("$")));
    return [
      `node_modules/${path.replaceAll("/", "/node_modules/")}`,
      { version, dependencies, peerDependencies, ...fields },
    ];
  });
  const packages = { "": manifest, ...Object.fromEntries(entries), ...more };
  return { "package.json": manifest, "package-lock.json": { lockfileVersion: 3, packages } };
}
const plan = (dependencies, locked, table, options) => planOf(project({ dependencies }, locked, table), table, options);

const NEEDS = { old: "^1.0.0" };
const old = { "1.0.0": {} };
const kit = { "1.0.0": NEEDS, "1.1.0": {} };
const major = { "1.0.0": NEEDS, "2.0.0": {} };
const V = "1.0.0";

test("every parent has to move, and a manifest on one line still has separate declarations", async () => {
  const manifest = { dependencies: { kit: "^1.0.0", stays: "^1.0.0" }, devDependencies: { major: "^1.0.0" } };
  const table = { kit, major, old, stays: { [V]: { "old-b": "1" } }, "old-b": old };
  const files = project(manifest, { kit: V, major: V, old: V, stays: V, "old-b": V }, table);
  const { brief, steps, remaining } = await planOf(files, table);
  expect(brief).toEqual(["npm install --save-dev major@2.0.0:", "npm update kit: old@1.0.0"]);
  expect(steps[0].prepares).toEqual(["pkg:npm/old@1.0.0"]);
  expect(remaining).toMatchObject([{ purl: "pkg:npm/old-b@1.0.0", heldBy: ["pkg:npm/stays@1.0.0"] }]);
});

test("a locked version that still fits stays put, and takes a step of its own", async () => {
  const table = { top: { [V]: { kit: "1.0.0" }, "2.0.0": { kit: "^1.0.0" } }, kit, old };
  const { brief } = await plan({ top: "^1.0.0" }, { top: V, kit: V, old: V }, table);
  expect(brief).toEqual(["npm install top@2.0.0:", "npm update kit: old@1.0.0"]);
});

test("a bundled copy does not move, and a release that bundles is not followed", async () => {
  const bundler = { kit: "^1.0.0", $bundleDependencies: ["kit"] };
  const table = { top: { [V]: bundler, "1.1.0": bundler }, kit, old };
  const inBundle = { version: V, inBundle: true };
  const { steps, remaining } = await plan(
    { top: "^1.0.0" },
    { top: V, "top/kit": inBundle, "top/old": inBundle },
    table,
  );
  expect(steps).toEqual([]);
  expect(remaining[0].reason).toMatch(/is bundled.*top 1\.1\.0 bundles/);
});

test("an upgrade that a peer forbids is not proposed", async () => {
  const table = { major, old, plugin: { [V]: { $peerDependencies: { major: "^1.0.0" } } } };
  const { steps, remaining } = await plan({ major: "^1.0.0", plugin: "1" }, { major: V, plugin: V, old: V }, table);
  expect(steps).toEqual([]);
  expect(remaining[0].reason).toContain("plugin needs major ^1.0.0 as a peer");
});

test("an override keeps its package where it is", async () => {
  const manifest = { dependencies: { top: "1" }, overrides: { kit: V } };
  const table = { top: { [V]: { kit: "^1.0.0" } }, kit, old };
  const { steps, remaining } = await planOf(project(manifest, { top: V, kit: V, old: V }, table), table);
  expect([steps, remaining[0].reason]).toEqual([[], expect.stringContaining("an override decides the version of kit")]);
});

test("a workspace member's command runs in its folder", async () => {
  const member = { name: "web", dependencies: { major: "^1.0.0" } };
  const links = { web: member, "node_modules/web": { link: true, resolved: "web" } };
  const files = {
    ...project({ workspaces: ["web"] }, { major: V, old: V }, { major }, links),
    "web/package.json": member,
  };
  expect((await planOf(files, { major, old })).steps).toMatchObject([
    { command: "npm install major@2.0.0", folder: "web" },
  ]);
});

test.each([
  ["a prerelease", { [V]: NEEDS, "2.0.0-rc.1": {} }],
  ["another version of the retired package", { [V]: NEEDS, "1.1.0": { old: "^2.0.0" } }],
  ["a new package that needs it too", { [V]: NEEDS, "1.1.0": { other: "1" } }],
])("%s is no way out", async (_, versions) => {
  const table = { kit: versions, old: { ...old, "2.0.0": {} }, other: { [V]: NEEDS } };
  expect((await plan({ kit: "^1.0.0" }, { kit: V, old: V }, table)).steps).toEqual([]);
});

test("a step says what trouble it brings in", async () => {
  const table = { kit: { [V]: NEEDS, "1.1.0": { "old-b": "1" } }, old, "old-b": old };
  expect((await plan({ kit: "^1.0.0" }, { kit: V, old: V }, table)).steps[0].adds).toEqual(["pkg:npm/old-b@1.0.0"]);
});

test("only the chains to trouble are fetched, and no private name", async () => {
  const table = { kit: { [V]: NEEDS, "1.1.0": { secret: "1" } }, old, aside: old };
  const short = [];
  const instead = ({ url, headers }) =>
    void (headers.get("accept")?.includes("install-v1") && short.push(url.split("/").at(-1)));
  const options = { instead, project: 'private = ["secret"]' };
  const { steps, sent } = await plan({ kit: "^1.0.0", aside: "1" }, { kit: V, old: V, aside: V }, table, options);
  expect([steps, short.sort()]).toEqual([[], ["kit", "old"]]);
  expect(sent).not.toContain("secret");
});

test("a failed look-up leaves the package unchecked", async () => {
  const instead = ({ headers }) =>
    headers.get("accept")?.includes("install-v1") ? new Response("", { status: 400 }) : undefined;
  const { unchecked, remaining } = await plan({ kit: "^1.0.0" }, { kit: V, old: V }, { kit, old }, { instead });
  expect(unchecked).toEqual(["pkg:npm/old@1.0.0"]);
  expect(remaining[0].reason).toStartWith("Could not be checked");
});

test("the end of the run's time stops a simulation that needs no request", async () => {
  const store = memoryStore();
  const planBy = (signal) =>
    plan(
      { kit: "^1.0.0" },
      { kit: V, old: V },
      { kit, old },
      { surroundings: { store, deadline: { signal, start() {} } } },
    );
  expect((await planBy(new AbortController().signal)).steps).toHaveLength(1);
  expect(await planBy(AbortSignal.abort())).toMatchObject({ steps: [], unchecked: ["pkg:npm/old@1.0.0"], sent: "" });
});

test("a retired successor is passed over for its own, and what clears the gate comes first", async () => {
  const pointing = (name) => ({ [V]: { $deprecated: `Use \`${name}\` instead.` } });
  const table = { "old-a": pointing("old-b"), "old-b": pointing("fresh-c"), "fresh-c": old, kit, old };
  const { brief, steps } = await plan({ kit: "^1.0.0", "old-a": "1" }, { kit: V, old: V, "old-a": V }, table);
  expect(brief).toEqual(["npm uninstall old-a && npm install fresh-c@1.0.0: old-a@1.0.0", "npm update kit: old@1.0.0"]);
  expect(steps[0].clears).toEqual(["pkg:npm/old-a@1.0.0"]);
});

test("without a successor, a lead is labelled as one", async () => {
  const { steps } = await plan(
    { "left-pad": "1" },
    { "left-pad": V },
    { "left-pad": { [V]: { $deprecated: "Gone." } } },
  );
  expect(steps).toMatchObject([{ action: "replace", to: null, leads: [expect.stringContaining("padStart")] }]);
});

test("a package is removed only when the last lockfile has lost it", async () => {
  const files = Object.entries(project({ dependencies: { kit: "^1.0.0" } }, { kit: V, old: V }, { kit }));
  const both = Object.fromEntries(
    ["a", "b"].flatMap((folder) => files.map(([name, text]) => [`${folder}/${name}`, text])),
  );
  expect((await planOf(both, { kit, old })).brief).toEqual(["npm update kit:", "npm update kit: old@1.0.0"]);
});
