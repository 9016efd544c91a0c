// Finds where a sentence mentions the project, so that the rules need not know what it is called.
import type { Evidence } from "../contract.ts";
import { type Block, LINK, plain, squash } from "./markup.ts";
import { linksAway } from "./moves.ts";
import { every, re } from "./pattern.ts";
import { ENDED, PACKAGE, WHOLE } from "./phrases.ts";
import { ANY_STATUS_WORD } from "./status-word.ts";

/** A project can be any of these, but it can also have one of the later ones. */
export const KIND = re`${PACKAGE}|module|plug-?in|tool|utility|extension|add-?on|bundle|client|driver|app|application|program|
  action|component|code|work|one|wrapper|bindings?|adapter|loader|middleware|polyfill|shim|stub|alias|preset|template|theme|cli|
  implementation|service|product|backport|port|provider|integration|parser|engine|toolkit|server|(?:docker|container) image`;
/** What a project has and never is. */
export const PART = re`(?:option|method|function|param(?:eter)?|argument|flag|setting|field|command|endpoint|feature|version|
  release|tag)s?|(?:class|branch)(?:es)?|propert(?:y|ies)|syntax|behaviou?r|usage|approach|series|line|v\d\S*|\d+\.[\dx]+`;
const PAPER =
  /page|doc(?:s|ument\w*)?|readme|section|guide|list|file|folder|directory|table|wiki|notice|badge|link|form|api/;
const MODIFIER = re`(?!(?:of|in|for|from|to|on|at|by|with|as|is|are|was|has|have|will|the|this|a|and|or|but|so|that|which|when|
  means|not?|any\w*|now|since|because|old|older|original|previous|upstream|other|following|example|sample|demo|version|branch) )[\w.#+/§¤-]+\s`;
const thisOne = (noun: RegExp) =>
  every`\b(?:this|these(?= (?:\w+ )?bindings)) (?:piece of )?${MODIFIER}{0,5}(?:\w+ ?/ ?)?${noun}(?: ?/ ?\w+)?(?![\w-])
    (?: for(?: [a-z.]+){1,3}(?= is | has ))?`;
/** How far "this ..." reaches: to the repository alone, to a package, or to anything that a project can be. */
const THIS = { repository: thisOne(WHOLE), package: thisOne(PACKAGE), any: thisOne(KIND) };
/** No list has every kind of project, so any other noun is read as "it", which may well be the project. */
const THIS_UNKNOWN = every`\bthis (?:(?!(?:${PAPER}|${PART}) |§)${MODIFIER}){1,3}(?=is |has |will |was |isn't )`;
const THE_PROJECT = every`\b(?:the|our|my) (?:${PACKAGE}|plugin(?= is| has))(?![\w'-])|^\W*(?:${PACKAGE}|plugin)(?= is | has )`;
const LANGUAGE = /node|js|javascript|python|py|go|golang|ruby|rb|php|rust|rs|java|dotnet|swift|dart|elixir|android|ios/;
const PLATFORM = re`${LANGUAGE}|r|perl|haskell|kotlin|scala|clojure|erlang|flutter|c#|\.net|npm|pypi|nuget|cran|composer|maven|github`;
/** "The Kite Python SDK" and "the kite gem" are the project. "The kite CLI" is a part of it. */
const NAME_WITH_KIND = every`(?:\bthe )?§ (?:${LANGUAGE} client|(?:${PLATFORM} )?
  (?:${PACKAGE}|module|plugin|tool|itself|source code))(?: name| for ${LANGUAGE})?\b`;
const LANGUAGE_MARK = re`^${LANGUAGE}[-_]|(?:[._-](?:${LANGUAGE}|sdk)){1,2}$`;
const AROUND_A_TITLE = every`^\W*(?:${ENDED}\W*)?|(?:[:,] | [-–—] | is | has |\W+${ENDED}\b).*`;
const NAMES_A_PART = re`\b(?:${PART}|\d+)\b`;

/** The squashed names by which a text may call the project. */
export function namesOf({ name, packageNames = [], repository, directory }: Evidence, blocks: Block[]) {
  // A scoped package is not its namesake, and in a monorepo the repository's name may be a sibling's.
  const path = repository && !directory ? [repository.url.split("/").slice(-2).join("/")] : [];
  const lastPart = (full: string) => /[^/:]*$/.exec(full.replace(/\/v\d+$/, ""))![0];
  const spellings = [name, ...packageNames, ...path].flatMap((full) =>
    full[0] === "@" ? full : [full, lastPart(full)],
  );
  // Prose drops the language from a name, or adds it: "Kite" for kite-python, "Gokite" for kite.
  const stems = spellings.map((full) => squash(full.replace(LANGUAGE_MARK, ""))).filter(Boolean);
  const names = [...spellings.map(squash), ...stems.flatMap((stem) => [stem, `go${stem}`, `${stem}js`])].filter(
    Boolean,
  );
  // A title may spell the name more fully, but "Django" over django-filter's README would name the framework.
  const parts = spellings.flatMap((full) => full.toLowerCase().match(/[a-z\d]{3,}/g) ?? []);
  const title = blocks
    .filter(({ level }, index) => !directory && (level === 1 || (level && index < 2)))
    .slice(0, 2)
    .map(({ text }) => plain(text.slice(0, 300)).replace(AROUND_A_TITLE, ""))
    .find((words) => [...names, ...parts].some((part) => squash(words).includes(part)));
  const isName = title && !parts.includes(squash(title)) && !NAMES_A_PART.test(title) && !ANY_STATUS_WORD.test(title);
  return new Set(isName ? [...names, squash(title)] : names);
}

export function mentions(text: string, names: Set<string>) {
  const letters = squash(text);
  return names.values().some((name) => letters.includes(name));
}

function markNames(text: string, names: Set<string>) {
  if (!mentions(text, names)) return text;
  const words = text.split(" ");
  const letters = words.map(squash);
  for (let start = 0; start < words.length; start++) {
    for (let end = Math.min(start + 7, words.length); end > start && letters[start]; end--) {
      if (!letters[end - 1] || !names.has(letters.slice(start, end).join(""))) continue;
      const [, lead, name, trail] = /^([^\w@"'“]*)(.*?)([^\w"'”]{0,6})$/.exec(words.slice(start, end).join(" "))!;
      // `name()` and `.name` are members.
      if (/[.-]$/.test(lead!) || trail!.startsWith("(") || /[:,] /.test(name!)) continue;
      // "The Acme client" is a name, but "the cache" and "a stale cache" are things, even in the README of `cache`.
      const isWord = /^[a-z]+$/.test(name!);
      if (isWord && /^(?:the|an?|its|your) (?!result|moment)[a-z]+$/i.test(`${words[start - 2]} ${words[start - 1]}`))
        continue;
      if (!isWord && letters[start - 1] === "the") words[start - 1] = "";
      words.fill("", start, end)[start] = `${lead}§${trail}`;
      letters.fill("", start, end);
    }
  }
  return words.filter(Boolean).join(" ");
}

/** A sentence in plain words, with `§` for the project, `¤` for code or another project, and "the project" for either. */
export function marked(sentence: string, names: Set<string>, reach: keyof typeof THIS, evidence: Evidence) {
  const isOwn = (words: string) => names.has(squash(words)) && !/^\.|\(/.test(words);
  // A namesake's link is another project, if we know where this one is.
  const isOther = (label: string, url: string) =>
    linksAway(url, evidence) && (evidence.repository || !isOwn(label)) && !ANY_STATUS_WORD.test(label);
  const words = sentence
    .replace(/[§¤]/g, "")
    .replaceAll("'s been ", " has been ")
    .replace(LINK, (link, _, label: string, url: string) => (isOther(label, url) ? "¤" : link))
    .replace(/`([^`]{1,200})`/g, (_, code: string) => (isOwn(code) || ANY_STATUS_WORD.test(code) ? code : "¤"));
  const linked = plain(words).replace(/https?:\/\/[^\s()]*[^\s().,]/g, (url) => (isOther("", url) ? "¤" : url));
  const definite = markNames(linked, names).replace(THIS[reach], "§").replace(NAME_WITH_KIND, "§");
  return reach === "any" ? definite.replace(THIS_UNKNOWN, "it ").replace(THE_PROJECT, "the project") : definite;
}
