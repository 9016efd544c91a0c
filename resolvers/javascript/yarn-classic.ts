// Yarn 1's own syntax: a header of descriptors, then indented `key value` lines.
import type { Dependency, ParsedFile } from "../contract.ts";
import { InputError } from "../errors.ts";
import { checkComplete, type MissingEntry } from "../lock-graph.ts";
import { checkFormat, truncated } from "../syntax/faults.ts";
import { readLocked, readSpecifier, splitAt } from "./specifier.ts";

interface Entry {
  /** Each is `name@range`. */
  descriptors: string[];
  line: number;
  fields: Map<string, string>;
  needs: { name: string; descriptor: string; line: number; optional: boolean }[];
}

const WORD = /("(?:[^"\\]|\\.)*"|[^\s",]+)[\s,]*/gy;

function wordsOf(text: string, line: number): string[] {
  const matches = [...text.matchAll(WORD)];
  if (matches.reduce((length, [match]) => length + match.length, 0) < text.length) {
    throw truncated("a quoted string is not closed", line);
  }
  return matches.map(([, word]) => (word![0] === '"' ? word!.slice(1, -1).replace(/\\(.)/g, "$1") : word!));
}

function readEntries(text: string): Entry[] {
  const entries: Entry[] = [];
  let section: string | undefined;
  for (const [index, raw] of text.split("\n").entries()) {
    const [content, line, entry] = [raw.trim(), index + 1, entries.at(-1)];
    if (!content || content[0] === "#") continue;
    const opens = content.endsWith(":");
    const words = wordsOf(opens ? content.slice(0, -1) : content, line);
    const [key, value] = words;
    const indent = raw.search(/\S/);
    if (key && indent === 0 && opens) entries.push({ descriptors: words, line, fields: new Map(), needs: [] });
    else if (!key || !entry || indent === 0 || (!opens && value === undefined)) {
      throw new InputError("not a line of a Yarn lockfile: the file may be damaged or truncated", { line });
    } else if (indent <= 2) {
      section = opens ? key : undefined;
      if (value !== undefined) entry.fields.set(key, value);
    } else if (section === "dependencies" || section === "optionalDependencies") {
      entry.needs.push({ name: key, descriptor: `${key}@${value}`, line, optional: section !== "dependencies" });
    }
  }
  return entries;
}

/** A registry's tarball is at NAME/-/FILE.tgz. Proxies put folders of their own before the name. */
function nameInTarball(address = "") {
  return /\/((?:@[\w.-]+\/)?[\w.-]+)\/-\/[^/]+\.tgz/.exec(address.replace(/%2f/gi, "/").replace("%40", "@"))?.[1];
}

function packageOf({ descriptors, fields, line }: Entry) {
  const version = fields.get("version");
  const keys = descriptors.map(splitAt);
  if (version === undefined) throw truncated(`"${keys[0]![0]}" has no version`, line);
  // A resolution adds a key of its own, with an alias, a path or an address. That one says what was installed.
  const [name, range] = keys.find(([, each]) => /[:/]/.test(each)) ?? keys[0]!;
  const [asked, resolved] = [readSpecifier(name, range), fields.get("resolved")];
  if (!asked || (asked.source && !resolved)) return asked;
  return readLocked(fields.get("name") ?? nameInTarball(resolved) ?? asked.name, version, resolved);
}

export function readClassic(text: string): ParsedFile {
  const version = /^# yarn lockfile v(\d+)$/m.exec(text)?.[1];
  checkFormat("Yarn lockfile version", version, 1);
  const entries = readEntries(text);
  if (!entries.length && !version) throw truncated("no entry and no header", 1);

  const keys = new Map(entries.flatMap(({ descriptors }) => descriptors.map((each) => [each, descriptors[0]!])));
  const dependencies: Dependency[] = [];
  const localNames: string[] = [];
  const missing: MissingEntry[] = [];
  const names = entries.map(({ descriptors }) => splitAt(descriptors[0]!)[0]);
  for (const [index, entry] of entries.entries()) {
    const found = packageOf(entry);
    // npm updates this file too, and leaves out the optional packages of other platforms.
    for (const need of entry.needs) if (!need.optional && !keys.has(need.descriptor)) missing.push(need);
    if (!found) localNames.push(names[index]!);
    else {
      dependencies.push({
        ...found,
        key: entry.descriptors[0],
        line: entry.line,
        answers: entry.descriptors.map((descriptor) => splitAt(descriptor)[1]),
        dependsOn: entry.needs.flatMap(({ descriptor }) => keys.get(descriptor) ?? []),
      });
    }
  }
  return { dependencies, localNames, warnings: checkComplete(names, missing) };
}
