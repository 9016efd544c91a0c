import { expect, test } from "bun:test";
import { testFaults } from "../../fixtures/client-checks.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import { hex } from "./hex.ts";

const URL = "https://hex.pm/api/packages/kite";
const routes = (retirements = {}) => ({
  [URL]: {
    meta: {
      links: {
        Upstream: "https://github.com/other/lib",
        github: "https://github.com/acme/kite",
        Sponsor: "https://fund.example",
      },
    },
    releases: [
      { version: "3.0.0-rc.1" },
      { version: "2.0.0", inserted_at: "2021-01-01T00:00:00Z" },
      { version: "1.0.0" },
    ],
    latest_stable_version: "2.0.0",
    owners: [{ username: "ada", email: "ada@acme.example" }],
    retirements,
  },
  [`${URL}/releases/2.0.0`]: {
    requirements: { tail: { requirement: "~> 1.0" }, extra: { requirement: "~> 1.0", optional: true } },
  },
});
const ask = (http) => hex.lookup({ name: "kite", versions: [] }, http);

test("an old retired version is yanked, and no more", async () => {
  expect(await ask(fakeHttp(routes({ "1.0.0": { reason: "deprecated" } })).http)).toEqual({
    repository: { url: "https://github.com/acme/kite", foundBy: "Hex links" },
    latest: "2.0.0",
    releases: [
      { version: "3.0.0-rc.1", prerelease: true },
      { version: "2.0.0", at: Date.UTC(2021, 0) },
      { version: "1.0.0", yanked: true },
    ],
    maintainers: ["ada"],
    funding: ["https://fund.example"],
  });
});

const spares = ["3.0.0-rc.1", "1.0.0"];
test.each([
  [
    { reason: "renamed", message: "Now glider" },
    { message: "Now glider", spares },
  ],
  [
    { reason: "deprecated", message: null },
    { message: "Retired on Hex (deprecated).", spares },
  ],
  [{ reason: "invalid" }, undefined],
])("the latest version retired as %j", async (retirement, deprecation) => {
  expect((await ask(fakeHttp(routes({ "2.0.0": retirement })).http)).deprecation).toEqual(deprecation);
});

test("resolves without optional requirements", async () => {
  expect(await hex.resolve({ name: "kite", constraint: ">= 1.0.0" }, fakeHttp(routes()).http)).toEqual({
    version: "2.0.0",
    requires: [{ name: "tail", constraint: "~> 1.0" }],
  });
});

testFaults(routes(), ask);
