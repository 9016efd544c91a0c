import { expect, test } from "bun:test";
import { evidence, repository } from "../../fixtures/evidence.ts";
import type { PackageFacts } from "../../resolvers/contract.ts";
import type { Metric, RepositoryFacts } from "../contract.ts";
import { adoption } from "./adoption.ts";
import { codeOfConduct } from "./code-of-conduct.ts";
import { documentation } from "./documentation.ts";
import { forks } from "./forks.ts";
import { licence } from "./licence.ts";

const cases: [string, Metric, Partial<RepositoryFacts>, PackageFacts, number | null][] = [
  [
    "a README alone",
    documentation,
    { files: { readme: true, contributing: false, changelog: false, docs: false } },
    {},
    6,
  ],
  ["files that the source cannot see", documentation, { files: { readme: true } }, {}, 6],
  [
    "no documents",
    documentation,
    { files: { readme: false, contributing: false, changelog: false, docs: false } },
    {},
    0,
  ],
  ["a website and a changelog", documentation, { files: { readme: true, changelog: true }, homepage: "x" }, {}, 10],
  ["a code of conduct", codeOfConduct, { files: { codeOfConduct: true } }, {}, 10],
  ["no code of conduct", codeOfConduct, { files: { codeOfConduct: false } }, {}, 3],
  ["a detected licence", licence, { license: "MIT" }, {}, 10],
  ["a dual licence that the forge cannot name", licence, { license: "other" }, { license: "MIT OR Apache-2.0" }, 10],
  ["terms of its own", licence, { license: "other" }, {}, 6],
  ["UNLICENSED, which is not the Unlicense", licence, { license: null }, { license: "UNLICENSED" }, 0],
  ["stars", adoption, { stars: 100 }, {}, 7],
  ["few stars and many downloads", adoption, { stars: 3 }, { downloads: { count: 250_000, period: "week" } }, 10],
  ["few stars on a small forge", adoption, { stars: 3, url: "https://codeberg.org/acme/widget" }, {}, null],
  ["forks", forks, { forkCount: 10 }, {}, 5],
];

test.each(cases)("%s", (_, metric, facts, published, score) => {
  expect(metric.measure(evidence({ repository: repository(facts), package: published })).score).toBe(score);
});

test("large counts are grouped in thousands", () => {
  expect(forks.measure(evidence({ repository: repository({ forkCount: 25816 }) })).evidence).toBe("25,816 forks.");
});

const licenceScore = (license: string) => licence.measure(evidence({ package: { license } })).score;

test.each([
  "(MIT OR LicenseRef-Ours)",
  "MIT/Apache-2.0",
  "Apache-2.0 WITH LLVM-exception",
  "(MIT OR Apache-2.0) AND Unicode-3.0",
  "GPL-2.0+",
  "wtfpl",
  "The Apache Software License, Version 2.0",
  "GNU Lesser General Public License v2 or later (LGPLv2+)",
  "GPL (>= 2) | file LICENSE",
  "MIT + file LICENSE",
  "BSD3",
])("%s is a known licence", (text) => expect(licenceScore(text)).toBe(10));

test.each([
  "Proprietary, (c) Mitsubishi",
  "Proprietary, not MIT",
  "MIT AND LicenseRef-Ours",
  "Apache-2.0 with Commons Clause",
  "SEE LICENSE IN MIT.txt",
  "Rubyist Corp terms",
  "file LICENSE",
])("%s is not", (text) => expect(licenceScore(text)).toBe(6));
