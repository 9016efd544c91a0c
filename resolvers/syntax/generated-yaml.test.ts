import { expect, test } from "bun:test";
import fc from "fast-check";
import * as v from "valibot";
import { parseYamlDocuments } from "./yaml.ts";
import { parseGeneratedYaml } from "./generated-yaml.ts";

const read = (text) => parseGeneratedYaml(text, v.any());
const sample = `version: 1.10
'@a/b@1(c@2)':
  resolution: {integrity: sha512-a+b==, tarball: https://files.example/b.tgz}
  os: [darwin, 'linux']
  peers:
    - one
    - '@two/x'
  none: {}
? "very@npm:^1, long@npm:^2"
:
  empty:
  constructor: "0123"
list:
- conda: https://a.example/b
  depends:
  - c >=1
  size: 1
- d
- e:
    f: g
last: h
`;

test("numbers stay as written, and keys keep their lines", () => {
  const [{ data, lineOf }] = read(sample);
  expect(data).toMatchObject({ version: "1.10", "very@npm:^1, long@npm:^2": { empty: null, constructor: "0123" } });
  expect([data.list[0], lineOf("list", 2)]).toEqual([
    { conda: "https://a.example/b", depends: ["c >=1"], size: "1" },
    19,
  ]);
  expect([lineOf("@a/b@1(c@2)", "os"), lineOf("very@npm:^1, long@npm:^2")]).toEqual([4, 9]);
});

const formatted = `"@a/b@1":
  resolution:
    {
      integrity: sha512-a+b==,
      tarball: "https://files.example/b.tgz",
    }
  engines: { node: ">=8", '0': node, vscode-x: "a \\"b\\"" }
  cpu:
    [x64, 'it''s']
  ? long@1(a@2)
  : dependencies:
      a: 2
    optional: true
  ? other@1
  : {}
last: h
`;

test("Prettier's layout and quoted keys stay with the line reader, which has no limit on lines", () => {
  const [{ data, lineOf }] = read(formatted + "\n".repeat(300_000));
  expect(data).toEqual(parseYamlDocuments(formatted, v.any())[0].data);
  expect([lineOf("@a/b@1", "long@1(a@2)", "dependencies"), lineOf("last")]).toEqual([11, 16]);
});

test.each([sample, formatted])("on any damage it agrees with the YAML library (%#)", (sample) => {
  const outcome = (parse, text) => {
    try {
      return JSON.stringify(parse(text, v.any()).map(({ data }) => data));
    } catch (error) {
      return error.name;
    }
  };
  const edit = fc.tuple(
    fc.nat(sample.length),
    fc.nat(6),
    fc.constantFrom("", "\n---\n", ": ", ..." \n\t\"':,#&*|-[]{}~"),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 2 }), (edits) => {
      const text = edits.reduce((all, [at, cut, scrap]) => all.slice(0, at) + scrap + all.slice(at + cut), sample);
      expect(outcome(parseGeneratedYaml, text)).toBe(outcome(parseYamlDocuments, text));
    }),
    { seed: 1, numRuns: Number(process.env.UPKEEP_TEST_RUNS ?? 600) },
  );
});

test("a fault has a place, and aliases have a limit", () => {
  expect(() => read("a: 1\nb: 2\nb: 3\n")).toThrow(expect.objectContaining({ place: { line: 3, column: 1 } }));
  const levels = Array.from({ length: 9 }, (_, i) => `k${i + 1}: &k${i + 1} [${Array(9).fill(`*k${i}`).join(", ")}]`);
  expect(() => read(["k0: &k0 [x]", ...levels].join("\n"))).toThrow("aliases expand");
});
