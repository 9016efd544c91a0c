// The role that a file has by where it stands: the config's word, or the names of the folders above it.
import { dirname } from "node:path";
import type { Role } from "../../resolvers/contract.ts";
import { foldersUpward, isInside, posixRelative } from "../files/file-tree.ts";
import { once } from "../model/once.ts";
import { weaker } from "../model/roles.ts";
import type { PathRule } from "../settings/path-rules.ts";

const SAMPLES =
  /^(_*(examples?|samples?|demos|playgrounds?|templates?|fixtures?|testfixtures)_*|(test|spec|e2e)[-_]?(data|fixtures?|projects?|apps?|cases)|\.?binder|skel|skeletons?|archetype-resources)$/;
const TESTS = /^(_*tests?_*|specs?|t|e2e|(e2e|integration|functional|unit|smoke)[-_]?test|.*[-_.][a-z]*tests)$/;
/** Names that mean test data only inside a folder of tests. */
const TEST_DATA =
  /^(data|resources|assets|cases|files|projects|corpus|mocks?|stubs|snapshots|dummy|sources?|inputs?|outputs?|expected|golden)$/;
const DEVELOPMENT =
  /^(docs?|dev-?docs|documentation|bench|benches|(.*\.)?benchmarks?|fuzz|fuzzers?|fuzzing|buildsrc|build-logic|\.github|\.ci|\.devcontainer)$/;

function roleByNames(names: string[]): Role {
  let [role, inTests] = ["runtime" as Role, false];
  for (const [i, name] of names.entries()) {
    // A project starter keeps what it copies in folders such as create-app/template-react.
    const isStarter = name.startsWith("template-") && !!names[i - 1]?.startsWith("create-");
    if (SAMPLES.test(name) || isStarter || (inTests && TEST_DATA.test(name))) return "sample";
    inTests ||= TESTS.test(name);
    if (inTests || DEVELOPMENT.test(name)) role = "dev";
  }
  return role;
}

/** Test suites are seldom this deep in a folder of tests, so a file there that cannot be read is taken for their data. */
export function isDeepInTests(top: string, path: string) {
  const names = posixRelative(top, dirname(path)).toLowerCase().split("/");
  const tests = names.findLastIndex((name) => TESTS.test(name));
  return tests >= 0 && tests < names.length - 2;
}

export interface Placed {
  role: Role;
  /** The config says so, and nothing that the files say changes it. */
  isSet?: boolean;
}

/** Only folders below `top` count, so that a folder named as the target is never a sample. */
export function createPlacer(top: string, rules: PathRule[], isInProject: (folder: string) => boolean) {
  const byFolder = new Map<string, Role>();

  /** The rule that names the nearest folder wins. */
  function configured(path: string) {
    const fitting = rules.filter(({ role, matches }) => role && matches(path, false));
    if (!fitting.length) return undefined;
    const chain = [path, ...foldersUpward(dirname(path))];
    const starts = fitting.map(({ role, matches }) => ({
      role: role!,
      start: chain.findLast((each) => matches(each, each !== path))!,
    }));
    const { role, start } = starts.toSorted((a, b) => b.start.length - a.start.length)[0]!;
    return role === "sample" && isInside(start, top) ? undefined : role;
  }

  function named(folder: string) {
    const names = isInside(top, folder) ? posixRelative(top, folder).toLowerCase().split("/") : [];
    // Project generators call a new application "demo", so that name is a sample only inside another project.
    const isDemo = names.includes("demo") && foldersUpward(dirname(folder), top).some(isInProject);
    return weaker(roleByNames(names), isDemo ? "sample" : "runtime");
  }

  return (path: string): Placed => {
    const [role, folder] = [configured(path), dirname(path)];
    if (role) return { role, isSet: true };
    return { role: once(byFolder, folder, () => named(folder)) };
  };
}
