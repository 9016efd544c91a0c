import { expect, test } from "bun:test";
import { factsOf, OFFLINE } from "../../../../fixtures/assessment.ts";
import { commit, commits, daysAgo, NOW, repository, thread } from "../../../../fixtures/evidence.ts";
import type { Facts } from "../contract.ts";
import { findIndicator, indicators } from "./index.ts";

type Case = [outcome: boolean | null, files: Record<string, string>, facts?: Partial<Facts>, evidence?: string];

const MIT = "Permission is hereby granted, free of charge. The above copyright notice and this permission notice";
const CFF = "cff-version: 1.2.0\nmessage: m\ntitle: t\nauthors: [{name: n}]\n";
const PROSE = "Some words about it. ".repeat(12);
const FULL =
  "@context name description version author license codeRepository programmingLanguage keywords identifier dateModified";

const MAKEFILE = "GO ?= go\nlint:\n\t$(GO) vet\n\nci: lint unit\n\nunit:\n\t@$(GO) test ./...\n";

const workflow = (step: string, on = "[push]") => ({
  ".github/workflows/ci.yml": `on: ${on}\njobs:\n  a:\n    steps:\n      - ${step}\n`,
});
const tags = (...names: string[]) => ({ tags: names.map((name) => ({ name, at: NOW })) });
const scorecard = (checks: Record<string, number>) => ({ scorecard: { value: { at: NOW, score: 5, checks } } });
const forge = (facts: Parameters<typeof repository>[0]) => ({ forge: { value: repository(facts) } });
const work = (list: ReturnType<typeof commits>, reviewed = false) => ({
  commits: list.map((each) => ({ ...each, reviewed })),
});
const doi = (id: string, resolves) => ({ identifiers: { value: [{ id, file: "CITATION.cff", resolves }] } });
const published = (state) => ({ publications: { value: [{ name: "w", registry: "npm", state }] } });
const needing = (name: string) => ({
  dependencies: { value: { direct: [{ name, file: "package.json" }], unread: [] } },
});
const advised = (found: object[], unchecked: string[] = []) =>
  ({
    advisories: {
      value: {
        checked: 2,
        unchecked,
        found: found.map((each) => ({ id: "X-1", of: "a@1", kind: "vulnerability", ...each })),
      },
    },
  }) as Partial<Facts>;
const answeredIn = (answered?: number) =>
  forge({ issues: { recent: [50, 60, 70].map((age) => thread(age, { answered })) } });
const reviewedOfTen = (count: number) =>
  forge({
    pulls: {
      recent: Array.from({ length: 10 }, (_, i) =>
        thread(9, { merged: 1, closedBy: { id: "visitor" }, approved: i < count }),
      ),
    },
  });
const SHALLOW = { knownFrom: daysAgo(2), allTags: false };

const CASES: Record<string, Case[]> = {
  software_has_license: [
    [true, { "LICENSE.md": MIT }, {}, "MIT"],
    [true, { "LICENSES/MIT.txt": MIT }],
    [true, { DESCRIPTION: "Package: w\nLicense: GPL-3" }],
    [null, { LICENSE: "TODO" }],
    [null, {}, { unread: ["LICENSE"] }],
    [false, {}, { malformed: ["CITATION.cff"] }],
    [false, { "vendor/LICENSE": MIT }],
    [null, { "README.md": "Licensed under the GPL." }, {}, "README.md"],
    [null, { "package.json": '{"license": "MIT"}' }, {}, "package.json names MIT"],
  ],
  software_has_license_for_file_types: [
    [true, {}, { unlicensed: { value: [] } }],
    [false, {}, { unlicensed: { value: ["a.png"] } }, "a.png"],
    [false, {}],
  ],
  software_has_citation: [
    [true, { "CITATION.cff": CFF }],
    [false, { "CITATION.cff": "cff-version: 1.2.0" }, {}, '"message" is missing'],
    [null, { "inst/CITATION": "" }, {}, "inst/CITATION"],
    [null, { "README.md": "## Citing" }],
    [false, { "README.md": "Exciting." }],
    [null, { "CITATION.cff": CFF.replace("1.2.0", "1.1.0") }],
  ],
  descriptive_metadata: [
    [null, {}, { malformed: ["package.json"] }],
    [false, { "Project.toml": 'name = "W"', "docs/Project.toml": "" }],
    [null, { "Makefile.PL": "" }, {}, "Makefile.PL"],
    [true, { "package.json": '{"name": "w", "description": "d", "version": "1.0.0", "author": {"name": "a"}}' }],
    [
      false,
      { "package.json": '{"name": "w", "description": "", "version": "1.0.0", "license": "ISC", "author": "a"}' },
    ],
  ],
  codemeta_completeness: [
    [true, { "codemeta.json": JSON.stringify(Object.fromEntries(FULL.split(" ").map((key) => [key, "x"]))) }],
    [false, { "codemeta.json": '{"name": "w", "author": []}' }, {}, "version, author"],
  ],
  metadata_is_up_to_date: [
    [true, { "CITATION.cff": "version: 1.10" }, tags("v2.0.0-rc.1", "v1.10")],
    [true, { "CITATION.cff": "version: 2.0.0", "package.json": '{"version": "2.0.0"}' }, tags("v1.0.0")],
    [false, { "CITATION.cff": "version: 1.9.0", "package.json": '{"version": "1.9.0"}' }, tags("v1.10.0")],
    [null, { "package.json": '{"version": "2.0.0"}' }, tags("v1.0.0")],
    [false, { "CITATION.cff": "version: 1.9.1" }, tags("v1.9.1", "v2.0.0"), "v2.0.0"],
    [true, { "CITATION.cff": "version: 1.0.0" }, tags("1.0.0", "2019.1")],
    [null, { "package.json": '{"version": "0.0.0-development"}' }, tags("v1.0.0")],
  ],
  persistent_and_unique_identifier: [
    [true, {}, doi("10.1/x", { value: true })],
    [false, {}, doi("10.1/x", { value: false })],
    [null, {}, doi("10.1/x", OFFLINE), "--offline"],
    [null, { "README.md": "https://zenodo.org/badge/latestdoi/1" }],
    [null, {}],
  ],
  archived_in_scholarly_repository: [
    [true, {}, doi("10.5281/zenodo.1", { value: true })],
    [null, {}, doi("10.21105/joss.1", { value: true })],
    [null, {}],
  ],
  archived_in_software_heritage: [
    [true, {}, { heritage: { value: NOW } }],
    [false, {}, { heritage: { value: null } }],
    [null, {}],
  ],
  version_control_use: [[true, {}, { url: undefined }, "no remote"]],
  has_releases: [
    [true, {}, tags("@a/b@1.0.0")],
    [null, {}, tags("issue-12")],
    [true, {}, tags("v1.9.1", "other-3.0.0", "2.0.0", "v2.0.0-rc.1"), "newest is 2.0.0,"],
    [null, { "package.json": '{"version": "2.0.0"}' }],
    [null, {}, SHALLOW],
    [false, {}],
  ],
  versioning_standards_use: [
    [true, {}, tags("v1.2.3", "tool-2.0.0-rc.1", "1.0.0b2", "2024.05", "v24.04.1", "nightly")],
    [true, {}, tags("v1.3", "v1.2.3", "1.2.x", "v1.2.2")],
    [true, {}, tags(..."1.0.4 1.0.3 1.0.2 1.0.1 1.0.0 0.3 0.2 0.1".split(" "))],
    [null, {}, tags("v1.2.3", "v1.2"), "v1.2."],
    [false, {}, tags("v1.3", "v1.2.3", "v1.2")],
    [null, {}],
  ],
  has_published_package: [
    [true, {}, published({ value: "ours" })],
    [true, {}, scorecard({ Packaging: 10 })],
    [null, {}, published({ value: "another" }), "another repository"],
    [null, {}, published(OFFLINE)],
  ],
  listed_in_registry: [
    [true, {}, published({ value: "ours" })],
    [null, { README: "https://bio.tools/w" }, published({ value: "absent" }), "bio.tools"],
  ],
  software_has_documentation: [
    [true, { "docs/index.rst": "" }],
    [true, { "README.md": "See the [API documentation](https://docs.rs/w)." }],
    [null, { "README.md": `### Documentation guidelines\n${PROSE}` }],
    [true, { "README.rst": `Widget\n======\n\nInstallation\n------------\n${PROSE}` }],
    [null, { "README.md": `# Werkzeug\n${PROSE.repeat(5)}` }],
    [
      false,
      { "README.md": `# w\n\`\`\`\n# install it\n\`\`\`\n${PROSE}`, "docs/logo.png": "", "docs/CONTRIBUTING.md": "" },
    ],
  ],
  requirements_specified: [
    [true, {}, needing("a")],
    [true, { "Project.toml": "[deps]\nA = '1'" }],
    [null, { "package.json": '{"name": "w"}' }],
    [null, {}, { dependencies: { value: { direct: [], unread: ["uv.lock"] } } }],
    [null, { "CMakeLists.txt": "project(w)" }],
  ],
  software_has_tests: [
    ...["test/runtests.jl", "a/b_test.go", "tests/test_a.py", "src/a.spec.ts", "src/FooTest.java", "t/a.t"].map(
      (path): Case => [true, { [path]: "" }],
    ),
    [true, { "tests/a.f90": "", "tests/b.f90": "" }],
    ...["src/lib.rs", "test_a.py"].map((path): Case => [
      true,
      { [path]: "" },
      { marks: { value: { tests: [path], fuzzing: [] } } },
    ]),
    [null, { "train.py": "" }, { marks: { value: { tests: ["train.py"], fuzzing: [] } } }],
    ...["test_model.py", "test.sh", "tests/test.sh", "tests/a.csv"].map((path): Case => [
      null,
      { [path]: "" },
      {},
      path,
    ]),
    [null, { Makefile: "test:\n\t./tool --check" }],
    [null, {}, { marks: OFFLINE }],
    [false, { "latest.py": "", "vendor/a/a_test.go": "" }],
  ],
  repository_workflows: [
    [true, { ".gitlab-ci.yml": "" }],
    [null, { "ci/run": "" }],
    [false, { ".github/workflows/README.md": "" }],
  ],
  "has_ci-tests": [
    ...["python -m pytest -q", "npm ci && npm run test", "make -j4 check"].map((run): Case => [
      true,
      workflow(`run: ${run}`),
    ]),
    [true, workflow("run: ./mvnw -Dpassword=hidden verify"), {}, 'runs "mvnw verify".'],
    [true, { ...workflow("run: ./ci/all"), "ci/all": "cargo test" }, {}, "through ci/all"],
    [true, { ...workflow("run: make ci"), Makefile: MAKEFILE }, {}, 'runs "go test" through Makefile'],
    [null, { ...workflow("run: make lint"), Makefile: MAKEFILE }],
    [null, { ...workflow("run: make"), Makefile: MAKEFILE }],
    [
      true,
      { ...workflow("run: just all"), justfile: "all:\n    sh ci/a.sh", "ci/a.sh": "ci/b.sh", "ci/b.sh": "ctest" },
    ],
    [true, { ...workflow("run: npm run ci"), "package.json": '{"scripts": {\n"ci": "tsc && vitest"\n}}' }],
    [true, { ...workflow("uses: ./.github/check"), ".github/check/action.yml": "run: pytest" }],
    [true, workflow("uses: actions-rs/cargo@v1\n        with:\n          command: test")],
    [true, workflow("run: nextflow run . -profile test,docker")],
    [true, workflow("run: python tools/run_tests.py")],
    [true, {}, scorecard({ "CI-Tests": 8 })],
    [false, {}, { ...scorecard({ "CI-Tests": 8 }), atRef: true }],
    ...["run: pip install pytest", "name: npm test", "run: ls # pytest", "run: mvn -DskipTests package"].map(
      (step): Case => [null, workflow(step)],
    ),
    [null, workflow("run: pytest && git push", "\n  schedule: []")],
  ],
  has_no_linting_issues: [[null, {}, {}, "linter run"]],
  software_is_containerized: [
    [true, { "docker/Dockerfile.gpu": "" }],
    [true, { "apptainer.def": "" }],
    [null, { "README.md": "docker pull acme/widget" }],
    [null, { "conf/singularity.config": "" }],
    [false, { ".devcontainer/Dockerfile": "", "tests/Dockerfile": "", "exports.def": "" }],
  ],
  no_leaked_credentials: [
    [true, {}],
    [null, {}, SHALLOW, "shallow"],
    [null, {}, { secrets: { value: { leaks: [], commits: 1, versions: 1, gap: "the search stops at 1 MiB" } } }],
    [
      false,
      {},
      {
        ...SHALLOW,
        secrets: { value: { leaks: [{ file: "a", commit: "abc", rule: "npm" }], commits: 1, versions: 1 } },
      },
      "a at abc (npm)",
    ],
  ],
  has_no_binary_artifacts: [
    [true, {}],
    [false, {}, { binaries: { value: { found: ["a.exe"], unread: [] } } }],
    [null, {}, { binaries: { value: { found: [], unread: ["huge"] } } }],
  ],
  no_critical_vulnerability: [
    [true, {}, advised([{ severity: "high" }, { kind: "unmaintained" }])],
    [false, {}, advised([{ severity: "critical" }], ["b"]), "X-1 in a@1"],
    [false, {}, advised([{ kind: "malware" }])],
    [null, {}, advised([{}])],
    [null, {}, advised([], ["b"])],
  ],
  dependency_management: [
    [true, { ".github/dependabot.yml": "" }],
    [true, { "package.json": '{"renovate": {}}' }],
    [true, workflow("run: julia -e 'CompatHelper.main()'")],
    [null, {}, work(commits({ authors: ["updater[bot]"] }))],
    [false, {}],
  ],
  static_analysis_common_vulnerabilities: [
    [true, workflow("uses: github/codeql-action/analyze@v3")],
    [true, {}, scorecard({ SAST: 7 })],
    [true, { "pyproject.toml": '[tool.ruff.lint]\nselect = [\n  "E", # [style]\n  "S",\n]' }, {}, "Ruff"],
    [null, { "ruff.toml": 'select = ["SIM"]\nignore = ["S"]' }],
    [true, { ".golangci.yml": "linters:\n  enable:\n    - govet # note: slow\n    - gosec" }],
    [null, { ".golangci.yml": "linters:\n  enable:\n    - govet\n    # - gosec\n  disable:\n    - gosec" }],
    [true, { ".clang-tidy": "Checks: '-*,cert-*'" }],
    [null, { ".clang-tidy": "Checks: '-cert-*'" }],
    [true, { ".eslintrc.json": '{"extends": ["plugin:security/recommended"]}' }],
    [null, workflow("uses: github/codeql-action/upload-sarif@v3"), scorecard({ SAST: 0 })],
    [null, {}],
  ],
  uses_fuzzing: [
    [true, { "fuzz/fuzz_targets/a.rs": "" }],
    [true, {}, needing("atheris")],
    [true, {}, { marks: { value: { tests: [], fuzzing: ["a_test.go"] } } }],
    [null, { "src/fuzzy/fuzz.py": "" }, { scorecard: { value: null } }],
    [null, {}],
  ],
  project_is_active: [
    [true, {}, work(commits({ to: 40 }))],
    [true, {}, { ...work(commits({ from: 401, to: 440 })), at: daysAgo(400), ...forge({ archived: true }) }],
    [false, {}, { ...work(commits()), ...forge({ archived: true }) }],
    [false, {}, work(commits({ authors: ["renovate[bot]"] }))],
    [false, {}, work([-400, -300, -200, -100].map((age) => commit(age)))],
    [null, {}, { ...work([commit(2)]), ...SHALLOW }],
  ],
  has_active_contributors: [
    [true, {}, work(commits({ authors: ["a", "b", "c"] }))],
    [false, {}, work(commits({ authors: ["a", "b", "c[bot]"] }))],
    [null, {}, SHALLOW],
  ],
  human_code_review_requirement: [
    [true, {}, work(commits(), true)],
    [true, {}, reviewedOfTen(5)],
    [false, {}, reviewedOfTen(4)],
    [false, {}, { ...reviewedOfTen(10), ...scorecard({ "Code-Review": 1 }) }],
    [null, {}, forge({})],
    [null, {}, work(commits())],
  ],
  response_timeframe_ok: [
    [true, {}, answeredIn(14)],
    [false, {}, answeredIn(15)],
    [false, {}, answeredIn()],
    [null, {}, forge({})],
  ],
  support_issue_tracking: [
    [true, {}, forge({ hasIssues: true })],
    [true, { "package.json": '{"bugs": {"url": "https://bugs.example/w"}}' }],
    [
      true,
      { "pyproject.toml": '[project.urls]\n"Bug Tracker" = "https://u:secret@a.example/w"' },
      {},
      "https://a.example/w",
    ],
    [
      true,
      {
        "pom.xml":
          "<project><issueManagement>\n<system>Jira</system>\n<url>https://a.example/W</url></issueManagement></project>",
      },
    ],
    [true, { "README.md": "Use the [issue tracker](https://a.example/w)." }],
    [null, { "README.md": "It has no bugs. https://a.example/w\nKnown issues: https://a.example/b/c/issues/12" }],
    [null, { "package.json": '{"bugs": "https://github.com/acme/widget/issues"}' }, forge({ hasIssues: false })],
    [null, {}],
  ],
  has_contribution_guidelines: [
    [true, { ".github/CONTRIBUTING.md": PROSE }],
    [true, { "README.md": `## Contributing\n${PROSE}` }],
    [null, { "README.md": "## Contributing\nPlease do." }],
    [true, { "docs/source/dev/contributing.rst": PROSE }],
    [null, { "CONTRIBUTING.md": "\n", "README.md": `## Contributors\n${PROSE}` }],
  ],
  has_active_communication_channels: [
    [true, { "README.md": "https://discord.gg/abc" }],
    [true, { "SUPPORT.md": "https://github.com/acme/widget/discussions" }],
    [true, { DESCRIPTION: "Package: w\nURL: https://w.example, https://forum.image.sc/tag/w" }],
    [true, { "README.md": "Join the [mailing list](https://uni.example/w)" }],
    [true, { ".github/ISSUE_TEMPLATE/config.yml": "url: https://w.zulipchat.com" }],
    [null, { "README.md": "See https://discourse.julialang.org/t/a-trick/123" }],
    [null, { "README.md": "https://github.com/other/tool/discussions" }],
  ],
};

test("every indicator has cases, and no name is used twice", () => {
  expect(Object.keys(CASES)).toEqual(indicators.map(({ id }) => id));
  const names = indicators.flatMap(({ id, aliases = [] }) => [id, ...aliases]);
  expect(new Set(names).size).toBe(names.length);
});

for (const [id, cases] of Object.entries(CASES)) {
  cases.forEach(([outcome, files, facts, evidence = ""], i) =>
    test(`${id}, case ${i + 1}: ${outcome}`, () => {
      const answer = findIndicator(id)!.check(factsOf(files, facts));
      expect(answer).toMatchObject({ outcome, evidence: expect.stringContaining(evidence) });
    }),
  );
}
