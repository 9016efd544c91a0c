// The compiled binary when the network, the disk or the user interrupts.
import { Database } from "bun:sqlite";
import { afterAll, beforeEach, describe, expect, test } from "bun:test";
import { chmodSync, chownSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { allowSlowTests, binary, environmentOf, npmProject, scratch, upkeep, writeFiles } from "../../fixtures/cli.ts";
import { syntheticProject } from "../../fixtures/standin/lockfile.ts";
import { startStandin } from "../../fixtures/standin/server.ts";

allowSlowTests();
const standin = startStandin();
afterAll(() => standin.stop());
beforeEach(() => standin.reset());

const cwd = scratch(syntheticProject(120, { including: ["thriving-a", "dormant-a", "vulnerable-a"] }));
const JSON_ARGS = ["--format", "json", "--fail-on", "none"];
async function scan(args = [], options = {}) {
  const { code, stderr, json } = await upkeep([...JSON_ARGS, ...args], { cwd, gateway: standin.url, ...options });
  const result = json();
  const verdicts = result.packages.map(({ purl, status, score, findings }) => [
    purl,
    status,
    score,
    findings.map((f) => f.code),
  ]);
  return { code, stderr, verdicts, ...result };
}
const clean = await scan();
/** The successors that packages name are looked up last. */
const successorRequests = standin.stats().npm.requests - 120;
const cacheIn = (home) => join(home, ".cache", "upkeep", "facts.sqlite");
const shell = async (script, options) =>
  Bun.spawnSync(["bash", "-c", script, await binary()], {
    cwd,
    env: environmentOf({ gateway: standin.url }),
    ...options,
  });

test("with a fifth of replies failing, verdicts and cache are those of a clean run", async () => {
  const home = scratch();
  standin.setFaults(
    ...["500", "502", "429", "403", "truncate", "html"].map((kind) => ({ kind, share: 0.037, retryAfter: 0.05 })),
  );
  expect(await scan([], { home })).toMatchObject({ code: 0, verdicts: clean.verdicts });
  expect(standin.stats().npm.faults).toBeGreaterThan(15);
  expect((await scan(["--offline"], { home })).verdicts).toEqual(clean.verdicts);
});

describe("GitHub's limits", () => {
  test("out of quota, other sources answer, and a rerun resumes", async () => {
    const home = scratch();
    standin.reset({ points: 3 });
    const limited = await scan([], { home });
    const { github } = standin.stats();
    expect([limited.code, limited.notes.join()]).toEqual([
      0,
      expect.stringMatching(/limiting our requests.*ecosyste\.ms answered/),
    ]);
    // Only those already in flight meet the limit.
    expect(github.rateLimited).toBeWithin(1, 9);

    standin.reset();
    expect((await scan([], { home })).verdicts).toEqual(clean.verdicts);
    const answered = new Set(clean.packages.flatMap(({ repository }) => repository?.url ?? []));
    expect([standin.stats().npm.requests, standin.stats().github.repositories < answered.size]).toEqual([0, true]);
  });

  test("a short wait is sat out", async () => {
    standin.reset({ points: 5, windowS: 1 });
    expect((await scan()).verdicts).toEqual(clean.verdicts);
  });
});

describe("a server in trouble", () => {
  test("one that hangs ends at --timeout, with what had answered", async () => {
    const home = scratch();
    await upkeep(["npm:thriving-a"], { home, gateway: standin.url });
    standin.setFaults({ kind: "hang" });
    const { code, packages } = await scan(["--timeout", "1"], { home });
    expect([code, packages.length]).toEqual([3, clean.packages.length]);
    expect(packages.find(({ name }) => name === "thriving-a").status).toBe("healthy");
  });

  test("so does one that drips", async () => {
    const drip = (stream) => Bun.sleep(50).then(() => stream.enqueue(" "));
    const server = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch: () => new Response(new ReadableStream({ pull: drip })),
    });
    const { code, packages } = await scan(["--timeout", "1"], { gateway: server.url.origin }).finally(() =>
      server.stop(true),
    );
    expect([code, packages[0].gaps[0].reason]).toEqual([3, expect.stringContaining("--timeout")]);
  });

  test("one that is down is exit 3 with an empty cache, and stale facts serve with a full one", async () => {
    const dead = startStandin();
    const home = scratch();
    await scan([], { home, gateway: dead.url });
    await dead.stop();
    expect((await scan([], { gateway: dead.url })).code).toBe(3);
    expect((await scan(["--allow-incomplete"], { gateway: dead.url })).code).toBe(0);

    const db = new Database(cacheIn(home));
    db.run("UPDATE facts SET fetched_at = fetched_at - 2e8, entry = json_set(entry, '$.fetchedAt', fetched_at - 2e8)");
    db.close();
    const stale = await scan([], { home, gateway: dead.url });
    expect(stale).toMatchObject({ code: 0, verdicts: clean.verdicts });
    expect(stale.packages[0].gaps[0].reason).toMatch(
      /^stale facts of \d{4}-\d\d-\d\d serve, because could not connect/,
    );
  });

  test("one that always fails is not asked once a package", async () => {
    standin.setFaults({ kind: "500", service: "npm" });
    expect([(await scan()).code, standin.stats().npm.requests < 60]).toEqual([3, true]);
  });
});

describe("the cache", () => {
  test.each(["SIGINT", "SIGKILL"])("keeps what was fetched before %s", async (signal) => {
    const home = scratch();
    standin.setFaults({ kind: "hang", service: "github" });
    const child = Bun.spawn([await binary()], { cwd, env: environmentOf({ gateway: standin.url, home }) });
    const stored = async () =>
      (await upkeep(["cache", "stats", "--format", "json"], { home }))
        .json()
        .kinds.find(({ kind }) => kind === "registry")?.entries;
    while ((await stored()) !== 120) await Bun.sleep(50);
    child.kill(signal);
    expect(await child.exited).toBeGreaterThan(128);
    standin.reset();
    expect(await scan([], { home })).toMatchObject({
      verdicts: clean.verdicts,
      stderr: expect.not.stringContaining("warning"),
    });
    expect(standin.stats().npm.requests).toBe(successorRequests);
  });

  test("serves eight scans at once", async () => {
    const home = scratch();
    for (const one of await Promise.all(Array.from({ length: 8 }, () => scan([], { home })))) {
      expect(one).toMatchObject({ code: 0, verdicts: clean.verdicts, stderr: expect.not.stringContaining("warning") });
    }
  });

  test("a corrupt one gives a warning and the right result", async () => {
    const home = writeFiles(scratch(), { ".cache/upkeep/facts.sqlite": "junk".repeat(2000) });
    expect(await scan([], { home })).toMatchObject({
      verdicts: clean.verdicts,
      stderr: expect.stringContaining("warning: the cache"),
    });
  });

  test("so does one that cannot grow", async () => {
    const env = environmentOf({ gateway: standin.url });
    const child = Bun.spawn(
      ["bash", "-c", `trap "" XFSZ; ulimit -f 64; exec "$0" ${JSON_ARGS.join(" ")}`, await binary()],
      { cwd, env, stderr: "pipe" },
    );
    expect(JSON.parse(await child.stdout.text()).summary.byStatus).toEqual(clean.summary.byStatus);
    expect(await child.stderr.text()).toContain("will not be kept");
  });

  test("a read-only one is still read", async () => {
    const home = scratch();
    await scan([], { home });
    const folder = dirname(cacheIn(home));
    // Permissions do not bind root, so then the scan runs as nobody.
    const nobody = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    for (const path of [dirname(home), home, dirname(folder), cwd, dirname(await binary())]) chmodSync(path, 0o755);
    for (const file of readdirSync(folder)) chmodSync(join(folder, file), 0o444);
    if (nobody.uid) chownSync(folder, nobody.uid, nobody.gid);
    chmodSync(folder, 0o555);
    const done = await shell(`"$0" --offline ${JSON_ARGS.join(" ")}`, {
      env: environmentOf({ gateway: standin.url, home }),
      ...nobody,
    });
    chmodSync(folder, 0o755);
    expect([done.exitCode, done.stderr.toString()]).toEqual([0, expect.stringContaining("warning: the cache")]);
  });
});

test.if(process.platform === "linux")("a full disk behind stdout is named as the cause", async () => {
  const { stderr, exitCode } = await shell('"$0" list >/dev/full', { cwd: scratch(npmProject(["kite"])) });
  expect([stderr.toString(), exitCode]).toEqual([expect.stringMatching(/^error: stdout cannot be written: .*disk/), 2]);
});

describe("a pipe", () => {
  const large = scratch(npmProject(Array.from({ length: 3000 }, (_, i) => `kite-${i}`)));

  test("gets a 5 MB report whole, however slow its reader", async () => {
    const { stdout } = await shell('"$0" --offline --format json | (sleep 1; cat)', { cwd: large });
    expect(stdout.length).toBeGreaterThan(5e6);
    expect(JSON.parse(stdout.toString()).packages).toHaveLength(3000);
  });

  test("that closes ends quietly, with the gate's own exit code", async () => {
    const { stderr, exitCode } = await shell('set -o pipefail; "$0" --offline --all | head -c 10', { cwd: large });
    expect([stderr.toString(), exitCode]).toEqual(["", 3]);
  });
});
