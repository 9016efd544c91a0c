// The report goes to stdout, and all else to stderr.
import { createConsola } from "consola/core";
import { defuse, hangMessage, painter, type Style, truncate } from "../reports/text.ts";

type Stream = typeof process.stdout | typeof process.stderr;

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
  if (progressShown) process.stderr.write("\r\x1b[K");
  progressShown = false;
}

/** Only on a terminal, and only once a run is slow enough to need it. */
export function showProgress(text: () => string) {
  const time = performance.now();
  if (time < 400 || time - progressAt < 80 || !process.stderr.isTTY || process.env.TERM === "dumb") return;
  [progressShown, progressAt] = [true, time];
  process.stderr.write(`\r${truncate(text(), screenOf(process.stderr).width - 1)}\x1b[K`);
}

const LABELS: Record<string, [string, Style]> = { error: ["error: ", "red"], warn: ["warning: ", "yellow"] };

export const log = createConsola({
  level: 3,
  throttle: 0,
  reporters: [
    {
      log({ type, args }) {
        const { paint, width } = screenOf(process.stderr);
        const [label, style] = LABELS[type] ?? ["", "dim"];
        // A log that is not a terminal keeps each message on one line, where it can be searched.
        const lines = hangMessage(paint(style, label), args.join(" "), process.stderr.isTTY ? width : Infinity);
        clearProgress();
        process.stderr.write(defuse(`${lines.join("\n")}\n`));
      },
    },
  ],
});

/** Resolves once the text has left, or its reader has: `upkeep | head` ends quietly. */
export function print(text: string | Uint8Array): Promise<void> {
  clearProgress();
  return new Promise((resolve, reject) => {
    process.stdout.once("error", () => {});
    process.stdout.write(text, (error) =>
      error && (error as NodeJS.ErrnoException).code !== "EPIPE" ? reject(error) : resolve(),
    );
  });
}
