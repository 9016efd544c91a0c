// What the runtime formats share: reading one version, and gathering a file's readings.
import { InputError } from "../errors.ts";
import type { Pin, Runtime, RuntimePins } from "./contract.ts";

/** The runtimes that a piece of text pins, which may be none, or the reason why it could not be read. */
export type Reading = Runtime[] | string;

const NODE_LTS = new Map(
  "argon boron carbon dubnium erbium fermium gallium hydrogen iron jod krypton"
    .split(" ")
    .map((name, index) => [name, String(4 + 2 * index)]),
);

export const nodeCycleNamed = (codename: string) => NODE_LTS.get(codename.toLowerCase());

/** The numbers that a version begins with: `3.13` of `v3.13t`. */
export const leadingVersion = (text: string) => /^v?(\d{1,10}(?:\.\d{1,10}){0,4})/i.exec(text)?.[1];

export const quoted = (text: string) => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}...` : text);

type Located = Pick<Pin, "line" | "role"> & { reading: Reading };

export function gather(readings: Located[]): RuntimePins {
  const pins = readings.flatMap(({ reading, line, role }) =>
    typeof reading === "string" ? [] : reading.map((runtime) => ({ ...runtime, line, ...(role && { role }) })),
  );
  const warnings = readings.flatMap(({ reading, line }) =>
    typeof reading === "string" ? { message: `${reading}, so its end of life was not checked`, line } : [],
  );
  return warnings.length ? { pins, warnings } : { pins };
}

/** For a format with a syntax of its own. Such a file holds no packages, so a fault in it is only a warning. */
export function gatherParsed(read: () => Located[]): RuntimePins {
  try {
    return gather(read());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      pins: [],
      warnings: [{ message: `${error.message}, so no end of life was checked`, line: error.place.line }],
    };
  }
}
