import { expect, test } from "bun:test";
import { ecosystems } from "../index.ts";
import { sbomFormat } from "./index.ts";

const parse = (component) =>
  sbomFormat(ecosystems).parse(JSON.stringify({ bomFormat: "CycloneDX", components: [component] }));

test.each([
  [{ purl: "pkg:golang/stdlib@go1.19.3" }, "go 1.19.3"],
  [{ purl: "pkg:generic/node@16.20.0" }, "nodejs 16.20.0"],
  [{ purl: "pkg:docker/library/postgres@11.4-alpine" }, "postgresql 11.4"],
  [{ type: "operating-system", name: "debian", version: "10" }, "debian 10"],
  [{ type: "application", name: "Python", version: "3.7.1" }, "python 3.7.1"],
  [{ type: "library", name: "redis", version: "3.0" }, ""],
  [{ purl: "pkg:npm/redis@3.0.0" }, ""],
  [{ purl: "pkg:deb/debian/nginx@1.14.2" }, ""],
  [{ purl: "pkg:generic/acme-server@1.0" }, ""],
])("%j pins %j", (component, pin) => {
  expect(
    parse(component)
      .runtimes.map(({ product, version }) => `${product} ${version}`)
      .join(),
  ).toBe(pin);
});

test("SPDX spells the kind of a component in its own way", () => {
  const packages = [{ name: "alpine", versionInfo: "3.12.1", primaryPackagePurpose: "OPERATING-SYSTEM" }];
  expect(sbomFormat([]).parse(JSON.stringify({ spdxVersion: "SPDX-2.3", packages }))).toMatchObject({
    runtimes: [{ product: "alpine-linux" }],
    warnings: [],
  });
});

test.each([
  [{ purl: "pkg:github/Acme/TLS@v5" }, ["repository", "acme/tls", "v5", undefined]],
  [{ purl: "pkg:bitbucket/acme/tls@v5" }, ["repository", "bitbucket.org/acme/tls", "v5", undefined]],
  [{ purl: "pkg:githubactions/acme/setup/go@4.%2A.%2A" }, ["actions", "acme/setup", "4", "tooling"]],
  [
    { purl: "pkg:github/acme/setup@v4", properties: [{ name: "syft:package:type", value: "github-action" }] },
    ["actions", "acme/setup", "v4", "tooling"],
  ],
])("%j is named by its repository", (component, expected) => {
  const [{ ecosystem, name, version, role }] = parse(component).dependencies;
  expect([ecosystem, name, version, role]).toEqual(expected);
});
