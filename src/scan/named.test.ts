// What the command line names must exist.
import { afterAll, expect, test } from "bun:test";
import { scratch } from "../../fixtures/cli.ts";
import { settingsOf } from "../../fixtures/settings.ts";
import { startStandin } from "../../fixtures/standin/server.ts";
import { memoryStore } from "../net/store.ts";
import { builtIns, servicesOf } from "../plugins/extensions.ts";
import { scan } from "./scan.ts";
import { withSession } from "./session.ts";

const standin = startStandin();
afterAll(() => standin.stop());

// This machine's own registry settings would make the packages private.
const ecosystems = builtIns().ecosystems.map((each) => ({ ...each, defaultSource: undefined }));
const extensions = { ...builtIns(), ecosystems };
const probes = servicesOf(extensions).flatMap(({ hosts }) => hosts.flatMap(({ probe }) => probe ?? []));

/** Every registry is up, and has nothing. */
function transport(url, init) {
  if (/github\.com|osv\.dev/.test(new URL(url).pathname.split("/")[1])) return fetch(url, init);
  return new Response("{}", { status: probes.some((probe) => url.endsWith(probe.slice(8))) ? 200 : 404 });
}

async function gateOf(target, flags = {}) {
  const env = { GITHUB_TOKEN: "test-token", UPKEEP_GATEWAY: standin.url };
  const settings = settingsOf({ targets: [target], env, flags });
  return (await withSession(settings, { extensions, store: memoryStore(), transport }, scan)).result.gate;
}

const GONE = "github.com/acme/gone-a";
const NAMES = {
  java: "org.acme:nope",
  php: "acme/nope",
  go: "example.com/nope",
  swift: GONE,
  actions: "acme/gone-a",
  repository: "acme/gone-a",
};

test.each([...ecosystems.map(({ id }) => `${id}:${NAMES[id] ?? "nope"}`), `go:${GONE}`, `https://${GONE}`])(
  "%s does not exist, and fails the default gate",
  async (target) => {
    const { violations } = await gateOf(target);
    expect(violations).toMatchObject([{ code: expect.stringMatching(/^(not-found|repository-gone)$/) }]);
  },
);

test("a list of the user's own decides alone, and a missing package in a file fails only if asked to", async () => {
  const folder = scratch({ "package.json": '{ "dependencies": { "nope": "1.0.0" } }' });
  expect((await gateOf("npm:nope", { "fail-on": ["archived"] })).outcome).toBe("passed");
  expect((await gateOf(folder)).outcome).toBe("passed");
});
