import { afterEach, describe, expect, test } from "bun:test";
import { allowSlowTests, npmProject, scratch, upkeep } from "../../fixtures/cli.ts";
import { startStandin } from "../../fixtures/standin/server.ts";
import { KEY_PREFIX, redisStore } from "./redis-store.ts";
import { memoryStore } from "./store.ts";

allowSlowTests();

const REDIS_SERVER = Bun.which("redis-server");
if (!REDIS_SERVER) console.warn("Skipping the tests of the shared cache: there is no redis-server on PATH.");

const PASSWORD = "hunter/2";
const urlAt = (port, password = PASSWORD) => `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
const cleanUps = [];
afterEach(async () => void (await Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp()))));

/** A server that says only this, if anything. */
function listen(reply = "") {
  const server = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data: (socket) => void socket.write(reply) } });
  cleanUps.push(() => server.stop(true));
  return server;
}

function freePort() {
  const server = listen();
  const { port } = server;
  server.stop(true);
  return port;
}

async function startRedis() {
  const port = freePort();
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--requirepass", PASSWORD];
  const server = Bun.spawn([REDIS_SERVER, ...args], { cwd: scratch() });
  const client = new Bun.RedisClient(urlAt(port), { autoReconnect: false });
  cleanUps.push(() => (client.close(), server.kill("SIGKILL"), server.exited));
  let said = "";
  for await (const chunk of server.stdout.values({ preventCancel: true })) {
    if ((said += Buffer.from(chunk).toString()).includes("Ready to accept"))
      return { port, url: urlAt(port), server, client };
  }
  throw new Error(`redis-server did not start: ${said}`);
}

function runner(url, held = {}) {
  const [local, warnings] = [memoryStore(), []];
  for (const [key, entry] of Object.entries(held)) local.set(key, entry);
  const store = redisStore(url, local, (message) => warnings.push(message));
  cleanUps.push(() => store.close());
  return { store, local, warnings };
}

const entry = (value, fetchedAt = 1000) => ({ value, fetchedAt });

test("a block of this machine's address is neither shared nor looked for", async () => {
  const { store, warnings } = runner(urlAt(freePort()));
  store.set("local:block:v1:a", entry(1800));
  expect(await store.get("local:block:v1:a")).toEqual(entry(1800));
  await store.close();
  // Any attempt to reach the server would have given a warning.
  expect(warnings).toEqual([]);
});

async function expectLocalToServe({ store, warnings }, cause) {
  store.set("a", entry("own"));
  expect(await Promise.all([store.get("a"), store.get("b")])).toEqual([entry("own"), undefined]);
  expect(await store.get("a")).toEqual(entry("own"));
  await store.close();
  expect(warnings).toEqual([expect.stringMatching(cause)]);
  expect(warnings[0]).not.toContain("hunter");
}

test("a server that is down, silent or too old costs one warning", async () => {
  await expectLocalToServe(runner(urlAt(freePort())), /the local cache serves/);
  await expectLocalToServe(runner(urlAt(listen().port)), /no answer within a second/);
  const old = listen(`-ERR unknown command 'HELLO', with args beginning with: '3' 'AUTH' '${PASSWORD}'\r\n`);
  await expectLocalToServe(runner(urlAt(old.port)), /the local cache serves/);
});

describe.skipIf(!REDIS_SERVER)("with redis-server", () => {
  test("entries are shared in batches by the time of closing, with an expiry and without validators", async () => {
    const { url, client } = await startRedis();
    const keys = Array.from({ length: 250 }, (_, i) => `key ${i}`);
    const [first, second] = [runner(url), runner(url)];
    for (const key of keys) first.store.set(key, { ...entry(key), validators: [{ url: "https://a.example" }] });
    await first.store.close();
    expect(await client.get(`${KEY_PREFIX}key 0`)).toBe('{"fetchedAt":1000,"value":"key 0"}');
    expect(await client.ttl(`${KEY_PREFIX}key 0`)).toBeGreaterThan(86_400);
    expect(await Promise.all(keys.map((key) => second.store.get(key)))).toEqual(keys.map((key) => entry(key)));
    expect(second.local.get("key 7")).toEqual(entry("key 7"));
    const counts = await client.send("INFO", ["commandstats"]);
    for (const command of ["mget", "eval"]) expect(counts).toContain(`cmdstat_${command}:calls=3,`);
  });

  test("the newer entry wins both ways, and what only one runner has is shared", async () => {
    const { url } = await startRedis();
    const [first, late] = [runner(url), runner(url)];
    for (const key of ["a", "b"]) first.store.set(key, entry("shared", 2000));
    await first.store.close();
    late.store.set("a", entry("late but older", 1500));
    await late.store.close();

    const valuesOf = (store) => Promise.all(["a", "b", "c"].map(async (key) => (await store.get(key)).value));
    const { store } = runner(url, { a: entry("older", 1000), b: entry("newer", 3000), c: entry(null) });
    expect(await valuesOf(store)).toEqual(["shared", "newer", null]);
    await store.close();
    expect(await valuesOf(runner(url).store)).toEqual(["shared", "newer", null]);
  });

  test("a damaged or future entry is a miss that the next write mends, and validators are never taken", async () => {
    const { url, client } = await startRedis();
    const bad = { text: "{", bare: '{"fetchedAt":5}', future: '{"fetchedAt":99999999999999,"value":1}' };
    for (const [key, text] of Object.entries(bad)) await client.set(KEY_PREFIX + key, text);
    await client.lpush(`${KEY_PREFIX}list`, "x");
    await client.set(`${KEY_PREFIX}lure`, JSON.stringify({ ...entry(1), validators: [{ url: "https://a.example" }] }));
    const { store, warnings } = runner(url);
    const keys = [...Object.keys(bad), "list"];
    expect(await store.get("lure")).toEqual(entry(1));
    for (const key of keys) {
      expect(await store.get(key)).toBeUndefined();
      store.set(key, entry("mended"));
    }
    await store.close();
    for (const key of keys) expect(await client.get(KEY_PREFIX + key)).toContain("mended");
    expect(warnings).toEqual([]);
  });

  test.each(["SIGKILL", "SIGSTOP"])("after a %s in mid-run the local cache serves", async (signal) => {
    const { url, server } = await startRedis();
    const one = runner(url);
    await one.store.get("a");
    server.kill(signal);
    await expectLocalToServe(one, /the local cache serves/);
  });

  test("a wrong password is not repeated", async () => {
    await expectLocalToServe(runner(urlAt((await startRedis()).port, "hunter3")), /WRONGPASS|auth/i);
  });

  test("a user who may not write still reads", async () => {
    const { port, client } = await startRedis();
    await client.set(`${KEY_PREFIX}a`, JSON.stringify(entry("shared")));
    await client.send("ACL", ["SETUSER", "reader", "on", ">pw", "~upkeep:*", "+mget"]);
    const { store, warnings } = runner(`redis://reader:pw@127.0.0.1:${port}`);
    store.set("b", entry("own"));
    while (!warnings.length) await Bun.sleep(10);
    expect(await store.get("a")).toEqual(entry("shared"));
    expect(warnings).toEqual([expect.stringContaining("cannot be written")]);
  });

  test("a second runner with an empty local cache makes no request, and one without Redis goes on", async () => {
    const [{ url, server }, standin] = [await startRedis(), startStandin()];
    cleanUps.push(standin.stop);
    const transitive = ["steady-c", "vulnerable-d", "missing-e", "gone-f"];
    const cwd = scratch(npmProject(["thriving-a", "archived-b"], { transitive }));
    const scan = async (args, options) => {
      const { code, json, stderr } = await upkeep(["--format", "json", ...args], {
        cwd,
        gateway: standin.url,
        ...options,
      });
      return { stderr, verdicts: [code, json().packages.map(({ status, findings }) => [status, findings.length])] };
    };
    const env = { UPKEEP_CACHE_URL: url };
    const { verdicts } = await scan([], { env });
    expect(standin.requests()).toBeGreaterThan(0);

    standin.reset();
    const home = scratch({ ".config/upkeep/config.toml": `cache-url = "${url}"` });
    expect((await scan([], { home })).verdicts).toEqual(verdicts);
    expect((await scan(["--offline"], { env, token: null })).verdicts).toEqual(verdicts);
    expect(standin.requests()).toBe(0);

    server.kill("SIGKILL");
    await server.exited;
    const alone = await scan([], { env });
    expect(alone.verdicts).toEqual(verdicts);
    expect(alone.stderr.match(/warning: the shared cache/g)).toHaveLength(1);
  });
});
