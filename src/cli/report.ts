// A scan's result, to everywhere that it was asked for.
import { dirname, resolve } from "node:path";
import { isInside, posixRelative, repositoryTop } from "../files/file-tree.ts";
import { idsOf } from "../model/errors.ts";
import { once } from "../model/once.ts";
import type { Result } from "../model/result.ts";
import { endingLines, isInEnding, type NextStep } from "../reports/ending.ts";
import { page } from "../reports/page.ts";
import type { Session } from "../scan/session.ts";
import { type Output, planOutputs } from "./output.ts";
import { log, screenOf, stderr } from "./terminal.ts";

/** A forge finds a file by its path from the checkout's root, wherever the scan was started. */
export function fromCheckoutRoot(result: Result, env = process.env): Result {
  const paths = new Map<string, string>();
  function pathOf(file: string) {
    const path = resolve(file);
    // A runner without git unpacks an archive, and only a variable tells where.
    const roots = [
      repositoryTop(process.cwd()),
      repositoryTop(dirname(path)),
      env.GITHUB_WORKSPACE,
      env.CI_PROJECT_DIR,
    ];
    const root = roots.find((folder) => folder && isInside(folder, path));
    return (root && posixRelative(root, path)) || file;
  }
  const moved = <Place extends { file: string }>(places: Place[]) =>
    places.map((place) => ({ ...place, file: once(paths, place.file, () => pathOf(place.file)) }));
  return {
    ...result,
    errors: moved(result.errors),
    warnings: moved(result.warnings),
    packages: result.packages.map((pkg) => ({ ...pkg, locations: moved(pkg.locations) })),
    runtimes: result.runtimes.map((runtime) => ({ ...runtime, locations: moved(runtime.locations) })),
  };
}

/** Checks the formats at once, and gives the function that writes a result in each. */
export function planReports({ extensions: { reports }, collect, settings }: Session, outputs: Output[], all = false) {
  const write = planOutputs(outputs, idsOf(reports));
  return async (result: Result, next: NextStep[]) => {
    await write((format, { width, colour }) => {
      const report = reports.find(({ id }) => id === format)!;
      const context = {
        width,
        colour,
        all,
        next,
        allowIncomplete: settings.allowIncomplete,
        http: collect.client.http,
      };
      return report.render(report.isForForge ? fromCheckoutRoot(result) : result, context);
    });
    if (write.onStdout === "table") return;
    for (const note of result.notes) if (!isInEnding(result, note)) log.info(note);
    const { paint, width } = screenOf(stderr());
    // A program that reads stdout has no use for advice.
    const ending = endingLines(result, write.onStdout ? [] : next, {
      paint,
      width: stderr().isTTY ? width : Infinity,
    });
    stderr().write(page([ending]));
  };
}
