// Globs on the end of a path, in any letter case, in which `*` stays within one name.
import { once } from "../model/once.ts";

/** The source of a regular expression that matches what these globs do, for other programs. */
export function globsToPattern(globs: string[]): string {
  const one = (glob: string) => glob.replace(/[.+^${}()|[\]\\?]/g, "\\$&").replace(/\*+/g, "[^/]*");
  return `(?:^|/)(?:${globs.map(one).join("|")})$`;
}

/** `pieces` are the parts of a glob between its stars. */
function fits(name: string, pieces: string[]) {
  const [first, last] = [pieces[0]!, pieces.at(-1)!];
  if (pieces.length === 1) return name === first;
  if (!name.startsWith(first) || !name.endsWith(last)) return false;
  let at = first.length;
  for (let i = 1; i < pieces.length - 1; i++) {
    at = name.indexOf(pieces[i]!, at);
    if (at < 0) return false;
    at += pieces[i]!.length;
  }
  return at <= name.length - last.length;
}

const endingOf = (name: string) => name.slice(name.lastIndexOf(".") + 1);

/**
 * Gives the first item whose globs match a path. No regular expressions: compiling a hundred costs a hook more than
 * its whole search, and by the name's ending most files of a large tree meet only a few globs.
 */
export function createFinder<T>(items: T[], globsOf: (item: T) => string[]): (posixPath: string) => T | undefined {
  const rules = items.flatMap((item) =>
    globsOf(item).map((glob) => {
      const levels = glob.toLowerCase().split("/").reverse();
      return { item, ending: endingOf(levels[0]!), levels: levels.map((level) => level.split("*")) };
    }),
  );
  const byEnding = new Map<string, typeof rules>();
  const rulesFor = (ending: string) =>
    once(byEnding, ending, () => rules.filter((rule) => rule.ending === ending || rule.ending.includes("*")));
  const endings = new Set(rules.map(({ ending }) => ending));

  return (path) => {
    const name = path.slice(path.lastIndexOf("/") + 1).toLowerCase();
    const ending = endingOf(name);
    for (const { item, levels } of rulesFor(endings.has(ending) ? ending : "*")) {
      if (!fits(name, levels[0]!)) continue;
      const names = levels.length > 1 ? path.toLowerCase().split("/").reverse() : [name];
      if (levels.every((pieces, i) => i < names.length && fits(names[i]!, pieces))) return item;
    }
    return undefined;
  };
}
