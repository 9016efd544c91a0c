// Sends each report where it was asked for.
import { extname } from "node:path";
import { unknownWord, UsageError } from "../model/errors.ts";
import type { Output } from "./command.ts";
import { writeAtomically } from "../files/named-files.ts";
import { print, screenOf } from "./terminal.ts";

export interface Screen {
  width: number;
  colour: boolean;
}

/** The format asked for; else the one that the file's ending names; else the first. */
function formatOf({ format, file }: Output, formats: string[]): string {
  if (format !== undefined && !formats.includes(format)) throw new UsageError(unknownWord("format", format, formats));
  const ending = extname(file ?? "")
    .slice(1)
    .toLowerCase()
    .replace(/^md$/, "markdown");
  return format ?? (formats.includes(ending) ? ending : formats[0]!);
}

/** Checks the formats at once, before any work is done, and gives the function that writes them. */
export function planOutputs<Format extends string>(outputs: Output[], formats: readonly Format[]) {
  const planned = outputs.map((output) => ({ file: output.file, format: formatOf(output, [...formats]) as Format }));
  return Object.assign(
    async (render: (format: Format, screen: Screen) => string | Promise<string>) => {
      // One report that fails must not cost the reader the others.
      const failures: string[] = [];
      for (const { format, file } of planned) {
        try {
          if (file === undefined) await print(await render(format, screenOf(process.stdout)));
          else writeAtomically(file, await render(format, { width: 80, colour: false }));
        } catch (error) {
          if (!(error instanceof UsageError)) throw error;
          failures.push(error.message);
        }
      }
      if (failures.length) throw new UsageError(failures.join("; "));
    },
    { onStdout: planned.find(({ file }) => file === undefined)?.format },
  );
}
