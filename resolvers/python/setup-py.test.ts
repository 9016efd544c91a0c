import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { setupPy } from "./setup-py.ts";

const AROUND = contextOf({ "requirements.txt": "a", "requirements/test.txt": "b", "more.txt": "c" });

/** The script, its requirements (`*` marks dev), and the lines of its warnings. */
const CASES = [
  [
    'setup(name="Own", install_requires=["A_b==1.0", "c" ">=2; os_name==\'nt\'", "own[x]"], tests_require="d")',
    "a-b@1.0 c d*",
  ],
  [
    'R = ("a",)\nif old: R += ["b"]\nelse:\n  R.append("c")\nR = R + list(["d"])\nsetuptools.setup(install_requires=R)',
    "a b c d",
  ],
  ['R: list[str] = ["a", *(["b"] if x else [])]\nsetup(install_requires=R)', "a b"],
  [
    'E = {"fast": ["a"]}\nE["test"] = ["b"]\nE["test"].extend(["c"])\nE.update(docs=E["fast"])\nsetup(extras_require=E)',
    "a b* c* a*",
  ],
  ['args = dict(install_requires=["a"])\nargs["tests_require"] = ["b"]\nsetup(**args)', "a b*"],
  ['setup(install_requires="""\n  a  # why\n  b>=1\n""".splitlines(), setup_requires=["c"])', "a b"],
  ['setup(install_requires=["a",\n f"b=={V}"] +\n read("more.txt"),\n tests_require=[x for x in y])', "a", [2, 3, 4]],
  ['setup(install_requires=open("requirements.txt").readlines(), tests_require=read("requirements/test.txt"))', ""],
  ['with open("requirements.txt") as f:\n  R = [x for x in f if x]\nsetup(install_requires=R + ["d"])', "d"],
  [
    'setup(install_requires=read("requirements-gone.txt"),\n tests_require=read("requirements.txt", "more.txt"))',
    "",
    [1, 2],
  ],
  ["setup(**options())", "", [1]],
  ['"""setup(install_requires=["no"])"""\n# setup(install_requires=["no"])\nsetup(name=name(), long=r"\\")")', ""],
  ["A = B\nB = A\nsetup(install_requires=A)", ""],
];

test.each(CASES.map(([text, names, warned = []]) => [text, names, warned]))("%j", (text, names, warned) => {
  const { dependencies, warnings } = setupPy.parse(text, AROUND);
  expect(
    dependencies.map(({ name, version, dev }) => `${name}${version ? `@${version}` : ""}${dev ? "*" : ""}`).join(" "),
  ).toBe(names);
  expect(warnings.map(({ line }) => line)).toEqual(warned);
});

test("lists that double each other end in a warning", () => {
  const doubling = Array.from({ length: 60 }, (_, i) => `A${i + 1} = A${i} + A${i}`);
  expect(
    setupPy.parse(["A0 = []", ...doubling, "setup(install_requires=A60)"].join("\n"), AROUND).warnings,
  ).not.toBeEmpty();
});

test("a cut script is an error, and an ordinary module is not ours", () => {
  expect(() => setupPy.parse('setup(install_requires=["a",')).toThrow("never closed");
  expect(setupPy.recognises("def setup(app): pass")).toBeFalse();
});

testRobustness(
  setupPy,
  CASES.slice(0, 7)
    .map(([text]) => text)
    .join("\n"),
);
