import { expect, test } from "bun:test";
import { statusOf } from "./status.ts";

test.each([
  [80, "healthy"],
  [79, "monitor"],
  [50, "monitor"],
  [49, "needs-support"],
  [null, "unknown"],
])("a score of %p alone is %s", (score, status) => {
  expect(statusOf(score, [], undefined)).toBe(status);
});
