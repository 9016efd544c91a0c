import { describe, expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { otherRequirements, requirements } from "./requirements.ts";

const read = (text, files = {}, path = "requirements.txt") => requirements.parse(text, contextOf(files, { path }));

const compiled = `# A header
kite==2.0 \\
    --hash=sha256:abc
    # via -r requirements.in
reel==1.0 \\
    --hash=sha256:abc
    # via
    #   -c constraints.txt
    #   Kite
string==3.0  # via kite, reel
tail==1.0
    # via
    #   app (pyproject.toml)
    #   reel
`;

describe("requirements files", () => {
  test.each([
    ["Sky_.Kite[a, b] == 1.0 ; os_name == 'nt'  # why", ["sky-kite", "1.0", undefined]],
    ["kite (>=1, <2)", ["kite", null, undefined]],
    ["kite==1.*", ["kite", null, undefined]],
    ["kite \\\n  ===1.0+cpu --hash=sha256:abc", ["kite", "1.0+cpu", undefined]],
    ["kite @ git+https://git.example/sky.git@v1 ; os_name == 'nt'", ["kite", null, "git"]],
    ["kite@https://files.example/a;b.zip", ["kite", null, "archive"]],
    ["-e git+ssh://git@git.example/sky.git#egg=Kite&subdirectory=k", ["kite", null, "git"]],
    ["git+https://github.com/acme/kite.git@v1", ["kite", null, "git"]],
    ["https://files.example/sky_kite-1.0-py3-none-any.whl", ["sky-kite", null, "archive"]],
  ])("%s", (line, expected) => {
    expect(read(line).dependencies.map((d) => [d.name, d.version, d.source?.kind])).toEqual([expected]);
  });

  test.each([".", "-e .[dev]", "-e lib", "../lib", "libs/kite", "kite-1.0.tar.gz", "kite @ file:///lib", "--pre"])(
    "%s is no dependency",
    (line) => {
      expect(read(line)).toMatchObject({ dependencies: [], warnings: [], includes: [] });
    },
  );

  test.each([
    "${PACKAGE}==1.0",
    "https://files.example/main.zip",
    "-r https://files.example/r.txt",
    "-r requirements.txt",
    "--extra-index-url https://extra.example",
  ])("%s is a warning", (line) =>
    expect(read(`\n${line}`)).toMatchObject({ dependencies: [], warnings: [{ line: 2 }] }),
  );

  test("via comments give edges and tell what is direct", () => {
    expect(read(compiled).dependencies.map((d) => [d.name, d.direct, d.dependsOn, d.line])).toEqual([
      ["kite", true, ["reel", "string"], 2],
      ["reel", false, ["string", "tail"], 5],
      ["string", false, [], 10],
      ["tail", true, [], 11],
    ]);
  });

  test("includes keep their own file and dev state, and constraints only pin", () => {
    const files = {
      "r/base.txt": "-c constraints.txt\nkite\n-r ../r/base.txt",
      "r/constraints.txt": "kite==2.0\nunused==1.0",
    };
    const { dependencies, includes, warnings } = read(
      "--requirement=r/base.txt\npytest",
      files,
      "requirements-dev.txt",
    );
    expect(dependencies.map((d) => [d.name, d.version, d.dev, d.file, d.line])).toEqual([
      ["kite", "2.0", false, "r/base.txt", 2],
      ["pytest", null, true, undefined, 2],
    ]);
    expect(includes).toEqual(["r/base.txt", "r/constraints.txt"]);
    expect(warnings).toEqual([{ message: 'r/base.txt:3: "r/base.txt" includes itself' }]);
  });

  test("a requirements file used as constraints is still scanned by itself", () => {
    expect(read("-c main.txt", { "main.txt": "kite==1.0" }).includes).toEqual([]);
  });

  test("an index holds for the whole file, and loses its password", () => {
    expect(read("kite\n-i https://ada:secret@pypi.acme.example/simple").dependencies[0].source).toEqual({
      kind: "registry",
      url: "https://pypi.acme.example/simple",
    });
  });

  test("a compiled file wins over its .in, included or not", () => {
    const files = { "main.txt": "kite==2.0\nreel==1.0", "main.in": "kite\ntail" };
    for (const { dependencies, includes, warnings } of [
      read(files["main.txt"], files, "main.txt"),
      read("-r main.txt", files),
    ]) {
      expect(dependencies.map((d) => [d.name, d.version, d.direct])).toEqual([
        ["kite", "2.0", true],
        ["reel", "1.0", false],
        ["tail", null, undefined],
      ]);
      expect(includes).toContain("main.in");
      expect(warnings).toEqual([{ message: '"tail" is in main.in but not in main.txt' }]);
    }
  });

  const chain = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`${i}.txt`, `-r ${i + 1}.txt`]));
  test.each([
    ["kite=1.0=py_0", "not a requirement", { line: 1 }],
    ["kite\nreel==", "not a requirement", { line: 2 }],
    ["kite==1.0 \\\n", "truncated", { line: 1 }],
    ["-r gone.txt", "does not exist", { line: 1 }],
    ["-r bad.txt", "not a requirement", { line: 2, file: "bad.txt" }],
    ["-r 0.txt", "20 files deep", { line: 1, file: "19.txt" }],
  ])("refuses %j", (text, cause, place) => {
    const fault = expect.objectContaining({ message: expect.stringContaining(cause), place });
    expect(() => read(text, { ...chain, "bad.txt": "\nkite[" })).toThrow(fault);
  });

  test("prose under a similar name is passed over", () => {
    expect(otherRequirements.recognises("Hardware\nYou need 4 GB of memory.\nA disk helps.")).toBeFalse();
    expect(otherRequirements.recognises(compiled)).toBeTrue();
  });

  testRobustness(
    requirements,
    `${compiled}-e git+https://git.example/a.git#egg=a\n-r more.txt\n`,
    contextOf({ "more.txt": "wind" }),
  );
});

test.each([
  ["kite==1.0#pinned", "1.0", 0],
  ["kite==1.0 -C colour=red", "1.0", 0],
  ["kite[tail]==${KITE_VERSION}", null, 1],
  ["-e git+https://git.example/acme/fork.git@abc#egg=kite-1.2.dev0", null, 0],
  ["-e git+https://git.example/acme/fork.git@abc#egg=kite-dev", null, 0],
])("%s names kite", (text, version, warningCount) => {
  const { dependencies, warnings } = requirements.parse(text, contextOf());
  expect(dependencies).toMatchObject([{ name: "kite", version }]);
  expect(warnings).toHaveLength(warningCount);
});
