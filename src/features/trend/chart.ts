// The score over time, as columns on a fixed scale of 0 to 100: a scale fitted to the data would make noise look large.
import { day } from "../../../metrics/words.ts";
import type { Layout } from "../../reports/text.ts";
import type { Period } from "./trend.ts";

const ROWS = 8;
const EIGHTHS = " ▁▂▃▄▅▆▇█";
const AXIS = "100 ┤".length;
const WIDEST_SLOT = 8;

/** The last day that belongs to a period. */
export const lastDayOf = ({ to }: Period) => day(Date.parse(to) - 1);

export function chartLines(all: Period[], { width, paint }: Layout): string[] {
  // With more periods than columns, every second or third is drawn, counted from the newest.
  const stride = Math.ceil(all.length / (width - AXIS));
  const periods = all.filter((_, i) => (all.length - 1 - i) % stride === 0);
  const slot = Math.min(WIDEST_SLOT, Math.floor((width - AXIS) / periods.length));
  const gap = slot > 4 ? 2 : slot > 1 ? 1 : 0;

  function cell({ score }: Period, row: number) {
    if (score === null) return paint("dim", (row ? "" : "?").padStart(Math.ceil((slot + gap) / 2)).padEnd(slot));
    // Even a score of 0 leaves a mark, which tells it from none.
    const eighths = Math.max(1, Math.round((score * ROWS * 8) / 100)) - row * 8;
    if (eighths <= 0) return " ".repeat(slot);
    const style = score >= 80 ? "green" : score >= 50 ? "yellow" : "magenta";
    return " ".repeat(gap) + paint(style, EIGHTHS[Math.min(8, eighths)]!.repeat(slot - gap));
  }

  const rows = Array.from({ length: ROWS }, (_, i) => {
    const axis = i % 2 ? "    │" : `${String(100 - (100 * i) / ROWS).padStart(3)} ┤`;
    return paint("dim", axis) + periods.map((period) => cell(period, ROWS - 1 - i)).join("");
  });
  const [first, last] = [lastDayOf(periods[0]!), lastDayOf(periods.at(-1)!)];
  const span = slot * periods.length;
  const dates = " ".repeat(AXIS + gap) + first + ` ${last}`.padStart(span - gap - first.length);
  const scores = periods.map(({ score }) =>
    String(score ?? "")
      .padStart(Math.ceil((slot + gap + 2) / 2))
      .padEnd(slot),
  );
  const labels = slot > 3 ? [" ".repeat(AXIS) + scores.join("")] : [];
  return [...rows, paint("dim", `  0 └${"─".repeat(span)}`), ...labels, paint("dim", dates)];
}
