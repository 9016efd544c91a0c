// Runs each real file through `upkeep list`, once by name and once by scanning its folder.
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import * as v from "valibot";
import { Listing } from "../../src/model/result.ts";
import type { Outcome } from "./replies.ts";

const NO_HOME = join(tmpdir(), "upkeep-conformance-home");

const Row = v.object({ name: v.string(), version: v.nullable(v.string()), ecosystem: v.optional(v.string()) });
const Expected = v.object({
  ecosystem: v.string(),
  file: v.string(),
  packages: v.array(Row),
  optional: v.optional(v.array(v.string()), []),
});
type Expected = v.InferOutput<typeof Expected>;
type Row = v.InferOutput<typeof Row>;

function differences(expected: Expected, listed: Row[]): string[] {
  const versionsByName = (rows: Row[]) =>
    Map.groupBy(
      rows.filter(({ name }) => !expected.optional.includes(name)),
      (row) => `${row.ecosystem ?? expected.ecosystem}:${row.name}`,
    );
  const [wanted, found] = [versionsByName(expected.packages), versionsByName(listed)];
  const faults = [...found.keys()].filter((name) => !wanted.has(name)).map((name) => `extra ${name}`);
  for (const [name, rows] of wanted) {
    const [want, got] = [rows.map((row) => row.version), found.get(name)?.map((row) => row.version)];
    const complete = want.every((version) => version === null || got?.includes(version));
    const exact = want.includes(null) || got?.every((version) => want.includes(version));
    if (!got) faults.push(`missing ${name}`);
    else if (!complete || !exact) faults.push(`${name} is ${JSON.stringify(got)}, not ${JSON.stringify(want)}`);
  }
  return faults;
}

async function faultsOf(command: string[], target: string, expected: Expected) {
  const child = Bun.spawn([...command, "list", target, "--format=json", "--offline", "--allow-empty"], {
    stderr: "pipe",
    // A mirror in the runner's own settings would make every package private.
    env: { PATH: process.env.PATH, HOME: NO_HOME },
  });
  const [report, messages, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  if (code !== 0) return [`exit ${code}: ${messages.trim()}`];
  return differences(expected, v.parse(Listing, JSON.parse(report)).packages);
}

export async function checkLockfiles(outsideData: string, wanted: (name: string) => boolean, command: string[]) {
  const outcomes: Outcome[] = [];
  for (const path of [...new Bun.Glob("lockfiles/*/*/expected.json").scanSync(outsideData)].sort()) {
    const name = dirname(path);
    if (!wanted(name)) continue;
    const expected = v.parse(Expected, await Bun.file(join(outsideData, path)).json());
    const folder = join(outsideData, name);
    const [byName, byFolder] = await Promise.all([
      faultsOf(command, join(folder, expected.file), expected),
      faultsOf(command, folder, expected),
    ]);
    const faults = byName.length ? byName : byFolder.map((fault) => `scanning the folder: ${fault}`);
    outcomes.push({ name, fault: faults.length ? faults.slice(0, 12).join("\n") : undefined });
  }
  return outcomes;
}
