import { describe, expect, test } from "bun:test";
import { dependency, outage, plainForge, plainSource, sharingOneCache } from "../../fixtures/collecting.ts";
import { collectEvidence } from "./collect.ts";

const link = (name) => ({ repository: { url: `https://code.example/team/${name}`, foundBy: "a test" } });

/** Each package has a repository of its own name, and the source knows nothing, unless `routes` says otherwise. */
async function collect(packages, routes = {}, { scope, ...chosen } = {}) {
  function answer({ url }) {
    if (url in routes) return routes[url];
    return url.startsWith("https://registry.") ? link(url.split("/").at(-1)) : {};
  }
  const run = sharingOneCache({ forges: [plainForge("forge")], sources: [plainSource("source")] })(answer, chosen);
  const rows = await collectEvidence(packages, run.options, scope);
  const asked = (service) =>
    run
      .urls()
      .filter((url) => url.startsWith(`https://${service}.`))
      .map((url) => new URL(url).pathname)
      .sort();
  return { rows: rows.map((row) => ({ ...row, open: Object.keys(row.open).sort() })), asked, urls: run.urls() };
}

test("the registry, the forge and the sources make up the evidence, in the packages' order", async () => {
  const advisories = [{ id: "A", kind: "malware" }];
  const routes = {
    "https://forge.example/full/team/b": { archived: true },
    "https://source.example/a": { advisories },
  };
  const progress = [];
  const scope = { onProgress: (done) => progress.push(done) };
  const { rows } = await collect([dependency("a", { direct: false }), dependency("b")], routes, { scope });
  expect(rows).toMatchObject([
    { evidence: { name: "a", advisories }, gaps: [], open: [] },
    {
      evidence: { name: "b", repository: { archived: true } },
      sources: [{ id: "registry" }, { id: "forge" }, { id: "source" }],
    },
  ]);
  expect(progress).toEqual([1, 2]);
});

describe("the sample", () => {
  const packages = [dependency("deep", { direct: false }), dependency("top")];

  test.each([
    ["shallow", ["/light/team/deep", "/light/team/top"]],
    ["default", ["/full/team/top", "/light/team/deep"]],
    ["deep", ["/full/team/deep", "/full/team/top"]],
  ])("at depth %s", async (depth, expected) => {
    expect((await collect(packages, {}, { depth })).asked("forge")).toEqual(expected);
  });

  test("is full for a repository that a direct dependency shares, though its registry answers last", async () => {
    const routes = { "https://registry.example/top": Bun.sleep(20).then(() => link("deep")) };
    expect((await collect(packages, routes)).asked("forge")).toEqual(["/full/team/deep"]);
  });
});

describe("a name is sent only where it means this package", () => {
  test("a private one goes nowhere, and is no failure", async () => {
    const pkg = dependency("a", { origin: "private", registry: undefined, privateHost: "npm.company.example" });
    const { rows, urls } = await collect([pkg]);
    expect([urls, rows]).toMatchObject([[], [{ open: [], gaps: [{ source: "privacy" }] }]]);
  });

  test("one behind an undeclared mirror goes nowhere, and stays open", async () => {
    const { rows, urls } = await collect([
      dependency("a", { origin: "private", registry: undefined, mirrorAdvice: "Name it." }),
    ]);
    expect([urls, rows[0].open]).toEqual([[], expect.arrayContaining(["package", "repository", "advisories"])]);
  });

  test("one from a second registry, such as JSR, goes to no source", async () => {
    const { asked } = await collect([dependency("a", { sideRegistry: "npm.jsr.io" }), dependency("b")]);
    expect([asked("registry"), asked("source")]).toEqual([["/a", "/b"], ["/b"]]);
  });
});

describe("absent is not failed", () => {
  test.each([
    ["no such package", "registry.example/a", undefined, "package", []],
    ["no link", "registry.example/a", {}, "repository-link", []],
    ["no such repository", "forge.example/full/team/a", undefined, "repository", []],
    ["a registry's outage", "registry.example/a", outage(), undefined, ["package", "repository", "threads"]],
    ["a forge's outage", "forge.example/full/team/a", outage(), undefined, ["repository", "threads"]],
    ["a source's outage", "source.example/a", outage(), undefined, ["advisories"]],
  ])("%s", async (_, address, reply, missing, open) => {
    const [row] = (await collect([dependency("a")], { [`https://${address}`]: reply })).rows;
    expect([row.evidence.missing, row.open, row.gaps.length]).toEqual([missing, open, 1]);
  });

  test("a source's outage stays open for a transitive package too", async () => {
    const { rows } = await collect([dependency("a", { direct: false })], { "https://source.example/a": outage() });
    expect(rows[0].open).toEqual(["advisories"]);
  });

  test("the lockfile's word on deprecation stands only if the registry cannot be asked", async () => {
    const packages = [dependency("a", { recorded: { deprecation: { message: "Gone." } } })];
    const deprecationWith = async (routes) => (await collect(packages, routes)).rows[0].evidence.package.deprecation;
    expect(await deprecationWith({ "https://registry.example/a": outage() })).toEqual({ message: "Gone." });
    expect(await deprecationWith({})).toBeUndefined();
  });
});

describe("the repository", () => {
  const secondOpinion = { "https://source.example/a": link("other") };
  const dead = { "https://forge.example/full/team/a": undefined };
  const rowWith = async (routes, chosen = {}) => (await collect([dependency("a")], routes, chosen)).rows[0];

  test.each([
    ["is the registry's, if that is there", secondOpinion, "a"],
    ["is a source's, if the registry names none", { ...secondOpinion, "https://registry.example/a": {} }, "other"],
    ["is a source's, if the registry's is dead", { ...secondOpinion, ...dead }, "other"],
    ["is followed through a rename", { "https://forge.example/full/team/a": link("moved").repository }, "moved"],
  ])("%s", async (_, routes, name) => {
    expect((await rowWith(routes)).link.url).toBe(`https://code.example/team/${name}`);
  });

  test("is the config's, even if that is dead", async () => {
    const overrides = new Map([["javascript:a", "https://code.example/team/chosen"]]);
    const row = await rowWith({ ...secondOpinion, "https://forge.example/full/team/chosen": undefined }, { overrides });
    expect(row).toMatchObject({
      link: { url: "https://code.example/team/chosen" },
      evidence: { missing: "repository" },
    });
  });

  test("is not called gone while the second opinion cannot be followed", async () => {
    const row = await rowWith({ ...secondOpinion, ...dead, "https://forge.example/full/team/other": outage() });
    expect([row.evidence.missing, row.open]).toEqual([undefined, ["repository", "threads"]]);
  });

  test("is not asked about when only the version is new", async () => {
    const pkg = dependency("a");
    const { asked } = await collect([pkg], {}, { scope: { versionOnly: new Set([pkg.purl]) } });
    expect([asked("forge"), asked("source")]).toEqual([[], ["/a"]]);
  });
});
