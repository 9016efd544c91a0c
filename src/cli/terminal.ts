// The report goes to stdout, and all else to stderr.
import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { createConsola } from "consola/core";
import { systemCause } from "../files/disk-tree.ts";
import { UsageError } from "../model/errors.ts";
import { defuse, hangMessage, painter, type Style, truncate } from "../reports/text.ts";

type Stream = Partial<Pick<typeof process.stdout, "isTTY" | "columns">>;

// The first use of `process.stdout` or `process.stderr` loads Node's streams, which is a twentieth of a hook's time.
let errors: typeof process.stderr | undefined;
export const stderr = () => (errors ??= process.stderr.on("error", () => {}));
export const flushErrors = () => errors && new Promise((flushed) => errors!.write("", flushed));

export const stdoutScreen = () => screenOf(isatty(1) ? process.stdout : {});

export function screenOf(stream: Stream, env = process.env) {
  const colour = !env.NO_COLOR && (env.FORCE_COLOR ? env.FORCE_COLOR !== "0" : !!stream.isTTY && env.TERM !== "dumb");
  return {
    colour,
    paint: painter(colour),
    width: Math.max(40, (stream.isTTY && stream.columns) || Number(env.COLUMNS) || 80),
  };
}

let progressShown = false;
let progressAt = 0;

export function clearProgress() {
  if (progressShown) stderr().write("\r\x1b[K");
  progressShown = false;
}

/** Only on a terminal, and only once a run is slow enough to need it. */
export function showProgress(text: () => string) {
  const time = performance.now();
  if (time < 400 || time - progressAt < 80 || !stderr().isTTY || process.env.TERM === "dumb") return;
  [progressShown, progressAt] = [true, time];
  stderr().write(`\r${truncate(text(), screenOf(stderr()).width - 1)}\x1b[K`);
}

const LABELS: Record<string, [string, Style]> = { error: ["error: ", "red"], warn: ["warning: ", "yellow"] };

export const log = createConsola({
  level: 3,
  throttle: 0,
  reporters: [
    {
      log({ type, args }) {
        const { paint, width } = screenOf(stderr());
        const [label, style] = LABELS[type] ?? ["", "dim"];
        // A log that is not a terminal keeps each message on one line, where it can be searched.
        const lines = hangMessage(paint(style, label), args.join(" "), stderr().isTTY ? width : Infinity);
        clearProgress();
        stderr().write(defuse(`${lines.join("\n")}\n`));
      },
    },
  ],
});

/** As much as a file or a pipe takes at once. The stream waits for room for the rest, and knows what each error means. */
function writeAtOnce(bytes: Uint8Array) {
  try {
    return isatty(1) ? 0 : writeSync(1, bytes);
  } catch {
    return 0;
  }
}

/** Resolves once the text has left, or its reader has: `upkeep | head` ends quietly. */
export async function print(text: string | Uint8Array): Promise<void> {
  clearProgress();
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  const rest = bytes.subarray(writeAtOnce(bytes));
  if (!rest.length) return;
  await new Promise<void>((resolve, reject) => {
    process.stdout.once("error", () => {});
    process.stdout.write(rest, (error) =>
      error && (error as NodeJS.ErrnoException).code !== "EPIPE"
        ? reject(new UsageError(`stdout cannot be written: ${systemCause(error)}`))
        : resolve(),
    );
  });
}
