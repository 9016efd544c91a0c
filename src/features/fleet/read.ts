// Finds report files, and reads them one at a time so that only one is ever whole in memory.
import { readdirSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../../../resolvers/errors.ts";
import { pathTarget, readNamedFile } from "../../files/named-files.ts";
import { systemCause } from "../../files/disk-tree.ts";
import { toPosix } from "../../files/file-tree.ts";
import type { Problem } from "../../model/result.ts";
import { type KnownTroubles, type Project, projectOf, type ReportFile } from "./project.ts";
import { parseReport } from "./report.ts";

export interface ReportSet {
  projects: Project[];
  errors: Problem[];
}

/** Left to itself, the collector lets the remains of read reports grow to more than 500 MB. */
const COLLECT_AFTER_BYTES = 6e6;

const realPath = (path: string) => (pathTarget(path) ? realpathSync(path) : path);

/** CI systems unpack each job's artifacts into a folder of its own, so folders are searched to any depth. */
function filesIn(top: string, skipped: string | undefined, folder = ""): ReportFile[] {
  return readdirSync(join(top, folder), { withFileTypes: true })
    .filter(({ name }) => !name.startsWith("."))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const relative = join(folder, entry.name);
      const path = join(top, relative);
      if (entry.isDirectory()) return realPath(path) === skipped ? [] : filesIn(top, skipped, relative);
      return /\.json$/i.test(entry.name) ? [{ path: toPosix(path), relative: toPosix(relative) }] : [];
    });
}

/** One bad file is named, and the others are still read. `skip` is a folder to leave out of those that are searched. */
export function readReports(
  operands: string[],
  { skip, onProgress }: { skip?: string; onProgress?: (done: number, all: number) => void } = {},
): ReportSet {
  const [projects, errors]: [Project[], Problem[]] = [[], []];
  const files = new Map<string, ReportFile>();
  for (const path of operands) {
    try {
      const isFolder = pathTarget(path)?.kind === "folder";
      const found = isFolder ? filesIn(path, skip && realPath(skip)) : [{ path, relative: basename(path) }];
      if (!found.length) errors.push({ file: path, message: "this folder holds no .json file" });
      for (const file of found) files.set(realPath(file.path), file);
    } catch (error) {
      errors.push({ file: path, message: `cannot be read: ${systemCause(error)}` });
    }
  }
  const known: KnownTroubles = new Map();
  let uncollected = 0;
  [...files.values()].forEach((file, i) => {
    onProgress?.(i, files.size);
    if (uncollected > COLLECT_AFTER_BYTES) {
      Bun.gc(true);
      uncollected = 0;
    }
    try {
      const text = readNamedFile(file.path);
      uncollected += text.length;
      const report = parseReport(text);
      if (report) projects.push(projectOf(report, file, known));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { line } = error.place;
      errors.push({ file: file.path, line, message: `${line ? `line ${line}: ` : ""}${error.message}` });
    }
  });
  return { projects, errors };
}
