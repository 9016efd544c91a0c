import { expect, test } from "bun:test";
import { purl } from "../../../fixtures/packages.ts";
import { archivedPackage, packageOf, resultOf } from "../../../fixtures/result.ts";
import { rankFunding, webLinks } from "./funding.ts";
import type { PackageResult } from "../../model/result.ts";

const asking = (name: string, owner: string, changes: Partial<PackageResult> = {}) =>
  packageOf(name, {
    repository: { url: `https://forge.example/${owner}/${name}`, directory: null, foundBy: "the config" },
    funding: [`https://pay.example/${owner}`],
    score: 60,
    groups: { maintainers: 40 },
    ...changes,
  });
const rank = (...packages: PackageResult[]) => rankFunding(resultOf(packages), 0);
const order = (...packages: PackageResult[]) => rank(...packages).maintainers.map(({ name }) => name.split("/")[1]);

test("only plain web links are kept, each once", () => {
  const links = ["javascript:alert(1)", "file:///etc", "https://a:b@x.example", "words", "http://x.example/a b"];
  expect(webLinks([...links, "https://x.example/me", "https://X.example/me/"])).toEqual([
    "http://x.example/a%20b",
    "https://x.example/me/",
  ]);
});

test("more need comes first, a finished library late, and an unknown need last", () => {
  const unknown = asking("u", "unknown", { status: "unknown", score: null });
  const finished = asking("f", "finished", { status: "stable", score: 15, groups: { maintainers: 0 } });
  expect(order(unknown, finished, asking("m", "middling"), asking("n", "needy", { score: 30 }))).toEqual([
    "needy",
    "middling",
    "finished",
    "unknown",
  ]);
});

test("a dormant library's low score is no great need either", () => {
  const dormant = asking("d", "dormant", { status: "monitor", score: 15, findings: [{ code: "dormant" }] });
  expect(order(dormant, asking("n", "needy", { score: 30 }))).toEqual(["needy", "dormant"]);
});

test("at equal need, the one that more of the graph rests on comes first", () => {
  const user = packageOf("user", { dependsOn: [purl("base")] });
  expect(order(asking("alone", "ann"), asking("base", "bo"), user)).toEqual(["bo", "ann"]);
});

test("one owner's packages, and one package's versions, are grouped", () => {
  const { maintainers } = rank(asking("a", "ann"), asking("a", "ann", { version: "2.0.0" }), asking("b", "Ann"));
  expect(maintainers).toMatchObject([
    { need: 50, resting: 3, priority: 100, packages: [{ name: "a", resting: 2 }, { name: "b" }] },
  ]);
  expect(maintainers[0]!.links).toHaveLength(1);
});

test("retired packages and malware are not recommended", () => {
  const malware = asking("m", "mal", { findings: [{ code: "malicious", message: "" }] });
  expect(rank(archivedPackage("old", { funding: ["https://pay.example/old"] }), malware)).toMatchObject({
    maintainers: [],
    summary: { packages: 2, asking: 0, retired: 1 },
  });
});
