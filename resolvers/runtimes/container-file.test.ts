import { expect, test } from "bun:test";
import { containerFile } from "./container-file.ts";

test("a build argument that chooses among earlier stages is no unknown image", () => {
  const { pins, warnings = [] } = containerFile.parse("FROM node:22 AS base-slim\nFROM base-${VARIANT}\n");
  expect([pins.length, warnings]).toEqual([1, []]);
});
