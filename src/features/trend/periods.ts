// Back-to-back periods by the calendar, in UTC.
import type { Span } from "../../../metrics/contract.ts";
import { DAY } from "../../../metrics/scale.ts";

export const INTERVAL_LENGTHS = {
  daily: { noun: "day", days: 1, months: 0 },
  weekly: { noun: "week", days: 7, months: 0 },
  monthly: { noun: "month", days: 0, months: 1 },
  quarterly: { noun: "quarter", days: 0, months: 3 },
  "semi-annual": { noun: "half-year", days: 0, months: 6 },
  annual: { noun: "year", days: 0, months: 12 },
};
export type Interval = keyof typeof INTERVAL_LENGTHS;

/** A month before 31 March is the last day of February. */
function monthsBefore(time: number, months: number) {
  const date = new Date(time);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() - months];
  return Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0));
}

/** Oldest first. The last ends at the midnight before `at`, so all runs of one day ask the same questions. */
export function periodsUpTo(at: number, interval: Interval, count: number): Span[] {
  const { days, months } = INTERVAL_LENGTHS[interval];
  const midnight = Math.floor(at / DAY) * DAY;
  const before = (steps: number) => monthsBefore(midnight, steps * months) - steps * days * DAY;
  return Array.from({ length: count }, (_, i) => ({ from: before(count - i), to: before(count - i - 1) }));
}

export const within = <Item extends { at: number }>(items: Item[], { from, to }: Span) =>
  items.filter(({ at }) => at >= from && at < to);

export const isCovered = (covered: Span[], period: Span) =>
  covered.some(({ from, to }) => from <= period.from && to >= period.to);
