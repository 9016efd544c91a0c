import { expect, test } from "bun:test";
import { testFaults } from "../../fixtures/client-checks.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import type { Http } from "../contract.ts";
import { CONTENT, nuget, REGISTRATIONS } from "./nuget.ts";

const INDEX = `${REGISTRATIONS}a/index.json`;
const leaves = (...entries: object[]) => ({ items: entries.map((catalogEntry) => ({ catalogEntry })) });
const page = (lower: string, upper: string) => ({ "@id": `${REGISTRATIONS}a/${lower}`, lower, upper });
const inline = (...entries: object[]) =>
  fakeHttp({ [INDEX]: { items: [{ ...page("0", "9"), ...leaves(...entries) }] } }).http;
const ask = (http: Http, versions: string[] = []) => nuget.lookup({ name: "A", versions }, http);
const paged = {
  [INDEX]: { items: [page("1.0.0", "1.0.0"), page("2.0.0", "2.0.0"), page("3.0.0-a", "3.0.0-a")] },
  [`${REGISTRATIONS}a/1.0.0`]: leaves({ version: "1.0.0", published: "1900-01-01T00:00:00Z" }),
  [`${REGISTRATIONS}a/2.0.0`]: leaves({
    version: "2.0.0+build",
    published: "2024-01-02T00:00:00Z",
    projectUrl: "https://github.com/o/site",
  }),
  [`${REGISTRATIONS}a/3.0.0-a`]: leaves({ version: "3.0.0-a" }),
  [`${CONTENT}a/2.0.0/a.nuspec`]:
    '<package><metadata><repository type="git" url="https://github.com/o/a"/></metadata></package>',
};

testFaults(paged, ask);

test("pages are read back to a stable version, and the nuspec gives the repository", async () => {
  expect(await ask(fakeHttp(paged).http)).toEqual({
    latest: "2.0.0",
    releases: [
      { version: "2.0.0", at: Date.UTC(2024, 0, 2) },
      { version: "3.0.0-a", prerelease: true },
    ],
    partialReleases: true,
    repository: { url: "https://github.com/o/a", foundBy: "nuspec repository" },
  });
});

test("the page of a locked version is read too, in the file's spelling", async () => {
  expect((await ask(fakeHttp(paged).http, ["1.0.0.0"]))?.releases?.[0]).toEqual({ version: "1.0.0.0", yanked: true });
});

test("a page on another host is not fetched", async () => {
  const { http, requests } = fakeHttp({ [INDEX]: { items: [{ ...page("1", "1"), "@id": "https://other.example/" }] } });
  expect(await ask(http).catch((error) => error.name)).toBe("LookupError");
  expect(requests).toHaveLength(1);
});

test("only the latest version's deprecation is the package's", async () => {
  const old = {
    version: "1.0.0",
    published: "2020-01-01",
    deprecation: { reasons: ["Legacy"], alternatePackage: { id: "B" } },
  };
  expect((await ask(inline(old)))?.deprecation).toEqual({
    message: "Deprecated on NuGet (Legacy).",
    successor: "B",
    spares: [],
  });
  expect((await ask(inline(old, { version: "2.0.0" })))?.deprecation).toBeUndefined();
  expect((await ask(inline(old, { version: "2.0.0-a", published: "2021-01-01" })))?.deprecation).toBeUndefined();
});

test("resolve takes the lowest version that fits, and the newest framework's needs", async () => {
  const dependencyGroups = [".NETFramework4.8", "net8.0", "net9.0-android", ".NETStandard2.0"].map((id) => ({
    targetFramework: id,
    dependencies: [{ id, range: "[1.0, )" }],
  }));
  const http = inline({ version: "1.0.0" }, { version: "2.0.0", dependencyGroups }, { version: "3.0.0" });
  expect(await nuget.resolve!({ name: "A", constraint: "[1.5, )" }, http, { pythonVersion: "" })).toEqual({
    version: "2.0.0",
    requires: [{ name: "net8.0", constraint: "[1.0, )" }],
  });
});
