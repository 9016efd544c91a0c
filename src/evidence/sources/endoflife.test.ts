import { describe, expect, test } from "bun:test";
import { testFaults } from "../../../fixtures/client-checks.ts";
import { fakeHttp } from "../../../fixtures/fake-http.ts";
import { lifecycleOf } from "./endoflife.ts";
import { createSources } from "./index.ts";

const API = "https://endoflife.date/api/v1";
const now = Date.parse("2025-01-01");
const entry = (identifier, name) => ({ identifier, product: { name } });
const releases = [
  { name: "2", releaseDate: "2023-01-01", isEol: false, eolFrom: null, isEoes: null, latest: null },
  { name: "1", releaseDate: "2020-01-01", isEol: true, eolFrom: "2024-01-01" },
];
const ROUTES = {
  [`${API}/identifiers/purl`]: {
    result: [
      entry("pkg:npm/%40acme/kit", "kit"),
      entry("pkg:npm/broken", "broken"),
      entry("pkg:npm/undici", "kit"),
      entry("junk", "kit"),
    ],
  },
  [`${API}/products/kit`]: { result: { name: "kit", label: "Kit", releases } },
  [`${API}/products/broken`]: new Response("", { status: 500 }),
};
const subject = (name, version = "1.2.0") => ({ ecosystem: "javascript", name, version, origin: "registry" });
const sourcesWith = (products) => createSources({ products }).filter(({ id }) => id === "endoflife.date");

test("packages are matched by purl, and a product is fetched once", async () => {
  const { http, requests } = fakeHttp(ROUTES);
  const subjects = [
    subject("@acme/kit"),
    subject("@acme/kit", "2.0.0"),
    subject("kit"),
    subject("undici"),
    subject("broken"),
  ];
  const answers = await sourcesWith({})[0].fetch(subjects, { http, now });
  expect(answers.map(({ lifecycle }) => lifecycle?.state)).toEqual(["red", "green", undefined, undefined, undefined]);
  expect(answers[4]).toMatchObject({ kind: "failed", message: expect.stringContaining("HTTP 500") });
  expect(requests.filter(({ url }) => url.endsWith("/kit"))).toHaveLength(1);
});

test("a package that the config maps needs no index", async () => {
  const [byIndex, configured] = sourcesWith({ "npm:acme-ui": "kit" });
  const { http } = fakeHttp({ ...ROUTES, [`${API}/identifiers/purl`]: undefined });
  expect([byIndex, configured].map((source) => !!source.key(subject("acme-ui")))).toEqual([false, true]);
  expect(await configured.fetch([subject("acme-ui")], { http, now })).toMatchObject([
    { lifecycle: { state: "red", moveTo: "2" } },
  ]);
  await expect(byIndex.fetch([subject("kit")], { http, now })).rejects.toThrow("HTTP 404");
});

test("cached cycles are judged by their dates, not by the flags of the day that they were fetched", async () => {
  const { http } = fakeHttp(ROUTES);
  expect((await lifecycleOf("kit", "1", { http, now })).state).toBe("red");
  expect((await lifecycleOf("kit", "1", { http, now: Date.parse("2022-01-01") })).state).toBe("green");
});

test("what cannot be a product's name is not sent", async () => {
  const { http, requests } = fakeHttp(ROUTES);
  expect((await lifecycleOf("..", "1", { http, now })).state).toBe("unknown");
  expect(requests).toBeEmpty();
});

describe("faults", () => {
  testFaults(ROUTES, (http) => lifecycleOf("kit", "1", { http, now }), expect.objectContaining({ state: "unknown" }));
});
