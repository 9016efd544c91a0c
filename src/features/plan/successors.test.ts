import { expect, test } from "bun:test";
import { profiles } from "../../../metrics/profiles.ts";
import { YEAR } from "../../../metrics/scale.ts";
import { newTrail } from "../../evidence/trail.ts";
import { judgePackage } from "../../judge/row.ts";
import { alternativesTo } from "./successors.ts";

const NOW = Date.UTC(2026, 0);

test("with no successor, a fork in which work went on is a lead, and a more starred idle one is not", async () => {
  const forks = [
    { url: "https://github.com/idle/kite", stars: 900, pushedAt: NOW - 3 * YEAR },
    { url: "https://github.com/busy/kite", stars: 80, pushedAt: NOW },
  ];
  const repository = { url: "https://github.com/acme/kite", observedAt: NOW, pushedAt: NOW - 3 * YEAR, forks };
  const row = { ecosystem: "rust", name: "kite", origin: "registry" };
  const evidence = { ...row, version: null, now: NOW, repository };
  const scoring = { profile: profiles[0], metrics: [] };
  const { leads } = judgePackage({ ...newTrail(), pkg: { locations: [] }, evidence }, scoring);
  expect(await alternativesTo(row, leads)).toEqual({
    leads: ["https://github.com/busy/kite (an active fork)"],
    notes: [],
  });
});
