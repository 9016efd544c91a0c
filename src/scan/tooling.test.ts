// Actions, hooks and submodules through a whole scan: they are reported, and fail nobody who did not ask for that.
import { expect, test } from "bun:test";
import { requestsOf } from "../../fixtures/requests.ts";
import { settingsOf } from "../../fixtures/settings.ts";
import { SEMANTIC } from "../../resolvers/versioning.ts";
import { builtIns } from "../plugins/extensions.ts";
import { mergeExtensions } from "../plugins/merge.ts";

const NO_CLONES = "[sources]\ngit = false";
const GATED = `${NO_CLONES}\n[gate]\nroles = ["runtime", "dev", "tooling"]`;
const SHA = "0123456789abcdef0123456789abcdef01234567";
const using = (...actions) => ({
  ".github/workflows/ci.yml": `jobs:\n  a:\n    steps:\n${actions.map((each) => `      - uses: ${each}\n`).join("")}`,
});
const resultOf = async (setUp) => (await requestsOf(setUp)).outcome.result;

test("a file of tooling that cannot be read is a warning, until tooling is gated", async () => {
  const files = { ...using("acme/a@v1"), ".github/workflows/cut.yml": "jobs: [", ".gitmodules": "[cut" };
  const counts = ({ errors, warnings }) => [errors.length, warnings.length];
  expect(counts(await resultOf({ files, config: NO_CLONES }))).toEqual([0, 2]);
  expect(counts(await resultOf({ files, config: GATED }))).toEqual([2, 0]);
});

test("a command that applies no policy does not stumble over tooling either", () => {
  expect(settingsOf({ without: "policy" }).inventory.gatesTooling).toBeFalse();
});

test("a pass on tooling alone says so", async () => {
  const { notes } = await resultOf({ files: using("acme/a@v1"), config: NO_CLONES });
  expect(notes).toContainEqual(expect.stringContaining("Only actions"));
});

test("a failed look-up of an action leaves the run complete, until tooling is gated", async () => {
  const setUp = { files: using("acme/a@v1"), config: NO_CLONES, flags: { offline: true } };
  expect((await resultOf(setUp)).gate.outcome).toBe("passed");
  expect((await resultOf({ ...setUp, config: GATED })).gate.outcome).toBe("incomplete");
});

test.each([
  ["a token", {}],
  ["none", { GITHUB_TOKEN: "", PATH: "" }],
])("with %s, only its own host hears of what may be private", async (_, env) => {
  const files = {
    ...using("acme/own-action@v1", "other/open-action@v1"),
    ".gitmodules": '[submodule "a"]\nurl = git@github.com:partner/by-ssh.git\n[submodule "b"]\nurl = ../beside.git',
  };
  const { hostsTold } = await requestsOf({
    files,
    env: { ...env, GITHUB_REPOSITORY: "Acme/shop" },
    config: NO_CLONES,
  });
  expect(["own-action", "by-ssh", "beside"].map(hostsTold)).toEqual([["api.github.com"], ["api.github.com"], []]);
  expect(hostsTold("open-action")).toContain("api.osv.dev");
});

const UP_TO = { ranges: [{ type: "ECOSYSTEM", events: [{ introduced: "0" }, { fixed: "4.1.0" }] }] };
const FROM = { ranges: [{ type: "ECOSYSTEM", events: [{ introduced: "4.2.0" }, { fixed: "5.0.0" }] }] };
const ALWAYS = { ranges: [{ type: "ECOSYSTEM", events: [{ introduced: "0" }] }] };

test.each([
  ["v4.0.9", "malicious", UP_TO],
  ["v4.1.0", "", UP_TO],
  ["v4", "", UP_TO],
  ["v3", "malicious", UP_TO],
  ["v4", "vulnerable", FROM],
  ["main", "", UP_TO],
  [SHA, "", UP_TO],
  [`${SHA} # v4.0.9`, "vulnerable", UP_TO],
  [`${SHA} # v4.0.9`, "malicious", ALWAYS],
  ["main", "malicious", ALWAYS],
  ["v1", "vulnerable", { versions: ["1"] }],
  ["v1.0.1", "malicious", { versions: ["1.0.1"] }],
])("against a record of malware, an action at %s is %j (%j)", async (ref, code, affected) => {
  const record = {
    id: "GHSA-test",
    affected: [{ package: { name: "acme/a", ecosystem: "GitHub Actions" }, ...affected }],
    database_specific: { cwe_ids: ["CWE-506"] },
  };
  function answer(url, { body }) {
    if (!url.includes("osv.dev")) return new Response(null, { status: 404 });
    if (body) expect(JSON.parse(body).queries).toEqual([{ package: record.affected[0].package }]);
    return Response.json(body ? { results: [{ vulns: [{ id: record.id }] }] } : record);
  }
  const { packages, gate } = await resultOf({
    files: using(`acme/a@${ref}`),
    config: NO_CLONES,
    answer: (...given) => Promise.resolve(answer(...given)),
  });
  const codes = packages[0].findings.map((finding) => finding.code).filter((each) => each !== "repository-gone");
  expect([codes.join(), gate.outcome]).toEqual([code, code === "malicious" ? "failed" : "passed"]);
});

test("a plugin that was written for one of the later kinds keeps it", () => {
  const format = (id, files) => ({ id, files, parse: () => ({ dependencies: [] }) });
  const plugin = {
    id: "pods",
    aliases: [],
    purlType: "cocoapods",
    formats: [format("pods", ["Podfile.lock"]), format("py", ["setup.py"])],
    ...SEMANTIC,
  };
  const warnings = [];
  const added = { ecosystems: [plugin], metrics: [], forges: [], sources: [], reports: [] };
  const { ecosystems } = mergeExtensions(builtIns(), added, (message) => warnings.push(message));
  const readersOf = (file) =>
    ecosystems.flatMap(({ id, formats }) => (formats.some(({ files }) => files.includes(file)) ? id : []));
  expect([warnings, readersOf("Podfile.lock"), readersOf("setup.py"), readersOf("pixi.lock")]).toEqual([
    [],
    ["pods"],
    ["pods"],
    ["conda"],
  ]);
});
