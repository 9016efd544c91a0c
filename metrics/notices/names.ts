// Finds where a sentence mentions the project, so that the rules need not know what it is called.
import type { Evidence } from "../contract.ts";
import { type Block, plain, squash } from "./markup.ts";
import { linksAway } from "./moves.ts";
import { ANY_STATUS_WORD, ENDED } from "./phrases.ts";

/** How far "this ..." reaches: to the repository alone, to a package, or to anything that a project can be. */
export type Reach = "repository" | "package" | "any";

const WHOLE = "project|repo|repository|code ?base|organi[sz]ation";
const PRODUCT = "package|library|lib|gem|crate|software|fork|framework|sdk|pod|distribution";
/** A project can be one of these, and it can also have one. */
const THING =
  "module|plugin|plug-in|tool|utility|extension|add-?on|bundle|client|driver|app|application|program|action|component|code|work|one|" +
  "wrapper|bindings?|adapter|loader|middleware|polyfill|shim|stub|alias|preset|template|theme|cli|implementation|service|product|" +
  "backport|port|provider|integration|parser|engine|toolkit|linter|compiler|generator|server|(?:docker|container) image";
export const KIND = `${WHOLE}|${PRODUCT}|${THING}`;
/** What a project has and never is. */
export const PART =
  "options?|methods?|functions?|class(?:es)?|param(?:eter)?s?|arguments?|flags?|settings?|propert(?:y|ies)|fields?|commands?|endpoints?|" +
  "features?|syntax|behaviou?r|usage|approach|versions?|releases?|branch(?:es)?|series|line|tags?|v\\d\\S*|\\d+\\.[\\dx]+";
const PAPER =
  "page|doc(?:s|ument\\w*)?|readme|section|guide|list|file|folder|directory|table|example|wiki|notice|badge|link|form|way|api";

const FUNCTION_WORD =
  "of|in|for|from|to|on|at|by|with|as|is|are|was|has|have|will|the|this|a|and|or|but|so|that|which|when|means|not?|any\\w*|now|since|because|due";
const OLDER = "old|older|original|previous|upstream|other|following|example|sample|demo";
const MODIFIERS = `(?:(?!(?:${FUNCTION_WORD}|${OLDER}|${PART}) )[\\w.#+/§¤-]+ ){0,5}`;
const thisOne = (nouns: string) =>
  new RegExp(
    `\\b(?:this|these(?= (?:\\w+ )?bindings)) ${MODIFIERS}(?:\\w+ ?/ ?)?(?:${nouns})(?: ?/ ?\\w+)?(?![\\w'-])`,
    "gi",
  );
const THIS = { repository: thisOne(WHOLE), package: thisOne(`${WHOLE}|${PRODUCT}`), any: thisOne(KIND) };
/** No list has every kind of project, so any other noun is read as "it", which may well be the project. */
const THIS_UNKNOWN = new RegExp(
  `\\bthis (?:(?!(?:${FUNCTION_WORD}|${OLDER}|${PART}|${PAPER}) )[a-z-]+ ){1,3}(?=is |has |will |was |isn't )`,
  "gi",
);
const THE_PROJECT = new RegExp(
  `\\b(?:the|our|my) (?:${WHOLE}|${PRODUCT}|plugin(?= is| has))(?![\\w'-])|^\\W*(?:${WHOLE}|${PRODUCT})(?= is | has )`,
  "gi",
);
const LANGUAGE = "node|js|javascript|python|py|go|golang|ruby|rb|php|rust|rs|java|dotnet|swift|dart|android|ios";
/** "The Kite Python SDK" and "the kite gem" are the project. "The kite CLI" is a part of it. */
const NAME_WITH_KIND = new RegExp(
  `(?:\\bthe )?["'“]?§["'”]? (?:(?:${LANGUAGE}) client|(?:(?:npm|pypi|${LANGUAGE}) )?(?:${WHOLE}|${PRODUCT}|module|plugin|tool|itself|source code))(?: name| for (?:${LANGUAGE}))?\\b|(?:\\bthe )?["'“]§["'”]|\\bthe §(?= team)`,
  "gi",
);
const LANGUAGE_MARK = new RegExp(`^(?:${LANGUAGE})[-_]|(?:[._-](?:${LANGUAGE}|sdk)){1,2}$`, "i");
const STATUS_MARK = new RegExp(`[[(]?\\b${ENDED}\\b[\\])]?`, "gi");
const NAMES_A_PART = new RegExp(`\\b(?:${PART}|\\d+)\\b`, "i");
const lastPart = (name: string) => name.split(/[/:]/).at(-1)!;

/** The squashed names by which a text may call the project. */
export function namesOf({ name, packageNames = [], repository, directory }: Evidence, blocks: Block[]) {
  // A scoped package is not its namesake, and in a monorepo the repository's name may be a sibling's.
  const spellings = [name, ...packageNames].flatMap((full) =>
    full.startsWith("@") ? full : [full, lastPart(full.replace(/\/v\d+$/, ""))],
  );
  const [owner = "", folder = ""] = repository?.url.split("/").slice(-2) ?? [];
  if (repository && !directory) spellings.push(folder, `${owner}/${folder}`);
  // Prose drops the language from a name, or adds it: "Kite" for kite-python, "Gokite" for kite.
  const short = spellings.map((full) => squash(full.replace(LANGUAGE_MARK, ""))).filter(Boolean);
  const names = new Set(short.flatMap((stem) => [stem, `go${stem}`, `${stem}js`]).concat(spellings.map(squash)));
  // The end of "the Acme project" is the end of all its repositories.
  if (owner) names.add(squash(`the ${owner} project`));
  names.delete("");
  if (directory) return names;
  // A title may spell the name more fully. It may stand under a banner, and be followed by a slogan.
  const parts: string[] =
    spellings
      .join()
      .toLowerCase()
      .match(/[a-z\d]{3,}/g) ?? [];
  const titles = blocks.filter(({ level }, index) => level === 1 || (level && index < 2)).slice(0, 2);
  for (const { text } of titles) {
    const [title = ""] = plain(text)
      .replace(STATUS_MARK, "")
      .replace(/^\W+/, "")
      .split(/[:,] | [-–—] | (?:is|has) /);
    const spelled = squash(title);
    // "Django" over django-filter's README would name the framework, so a title must have more than one part.
    if (parts.includes(spelled) || ![...names, ...parts].some((part) => spelled.includes(part))) continue;
    if (!ANY_STATUS_WORD.test(title) && !NAMES_A_PART.test(title)) names.add(spelled);
    break;
  }
  return names;
}

function markNames(text: string, names: Set<string>) {
  const words = text.split(" ");
  const letters = words.map(squash);
  for (let start = 0; start < words.length; start++) {
    for (let end = Math.min(start + 7, words.length); end > start && letters[start]; end--) {
      if (!letters[end - 1] || !names.has(letters.slice(start, end).join(""))) continue;
      const [, lead, name, trail] = /^([^\w@]*)(.*?)(\W{0,6})$/.exec(words.slice(start, end).join(" "))!;
      // `name()` and `.name` are members.
      if (/[.-]$/.test(lead!) || trail!.startsWith("(") || /[:,] /.test(name!)) continue;
      // "The Acme client" is a name, but "the cache" is a thing, even in the README of `cache`.
      if (letters[start - 1] === "the" && !/^[a-z]+$/.test(name!)) words[start - 1] = words[start - 1]!.slice(0, -3);
      words.splice(start, end - start, `${lead}§${trail}`);
      letters.splice(start, end - start, "");
      break;
    }
  }
  return words.filter(Boolean).join(" ");
}

/**
 * The sentence in plain words, with `§` for the project, `¤` for code or a link to another project, and "the project"
 * for what may be either, such as "the library".
 */
export function marked(sentence: string, names: Set<string>, reach: Reach, evidence: Evidence) {
  const isOwn = (words: string) => names.has(squash(words)) && !/^\.|\(/.test(words);
  const words = sentence
    .replace(/[§¤]/g, "")
    .replaceAll("'s been ", " has been ")
    .replace(/\[([^[\]]{0,200})\]\(([^()\s]{0,500})\)/g, (link, label: string, url: string) => {
      const isAway = linksAway(url, evidence) && (evidence.repository || !isOwn(label));
      return isAway && !ANY_STATUS_WORD.test(label) ? "¤" : link;
    })
    .replace(/`([^`]{1,200})`/g, (_, code: string) => (isOwn(code) || ANY_STATUS_WORD.test(code) ? code : "¤"))
    .replace(/https?:\/\/[^\s()]*[^\s().,](?![^\s(]*\))/g, (url) => (linksAway(url, evidence) ? "¤" : url));
  const definite = markNames(plain(words), names).replace(THIS[reach], "§").replace(NAME_WITH_KIND, "§");
  return reach === "any" ? definite.replace(THIS_UNKNOWN, "it ").replace(THE_PROJECT, "the project") : definite;
}
