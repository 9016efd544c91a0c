import { describe, expect, test } from "bun:test";
import { testFaults } from "../../fixtures/client-checks.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { requestsOf } from "../../fixtures/requests.ts";
import { inventoryOf } from "../../src/scan/scan.ts";
import { anaconda } from "./anaconda.ts";
import { environment } from "./environment.ts";
import { parseMatchSpec, versioning } from "./match-spec.ts";
import { pixiLock } from "./pixi-lock.ts";
import { pixiToml } from "./pixi-toml.ts";

test.each([
  ["Kite", null, undefined],
  ["kite=1.2", null, "1.2.*"],
  ["kite==1.2", "1.2", "==1.2"],
  ["kite=1.2=py311_0", "1.2", "=1.2"],
  ["kite=1.2=*_cpu", null, "1.2.*"],
  ["kite 1.2 h0_0", "1.2", "1.2"],
  ["kite >= 1.2, <2", null, ">=1.2,<2"],
  ["conda-forge/label/dev::kite[version='>=1']", null, ">=1"],
])("%s has the version %p and the range %p", (text, version, constraint) => {
  expect(parseMatchSpec(text)).toMatchObject({ name: "kite", version, constraint });
});

test("ranges", () => {
  const fitting = (range) => ["1.2", "1.2.5", "1.20", "2.0"].filter((version) => versioning.satisfies(version, range));
  expect(["1.2.*", "*", ">=1.2.5,<2|2.0", "!=1.2.*", "~=1.2.1"].map(fitting).map(String)).toEqual([
    "1.2,1.2.5",
    "1.2,1.2.5,1.20,2.0",
    "1.2.5,1.20,2.0",
    "1.20,2.0",
    "1.2.5",
  ]);
});

async function listed(files) {
  const { outcome } = await requestsOf({ files }, inventoryOf);
  const rows = outcome.packages.map(({ purl, direct, role, origin, dependsOn, locations }) =>
    [
      purl,
      !direct && "transitive",
      role !== "runtime" && role,
      origin !== "registry" && origin,
      `at ${locations[0].line}`,
      ...dependsOn,
    ]
      .filter(Boolean)
      .join(" "),
  );
  return {
    rows,
    runtimes: outcome.runtimes.map(({ version }) => version),
    problems: [...outcome.errors, ...outcome.warnings],
  };
}

const ENVIRONMENT = `channels: [conda-forge, someone]
dependencies:
  - python=3.8
  - __cuda
  - acme::secret==1.10
  - pip:
    - Graphviz==0.20
    # a comment
    - -e git+https://github.com/acme/fork.git@main#egg=fork
    - -e .
  - graphviz
`;

test("an environment's conda names and pip names are different packages", async () => {
  expect(await listed({ "environment.yml": ENVIRONMENT })).toEqual({
    rows: [
      "pkg:conda/graphviz at 11",
      "pkg:conda/python at 3",
      "pkg:conda/secret@1.10 private at 5",
      "pkg:pypi/fork git at 9",
      "pkg:pypi/graphviz@0.20 at 7",
    ],
    runtimes: ["3.8"],
    problems: [],
  });
});

test.each(["url: https://a.example", "dependencies:\n  - name: chart", "dependencies:\n  a: b"])(
  "%j is another tool's file",
  (text) => {
    expect(environment.recognises(text)).toBeFalse();
  },
);

const FORGE = "https://conda.anaconda.org/conda-forge";
const LOCK = `version: 6
environments:
  default:
    packages:
      linux-64:
      - conda: ${FORGE}/linux-64/py-kite-1.10-h0_0.conda
      - conda: ${FORGE}/noarch/tail-1%212.0-0.tar.bz2
      - conda: https://conda.acme.example/t/token/main/noarch/secret-1.0-0.conda
      - pypi: https://files.pythonhosted.org/packages/a/Sky_Hook-2.0-py3-none-any.whl
      - pypi: ./
      osx-64:
      - conda: ${FORGE}/osx-64/py-kite-1.10-h1_0.conda
  test:
    packages:
      linux-64:
      - conda: ${FORGE}/noarch/checker-3.0-0.conda
packages:
- conda: ${FORGE}/noarch/checker-3.0-0.conda
- conda: ${FORGE}/linux-64/py-kite-1.10-h0_0.conda
  depends:
  - __glibc >=2.17
- conda: ${FORGE}/osx-64/py-kite-1.10-h1_0.conda
  depends:
  - tail >=1
- conda: https://conda.acme.example/t/token/main/noarch/secret-1.0-0.conda
- pypi: https://files.pythonhosted.org/packages/a/Sky_Hook-2.0-py3-none-any.whl
  name: Sky_Hook
  version: '2.0'
- pypi: ./
  name: shop
- conda: ${FORGE}/noarch/tail-1%212.0-0.tar.bz2
`;
const MANIFEST = `[dependencies]
py-kite = "1.10.*"
[target.linux-64.dependencies]
secret = { version = "*", channel = "https://conda.acme.example/main" }
[pypi-dependencies]
sky-hook = ">=2"
shop = { path = "." }
[feature.test.dependencies]
checker = "*"
`;

test.each([
  ["pixi.toml", MANIFEST],
  ["pyproject.toml", `${MANIFEST.replace(/^\[/gm, "[tool.pixi.")}[project]\ndependencies = ["sky-hook"]`],
])("pixi.lock merges platforms, and %s says what is direct", async (name, text) => {
  const { rows, problems } = await listed({ "pixi.lock": LOCK, [name]: text });
  expect([rows, problems]).toEqual([
    [
      "pkg:conda/checker@3.0 dev at 18",
      "pkg:conda/py-kite@1.10 at 19 pkg:conda/tail@1!2.0",
      "pkg:conda/secret@1.0 private at 25",
      "pkg:conda/tail@1!2.0 transitive at 31",
      "pkg:pypi/sky-hook@2.0 at 26",
    ],
    [],
  ]);
});

test("a lockfile that is named keeps PyPI's packages apart too", async () => {
  const { outcome } = await requestsOf(
    { files: { "pixi.lock": LOCK, "pixi.toml": MANIFEST }, targets: ["pixi.lock"] },
    inventoryOf,
  );
  expect([outcome.packages.at(-1).purl, outcome.warnings]).toEqual(["pkg:pypi/sky-hook@2.0", []]);
});

test("an older pixi.lock is read, and a newer or a cut one refused", () => {
  const parse = (text) => pixiLock.parse(text, contextOf());
  const old = `version: 5\npackages:\n- kind: conda\n  name: kite\n  version: 1.10\n  url: ${FORGE}/noarch/kite-1.10-0.conda\n`;
  expect(parse(old).dependencies).toMatchObject([{ name: "kite", version: "1.10", line: 3 }]);
  expect(() => parse(LOCK.replace("version: 6", "version: 8"))).toThrow("newer than");
  expect(() => parse(LOCK.slice(0, LOCK.lastIndexOf("- conda")))).toThrow("may be truncated");
});

testRobustness(environment, ENVIRONMENT);
testRobustness(pixiLock, LOCK);
testRobustness(pixiToml, MANIFEST);

describe("the registry", () => {
  const routes = {
    "https://conda-mapping.prefix.dev/compressed-v0/conda-forge/compressed_mapping.json": {
      pykite: ["kite"],
      graphviz: null,
    },
    "https://pypi.org/pypi/kite/json": {
      info: { version: "2.0", home_page: "https://github.com/acme/kite" },
      releases: { "2.0": [{ yanked: true }] },
    },
    "https://api.anaconda.org/package/bioconda/graphviz": {
      name: "graphviz",
      dev_url: "https://github.com/conda-forge/graphviz-feedstock",
      home: "https://gitlab.com/acme/graphviz",
    },
  };
  const ask = (name) => (http) => anaconda.lookup({ name, versions: [] }, http);

  test("follows the list to PyPI, and keeps no withdrawal from there", async () => {
    const { repository, releases } = await ask("pykite")(fakeHttp(routes).http);
    expect([repository.url, releases]).toEqual(["https://github.com/acme/kite", [{ version: "2.0" }]]);
  });

  test("never asks PyPI for a name that the list lacks, nor takes a feedstock for the source", async () => {
    const { http, requests } = fakeHttp(routes);
    expect((await ask("graphviz")(http)).repository.url).toBe("https://gitlab.com/acme/graphviz");
    expect(requests.filter(({ url }) => url.includes("pypi.org"))).toEqual([]);
  });

  testFaults(routes, ask("graphviz"));
});
