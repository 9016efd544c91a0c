// Whole scans by the compiled binary, against the stand-in.
import { afterAll, beforeEach, describe, expect, test } from "bun:test";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { allowSlowTests, npmProject, scratch, upkeep } from "../../fixtures/cli.ts";
import { createRepository } from "../../fixtures/git-repository.ts";
import { syntheticProject } from "../../fixtures/standin/lockfile.ts";
import { startStandin } from "../../fixtures/standin/server.ts";
import { Listing, Result } from "../model/result.ts";

allowSlowTests();
const standin = startStandin();
afterAll(() => standin.stop());
beforeEach(() => standin.reset());

const run = (args, options = {}) => upkeep(args, { gateway: standin.url, ...options });
async function scan(files, args = [], options = {}) {
  const { code, stderr, json } = await run(["--format", "json", ...args], { cwd: scratch(files), ...options });
  const result = v.parse(Result, json());
  return { code, stderr, ...result, by: Object.fromEntries(result.packages.map((pkg) => [pkg.name, pkg])) };
}
const verdictOf = ({ status, findings }) => [status, ...findings.map(({ code }) => code)].join(" ");

test("every kind of package gets its row and its verdict", async () => {
  const expected = {
    "thriving-a": "healthy",
    "archived-a": "retired archived",
    "deprecated-a": "retired deprecated",
    "notice-a": "retired unmaintained",
    "gone-a": "unknown repository-gone",
    "missing-a": "unknown not-found",
    "norepo-a": "unknown no-repository",
    "blocked-a": "healthy",
    "empty-a": "unknown",
  };
  const { code, by, gate } = await scan(npmProject([...Object.keys(expected), "renamed-a"]));
  expect(Object.fromEntries(Object.keys(expected).map((name) => [name, verdictOf(by[name])]))).toEqual(expected);
  expect([code, gate.violations.length, gate.unchecked]).toEqual([1, 3, []]);
  expect(by["blocked-a"].gaps[0].reason).toContain("IP allow list");
  expect(by["renamed-a"].repository.url).toEndWith("/renamed-a-moved");
  expect([by["deprecated-a"].successor, by["notice-a"].successor]).toEqual([
    "thriving-a",
    expect.stringMatching(/thriving-a$/),
  ]);
  for (const { status, gaps } of Object.values(by)) if (status === "unknown") expect(gaps).not.toBeEmpty();
  expect(standin.stats().github.invalid).toBe(0);
});

test("a transitive finding is reported with its chain, and gated only with --scope all", async () => {
  const files = npmProject(["thriving-a"], { transitive: ["archived-b"] });
  const { code, by, leverage } = await scan(files);
  expect([code, by["archived-b"].via, leverage[0].troubled]).toEqual([
    0,
    ["pkg:npm/thriving-a@0.0.1"],
    ["pkg:npm/archived-b@0.0.1"],
  ]);
  expect((await scan(files, ["--scope", "all"])).code).toBe(1);
  expect((await scan(npmProject(["thriving-a"], { transitive: ["malware-b"] }))).code).toBe(1);
});

test("policy comes from the config, and flags win over it", async () => {
  const files = {
    ...npmProject(["thriving-a"], { dev: ["archived-b"] }),
    "upkeep.toml": "[gate]\nprod = true\nfail-under = 100\n",
  };
  expect((await scan(files)).gate.violations).toEqual([{ purl: "pkg:npm/thriving-a@0.0.1", code: "low-score" }]);
  expect((await scan(files, ["--fail-under", "10"])).code).toBe(0);
});

test("a custom profile, an ignore, a repository override and a source switched off", async () => {
  const config = `profile = "mine"\n[profiles.mine]\nextends = "security_first"\nweights = { recency = 0, funding = 9 }
    [[ignore]]\npackage = "npm:archived-*"\nreason = "vendored"\nuntil = 2999-01-01
    [repositories]\n"npm:norepo-a" = "https://github.com/acme/thriving-z"\n[sources]\n"deps.dev" = false\n`;
  const { code, by, profile } = await scan({ ...npmProject(["archived-a", "norepo-a"]), "upkeep.toml": config });
  expect([code, profile, by["archived-a"].findings[0].ignored]).toEqual([
    0,
    "mine",
    { reason: "vendored", until: "2999-01-01" },
  ]);
  expect(by["norepo-a"]).toMatchObject({ status: "healthy", repository: { foundBy: "the config" } });
  expect(by["norepo-a"].metrics.find(({ id }) => id === "funding").weight).toBe(9);
  expect(standin.log().join()).not.toContain("deps.dev");
});

test("a corrupt file is exit 2, and the readable ones are still reported", async () => {
  const { code, stderr, errors, by } = await scan({
    ...npmProject(["archived-a"]),
    "api/poetry.lock": "[[package]\n\n",
    "b/package.json": "{\n,",
    "c/pubspec.lock": "a:\n- b\n: [",
    "d/pom.xml": "<project>\n<a>",
  });
  expect([code, errors[0].file, by["archived-a"].status]).toEqual([2, "api/poetry.lock", "retired"]);
  expect(stderr.match(/^error: \S+: line \d/gm)).toHaveLength(4);
});

test("offline, a lockfile's note retires a package only if it points to another", async () => {
  const noting = (deprecated) => ({ version: "1.0.0", deprecated });
  const packages = {
    "node_modules/old": noting("Old versions are not supported. Please update."),
    "node_modules/ended": noting("Use glider-js instead."),
  };
  const { by } = await scan({ "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages }) }, ["--offline"]);
  expect([by.old.status, by.ended.status, by.ended.successor]).toEqual(["unknown", "retired", "glider-js"]);
});

test("a second run asks nothing, and an exported cache serves a closed network", async () => {
  const [files, home, closed] = [
    syntheticProject(80, { including: ["missing-a", "vulnerable-a"] }),
    scratch(),
    scratch(),
  ];
  const verdicts = ({ packages }) => packages.map((pkg) => [pkg.purl, verdictOf(pkg), pkg.score]);
  const first = verdicts(await scan(files, [], { home }));
  // One for each package, and for the two successors that they name.
  expect(standin.stats().npm.requests).toBe(82);
  standin.reset();
  expect(verdicts(await scan(files, [], { home }))).toEqual(first);

  const file = join(scratch(), "facts.jsonl");
  await run(["cache", "export", file], { home });
  await run(["cache", "import", file], { home: closed });
  expect(verdicts(await scan(files, ["--offline"], { home: closed, token: null }))).toEqual(first);
  expect(standin.requests()).toBe(0);

  await scan(files, ["--refresh"], { home });
  expect(standin.stats().npm.status).toEqual({ 304: 81, 404: 1 });
  expect((await run(["cache", "stats", "--format", "json"], { home })).json().entries).toBeGreaterThan(160);
  await run(["cache", "clear"], { home });
  expect((await scan(files, ["--offline"], { home })).gate.unchecked).not.toBeEmpty();
});

describe("what leaves the machine", () => {
  test("never a private package's name", async () => {
    const files = {
      "package.json": '{"dependencies":{"@hush/plans":"1.0.0","thriving-a":"1.0.0"}}',
      ".npmrc": "@hush:registry=https://npm.acme.example\n",
    };
    const { code, by } = await scan(files);
    expect([code, by["@hush/plans"].origin, by["@hush/plans"].status]).toEqual([0, "private", "unknown"]);
    expect(standin.log().join()).not.toMatch(/hush|plans|acme/);
  });

  test("nor one that the config calls private", async () => {
    const { by } = await scan({
      ...npmProject(["hush-plans", "thriving-a"]),
      "upkeep.toml": 'private = ["npm:hush-*"]',
    });
    expect([by["hush-plans"].origin, standin.log().join().includes("hush")]).toEqual(["private", false]);
  });

  test("the token goes to GitHub alone, and is stored nowhere", async () => {
    const home = scratch();
    const { stdout, stderr } = await run(["npm:thriving-a", "https://gitlab.com/acme/kite", "--format", "json"], {
      home,
      token: "ghp_SECRET",
    });
    const { npm, github, aggregators, unknown } = standin.stats();
    expect([npm.withAuth, aggregators.withAuth, unknown.withAuth, github.withAuth]).toEqual([0, 0, 0, github.requests]);
    const folder = join(home, ".cache", "upkeep");
    expect(
      [stdout, stderr, ...readdirSync(folder).map((file) => readFileSync(join(folder, file), "latin1"))].join(),
    ).not.toContain("SECRET");
  });

  test("a company server's token does not go to github.com", async () => {
    await run(["npm:thriving-a"], { env: { GITHUB_SERVER_URL: "https://git.acme.example" } });
    expect(standin.stats().github.requests).toBe(0);
  });

  test("a self-hosted forge gets the token that the user's config gives it", async () => {
    const seen = [];
    using server = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch: ({ url, headers }) => (
        seen.push([new URL(url).pathname.split("/")[1], JSON.stringify(headers).includes("glpat")]),
        new Response("{}", { status: 404 })
      ),
    });
    const home = scratch({
      ".config/upkeep/config.toml": '[hosts."code.acme.example"]\ntype = "gitlab"\ntoken-env = "ACME"\n',
    });
    await upkeep(["https://code.acme.example/air/sky/kite", "https://gitlab.com/a/b"], {
      gateway: server.url.origin,
      home,
      env: { ACME: "glpat-1" },
    });
    expect(new Set(seen.filter(([, hasToken]) => hasToken).map(([host]) => host))).toEqual(
      new Set(["code.acme.example"]),
    );
    expect(seen).toContainEqual(["gitlab.com", false]);
  });

  test("through the proxy that HTTPS_PROXY names", async () => {
    // The gateway is on loopback too, so nothing leaves even if the proxy were passed over.
    const asked = [];
    using proxy = Bun.listen({
      hostname: "127.0.0.1",
      port: 0,
      socket: { data: (socket, data) => void (asked.push(data.toString()), socket.end()) },
    });
    const gateway = standin.url.replace("http:", "https:");
    await upkeep(["npm:thriving-a"], { gateway, env: { HTTPS_PROXY: `http://127.0.0.1:${proxy.port}` } });
    expect(asked[0]).toStartWith(`CONNECT ${new URL(gateway).host}`);
  });
});

describe("without a token", () => {
  const stale = Array.from({ length: 15 }, (_, i) => `thriving-stale-${i}`);

  test("snapshots give verdicts, and an old one proves no inactivity", async () => {
    const { code, by, notes, credits } = await scan(npmProject(["archived-a", "deprecated-a", ...stale]), [], {
      token: null,
    });
    expect([code, by["archived-a"].status, by["deprecated-a"].status]).toEqual([1, "retired", "retired"]);
    for (const name of stale) expect(verdictOf(by[name])).toMatch(/^(healthy|monitor)$/);
    expect([notes.join(), credits.join()]).toEqual([
      expect.stringContaining("GITHUB_TOKEN"),
      expect.stringContaining("ecosyste.ms"),
    ]);
    expect(standin.stats().github.requests).toBe(0);
  });

  test("a rejected one is named, and the scan goes on", async () => {
    const { code, by, notes } = await scan(npmProject(["thriving-a"]), [], { token: "bad-token" });
    expect([code, by["thriving-a"].status]).toEqual([0, "healthy"]);
    expect(notes[0]).toContain("rejected the token from GITHUB_TOKEN");
  });

  test("a logged-in gh lends its own", async () => {
    const bin = scratch({ gh: '#!/bin/sh\n[ "$1 $2" = "auth token" ] && echo gho_lent\n' });
    chmodSync(join(bin, "gh"), 0o755);
    const { by } = await scan(npmProject(["thriving-a"]), [], { token: null, env: { PATH: bin } });
    expect(by["thriving-a"].sources.map(({ id }) => id)).toContain("github");
  });
});

test("git:. scores a local repository with no network, and --as-of sees only what came before", async () => {
  const months = Array.from({ length: 24 }, (_, i) => ({
    at: new Date(Date.UTC(2018, i, 10)).toISOString(),
    author: `P${i % 4} <p${i % 4}@c${i % 4}.example>`,
  }));
  using repository = createRepository([
    ...months,
    { at: "2021-06-01", files: { "README.md": "This project is no longer maintained." } },
  ]);
  const judged = async (...args) =>
    (await upkeep(["git:.", "--format", "json", ...args], { cwd: repository.folder })).json().packages[0];
  expect(await judged()).toMatchObject({ ecosystem: "git", name: "git:.", status: "retired" });
  const earlier = await judged("--as-of", "2020-01-01");
  expect([earlier.findings, earlier.metrics.find(({ id }) => id === "regularity").score]).toEqual([[], 10]);
});

test("one run writes several formats and, in GitHub Actions, annotations, the summary and outputs", async () => {
  const cwd = scratch(npmProject(["archived-a"]));
  const env = { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: "summary", GITHUB_OUTPUT: "outputs" };
  const { code, stderr, json } = await run("--format json --format sarif --output out/a --output b.csv".split(" "), {
    cwd,
    env,
  });
  const written = (file) => readFileSync(join(cwd, file), "utf8");
  expect([code, json().gate.outcome, JSON.parse(written("out/a")).version]).toEqual([1, "failed", "2.1.0"]);
  expect(stderr).toMatch(/^::error file=package-lock.json,line=\d+,title=upkeep%3A archived::/m);
  for (const file of ["b.csv", "summary"]) expect(written(file)).toContain("archived-a");
  expect(written("outputs")).toContain("outcome=failed\n");
});

test("one folder that holds all 14 ecosystems is one run, and each asks its own registry", async () => {
  const pin = {
    identity: "kite",
    kind: "remoteSourceControl",
    location: "https://github.com/acme/thriving-kite",
    state: { version: "1.0.0" },
  };
  const { packages, errors } = await scan({
    ...npmProject(["thriving-a"]),
    "requirements.txt": "kite==1.0\n",
    "build.gradle": 'dependencies { implementation "org.acme:kite:1.0" }\n',
    "app.csproj": '<Project><ItemGroup><PackageReference Include="Kite" Version="1.0.0" /></ItemGroup></Project>',
    "go.mod": "module app\n\nrequire github.com/acme/thriving-go v1.0.0\n",
    "Cargo.toml": '[package]\nname = "app"\n[dependencies]\nkite = "1"\n',
    Gemfile: 'gem "kite"\n',
    "composer.json": '{"require": {"acme/kite": "^1"}}',
    "Package.resolved": JSON.stringify({ version: 2, pins: [pin] }),
    "pubspec.yaml": "name: app\ndependencies:\n  kite: ^1.0.0\n",
    "mix.exs": 'defmodule App.MixProject do\n  defp deps do\n    [{:kite, "~> 1.0"}]\n  end\nend\n',
    "app.cabal": "name: app\nversion: 1\nlibrary\n  build-depends: kite\n",
    cpanfile: "requires 'Kite::Line';\n",
    DESCRIPTION: "Package: app\nVersion: 1.0\nImports: kite\n",
  });
  expect(errors).toBeEmpty();
  // The stand-in is npm alone, so the other registries show as gaps.
  const firstAsked = ({ sources, gaps }) => gaps[0]?.source ?? sources[0].id;
  expect(packages.map((pkg) => `${pkg.ecosystem} ${firstAsked(pkg)}`)).toEqual(
    `csharp nuget,dart pub.dev,elixir hex,go go-proxy,haskell hackage,java maven,javascript npm,perl metacpan,php packagist,
    python pypi,r cran,ruby rubygems,rust crates.io,swift github`.split(/,\s*/),
  );
});

test("list gives the envelope with no request", async () => {
  const { packages } = v.parse(
    Listing,
    (await upkeep(["list", "--format", "json"], { cwd: scratch(npmProject(["a"], { transitive: ["b"] })) })).json(),
  );
  expect(packages.map(({ purl, direct, locations }) => [purl, direct, locations[0].file])).toEqual([
    ["pkg:npm/a@0.0.1", true, "package-lock.json"],
    ["pkg:npm/b@0.0.1", false, "package-lock.json"],
  ]);
});
