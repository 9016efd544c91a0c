// Numbers and dates for sentences. Intl is avoided: it is too slow for thousands of packages.
import { DAY, MONTH, YEAR } from "./scale.ts";

export const grouped = (n: number) => (n < 1000 ? String(n) : String(n).replace(/\B(?=(\d{3})+$)/g, ","));

export const count = (n: number, one: string, many = `${one}s`) => `${grouped(n)} ${n === 1 ? one : many}`;

export const people = (n: number) => count(n, "person", "people");

/** "a, b, c and 4 more" */
export function some(items: string[], most: number): string {
  return items.length > most
    ? `${items.slice(0, most).join(", ")} and ${grouped(items.length - most)} more`
    : items.join(", ");
}

const days = new Map<number, string>();

/** `YYYY-MM-DD` */
export function day(at: number): string {
  const number = Math.floor(at / DAY);
  if (!days.has(number)) days.set(number, new Date(at).toISOString().slice(0, 10));
  return days.get(number)!;
}

export function duration(span: number): string {
  if (span < DAY / 24) return "under an hour";
  if (span < 2 * DAY) return count(Math.round((span * 24) / DAY), "hour");
  if (span < 2 * MONTH) return count(Math.floor(span / DAY), "day");
  if (span < 2 * YEAR) return count(Math.round(span / MONTH), "month");
  return count(Math.floor(span / YEAR), "year");
}

export const ago = (span: number) => (span < DAY ? "less than a day ago" : `${duration(span)} ago`);
