// The parts from which the pages for a terminal are put together.
import type { Status } from "../model/codes.ts";
import { STATUS_STYLES } from "./common.ts";
import { defuse, hangMessage, type Layout, painter, plain, wrap } from "./text.ts";

export const layoutOf = ({ width, colour }: { width: number; colour: boolean }): Layout => ({
  width,
  paint: painter(colour),
});

/** Blocks of lines, with an empty line between those that have any. */
export function page(blocks: string[][]): string {
  const texts = blocks.filter(({ length }) => length).map((lines) => lines.map((line) => line.trimEnd()).join("\n"));
  return defuse(`${texts.join("\n\n")}\n`);
}

export const titleLines = (title: string, aside: string, { width, paint }: Layout) =>
  wrap(`${paint("bold", plain(title))} ${paint("dim", plain(aside))}`, width);

export const asOfLine = ({ asOf, profile }: { asOf: string; profile: string }) =>
  `as of ${asOf.slice(0, 10)}, ${profile} profile`;

export const dimLines = (text: string, { width, paint }: Layout) =>
  text ? wrap(plain(text), width).map((line) => paint("dim", line)) : [];

export const closingLines = ({ notes, credits = [] }: { notes: string[]; credits?: string[] }, layout: Layout) => [
  ...notes.flatMap((note) => hangMessage("Note: ", note, layout.width)),
  ...dimLines(credits.join(" "), layout),
];

/** 18 columns. */
export const statusCell = ({ status, score }: { status: Status; score: number | null }, { paint }: Layout) =>
  `${paint(STATUS_STYLES[status], status.padEnd(13))} ${String(score ?? "-").padStart(3)} `;

export const percent = (share: number) => `${Math.round(100 * share)}%`;
