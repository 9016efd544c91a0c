import type { Http } from "../../resolvers/contract.ts";
import type { Result } from "../model/result.ts";

export interface ReportContext {
  /** Columns of the terminal; 80 for a file or a pipe. */
  width: number;
  colour: boolean;
  /** `--all`: fold nothing away. */
  all: boolean;
  /** What to do after this scan, for the ending. */
  next?: { purpose: string; lines: string[] }[];
  /** An incomplete run exits 0. */
  allowIncomplete?: boolean;
  /** The shared client, for a plugin that sends findings somewhere. */
  http: Http;
}

export interface Report {
  /** The value of `--format`. */
  id: string;
  /** A forge reads it, and needs its paths to start at the checkout's root. */
  isForForge?: true;
  /** One result in, text out. Every string in the result is untrusted. */
  render(result: Result, context: ReportContext): string | Promise<string>;
}
