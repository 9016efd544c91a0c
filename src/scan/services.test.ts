// Whole scans against services that keep their real rules: refusals, quotas, windows and silence.
import { afterAll, beforeEach, describe, expect, setDefaultTimeout, test } from "bun:test";
import { packageOf } from "../../fixtures/standin/catalog.ts";
import { syntheticProject } from "../../fixtures/standin/lockfile.ts";
import { startStandin } from "../../fixtures/standin/server.ts";
import { after, DRIP, HANG, inVirtualTime, type ScanSetup, scanStandin } from "../../fixtures/virtual-time.ts";
import { memoryStore } from "../net/store.ts";

setDefaultTimeout(60_000);
const standin = startStandin();
beforeEach(() => standin.reset());
afterAll(standin.stop);

const scan = (setup: ScanSetup) => scanStandin(standin, setup);
const run = (setup: ScanSetup) => inVirtualTime(() => scan(setup));
const status = (code, headers = {}, body = "") => new Response(body, { status: code, headers });
const SPENT = status(403, {}, "API rate limit exceeded");
const when = (pattern: RegExp, reply) => (request) => (pattern.test(request.url) ? reply : undefined);
const ANONYMOUS = /api\.github\.com\/(repos|search)/;
const numbered = (prefix: string, count: number) => Array.from({ length: count }, (_, i) => `${prefix}-${i}`);
const sourcesOf = ({ sources }) => sources.map(({ id }) => id);
const codesOf = ({ findings }) => findings.map(({ code }) => code);

const latestOf = (name: string) => packageOf(name).versions.at(-1).version;

function project(direct: string[], transitive: string[] = []) {
  const dependencies = Object.fromEntries(direct.map((name) => [name, "*"]));
  const entries = [...direct, ...transitive].map((name) => [`node_modules/${name}`, { version: latestOf(name) }]);
  const packages = { "": { dependencies }, ...Object.fromEntries(entries) };
  return { "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages }) };
}

describe("a query degrades", () => {
  test("a token without scopes is refused one field, and not asked for it again", async () => {
    const files = project(["notice-a"], numbered("steady", 200));
    const { row, sentTo, notes } = await run({ files, token: "noscope" });
    expect([row("notice-a").status, sourcesOf(row("steady-199"))[1], notes]).toEqual(["retired", "github", []]);
    const asking = sentTo("/graphql").map(({ text }) => text.includes("fundingLinks"));
    expect(asking.slice(-5)).not.toContain(true);
    expect(sentTo("/graphql").some(({ text }) => text.includes("FUNDING.yml"))).toBe(true);
  });

  const refusing = (field: string, error: object) => (request) =>
    request.body?.query?.includes(` ${field}`) ? { errors: [error] } : undefined;

  test.each([
    ["archivedAt", { extensions: { code: "undefinedField", fieldName: "archivedAt" } }],
    ["company", { type: "INSUFFICIENT_SCOPES", message: "The 'company' field requires one of the following scopes" }],
  ])("without %s the answer is still whole", async (field, error) => {
    const intercept = refusing(field, error);
    const { gate } = await run({ files: project(["thriving-a"]), flags: { "fail-under": 10 }, intercept });
    expect([gate.outcome, standin.stats().github.invalid]).toEqual(["passed", 0]);
  });

  test("without pull requests, a gate on scores is incomplete", async () => {
    const intercept = refusing("pullRequests", { type: "FORBIDDEN", path: ["r0", "pullRequests"] });
    const files = project(["thriving-a"]);
    expect((await run({ files, intercept })).gate.outcome).toBe("passed");
    expect((await run({ files, intercept, flags: { "fail-under": 10 } })).gate.outcome).toBe("incomplete");
  });

  test("a repository that times out alone does so once, and gives its state and README", async () => {
    const isHeavy = ({ text }) => text.includes("notice-a") && text.includes("history(");
    const intercept = (request) => (isHeavy(request) ? after(10).then(() => status(502)) : undefined);
    const { row, requests, seconds } = await run({ files: project(["notice-a", "steady-a"]), intercept });
    expect([row("notice-a").status, row("steady-a").gaps]).toEqual(["retired", []]);
    expect(requests.filter(isHeavy).map(({ text }) => text.includes("steady-a"))).toEqual([true, false]);
    expect(seconds).toBeLessThan(30);
  });
});

describe("limits", () => {
  test("GitHub's minute is waited out, with a word, and every package gets its evidence", async () => {
    standin.reset({ cpuS: 8 });
    const { packages, warnings } = await run({ files: project(["thriving-a"], numbered("steady", 150)) });
    expect(packages.filter((pkg) => !sourcesOf(pkg).includes("github"))).toEqual([]);
    expect(warnings[0]).toBe("api.github.com is limiting our requests; waiting 60 s");
  });

  test("a wait that would outlast the run is not begun, and a stand-in answers", async () => {
    const intercept = when(/graphql/, status(403, { "retry-after": "60" }));
    const { row, seconds } = await run({ files: project(["archived-a"]), flags: { timeout: 4 }, intercept });
    expect([row("archived-a").status, seconds < 2]).toEqual(["retired", true]);
  });

  test("Hex counts by the clock's minute, which another program has used up", async () => {
    const counts = new Map<number, number>();
    function hex({ url }) {
      if (!url.includes("hex.pm")) return undefined;
      const minute = Math.floor(Date.now() / 60_000);
      counts.set(minute, (counts.get(minute) ?? (counts.size ? 0 : 100)) + 1);
      const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String((minute + 1) * 60) };
      return counts.get(minute)! > 100 ? status(429, headers) : { meta: {}, releases: [{ version: "1.0.0" }] };
    }
    const { gate } = await run({
      targets: numbered("hex:kite", 130).map((name) => name.replace("-", "_")),
      intercept: hex,
    });
    expect(gate.outcome).toBe("passed");
    expect([...counts.values()].slice(1).every((count) => count <= 100)).toBe(true);
  });
});

describe("Maven Central", () => {
  const targets = numbered("maven:org.acme:kite", 20);
  const files = ({ url }) =>
    url.endsWith(".pom")
      ? "<project><description>A kite</description></project>"
      : "<metadata><versioning><versions><version>1.0</version></versions></versioning></metadata>";
  const serving = (hosts: RegExp) => (request) => (hosts.test(request.url) ? files(request) : undefined);
  const CENTRAL = "repo1.maven.org";

  test("is paced, and is not asked twice for a POM", () =>
    inVirtualTime(async () => {
      const setup = { targets, store: memoryStore(), intercept: serving(/repo1/) };
      const times = (await scan(setup)).sentTo(CENTRAL).map(({ second }) => second);
      expect([times.length, times.slice(5).every((time, i) => time - times[i]! >= 0.999)]).toEqual([40, true]);
      await after(2 * 86_400);
      expect((await scan(setup)).sentTo(CENTRAL).map(({ url }) => url.endsWith(".xml"))).toEqual(Array(20).fill(true));
    }));

  test("a block is remembered until it ends, and the mirror answers meanwhile", () =>
    inVirtualTime(async () => {
      const intercept = (request) =>
        when(/repo1/, status(429, { "retry-after": "1800" }))(request) ?? serving(/googleapis/)(request);
      const setup = { targets, store: memoryStore(), intercept, flags: { refresh: true } };
      const asked = [];
      for (const seconds of [0, 1700, 200]) {
        await after(seconds);
        const { gate, sentTo } = await scan(setup);
        asked.push([gate.outcome, sentTo(CENTRAL).length]);
      }
      expect(asked).toEqual([
        ["passed", 4],
        ["passed", 0],
        ["passed", 4],
      ]);
    }));

  test("while it refuses, a mirror's 404 does not make a package missing", async () => {
    const { gate, packages } = await run({ targets: targets.slice(0, 1), intercept: when(/repo1/, status(403)) });
    expect([gate.outcome, codesOf(packages[0])]).toEqual(["incomplete", []]);
  });

  const pom = (id: string, url: string, group: string) => ({
    "pom.xml": `<project><groupId>my.app</groupId><artifactId>app</artifactId>
      <repositories><repository><id>${id}</id><url>${url}</url></repository></repositories><dependencies>
      <dependency><groupId>${group}</groupId><artifactId>archived-a</artifactId><version>1.0</version></dependency>
      </dependencies></project>`,
  });
  const lacking = (request) => (request.url.includes("junit") ? files(request) : undefined);

  test("is spared where the build names a public mirror", async () => {
    const mirrored = pom("central", "https://maven.aliyun.com/repository/public", "org.acme");
    const { gate, sentTo } = await run({ files: mirrored, intercept: serving(/aliyun/) });
    expect([gate.outcome, sentTo(CENTRAL).length, sentTo("aliyun").length]).toEqual(["passed", 0, 2]);
  });

  test.each([
    ["https://jitpack.io", ["archived"]],
    ["https://repo.spring.io/release", []],
    ["https://repo.maven.apache.org/maven2", ["not-found"]],
  ])("what it lacks, in a build that also lists %s, has the findings %j", async (url, codes) => {
    const { packages, sentTo } = await run({ files: pom("other", url, "com.github.acme"), intercept: lacking });
    expect([codesOf(packages[0]), sentTo(new URL(url).host)]).toEqual([codes, []]);
  });
});

describe("every run makes progress", () => {
  test("a scan that is cut short keeps whole answers, the gated ones first", () =>
    inVirtualTime(async () => {
      const gems = numbered("gem", 150);
      const lock = `GEM\n  remote: https://rubygems.org/\n  specs:\n${gems.map((name) => `    ${name} (1.0.0)\n`).join("")}\nDEPENDENCIES\n  gem-99\n`;
      const intercept = ({ url }) =>
        url.includes("rubygems")
          ? url.includes("/versions/")
            ? [{ number: "1.0.0" }]
            : { version: "1.0.0" }
          : undefined;
      const setup = { files: { "Gemfile.lock": lock }, flags: { timeout: 12 }, store: memoryStore(), intercept };
      const whole = [];
      for (let runs = 0; runs < 3; runs++) {
        const { packages, gate } = await scan(setup);
        expect(gate.outcome).toBe("passed");
        whole.push(packages.filter(({ gaps }) => !gaps.some(({ source }) => source === "rubygems")).length);
      }
      expect([whole[0] >= 50, whole[1] >= 100, whole[2]]).toEqual([true, true, 150]);
    }));

  test("gitlab.com's 60 requests go to state and README first, and each hour reaches more projects", () =>
    inVirtualTime(async () => {
      function gitlab({ url, body }) {
        const [, path, rest] = /gitlab\.com\/api\/v4\/projects\/([^/?]+)(\/.*)?/.exec(url) ?? [];
        if (url.includes("gitlab.com/api/graphql"))
          return { data: { project: { archived: body.variables.path === "acme/p-0" } } };
        if (!path || rest) return rest && (rest.includes("/raw") ? "A tool" : []);
        const name = decodeURIComponent(path);
        const web_url = `https://gitlab.com/${name}`;
        const readme_url = `${web_url}/-/blob/main/README.md`;
        return {
          id: Number(name.split("-")[1]),
          web_url,
          readme_url,
          path_with_namespace: name,
          created_at: "2020-01-01",
          default_branch: "main",
        };
      }
      const setup = { targets: numbered("https://gitlab.com/acme/p", 25), store: memoryStore(), intercept: gitlab };
      const first = await scan(setup);
      expect(first.sentTo("//gitlab.com").length).toBe(60);
      expect(first.gate.violations).toMatchObject([{ code: "archived" }]);
      expect(first.gate.unchecked.length).toBeLessThanOrEqual(10);
      expect(first.gate.missing[0].cure).toContain("GITLAB_TOKEN");
      await after(3600);
      expect((await scan(setup)).gate.unchecked).toEqual([]);
    }));
});

describe("there is always a deadline", () => {
  const files = project(["archived-a"], numbered("steady", 40));

  test.each([
    ["hangs", HANG],
    ["drips", DRIP],
  ])("when every host %s", async (_, reply) => {
    const goMod = { "go.mod": "module app\n\ngo 1.24\n\nrequire github.com/acme/steady-a v1.0.0\n" };
    const { gate, seconds } = await run({ files: { ...files, ...goMod }, intercept: () => reply });
    expect([gate.outcome, seconds < 60]).toEqual(["incomplete", true]);
  });

  test.each([
    ["GitHub", /api\.github\.com/, "good"],
    ["ecosyste.ms", /ecosyste\.ms/, null],
  ])("when %s hangs, another source answers within the minute", async (_, hosts, token) => {
    const { row, seconds } = await run({ files, token, intercept: when(hosts, HANG) });
    expect([row("archived-a").status, seconds < 60]).toEqual(["retired", true]);
  });

  test("a source that only enriches holds a finished scan for five seconds", async () => {
    const intercept = when(/deps\.dev|endoflife/, DRIP);
    const { gate, seconds } = await run({
      files: { ...project(["thriving-a", "norepo-a"]), ".nvmrc": "20" },
      intercept,
    });
    expect([gate.outcome, seconds < 9]).toEqual(["passed", true]);
  });

  test.each([
    [12, undefined, "failed"],
    [19, undefined, "passed"],
    [19, ["malicious"], "failed"],
  ])("advisories that take %d s, with --fail-on %j: %s", async (delay, codes, outcome) => {
    const intercept = ({ url }) => (url.includes("querybatch") ? after(delay).then(() => undefined) : undefined);
    const { gate } = await run({ files: project(["malware-a"]), flags: { "fail-on": codes }, intercept });
    expect([gate.outcome, gate.missing.some(({ topic }) => topic === "advisories")]).toEqual([
      outcome,
      outcome === "passed",
    ]);
  });
});

describe("with neither a token nor ecosyste.ms", () => {
  const alone = { token: null, off: ["ecosyste.ms"] };

  test("270 of 300 packages get a verdict, and no quota is overdrawn", async () => {
    const { packages, sentTo } = await run({ ...alone, files: syntheticProject(300) });
    expect(packages.filter(({ status }) => status !== "unknown").length).toBeGreaterThanOrEqual(0.9 * packages.length);
    expect([sentTo("ecosyste.ms"), standin.stats().rest.status[403]]).toEqual([[], undefined]);
  });

  test("the 60 requests go to gated states, then to their READMEs, and what search passes over is not gone", async () => {
    const files = project([...numbered("steady", 70), "renamed-z"], ["gone-a", "renamed-a"]);
    const { gate, row, sentTo } = await run({ ...alone, files });
    const asked = sentTo("github.com/repos/").map(({ url }) => url.endsWith("/readme"));
    expect(asked).toEqual([false, ...Array(59).fill(true)]);
    expect([gate.outcome, row("gone-a").status, codesOf(row("gone-a"))]).toEqual(["passed", "unknown", []]);
    expect(row("renamed-z").repository.url).toContain("-moved");
  });

  test("with requests to spare, REST says what is gone", async () => {
    const { row } = await run({ ...alone, files: project(["norepo-a"], ["gone-a"]) });
    expect(codesOf(row("gone-a"))).toEqual(["repository-gone"]);
  });

  test("a spent quota leaves a gated package incomplete, with the cure", async () => {
    const { gate, seconds } = await run({ ...alone, files: project(["steady-a"]), intercept: when(ANONYMOUS, SPENT) });
    expect([gate.outcome, gate.missing[0].cure, seconds < 5]).toEqual([
      "incomplete",
      expect.stringContaining("GITHUB_TOKEN"),
      true,
    ]);
  });

  test("Scorecard's reason says that it is archived", async () => {
    const checks = [{ name: "Maintained", score: 0, reason: "project is archived" }];
    const responses = [{ project: { scorecard: { date: "2026-01-05T00:00:00Z", overallScore: 3, checks } } }];
    const intercept = (request) => when(ANONYMOUS, SPENT)(request) ?? when(/projectbatch/, { responses })(request);
    const { gate } = await run({ ...alone, files: project(["steady-a"]), intercept });
    expect(gate.violations).toMatchObject([{ code: "archived" }]);
  });

  test("Scorecard's count of commits shows recent work", async () => {
    const checks = [
      { name: "Maintained", score: 10, reason: "30 commit(s) and 2 issue activity found in the last 90 days" },
    ];
    const responses = [{ project: { scorecard: { date: new Date().toISOString(), overallScore: 7, checks } } }];
    const intercept = (request) => when(ANONYMOUS, SPENT)(request) ?? when(/projectbatch/, { responses })(request);
    const { row } = await run({ ...alone, files: project(["dormant-a"]), intercept });
    expect(row("dormant-a").metrics.find(({ id }) => id === "recency").score).toBe(8);
  });

  test("switching GitHub off switches these off too", async () => {
    expect(
      (await run({ token: null, off: ["github"], files: project(["steady-a"]) })).sentTo("api.github.com"),
    ).toEqual([]);
  });
});

describe("where a token does not serve", () => {
  test.each([
    ["rejected", "bad", "archived-a", "retired"],
    ["refused by an organisation", "good", "blocked-a", expect.not.stringMatching("unknown")],
  ])("one that is %s gives way to anonymous requests", async (_, token, name, expected) => {
    const { row, gate, requests } = await run({ token, off: ["ecosyste.ms"], files: project([name]) });
    expect([row(name).status, gate.unchecked]).toEqual([expected, []]);
    expect(requests.filter(({ url, headers }) => ANONYMOUS.test(url) && headers.has("authorization"))).toEqual([]);
  });

  test("a snapshot without the README does not pass a gate on notices", async () => {
    const setup = { files: project(["thriving-a"]), intercept: when(/api\.github\.com/, SPENT) };
    expect((await run(setup)).gate).toMatchObject({ outcome: "incomplete", missing: [{ topic: "readme" }] });
    expect((await run({ ...setup, flags: { "fail-on": ["archived"] } })).gate.outcome).toBe("passed");
    expect((await run({ ...setup, intercept: when(/graphql/, SPENT) })).gate.outcome).toBe("passed");
  });

  test("the registry's README serves, and does not outvote the repository's", async () => {
    const packument = {
      name: "kite",
      readme: "# kite\n\nThis package is no longer maintained.",
      versions: { [latestOf("kite")]: { repository: "acme/thriving-kite" } },
    };
    const registry = when(/\/kite$/, packument);
    const files = project(["kite"]);
    const intercept = (request) => registry(request) ?? when(ANONYMOUS, SPENT)(request);
    expect(codesOf((await run({ files, token: null, intercept })).row("kite"))).toContain("unmaintained");
    expect(codesOf((await run({ files, intercept: registry })).row("kite"))).toEqual([]);
  });
});

test("a deprecation counts though the Go proxy is slow to deny a next major version", async () => {
  function proxy({ url, headers }) {
    if (!url.includes("proxy.golang.org")) return undefined;
    if (url.includes("/v2/")) return headers.has("disable-module-fetch") ? HANG : status(500);
    return url.endsWith(".mod") ? "// Deprecated: no more.\nmodule github.com/acme/steady-a\n" : { Version: "v1.0.0" };
  }
  const { gate, seconds } = await run({ targets: ["go:github.com/acme/steady-a@v1.0.0"], intercept: proxy });
  expect([gate.violations[0].code, gate.unchecked, Math.round(seconds)]).toEqual(["deprecated", [], 5]);
});
