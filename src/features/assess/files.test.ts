import { expect, test } from "bun:test";
import { allowSlowTests, writeFiles } from "../../../fixtures/cli.ts";
import { createRepository } from "../../../fixtures/git-repository.ts";
import { findBinaries } from "./binaries.ts";
import { listFiles } from "./blobs.ts";
import { findMarks } from "./marks.ts";
import { findUnlicensed } from "./reuse.ts";

allowSlowTests();

test("compiled files are told from data by name and by content", async () => {
  using project = createRepository();
  const elf = Buffer.from("7f454c4602010100", "hex");
  writeFiles(project.folder, {
    "bin/tool": elf,
    "a.o": elf,
    "lib.jar": "PK",
    "mesh.obj": "v 0 0 0",
    "logo.png": "\0",
    MZ: "MZ",
  });
  project.commit({ files: {} });
  const found = await findBinaries(project.folder, await listFiles(project.folder, "HEAD"));
  expect(found).toEqual({ found: ["a.o", "bin/tool", "lib.jar"], unread: [] });
});

test("tests and fuzz targets are found by what the project's own sources declare", async () => {
  const fuzz = "func FuzzParse(f *testing.F) {}";
  const files = {
    "a_test.go": fuzz,
    "vendor/b.go": fuzz,
    "a.md": fuzz,
    "c.go": `// ${fuzz}`,
    "lib.rs": "  #[tokio::test]",
  };
  using project = createRepository([{ files }]);
  const checkout = { top: project.folder, commit: "HEAD", pinned: false, uncommitted: false };
  expect(await findMarks(checkout)).toEqual({ tests: ["lib.rs"], fuzzing: ["a_test.go"] });
});

test("REUSE: tags, side files and globs cover a file", async () => {
  const tag = "SPDX-License-Identifier";
  const texts = {
    "REUSE.toml": `[[annotations]]\npath = ["docs/**", "*.csv"]\n${tag} = "MIT"\n[[annotations]]\npath = "bare"`,
    ".reuse/dep5": "Files: x\n img/*\nLicense: MIT",
  };
  const plain = Object.fromEntries(
    "LICENSES/MIT.txt b.png docs/a/b.md a.csv data/b.csv img/a/b bare".split(" ").map((path) => [path, "x"]),
  );
  using project = createRepository([
    { files: { ...texts, ...plain, "a.c": `${tag}: MIT`, "b.png.license": `${tag}: MIT` } },
  ]);
  const checkout = { top: project.folder, commit: "HEAD", pinned: false, uncommitted: false };
  const entries = await listFiles(project.folder, "HEAD");
  expect(await findUnlicensed(checkout, entries, new Map(Object.entries(texts)))).toEqual(["bare", "data/b.csv"]);
});
