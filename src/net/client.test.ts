import { describe, expect, test } from "bun:test";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import { keeping } from "../../resolvers/syntax/thin-json.ts";
import { createCache } from "./cache.ts";
import { createClient } from "./client.ts";
import { requestedWait } from "./sender.ts";
import { memoryStore } from "./store.ts";

const same = (value) => value;
const A = "https://a.example";
const status = (code, headers = {}) => new Response("", { status: code, headers });
const inTurn =
  (...replies) =>
  () =>
    replies.length > 1 ? replies.shift() : replies[0];
const many = (http, count) => Promise.allSettled(Array.from({ length: count }, (_, i) => http.text(`${A}/${i}`, same)));

describe("limits", () => {
  test("Retry-After is obeyed, also for a POST", async () => {
    const { http, clock, requests } = fakeHttp(inTurn(status(429, { "retry-after": "7" }), "fine"));
    expect(await http.text(A, same, { body: { a: 1 } })).toBe("fine");
    expect([clock.now(), requests.map(({ method }) => method)]).toEqual([7000, ["POST", "POST"]]);
  });

  test("a long wait is not sat out, and the host is not asked again", async () => {
    const { http, clock, requests } = fakeHttp(() => status(403, { "retry-after": "3600" }));
    await expect(http.text(`${A}/1`, same)).rejects.toThrow("asks for a wait of 60 min");
    await expect(http.text(`${A}/2`, same)).rejects.toMatchObject({ kind: "limited" });
    expect([clock.now(), requests.length]).toEqual([0, 1]);
  });

  test("a wait may be a date, or a quota's reset", () => {
    const now = Date.UTC(2030, 0, 1);
    const wait = (headers) => requestedWait(new Headers(headers), now);
    expect(wait({ "retry-after": "Tue, 01 Jan 2030 00:00:09 GMT" })).toBe(9);
    expect(wait({ "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(now / 1000 + 20) })).toBe(20);
    expect(wait({ "x-ratelimit-remaining": "5", "x-ratelimit-reset": "20" })).toBeUndefined();
  });

  test("requests in flight and their rate stay within the host's limit", async () => {
    let [inFlight, peak] = [0, 0];
    const answer = async () => {
      peak = Math.max(peak, ++inFlight);
      await Bun.sleep(1);
      return (inFlight--, "fine");
    };
    const { http, clock } = fakeHttp(answer, {
      limits: [{ host: "a.example", concurrency: 3, rate: { requests: 10, seconds: 60 } }],
    });
    await many(http, 25);
    expect([peak, clock.now()]).toEqual([3, 120_000]);
  });

  test.each([
    ["refuses connections", () => Promise.reject(new Error("refused"))],
    ["answers 500", () => status(500)],
  ])("a host that %s is given up, not tried for each package", async (_, answer) => {
    const { http, requests } = fakeHttp(answer);
    expect((await many(http, 500)).filter(({ reason }) => reason?.kind === "failed")).toHaveLength(500);
    expect(requests.length).toBeLessThanOrEqual(40);
  });

  test("one address that always fails does not take its host with it", async () => {
    const { http } = fakeHttp(({ url }) => (url.endsWith("/0") ? status(500) : "fine"), {
      limits: [{ host: "a.example", concurrency: 1 }],
    });
    expect((await many(http, 30)).filter(({ value }) => value === "fine")).toHaveLength(29);
  });

  test("a plain refusal is not retried", async () => {
    const { http, requests } = fakeHttp(() => status(403));
    await expect(http.text(A, same)).rejects.toThrow("a.example answered HTTP 403");
    expect(requests).toHaveLength(1);
  });
});

test("after a long wait that a host asked for, it gets half as many requests at once", async () => {
  let [count, inFlight, peak] = [0, 0, 0];
  const { http } = fakeHttp(async () => {
    if (++count <= 6) return status(429, { "retry-after": "60" });
    if (count > 12) peak = Math.max(peak, inFlight + 1);
    inFlight++;
    await Bun.sleep(1);
    return (inFlight--, "fine");
  });
  expect((await many(http, 30)).filter(({ value }) => value === "fine")).toHaveLength(30);
  expect(peak).toBe(3);
});

test("identical requests in flight are one", async () => {
  const { http, requests } = fakeHttp(() => ({ n: 2 }));
  expect(await Promise.all([http.json(A, ({ n }) => n), http.json(A, ({ n }) => n * 2)])).toEqual([2, 4]);
  expect(requests).toHaveLength(1);
});

describe("redirects", () => {
  test("credentials follow within their host, and no further", async () => {
    const { http, requests } = fakeHttp({
      [`${A}/1`]: status(301, { location: "/2" }),
      [`${A}/2`]: status(302, { location: "http://b.example/3" }),
      "https://b.example/3": "fine",
    });
    expect(await http.text(`${A}/1`, same, { credentials: { "x-key": "secret" } })).toBe("fine");
    expect(requests.map(({ headers }) => headers.get("x-key"))).toEqual(["secret", "secret", null]);
  });

  test.each([
    ["https://localhost/admin", "it is a private address"],
    [`${A}/`, "redirected more than 5 times"],
  ])("one to %s ends", async (location, cause) => {
    const { http, requests } = fakeHttp(() => status(302, { location }));
    await expect(http.text(A, same)).rejects.toThrow(cause);
    expect(requests.filter(({ url }) => !url.startsWith(A))).toBeEmpty();
  });
});

describe("conditional requests", () => {
  function changing() {
    const versions = { [`${A}/x`]: "1", [`${A}/y`]: "1" };
    const fake = fakeHttp(({ url, headers }) =>
      headers.get("if-none-match") === versions[url]
        ? new Response(null, { status: 304 })
        : new Response(versions[url], { headers: { etag: versions[url] } }),
    );
    const lookup = async (http) => `${await http.text(`${A}/x`, same)}.${await http.text(`${A}/y`, same)}`;
    return { ...fake, versions, lookup };
  }

  test("facts stand while every reply behind them is unchanged", async () => {
    const { conditionally, lookup, requests } = changing();
    const first = await conditionally(lookup);
    expect(await conditionally(() => Promise.reject(new Error("not needed")), first)).toEqual(first);
    expect(requests.map(({ headers }) => headers.get("if-none-match"))).toEqual([null, null, "1", "1"]);
  });

  test("a changed reply renews them, and is not fetched twice", async () => {
    const { conditionally, lookup, requests, versions } = changing();
    const first = await conditionally(lookup);
    versions[`${A}/y`] = "2";
    expect((await conditionally(lookup, first)).value).toBe("1.2");
    expect(requests.filter(({ url }) => url.endsWith("y"))).toHaveLength(2);
  });
});

describe("over a real connection", () => {
  function through(fetch, options = {}) {
    const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch });
    const client = createClient(
      { gateway: `${server.url.origin}/base/`, signal: new AbortController().signal, ...options },
      createCache(memoryStore()),
    );
    return { ...client, [Symbol.asyncDispose]: () => server.stop(true) };
  }

  test("the gateway gets every request and redirect, with its headers", async () => {
    const seen = [];
    await using gateway = through(({ url, headers }) => {
      seen.push([url.replace(/^.*\/base/, ""), headers.get("authorization"), headers.get("user-agent").split("/")[0]]);
      return seen.length > 1 ? new Response("fine") : status(307, { location: "https://b.example/moved" });
    });
    await gateway.http.text(`${A}/@a%2Fb?q=1`, same, { credentials: { authorization: "Bearer t" } });
    expect(seen).toEqual([
      ["/a.example/@a%2Fb?q=1", "Bearer t", "upkeep"],
      ["/b.example/moved", null, "upkeep"],
    ]);
  });

  test("a reply that unpacks past the limit is refused", async () => {
    const bomb = Bun.gzipSync(new Uint8Array(8 * 2 ** 20));
    await using gateway = through(() => new Response(bomb, { headers: { "content-encoding": "gzip" } }), {
      maxReplyBytes: 2 ** 20,
    });
    const refusal = { kind: "failed", message: "a.example sent a reply over the limit of 1 MiB" };
    await expect(gateway.http.text(A, same)).rejects.toMatchObject(refusal);
  });

  test("the limit counts only what is kept, also when a cached answer is renewed", async () => {
    let version = 0;
    const reply = () => ({ versions: Array(100).fill({ version, readme: "x".repeat(50_000) }) });
    await using gateway = through(() => Response.json(reply(), { headers: { etag: `"${version}"` } }), {
      maxReplyBytes: 2 ** 20,
    });
    const lookup = (http) => http.json(A, ({ versions }) => versions.at(-1), keeping({ versions: ["version"] }));
    const first = await gateway.conditionally(lookup);
    version++;
    const second = await gateway.conditionally(lookup, first);
    expect([first.value, first.validators.length, second.value]).toEqual([{ version: 0 }, 1, { version: 1 }]);
  });

  test("a silent server is given up", async () => {
    await using gateway = through(
      ({ signal }) => new Promise((resolve) => signal.addEventListener("abort", () => resolve(status(499)))),
    );
    await expect(gateway.http.text(A, same, { timeoutSeconds: 0.02 })).rejects.toThrow("did not answer in time");
  });
});
