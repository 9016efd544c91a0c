// What a scan finds besides packages: faults, warnings and runtime pins. What each means depends on its file's role.
import { dirname, resolve } from "node:path";
import { some } from "../../metrics/words.ts";
import type { Role } from "../../resolvers/contract.ts";
import type { Place } from "../../resolvers/errors.ts";
import type { Pin } from "../../resolvers/runtimes/contract.ts";
import { posixRelative } from "../files/file-tree.ts";
import { once } from "../model/once.ts";
import type { Location, Problem } from "../model/result.ts";
import { stronger, weaker } from "../model/roles.ts";

export interface Runtime {
  product: string;
  version: string;
  /** Default: runtime. */
  role?: Role;
  locations: Location[];
}

/** `place.file` is from the folder of `path`. */
export interface Notebook {
  error(path: string, message: string, place?: Place): void;
  warning(path: string, message: string, place?: Place): void;
  pin(path: string, pin: Pin): void;
}

export const SILENT: Notebook = { error() {}, warning() {}, pin() {} };

const distinct = (problems: Problem[]) => [
  ...new Map(problems.map((each) => [`${each.file}\n${each.message}`, each])).values(),
];

/** A tree can hold hundreds of odd or broken samples, so they share one warning. */
function foldedWarning(problems: Problem[]): Problem[] {
  const [first] = problems;
  if (!first) return [];
  const others = [...new Set(problems.map(({ file }) => file))].slice(1);

  const also = others.length ? `; there are faults in other samples too: ${some(others, 3)}` : "";
  return [{ ...first, message: `${first.message} (in a sample${also})` }];
}

export function createNotebook(base: string) {
  const shown = new Map<string, string>();
  function fileOf(path: string, included?: string) {
    const whole = included ? resolve(dirname(path), included) : path;
    return once(shown, whole, () => posixRelative(base, whole) || ".");
  }
  type Entry = { path: string; role?: Role };
  const problems: (Entry & { isError: boolean; problem: Problem })[] = [];
  const pins: (Entry & { pin: Pin })[] = [];
  const note =
    (isError: boolean) =>
    (path: string, cause: string, { file, line, column }: Place = {}) => {
      const where = line === undefined ? "" : `line ${line}${column === undefined ? "" : `, column ${column}`}: `;
      problems.push({ path, isError, problem: { file: fileOf(path, file), line, message: where + cause } });
    };
  const notebook: Notebook = {
    error: note(true),
    warning: note(false),
    pin: (path, pin) => pins.push({ path, pin }),
  };

  function contents() {
    const runtimes = new Map<string, Required<Runtime>>();
    for (const { path, pin, role: ofFile = "runtime" } of pins) {
      const { product, version, line } = pin;
      const role = weaker(ofFile, pin.role ?? "runtime");
      const runtime = once(runtimes, `${product}@${version}`, () => ({ product, version, role, locations: [] }));
      runtime.role = stronger(runtime.role, role);
      runtime.locations.push({ file: fileOf(path), line });
    }
    const those = (isError: boolean, inSample: boolean) =>
      problems.flatMap((each) =>
        each.isError === isError && (each.role === "sample") === inSample ? each.problem : [],
      );
    return {
      errors: distinct(those(true, false)),
      warnings: [...distinct(those(false, false)), ...foldedWarning([...those(true, true), ...those(false, true)])],
      runtimes: [...runtimes.values()],
    };
  }

  return {
    notebook,
    fileOf,
    contents,
    /** The files of the present target that could not be read. */
    failed: () => problems.flatMap(({ path, isError, role }) => (isError && !role ? path : [])),
    /** Makes warnings of the present target's errors in these files. */
    excuse: (isExcused: (path: string) => boolean) => {
      for (const entry of problems) {
        if (!entry.isError || entry.role || !isExcused(entry.path)) continue;
        entry.isError = false;
        entry.problem.message += " (in tooling, which is not gated)";
      }
    },
    /** Ends a target, by giving a role to all that was noted of it. */
    assignRoles: (roleAt: (path: string) => Role) => {
      for (const entry of [...problems, ...pins]) entry.role ??= roleAt(entry.path);
    },
  };
}
