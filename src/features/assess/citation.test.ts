import { expect, test } from "bun:test";
import { checkCitation } from "./citation.ts";

const BASE = "cff-version: 1.2.0\nmessage: Cite it.\ntitle: Widget\nauthors:\n  - family-names: Lovelace\n";
const ARTICLE = "preferred-citation:\n  type: article\n  title: On widgets\n  authors: [{name: The team}]\n";

test.each([
  "",
  "    orcid: https://orcid.org/0000-0002-1825-009X\n    country: NL\n    email: a@b.org\n    post-code: 1234",
  "version: 1.10\ndate-released: 2024-02-29\nlicense: [MIT, GPL-3.0]\ndoi: 10.5281/zenodo.1\ntype: dataset",
  "identifiers:\n  - {type: other, value: x}\n  - {type: url, value: 'sftp://a.org/x', description: Home}",
  `${ARTICLE}  year: 2020\n  month: "7"\n  start: e12\n  conference: {name: RSE, date-start: 2020-07-01}`,
  "contact:\n  - &ada {given-names: Ada}\nreferences:\n  - {type: software, title: T, authors: [*ada]}",
])("valid: %j", (more) => {
  expect(checkCitation(BASE + more).faults).toEqual([]);
});

test.each([
  [BASE.replace("message: Cite it.\n", ""), 'line 1: "message" is missing'],
  [BASE.replace("Widget", "42"), 'line 3: "title" must be text'],
  [BASE.replace("1.2.0", "1.2"), '"cff-version" must be 1.2.0'],
  [`${BASE}licence: MIT`, 'line 6: "licence" is not allowed here (did you mean "license"?)'],
  [`${BASE}constructor: x`, '"constructor" is not allowed'],
  [`${BASE}license: MIT OR Apache-2.0`, "must be an SPDX licence id"],
  [`${BASE}doi: https://doi.org/10.5281/zenodo.1`, "must be a bare DOI"],
  [`${BASE}date-released: 2023-02-29`, "must be a date"],
  [`${BASE}keywords: []`, "must not be empty"],
  [`${BASE}abstract:`, '"abstract" must be text'],
  [`${BASE}  - family-names: Lovelace`, "holds the same entry twice"],
  [`${BASE}  - Ada`, '"authors.1" must be a mapping'],
  [`${BASE}  - []`, '"authors.1" must be a mapping'],
  [`${BASE}    name: Both`, '"authors.0.family-names" is not allowed'],
  [`${BASE}    orcid: 0000-0002-1825-0097`, 'line 6: "authors.0.orcid" must be an address'],
  [`${BASE}    email: a@b`, "must be an e-mail address"],
  [`${BASE}identifiers: [{type: doi, value: x}]`, "must be a bare DOI"],
  [`${BASE}${ARTICLE}  month: 13`, "must be from 1 to 12"],
  [BASE + ARTICLE.replace("article", "paper"), "must be a type of work"],
  [`${BASE}title: Again`, "line 6: not valid YAML"],
  [`${BASE}contact: &a [*a]`, "must be a mapping"],
  ["", "no YAML document"],
])("not valid: %j", (text, fault) => {
  expect(checkCitation(text).faults.join("\n")).toContain(fault);
});

test("the countries are the 249 of ISO 3166-1", () => {
  const letters = Array.from("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  const people = letters.flatMap((a) => letters.map((b) => `  - country: "${a}${b}"`));
  expect(people.filter((person) => !checkCitation(BASE + person).faults.length)).toHaveLength(249);
});
