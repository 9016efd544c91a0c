// Sends each report where it was asked for.
import { extname, resolve } from "node:path";
import { unknownWord, UsageError } from "../model/errors.ts";
import { writeAtomically } from "../files/named-files.ts";
import { type Layout, painter } from "../reports/text.ts";
import { log, print, stdoutScreen } from "./terminal.ts";

export interface Output {
  /** Absent if none was asked for: see `formatOf`. */
  format?: string;
  /** Absent: stdout. */
  file?: string;
}

type Screen = Layout & { colour: boolean };

/** Each --output takes the --format before it. One with no format of its own is told by its ending. */
export function pairOutputs(given: { name: string; value: string }[]): Output[] {
  const files = given.filter(({ name }) => name === "output").map(({ value }) => value);
  const outputs: Output[] = [];
  const formats = given.filter(({ name }) => name === "format").map(({ value }) => value.split(","));
  // Only `--output FILE --format NAME` and `--format A,B --output X --output Y` part a file from its format.
  const inOrder =
    files.length === formats.flat().length &&
    (formats.length === 1 || given.find(({ name }) => name === "format" || name === "output")?.name === "output");
  for (const { name, value } of given) {
    const last = outputs.at(-1);
    if (name === "format")
      outputs.push(...value.split(",").map((format) => ({ format, file: inOrder ? files.shift() : undefined })));
    else if (name !== "output" || inOrder) continue;
    else if (last && last.file === undefined) last.file = value;
    else outputs.push({ file: value });
  }
  for (const output of outputs) if (output.file === "-") output.file = undefined;
  const places = outputs.map(({ file }) => (file === undefined ? "stdout" : resolve(file)));
  const twice = places.find((place, i) => places.indexOf(place) < i);
  if (twice) throw new UsageError(`two reports would go to ${twice}; give each --format its own --output`);
  return outputs.length ? outputs : [{}];
}

/** Endings that promise a format. Any other, such as .txt or .log, gets the command's first. */
const FORMAT_ENDING = /^(json|jsonld|html|markdown|sarif|gitlab|cyclonedx|csv|xml|ya?ml|pdf|xlsx|svg)$/;

/** The format asked for; else the one that the file's ending names; else the first. */
function formatOf({ format, file = "" }: Output, formats: string[]): string {
  if (format !== undefined && !formats.includes(format)) throw new UsageError(unknownWord("format", format, formats));
  const ending = extname(file).slice(1).toLowerCase().replace(/^md$/, "markdown").replace(/^htm$/, "html");
  if (format !== undefined || formats.includes(ending)) return format ?? ending;
  if (!FORMAT_ENDING.test(ending)) return formats[0]!;
  throw new UsageError(
    `${file}: this command cannot write ${ending}; change the ending, or name a --format: ${formats.join(", ")}`,
  );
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
          if (file === undefined) await print(await render(format, stdoutScreen()));
          else writeAtomically(file, await render(format, { width: 80, colour: false, paint: painter(false) }));
          if (file !== undefined && !file.startsWith("/dev/")) log.info(`Wrote the ${format} report to ${file}.`);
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
