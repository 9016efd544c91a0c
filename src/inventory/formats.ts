// Which reader a file belongs to.
import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import type { Ecosystem, Format } from "../../resolvers/contract.ts";
import { runtimeFormats } from "../../resolvers/runtimes/index.ts";
import { looksLikeSbom, sbomFormat } from "../../resolvers/sbom/index.ts";
import { decodeText } from "../files/decode.ts";
import { createFinder } from "./path-globs.ts";

export interface Reader {
  format: Format;
  /** Absent for an SBOM, whose entries each name their own. */
  ecosystem?: Ecosystem;
}

const PEEK_BYTES = 4096;

/** A file's two ends, where an SBOM names its format. */
function peek(path: string): string {
  let file: number | undefined;
  try {
    file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
    const buffer = Buffer.allocUnsafe(2 * PEEK_BYTES);
    const length = readSync(file, buffer, 0, buffer.length, 0);
    if (length < buffer.length) return decodeText(buffer.subarray(0, length));
    readSync(file, buffer, PEEK_BYTES, PEEK_BYTES, fstatSync(file).size - PEEK_BYTES);
    return decodeText(buffer);
  } catch {
    // Nothing says that this file is ours.
    return "";
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

const MAY_BE_SBOM = /(\.json|(bom|spdx|cdx|cyclonedx)[^/.]*)$/i;
/** Our own CycloneDX report repeats the lockfiles, and would keep removed packages alive. */
const OUR_OWN_REPORT = /"tools"\s*:[^\]]{0,200}"name"\s*:\s*"upkeep"/;

export type Formats = ReturnType<typeof indexFormats>;

export function indexFormats(ecosystems: Ecosystem[]) {
  const sbom: Reader = { format: sbomFormat(ecosystems) };
  const readers = [
    ...ecosystems.flatMap((ecosystem) => ecosystem.formats.map((format) => ({ format, ecosystem }))),
    sbom,
  ];
  const namedReaderOf = createFinder<Reader>(readers, ({ format }) => format.files);
  const runtimeReaderOf = createFinder(runtimeFormats, ({ files }) => files);
  const sniffed = new Map<string, boolean>();

  const mayBeSbom = (posixPath: string) => MAY_BE_SBOM.test(posixPath.slice(-40));

  /** Tells an SBOM by its text, which for a file that is not on disk must come from the caller. */
  function sniff(path: string, text: string) {
    sniffed.set(path, sniffed.get(path) || (looksLikeSbom(text) && !OUR_OWN_REPORT.test(text)));
  }

  function isSbom(path: string) {
    if (!sniffed.has(path)) sniff(path, peek(path));
    return sniffed.get(path)!;
  }

  return {
    sbom,
    mayBeSbom,
    sniff,
    wanted: (posixPath: string, path: string) =>
      !!(namedReaderOf(posixPath) ?? runtimeReaderOf(posixPath)) || (mayBeSbom(posixPath) && isSbom(path)),
    readerOf: (posixPath: string, path: string) => namedReaderOf(posixPath) ?? (sniffed.get(path) ? sbom : undefined),
    runtimeReaderOf,
  };
}
