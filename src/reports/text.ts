// Outside text made safe for a terminal, and laid out in columns.
import { count, grouped, some } from "../../metrics/words.ts";

export { count as counted, grouped, some };

/** Controls, and the marks that reorder or hide text. */
const UNSAFE = /[\p{Cc}\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;

/** One line with no escape sequences. */
export function plain(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return Bun.stripANSI(text).replace(/\s+/g, " ").replace(UNSAFE, "").trim();
}

/** CI runners obey some lines of a job's output. Outside text that looks like one loses a sign, and keeps its width. */
export const defuse = (output: string) => output.replace(/^([^\S\n]*):(?=:)/gm, "$1·").replace(/##(?=(vso)?\[)/g, "#·");

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };
export type Style = keyof typeof CODES;
export type Paint = (style: Style, text: string) => string;

export const painter =
  (colour: boolean): Paint =>
  (style, text) =>
    colour && text ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;

export interface Layout {
  width: number;
  paint: Paint;
}

export const widthOf = (text: string) => Bun.stringWidth(text);
export const padEnd = (text: string, width: number) => text + " ".repeat(Math.max(0, width - widthOf(text)));

export function truncate(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const kept = Array.from(text.slice(0, 2 * width)).slice(0, width - 1);
  while (widthOf(kept.join("")) > width - 1) kept.pop();
  return `${kept.join("").trimEnd()}…`;
}

export const wrap = (text: string, width: number): string[] =>
  widthOf(text) <= width ? [text] : Bun.wrapAnsi(text, Math.max(10, width), { hard: true }).split("\n");

/** Wraps text beside a label, and indents the later lines to match. */
export function hang(label: string, text: string, width: number): string[] {
  const indent = " ".repeat(widthOf(label));
  return wrap(text, width - indent.length).map((line, i) => (i ? indent : label) + line);
}

/** A message may end with lines of TOML, which are there to be copied. */
export function splitConfig(message: string): { words: string; config: string[] } {
  const lines = message.split("\n");
  const end = Math.max(1, lines.findLastIndex((line) => !/^(\[\[\w+\]\]$|\w+ = ["[])/.test(line)) + 1);
  return { words: plain(lines.slice(0, end).join(" ")), config: lines.slice(end).map(plain) };
}

/** Like `hang`, for outside text. Its lines of TOML are never wrapped. */
export function hangMessage(label: string, message: string, width: number): string[] {
  const { words, config } = splitConfig(message);
  return [...hang(label, words, width), ...config.map((line) => `${" ".repeat(widthOf(label) + 2)}${line}`)];
}
