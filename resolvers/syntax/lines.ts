/** Gives the line, counted from 1, of any offset in the text. */
export function lineIndex(text: string): (offset: number) => number {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

export function placeAt(text: string, offset: number) {
  return { line: lineIndex(text)(offset), column: offset - (offset > 0 ? text.lastIndexOf("\n", offset - 1) : -1) };
}

export type Path = (string | number)[];

/** The line of the value at a path or, failing that, of the nearest value above it. */
export type LineOf = (...path: Path) => number | undefined;

export interface LineTree {
  line?: number;
  children?: Map<string, LineTree>;
}

export function childOf(parent: LineTree, key: string | number, line: number): LineTree {
  const children = (parent.children ??= new Map<string, LineTree>());
  let child = children.get(String(key));
  if (!child) children.set(String(key), (child = { line }));
  return child;
}

export function lineIn(root: LineTree, path: Path): number | undefined {
  let node = root;
  for (const key of path) {
    const child = node.children?.get(String(key));
    if (!child) break;
    node = child;
  }
  return node.line;
}

/** The tree is built on first use, because most runs never ask about some files. */
export function linesFrom(build: () => LineTree): LineOf {
  let root: LineTree | undefined;
  return (...path) => lineIn((root ??= build()), path);
}

/** A parsed file, with the way back from a value to its line. */
export interface Document<T> {
  data: T;
  lineOf: LineOf;
}

/** Real files stay under 50 levels; the limit keeps recursive readers off the end of the stack. */
export const MAX_NESTING = 200;

/** The number of the last line that holds anything. */
export const lastLineOf = (text: string) => text.trimEnd().split("\n").length;
