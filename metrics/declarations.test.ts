import { expect, test } from "bun:test";
import { finished, thriving } from "../fixtures/evidence.ts";
import { crateIn } from "../src/evidence/forges/cargo-badge.ts";
import { declarationOf } from "./declarations.ts";

const manifest = (status) => `[package]\nname = "my_widget"\n\n[badges]\nmaintenance = { status = "${status}" }\n`;
const codeOf = (text, more = {}) =>
  declarationOf({ ...thriving({ crate: crateIn(text) }), ecosystem: "rust", name: "my-widget", ...more })?.code;

test.each([
  ["deprecated", "unmaintained"],
  ["looking-for-maintainer", "seeking-maintainers"],
  ["passively-maintained", "maintenance-only"],
  ["actively-developed", undefined],
])("Cargo's badge %s gives %p", (status, code) => expect(codeOf(manifest(status))).toBe(code));

test("the badge speaks for its own crate and for the repository, and for no other package there", () => {
  const subjects = [{ ecosystem: "git", name: "folder" }, { name: "my-widget-core" }, { ecosystem: "python" }];
  expect(subjects.map((each) => codeOf(manifest("deprecated"), each))).toEqual(["unmaintained", undefined, undefined]);
});

test("the badge is read as people save it, and never from a comment or a broken file", () => {
  const saved = `\uFEFF[package]\r\nname = "my-widget"\r\n[badges.maintenance]\r\nstatus = 'deprecated'\r\n`;
  const texts = [saved, manifest("deprecated").replace("maintenance", "# maintenance"), `${manifest("deprecated")}[`];
  expect(texts.map((text) => codeOf(text))).toEqual(["unmaintained", undefined, undefined]);
});

test("PyPI's Inactive classifier is an end only for a quiet package", () => {
  const inactive = (facts) =>
    declarationOf({ ...facts, package: { ...facts.package, keywords: ["Development Status :: 7 - Inactive"] } }).code;
  expect([inactive(finished()), inactive(thriving())]).toEqual(["unmaintained", "maintenance-only"]);
});
