// The base images of a Dockerfile or Containerfile.
import type { RuntimeFormat } from "./contract.ts";
import { readOpenImage } from "./images.ts";
import { gather } from "./readings.ts";

interface Instruction {
  keyword: string;
  words: string[];
  line: number;
}

/** No image reference is longer, and arguments that repeat each other cannot grow past it. */
const MAX_LENGTH = 512;
const VARIABLE = /\$(?:(\w+)|\{(\w+)(?:(:?[-+])([^{}]*))?\})/g;

/** Joins continued lines, and passes over comments and the bodies of here-documents. */
function instructionsIn(text: string): Instruction[] {
  const written = text.trimEnd().split("\n");
  const lines = written.map((line) => line.trim());
  const firstStatement = lines.findIndex((line) => !line.startsWith("#"));
  const escape = lines.slice(0, firstStatement).some((line) => /^#\s*escape\s*=\s*`$/i.test(line)) ? "`" : "\\";
  const lastSeen = new Map(lines.map((line, index) => [line, index]));
  const instructions: Instruction[] = [];
  let [statement, start] = ["", 0];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    if (!line || line.startsWith("#")) continue;
    if (!statement) start = index;
    const continues = line.endsWith(escape);
    statement += continues ? written[index]!.trimEnd().slice(0, -1) : written[index];
    if (continues && index < lines.length - 1) continue;
    const [keyword = "", ...words] = statement.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
    instructions.push({ keyword: keyword.toUpperCase(), words, line: start + 1 });
    for (const word of words) {
      const terminator = /^\d?<<-?["']?([\w.-]+)["']?$/.exec(word)?.[1];
      if (terminator && (lastSeen.get(terminator) ?? 0) > index) index = lines.indexOf(terminator, index + 1);
    }
    statement = "";
  }
  return instructions;
}

/** A variable without a value stays as it is written. */
export function expand(word: string, values: Map<string, string>) {
  const substitute = (whole: string, plain?: string, braced?: string, operator?: string, other = "") => {
    const value = values.get(plain ?? braced!);
    if (!operator) return value ?? whole;
    const isSet = operator.startsWith(":") ? !!value : value !== undefined;
    if (operator.endsWith("+")) return isSet ? other : "";
    return isSet ? value! : other;
  };
  const once = (text: string) => text.slice(0, MAX_LENGTH).replace(VARIABLE, substitute);
  // The second pass is for a variable within another's default.
  return once(once(word.replace(/["']/g, ""))).slice(0, MAX_LENGTH);
}

/** A build argument may choose among the earlier stages, as in `FROM base-${VARIANT}`. */
function isStage(image: string, stages: Set<string>) {
  const start = /^[\w.-]+(?=\$)/.exec(image)?.[0];
  return stages.has(image) || (!!start && [...stages].some((stage) => stage.startsWith(start)));
}

/** `Dockerfile.py` may be a real one, so this only says which files are not worth a warning. */
const SOURCE_FILE =
  /\.(exs?|erl|p[lmy]|rb|go|rs|[cm]?[jt]sx?|java|kts?|scala|groovy|cs|php|swift|dart|hs|lua|el|vim|[ch]|cpp|sh|mdx?|rst|txt|html|json|ya?ml|snap)$/i;

export const containerFile: RuntimeFormat = {
  id: "dockerfile",
  files: ["Dockerfile", "Containerfile"].flatMap((name) => [name, `${name}.*`, `${name}-*`, `*.${name}`]),
  parse(text, path = "") {
    const instructions = instructionsIn(text);
    const first = instructions.findIndex(({ keyword }) => keyword !== "ARG");
    // Such names also fit source files, documents and ignore lists.
    if (instructions[first]?.keyword !== "FROM") {
      const stray = !SOURCE_FILE.test(path) && instructions.find(({ keyword }) => keyword === "FROM");
      return gather(stray ? [{ reading: "this image follows text that is not an ARG", line: stray.line }] : []);
    }
    // Only the arguments before the first FROM are in scope for any FROM.
    const values = new Map<string, string>();
    for (const word of instructions.slice(0, first).flatMap(({ words }) => words)) {
      const equals = word.indexOf("=");
      if (equals > 0) values.set(word.slice(0, equals), expand(word.slice(equals + 1), values));
    }
    const stages = new Set<string>();
    const readings = instructions.flatMap(({ keyword, words, line }) => {
      if (keyword !== "FROM") return [];
      const [written = "", as, stage] = words.filter((word) => !word.startsWith("--"));
      const image = expand(written, values);
      const reading = isStage(image.toLowerCase(), stages) ? [] : readOpenImage(image, "a build argument");
      if (stage && as?.toUpperCase() === "AS") stages.add(stage.toLowerCase());
      return { reading, line };
    });
    return gather(readings);
  },
};
