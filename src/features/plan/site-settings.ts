// What a project's settings change about its manager's choices.
import type { ParseContext } from "../../../resolvers/contract.ts";
import { numbersIn, SEMANTIC } from "../../../resolvers/versioning.ts";
import type { Runtime } from "../../inventory/inventory.ts";
import type { Manager } from "./managers.ts";

const yamlSection = (key: string) => new RegExp(String.raw`^${key}:.*(\n([ #].*)?$)*`, "gm");
const JSON_OVERRIDES = /"(overrides|resolutions)"\s*:\s*\{([^{}]|\{([^{}]|\{[^{}]*\})*\})*/g;

/** Where each ecosystem takes the choice of a version away from the ranges. */
const OVERRIDES: Record<string, Record<string, RegExp>> = {
  javascript: { "package.json": JSON_OVERRIDES, "pnpm-workspace.yaml": yamlSection("overrides") },
  python: {
    "pyproject.toml":
      /^(override|constraint)-dependencies\s*=\s*\[("[^"]*"|[^\]"])*|^\[tool\.pdm\.resolution\.overrides\](\n[^[].*)*/gm,
    "constraints.txt": /^\w[\w.-]*/gm,
  },
  dart: {
    "pubspec.yaml": yamlSection("dependency_overrides"),
    "pubspec_overrides.yaml": yamlSection("dependency_overrides"),
  },
  go: { "go.mod": /^(replace|exclude)\s*(\([^)]*|.*)/gm },
};

/** Every word of those places counts as a name. One too many only means that less is promised. */
export function overriddenNames(ecosystem: string, context: ParseContext): string[] {
  const word = ecosystem === "go" ? /\S+/g : /(@[\w.-]+\/)?[\w.-]+/g;
  return Object.entries(OVERRIDES[ecosystem] ?? {}).flatMap(
    ([file, section]) => context.read(file)?.match(section)?.join(" ").match(word) ?? [],
  );
}

/** The oldest runtime that a lockfile serves or that the project pins. For Node.js, failing those, a current one. */
export function runtimeOf({ runtime }: Manager, lockfile: string, pins: Runtime[]): string | undefined {
  const stated =
    runtime === "python" &&
    /(?:^requires.python|^\[metadata\][^[]*python-versions) = "(?:[^"]*,\s*)?(?:>=|\^|~=?|==)\s*(\d+\.\d+)/m.exec(
      lockfile,
    )?.[1];
  const pinned = pins
    .filter(({ product, version }) => product === runtime && /^\d/.test(version))
    .map(({ version }) => version);
  const [oldest = runtime === "nodejs" ? process.versions.node : undefined] = stated
    ? [stated]
    : pinned.sort(SEMANTIC.compareVersions);
  // "20" stands for its newest release.
  return oldest && [...numbersIn(oldest), 99, 99].slice(0, 3).join(".");
}
