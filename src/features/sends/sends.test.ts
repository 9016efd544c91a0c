import { expect, test } from "bun:test";
import { CATALOG } from "../../../fixtures/demo/catalog.ts";
import { demoTransport } from "../../../fixtures/demo/replies.ts";
import { requestsOf } from "../../../fixtures/requests.ts";
import { ecosystems } from "../../../resolvers/index.ts";
import { layoutOf } from "../../reports/page.ts";
import { showSends } from "./sends.ts";

const SPECIAL = {
  java: ["org.acme:zebra", "com.google.acme:yak", "androidx.acme:vole"],
  go: ["acme.example/zebra", "github.com/acme/yak"],
  php: ["acme/zebra"],
  actions: ["acme/zebra"],
  repository: ["acme/zebra"],
  swift: ["github.com/acme/zebra"],
};
const named = (name, ecosystem) => name.replace(/\w+$/, `$&${ecosystem}`);
const targets = [
  ...ecosystems.flatMap(({ id }) => (SPECIAL[id] ?? ["zebra"]).map((name) => `${id}:${named(name, id)}@1.0.0`)),
  "npm:@acme/secret",
];
const files = {
  ".npmrc": "@acme:registry=https://npm.acme.example",
  "deno.json": '{"imports":{"a":"jsr:@acme/zebrajsr@1"}}',
};

const notFound = () => Promise.resolve(new Response(null, { status: 404 }));
/** Leads Go's client on to the module's own host, and from there to pkg.go.dev. */
const foundInGo = (url) =>
  url.endsWith("@latest") ? Promise.resolve(Response.json({ Version: "v1.0.0" })) : notFound();
const foundInRegistry = (url, init) =>
  /ecosyste|github/.test(new URL(url).host) ? notFound() : demoTransport(url, init);
const demoTargets = Object.entries(CATALOG).map(([name, { registry, version }]) => `${registry}:${name}@${version}`);

const lastWord = (name) => name.split(/[/:]/).at(-1);

test.each([
  ["no registry has them", { targets: [...targets, "."], answer: notFound }],
  ["an answer leads on", { targets: targets.filter((word) => word.startsWith("go:")), answer: foundInGo }],
  ["all is found", { targets: demoTargets, answer: demoTransport }],
  [
    "there is no token",
    { targets: demoTargets.slice(0, 3), answer: foundInRegistry, env: { GITHUB_TOKEN: "", PATH: "" } },
  ],
])("when %s, a scan tells each host what was shown, and no other name", async (_, given) => {
  const setUp = { files, config: "[sources]\ngit = false", ...given };
  const { outcome, requests: rehearsed } = await requestsOf(setUp, showSends);
  expect(rehearsed).toEqual([]);
  const { outcome: scanned, requests } = await requestsOf(setUp);
  const addresses = scanned.result.packages.flatMap(({ repository }) => repository?.url ?? []);
  expect(requests.length).toBeGreaterThan(5);

  for (const { name } of scanned.result.packages) {
    const word = new RegExp(`(?<![\\w-])${lastWord(name)}(?![\\w])`, "i");
    const shownIn = (list) =>
      outcome.json.hosts.filter((each) => list(each).some((text) => word.test(text))).map(({ host }) => host);
    const told = new Set(requests.filter(({ text }) => word.test(text)).map(({ host }) => host));
    // A repository often has its package's name, and the notes say that those addresses follow.
    const isInAddress = addresses.some((url) => word.test(url));
    const follows = isInAddress ? ["api.github.com", "repos.ecosyste.ms"] : [];
    expect([...shownIn(({ sent, maybe }) => [...sent, ...maybe]), ...follows]).toEqual(
      expect.arrayContaining([...told]),
    );
    expect([...told]).toEqual(expect.arrayContaining(shownIn(({ sent }) => sent)));
  }
});

test("it lists what is kept back, and leaves out a source that is switched off or asked only for an index", async () => {
  const setUp = { files, targets: ["npm:@acme/secret", "pypi:zebra@1.0"], config: '[sources]\n"deps.dev" = false' };
  const { outcome } = await requestsOf(setUp, showSends);
  const { json } = outcome;
  expect(json.keptBack).toEqual([{ source: "npm.acme.example", names: ["@acme/secret"] }]);
  expect(json.hosts).toEqual([
    { host: "api.osv.dev", sent: ["zebra"], maybe: [] },
    { host: "pypi.org", sent: ["zebra"], maybe: [] },
    { host: "packages.ecosyste.ms", sent: [], maybe: ["zebra"] },
  ]);
  expect(outcome.page(layoutOf({ width: 200, colour: false }))).toContain(
    "Repository addresses that the registries give",
  );
});

test("of Maven Central's mirrors, it shows the one that the build names and the spare one", async () => {
  const script =
    'repositories { maven { url "https://maven.aliyun.com/repository/public" } }\ndependencies { api "org.acme:zebra:1" }';
  const setUp = { files: { "build.gradle": script } };
  const { hosts } = (await requestsOf(setUp, showSends)).outcome.json;
  expect(hosts).toContainEqual({ host: "maven.aliyun.com", sent: ["org.acme:zebra"], maybe: [] });
  const shown = hosts.map(({ host }) => host);
  expect(shown).toEqual(expect.arrayContaining((await requestsOf(setUp)).hostsTold("zebra")));
  expect(shown).not.toContain("repo.huaweicloud.com");
});
