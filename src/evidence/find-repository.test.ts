import { expect, test } from "bun:test";
import { daysAgo, evidence, NOW, releases } from "../../fixtures/evidence.ts";
import { LookupError } from "../../resolvers/errors.ts";
import { findRepository } from "./find-repository.ts";
import { newTrail } from "./trail.ts";

const link = (name) => ({ url: `https://github.com/acme/${name}`, foundBy: "a test" });
const ENDED = { archived: true, pushedAt: daysAgo(600) };
const MOVED = { ...ENDED, readme: "This repository has moved to https://github.com/acme/all/tree/main/widget." };

/** A repository that is not in `known` cannot be asked about. */
function find(known, other?) {
  function ask({ url }) {
    const [facts, trail] = [known[url.split("/").at(-1)], newTrail()];
    if (facts === undefined) trail.open.repository = new LookupError("failed", "an outage");
    return Promise.resolve({ facts: facts && { url, observedAt: NOW, ...facts }, trail });
  }
  const subject = evidence({ package: { releases: releases(20, 300, 700) } });
  return findRepository(link("old"), { subject, ask, secondOpinion: () => Promise.resolve(other && link(other)) });
}
const staleLink = { url: link("old").url, state: "archived" };

test("a move is followed to the folder that the notice names", async () => {
  expect(await find({ old: MOVED, all: {} }, "other")).toMatchObject({
    link: { url: link("all").url, directory: "widget" },
    answer: { facts: { url: link("all").url } },
    staleLink,
  });
});

test("without a notice, or where it leads nowhere, the second opinion is followed", async () => {
  for (const old of [ENDED, MOVED])
    expect(await find({ old, all: null, other: {} }, "other")).toMatchObject({ link: link("other"), staleLink });
});

test("a second opinion that names the same repository leaves none to judge", async () => {
  const found = await find({ old: ENDED }, "old");
  expect([found.link, found.staleLink, found.answer.facts, found.answer.trail.open]).toEqual([
    link("old"),
    staleLink,
    undefined,
    {},
  ]);
});

test("a new home that has been archived since still ends the package", async () => {
  const { answer } = await find({ old: MOVED, all: { archived: true, pushedAt: daysAgo(10) } });
  expect(answer.facts).toMatchObject({ url: link("all").url, archived: true });
});

test("a new home that could not be asked about leaves the repository open", async () => {
  expect(Object.keys((await find({ old: MOVED })).answer.trail.open)).toEqual(["repository"]);
});
