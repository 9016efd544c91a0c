// Each place of the table, through a whole scan: the name is sent without the setting, is not sent with it, and is sent
// again once that very address is declared a mirror, which shows that the address was read.
import { describe, expect, test } from "bun:test";
import { posix } from "node:path";
import { requestsOf } from "../../fixtures/requests.ts";
import { PLACES } from "./places.ts";
import { VARIABLE_IN_PLACE } from "./read.ts";

const URL = "https://repo.corp.example/own";
const MIRRORS = 'mirrors = ["repo.corp.example/own"]';

const npm = { "package.json": '{"dependencies":{"@acme/secret":"^1.0.0"}}' };
const pip = { "requirements.txt": "acme-secret==1.0" };
const cargo = { "Cargo.toml": '[package]\nname = "shop"\n[dependencies]\nacme-secret = "1"' };
const pom = {
  "pom.xml":
    "<project><groupId>org.shop</groupId><artifactId>shop</artifactId><version>1</version><dependencies><dependency>" +
    "<groupId>com.acme</groupId><artifactId>secret</artifactId><version>1</version></dependency></dependencies></project>",
};
const gradle = (repository) => ({
  "build.gradle": `repositories { ${repository} }\ndependencies { api "com.acme:secret:1" }`,
});
const sbt = { "build.sbt": 'organization := "com.acme"\nlibraryDependencies += "com.acme" % "secret" % "1"' };
const csproj = {
  "a.csproj": '<Project><ItemGroup><PackageReference Include="acme.secret" Version="1.0.0"/></ItemGroup></Project>',
};
const cabal = { "shop.cabal": "name: shop\nlibrary\n  build-depends: acme-secret" };
const conda = { "environment.yml": "dependencies: [secret]" };
const description = { DESCRIPTION: "Package: shop\nVersion: 1.0\nImports: acmesecret" };
const mavenSettings = `<settings><mirrors><mirror><mirrorOf>*</mirrorOf><url>${URL}</url></mirror></mirrors></settings>`;
const sbtList = `[repositories]\n  local\n  corp: ${URL}`;

/**
 * `project` asks for the name, and `text` sets the registry in a file. A variable is set to the address, unless
 * `value` or `variables` says otherwise.
 */
const EXAMPLES = {
  npmrc: {
    project: npm,
    text: `registry=${URL}`,
    variables: { "NPM_CONFIG_@*:REGISTRY": { "npm_config_@acme:registry": URL } },
  },
  yarnrc: { project: npm, text: `"@acme:registry" "${URL}"` },
  berry: { project: npm, text: `npmScopes:\n  acme:\n    npmRegistryServer: ${URL}` },
  pnpm: {
    project: npm,
    text: `registries:\n  ${URL}:\n    scopes: ["@acme"]`,
    variables: { "PNPM_CONFIG_@*:REGISTRY": { "pnpm_config_@acme:registry": URL } },
  },
  pnpmRc: { project: npm, text: `@acme:registry=${URL}` },
  bunfig: { project: npm, text: `[install]\nregistry = "${URL}"` },
  jsr: { project: { "deno.json": '{"imports":{"a":"jsr:@acme/secret@1"}}' } },
  pip: {
    project: pip,
    text: `[global]\ntimeout = 60\nindex-url =\n    ${URL}`,
    variables: { PIP_NO_INDEX: { PIP_NO_INDEX: "1" } },
    mirrors: 'mirrors = ["repo.corp.example/own", "no-index"]',
  },
  uv: { project: pip, text: (place) => `[[${place === "pyproject.toml" ? "tool.uv." : ""}index]]\nurl = "${URL}"` },
  pdm: { project: pip, text: `[pypi]\nurl = "${URL}"` },
  poetry: {
    project: { "poetry.lock": '[[package]]\nname = "acme-secret"\nversion = "1.0"\n[metadata]\nlock-version = "2.0"' },
    text: `[plugins.pypi_mirror]\nurl = "${URL}"`,
  },
  pipenv: {
    project: { Pipfile: '[[source]]\nname = "pypi"\nurl = "https://pypi.org/simple"\n[packages]\nacme-secret = "*"' },
  },
  cargo: {
    project: cargo,
    text: `[source.crates-io]\nreplace-with = "corp"\n[source.corp]\nregistry = "sparse+${URL}"`,
    variables: { "CARGO_REGISTRIES_*_INDEX": { CARGO_REGISTRIES_CORP_INDEX: URL } },
    besideVariable: { ".cargo/config.toml": '[source.crates-io]\nreplace-with = "corp"' },
  },
  go: {
    project: { "go.mod": "module shop\nrequire acme.example/secret v1.0.0" },
    text: `GOPROXY=${URL},direct\nGOSUMDB=off`,
    variables: {
      ...Object.fromEntries(["GOPRIVATE", "GONOPROXY", "GONOSUMDB"].map((name) => [name, { [name]: "*" }])),
      GOPROXY: { GOPROXY: URL, GOSUMDB: "off" },
      GOSUMDB: { GOPROXY: URL, GOSUMDB: "off" },
    },
    mirrors: 'mirrors = ["repo.corp.example/own", "GOPRIVATE", "GONOPROXY", "GONOSUMDB"]',
  },
  mavenOptions: {
    project: { ...pom, "ci/own.xml": mavenSettings, "/srv/own.xml": mavenSettings },
    text: "-B\n--settings\nci/own.xml",
    value: "-B -s /srv/own.xml",
  },
  maven: { project: pom, text: mavenSettings },
  gradleInit: {
    project: gradle("mavenCentral()"),
    text: `allprojects { repositories { maven { url = uri("${URL}") } } }`,
  },
  gradleProperties: {
    project: { ...gradle('maven { url "$repoUrl" }'), "gradle.properties": "repoUrl=https://repo1.maven.org/maven2" },
    text: `repoUrl=${URL}`,
    variables: { "ORG_GRADLE_PROJECT_*": { ORG_GRADLE_PROJECT_repoUrl: URL } },
  },
  sbtOptions: {
    project: { ...sbt, "project/repositories": sbtList, "/srv/repositories": sbtList },
    text: "-Dsbt.repository.config=project/repositories",
    value: "-Xmx2g -Dsbt.repository.config=/srv/repositories",
  },
  sbt: { project: sbt, text: sbtList, value: `ivy2Local|${URL}` },
  sbtGlobal: { project: sbt, text: `resolvers += "corp" at "${URL}"` },
  nuget: {
    project: csproj,
    text: `<configuration><packageSources><clear/><add key="corp" value="${URL}"/></packageSources></configuration>`,
  },
  msbuild: { project: csproj },
  bundler: {
    project: {
      "Gemfile.lock":
        "GEM\n  remote: https://rubygems.org/\n  specs:\n    acme-secret (1.0)\n\nDEPENDENCIES\n  acme-secret\n",
    },
    text: `---\nBUNDLE_MIRROR__HTTPS://RUBYGEMS__ORG/: "${URL}"`,
    variables: { "BUNDLE_MIRROR__*": { BUNDLE_MIRROR__ALL: URL } },
  },
  composer: {
    project: { "composer.json": '{"require":{"acme/secret":"^1.0"}}' },
    text: JSON.stringify({ repositories: { corp: { type: "composer", url: URL } } }),
  },
  pub: { project: { "pubspec.yaml": "name: shop\ndependencies:\n  acme_secret: ^1.0.0" } },
  hex: {
    project: { "mix.exs": 'defmodule Shop do\n  defp deps do\n    [{:acme_secret, "~> 1.0"}]\n  end\nend' },
    text: `{mirror_url,<<"${URL}">>}.`,
  },
  cabal: { project: cabal, text: `repository corp\n  url: ${URL}` },
  stack: { project: cabal, text: `package-index:\n  download-prefix: ${URL}` },
  cpan: {
    project: { cpanfile: "requires 'Acme::secret';" },
    text: `mirror '${URL}';\nrequires 'Acme::secret';`,
    variables: { PERL_CPANM_OPT: { PERL_CPANM_OPT: `--notest --mirror ${URL}` } },
  },
  rProfile: {
    project: description,
    text: `options(repos = c(\n  corp = "${URL}",\n  CRAN = "https://cloud.r-project.org"))`,
  },
  renv: { project: description, text: `RENV_CONFIG_REPOS_OVERRIDE=${URL}` },
  cocoapods: {
    answer: () => Promise.resolve(new Response("secret/1.0")),
    project: { Podfile: "pod 'secret'" },
    text: `source '${URL}'\npod 'secret'`,
  },
  condarc: { project: conda, text: `channels:\n  - ${URL}\n  - conda-forge` },
  condaChannels: { project: conda },
  condaAlias: { project: { "environment.yml": "channels: [conda-forge]\ndependencies: [secret]" } },
};

/** A place that has a variable is tried with the variable set and, if something stands in for it, unset. */
function* waysTo(place, isInProject) {
  const file = (path) => posix.normalize(path.replace("*", "corp"));
  const [written, braced, fallback, bare] = VARIABLE_IN_PLACE.exec(place) ?? [];
  if (!written || fallback) yield { path: file(written ? place.replace(written, fallback) : place), env: {} };
  const value = isInProject || !place.startsWith("$") ? "moved" : "/srv/moved/here";
  if (written) yield { path: file(place.replace(written, value)), env: { [braced ?? bare]: value } };
}

describe.each(Object.entries(PLACES))("%s", (id, { project = [], variables = [], user = [] }) => {
  const example = EXAMPLES[id];

  async function expectKeptBack(files, env) {
    const setUp = { files: { ...example.project, ...files }, env, answer: example.answer };
    const { outcome, hostsTold } = await requestsOf(setUp);
    expect([outcome.result.errors, hostsTold("secret")]).toEqual([[], []]);
    expect(outcome.result.gate.outcome).toBe("incomplete");
    expect((await requestsOf({ ...setUp, config: example.mirrors ?? MIRRORS })).hostsTold("secret")).not.toEqual([]);
  }

  test("has an example, whose name is sent when nothing is set", async () => {
    expect(example).toBeDefined();
    expect((await requestsOf({ files: example.project, answer: example.answer })).hostsTold("secret")).not.toEqual([]);
  });

  for (const place of [...project, ...user]) {
    test(`the file ${place}`, async () => {
      const text = typeof example.text === "function" ? example.text(place) : example.text;
      for (const { path, env } of waysTo(place, project.includes(place))) await expectKeptBack({ [path]: text }, env);
    });
  }

  for (const name of variables) {
    test(`the variable ${name}`, () =>
      expectKeptBack(example.besideVariable, example.variables?.[name] ?? { [name]: example.value ?? URL }));
  }
});
