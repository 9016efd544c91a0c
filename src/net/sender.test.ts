import { describe, expect, test } from "bun:test";
import { fakeHttp } from "../../fixtures/fake-http.ts";

describe("a 404", () => {
  const [PROBE, KITE, MISSING] = ["probe", "kite", "missing"].map((path) => `https://registry.example/${path}`);
  const limits = [{ host: "registry.example", probe: PROBE, sends: "" }];

  async function ask(routes, urls) {
    const { http, requests } = fakeHttp(routes, { limits });
    const answers = await Promise.all(urls.map((url) => http.text(url, String).catch(({ message }) => message)));
    return { answers, probes: requests.filter(({ url }) => url === PROBE).length };
  }

  test("is believed if the host has anything else, even in a later reply", async () => {
    const slow = () => Bun.sleep(5).then(() => "kite");
    expect(await ask({ [KITE]: slow }, [MISSING, KITE])).toEqual({ answers: [null, "kite"], probes: 0 });
  });

  test("is believed if the host has what always exists", async () => {
    expect(await ask({ [PROBE]: "here" }, [MISSING, KITE])).toEqual({ answers: [null, null], probes: 1 });
  });

  test("is an outage if it has nothing, for requests that share a reply too", async () => {
    const answers = Array(3).fill("registry.example answers HTTP 404 to everything");
    expect(await ask({}, [MISSING, MISSING, KITE])).toEqual({ answers, probes: 1 });
  });
});
