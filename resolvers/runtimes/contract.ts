// The runtimes that a project pins.

export interface Runtime {
  /** Its name on endoflife.date. It comes from our own tables and never from the file, since it is sent there. */
  product: string;
  version: string;
}

export interface RuntimePins {
  pins: (Runtime & { line: number })[];
  /** Pins that we could not read. */
  warnings?: { message: string; line?: number }[];
}

export interface RuntimeFormat {
  id: string;
  /** Globs on the end of a path, in any letter case. */
  files: string[];
  /** Gets decoded text with LF line ends. Never throws. */
  parse(text: string, path?: string): RuntimePins;
}
