// The arithmetic that metrics share.
import type { Measurement } from "./contract.ts";

export const DAY = 86_400_000;
export const YEAR = 365 * DAY;
export const HALF_YEAR = 180 * DAY;
export const MONTH = YEAR / 12;

/** Pairs of a value and its score, by rising value. */
export type Scale = [value: number, score: number][];

/** Scores run in straight lines between the points, so that one more day or person never makes a score jump. */
export function grade(value: number, scale: Scale): number {
  let below = scale[0]!;
  if (value <= below[0]) return below[1];
  for (const above of scale) {
    if (value <= above[0]) return below[1] + ((above[1] - below[1]) * (value - below[0])) / (above[0] - below[0]);
    below = above;
  }
  return below[1];
}

/** A scale as the docs give it. */
export const describeScale = (scale: Scale, unit = "") =>
  scale.map(([value, score]) => `${value}${unit} → ${score}`).join(", ");

export const scored = (score: number, evidence: string): Measurement => ({
  score: Math.round(score * 10) / 10,
  evidence,
});

const LENIENCE = " It scores no lower, since ";

/** For a score that is kinder than its evidence sounds. The reason is never cut from a page. */
export const lenient = (score: number, evidence: string, reason: string) =>
  scored(score, `${evidence}${LENIENCE}${reason}.`);
export const isLenient = ({ evidence }: Measurement) => evidence.includes(LENIENCE);

export const unknown = (why: string): Measurement => ({ score: null, evidence: why });

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = sorted.length >> 1;
  return sorted.length % 2 ? sorted[middle]! : (sorted[middle - 1]! + sorted[middle]!) / 2;
}

/** Computes once per object. Many metrics read the same facts, and a monorepo's packages share a repository. */
export function perObject<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = compute(key)));
    return value;
  };
}
