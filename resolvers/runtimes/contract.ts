// The runtimes that a project pins.
import type { ParsedFile, Role } from "../contract.ts";

export interface Runtime {
  /** Its name on endoflife.date. It comes from our own tables and never from the file, since it is sent there. */
  product: string;
  version: string;
}

export interface Pin extends Runtime {
  line: number;
  /** Default: the format's. */
  role?: Role;
}

/** What a built-in dependency file gives if it sets runtimes or frameworks too. A plugin has no such tables. */
export interface PinningFile extends ParsedFile {
  runtimes?: Pin[];
}

export interface RuntimePins {
  pins: Pin[];
  /** Pins that we could not read. */
  warnings?: { message: string; line?: number }[];
}

export interface RuntimeFormat {
  id: string;
  /** Globs on the end of a path, in any letter case. */
  files: string[];
  /** Default: that of the file's folder. */
  role?: Role;
  /** Gets decoded text with LF line ends. Never throws. */
  parse(text: string, path?: string): RuntimePins;
}
