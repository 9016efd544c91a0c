import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { go } from "../go/index.ts";
import { java } from "../java/index.ts";
import { looksLikeSbom, sbomFormat } from "./index.ts";

const format = sbomFormat([java]);
const parse = (document: object) => format.parse(JSON.stringify(document, null, 1), contextOf());
const purl = (id: string) => `pkg:maven/x/${id}@1`;
const IDS = ["app", "a", "b", "t"];
const bom = (components: object[], rest = {}) => ({ bomFormat: "CycloneDX", specVersion: "1.6", components, ...rest });
const component = (id: string) => ({ "bom-ref": id, purl: purl(id) });

const cycloneDx = bom(
  [
    { "bom-ref": "lockfile" },
    component("app"),
    { ...component("a"), components: [component("b")] },
    { ...component("t"), scope: "excluded" },
  ],
  {
    metadata: { component: component("app") },
    dependencies: [
      { ref: "app", dependsOn: ["lockfile"] },
      { ref: "lockfile", dependsOn: ["a", "t"] },
      { ref: "a", dependsOn: ["b"] },
    ],
  },
);
const spdx2 = {
  spdxVersion: "SPDX-2.3",
  packages: IDS.map((id) => ({ SPDXID: id, externalRefs: [{ referenceType: "purl", referenceLocator: purl(id) }] })),
  relationships: ["doc DESCRIBES app", "app DEPENDS_ON a", "b DEPENDENCY_OF a", "t TEST_DEPENDENCY_OF app"]
    .map((text) => text.split(" "))
    .map(([spdxElementId, relationshipType, relatedSpdxElement]) => ({
      spdxElementId,
      relationshipType,
      relatedSpdxElement,
    })),
};
const spdx3 = {
  "@context": "https://spdx.org/rdf/3.0.1/spdx-context.jsonld",
  "@graph": [
    { type: "SpdxDocument", spdxId: "doc", rootElement: ["bom"] },
    { type: "software_Sbom", spdxId: "bom", rootElement: ["app"] },
    ...IDS.map((id) => ({ type: "software_Package", spdxId: id, software_packageUrl: purl(id) })),
    ...[
      ["app", "a"],
      ["a", "b"],
      ["app", "t", "test"],
    ].map(([from, to, scope]) => ({ relationshipType: "dependsOn", from, to: [to], scope })),
  ],
};

for (const [name, document] of Object.entries({ cycloneDx, spdx2, spdx3, wrapped: { sbom: spdx2 } })) {
  testRobustness({ ...format, id: name }, JSON.stringify(document, null, 1));

  test(`${name}: the graph without its root`, () => {
    expect(looksLikeSbom(JSON.stringify(document))).toBe(true);
    const { dependencies } = parse(document);
    expect(dependencies).toMatchObject([
      { ecosystem: "java", name: "x:a", version: "1", direct: true, dependsOn: ["b"] },
      { name: "x:b", key: "b", direct: false },
      { name: "x:t", direct: true },
    ]);
    expect(dependencies.map(({ dev }) => !!dev)).toEqual([false, false, true]);
  });
}

test("a schema or another JSON file is no SBOM", () => {
  expect(looksLikeSbom('{"properties": {"bomFormat": {"enum": ["CycloneDX"]}}}')).toBe(false);
  expect(() => parse({ parts: [] })).toThrow("not a CycloneDX or SPDX document");
});

test("without a graph, direct is unknown", () =>
  expect(parse(bom([component("a")])).dependencies[0]!.direct).toBeUndefined());

test("a document that describes every package keeps them all", () => {
  expect(parse({ ...spdx2, relationships: [], documentDescribes: IDS }).dependencies).toHaveLength(4);
});

test("one warning counts what was skipped", () => {
  expect(parse(bom([{ purl: "pkg:deb/d/a" }, { purl: "pkg:deb/d/b" }, {}, { purl: "junk" }])).warnings).toEqual([
    { message: "skipped 4 components: 2 of type deb, 1 with no purl, 1 with a malformed purl" },
  ]);
});

test.each([
  ["repository_url=repo.example/m", { kind: "registry", url: "https://repo.example/m" }],
  ["vcs_url=git%2Bhttps://git.example/a%40v1", { kind: "git", url: "git+https://git.example/a@v1" }],
  ["vcs_url=git%2Bssh://git%40git.example/a.git", undefined],
])("the qualifier %s", (qualifier, source) => {
  expect(parse(bom([{ purl: `${purl("a")}?${qualifier}` }])).dependencies[0]!.source).toEqual(source as never);
});

test.each([bom([], { specVersion: "1.10" }), { spdxVersion: "SPDX-4.0" }, { "@graph": [{ specVersion: "4.0.0" }] }])(
  "newer format %#",
  (document) => {
    expect(() => parse(document)).toThrow("newer");
  },
);

test("a Go module's path keeps the letter case that only its name has", () => {
  const components = [{ name: "github.com/Acme/Kite", purl: "pkg:golang/github.com/acme/kite@v1.0.0" }];
  const { dependencies } = sbomFormat([go]).parse(JSON.stringify(bom(components)), contextOf());
  expect(dependencies).toMatchObject([{ name: "github.com/Acme/Kite" }]);
});
