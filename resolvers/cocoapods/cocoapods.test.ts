import { describe, expect, test } from "bun:test";
import { testFaults } from "../../fixtures/client-checks.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import { testRobustness } from "../../fixtures/format-checks.ts";
import { cdn } from "./cdn.ts";
import { podfileLock } from "./podfile-lock.ts";
import { podfile } from "./podfile.ts";

const LOCK = `PODS:
  - camera (0.0.1):
    - Lens (~> 2.0)
  - Fork (1.10)
  - "Kite+UI/Core (3.0.1)":
    - "Kite+UI/Base (= 3.0.1)"
    - String
  - "Kite+UI/Base (3.0.1)"
  - Lens (2.1.0)
  - Own (1.0.0):
    - Secret
  - Secret (4.0)
  - String (1.0)

DEPENDENCIES:
  - camera (from \`.symlinks/plugins/camera/ios\`)
  - Fork (from \`https://github.com/acme/fork.git\`)
  - "Kite+UI/Core (~> 3.0)"
  - Own (from \`../Own\`)

SPEC REPOS:
  "git@github.com:acme/Specs.git":
    - Secret
  trunk:
    - "Kite+UI"
    - Lens
    - String

EXTERNAL SOURCES:
  camera:
    :path: ".symlinks/plugins/camera/ios"
  Fork:
    :git: https://github.com/acme/fork.git
  Own:
    :path: "../Own"

COCOAPODS: 1.15.2
`;

test("subspecs merge, and only the needs of the project's own path pods are direct", () => {
  const rows = podfileLock
    .parse(LOCK)
    .dependencies.map((each) => [each.line, each.name, each.version, each.direct, each.dependsOn, each.source.url]);
  expect(rows).toEqual([
    [4, "Fork", "1.10", true, [], "https://github.com/acme/fork.git"],
    [5, "Kite+UI", "3.0.1", true, ["String"], "trunk"],
    [9, "Lens", "2.1.0", false, [], "trunk"],
    [12, "Secret", "4.0", true, [], "ssh://github.com/acme/Specs.git"],
    [13, "String", "1.0", false, [], "trunk"],
  ]);
});

test.each(["DEPENDENCIES", "  trunk:"])("a lockfile that is cut before %s is refused", (mark) => {
  expect(() => podfileLock.parse(LOCK.slice(0, LOCK.indexOf(mark)))).toThrow("may be truncated");
});

const PODFILE = `version = '2.0'
target 'Shop' do
  pod 'Kite/Core', '~> 3.0', '< 3.5'
  pod 'Lens', version, :configurations => ['Debug']
  pod 'Fork', git: 'https://github.com/acme/fork.git'
  pod 'Secret', :source => 'https://git.acme.example/specs.git'
  pod 'Own', :path => '../Own'
  plugins.each { |name| pod name }
  target 'ShopTests' do
    pod 'Quick'
  end
end
`;

test("a Podfile gives what is written out, and warns of the rest", () => {
  const { dependencies, warnings, localNames } = podfile.parse(PODFILE);
  expect(
    dependencies.map(({ name, version, constraint, dev, source }) => [name, version ?? constraint, dev, source?.kind]),
  ).toEqual([
    ["Kite", "~> 3.0, < 3.5", false, undefined],
    ["Lens", "2.0", true, undefined],
    ["Fork", undefined, false, "git"],
    ["Secret", undefined, false, "registry"],
    ["Quick", undefined, true, undefined],
  ]);
  expect([warnings.map(({ line }) => line), localNames]).toEqual([[8], ["Own"]]);
});

testRobustness(podfileLock, LOCK);
testRobustness(podfile, PODFILE);

describe("the CDN", () => {
  const routes = {
    "https://cdn.cocoapods.org/all_pods_versions_d_a_2.txt": "AlamofireX/9.0\nAlamofire/5.9.0/5.10.0/6.0.0-rc.1\n",
    "https://cdn.cocoapods.org/Specs/d/a/2/Alamofire/5.10.0/Alamofire.podspec.json": {
      name: "Alamofire",
      source: { git: "https://github.com/acme/fire.git" },
      license: { type: "MIT" },
      deprecated_in_favor_of: "Flame",
    },
  };
  const ask = (http) => cdn.lookup({ name: "Alamofire", versions: [] }, http);

  test("gives the repository and the successor, and no date that a frozen trunk would make old", async () => {
    const facts = await ask(fakeHttp(routes).http);
    expect(facts).toMatchObject({
      latest: "5.10.0",
      license: "MIT",
      repository: { url: "https://github.com/acme/fire" },
      deprecation: { successor: "Flame" },
    });
    expect(facts.releases.map(({ at }) => at)).toEqual([undefined, undefined, undefined]);
  });

  testFaults(routes, ask);
});
