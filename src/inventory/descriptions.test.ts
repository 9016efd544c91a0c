import { expect, test } from "bun:test";
import { describe } from "./descriptions.ts";

test.each([
  ["package.json", '{"name": "w", "version": "1.2"}'],
  ["pyproject.toml", '[project]\nname = "w"\nversion = "1.2"'],
  ["pyproject.toml", '[tool.poetry]\nname = "w"\nversion = "1.2"'],
  ["setup.cfg", "[flake8]\nname = x\n[metadata]\nname = w\nversion = 1.2\n[other]\nname = y"],
  ["setup.py", 'e = Extension(name="x")\nsetup(\n  name="w",\n  version=\'1.2\',\n)'],
  ["crates/w/Cargo.toml", '[package]\nname = "w"\nversion = "1.2"'],
  ["pubspec.yaml", "name: w\nversion: 1.2"],
  ["w.csproj", "<Project><PropertyGroup><PackageId>w</PackageId><Version>1.2</Version></PropertyGroup></Project>"],
  ["w.gemspec", 'Gem::Specification.new do |s|\n  s.name = "w"\n  s.version     = "1.2"\nend'],
  ["mix.exs", 'def project, do: [app: :w, version: "1.2", name: "Widget"]'],
  ["w.cabal", "name:    w\nversion: 1.2"],
  ["DESCRIPTION", "Package: w\nTitle: A Widget\nVersion: 1.2"],
  ["CITATION.cff", "title: w\nversion: 1.2"],
])("the name and version in %s", (file, text) => {
  expect(describe(file, text)).toMatchObject({ name: "w", version: "1.2", private: false });
});

test("Maven and Go names", () => {
  const pom = "<project><parent><groupId>g</groupId></parent><artifactId>a</artifactId><name>A</name></project>";
  expect(describe("pom.xml", pom).name).toBe("g:a");
  expect(describe("go.mod", "module example.org/w // x\n").name).toBe("example.org/w");
});

test.each([
  ["package.json", '{"private": true}'],
  ["package.json", '{"license": "UNLICENSED"}'],
  ["composer.json", '{"license": "proprietary"}'],
  ["Cargo.toml", "[package]\npublish = false"],
  ["Cargo.toml", '[package]\npublish = ["ours"]'],
  ["Cargo.toml", "[package]\npublish.workspace = true"],
  ["pyproject.toml", '[project]\nclassifiers = ["Private :: Do Not Upload"]'],
  ["mix.exs", 'package: [organization: "acme"]'],
  ["w.csproj", "<Project><PropertyGroup><IsPackable>false</IsPackable></PropertyGroup></Project>"],
])("private: %s %j", (file, text) => {
  expect(describe(file, text).private).toBe(true);
});

test.each([
  ["package.json", '{"publishConfig": {"registry": "https://r.example"}}', "https://r.example"],
  ["w.gemspec", 's.metadata["allowed_push_host"] = "https://r.example"', "https://r.example"],
  ["pubspec.yaml", "publish_to: none", "none"],
])("where %s publishes to", (file, text, registry) => {
  expect(describe(file, text).publishesTo).toBe(registry);
});

test("a paper's DOI is not the software's", () => {
  const text = "identifiers: [{type: doi, value: 10.5281/zenodo.1}]\npreferred-citation: {doi: 10.1000/paper}";
  expect(describe("CITATION.cff", text).identifiers).toEqual(["10.5281/zenodo.1"]);
});
