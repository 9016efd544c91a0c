// Reads a project's own statement about its upkeep.
import { parseRepository } from "../../resolvers/repository-url.ts";
import type { Evidence } from "../contract.ts";
import { claimIn, labelIn } from "./claims.ts";
import { badgesIn, type Block, blocksOf, blocksOfExcerpt, plain, sentencesOf, squash, writeBlock } from "./markup.ts";
import { isHere, isMirror, leadsAway } from "./moves.ts";
import { A_PART, placeOf, titleOf } from "./outline.ts";
import { ANY_STATUS_WORD, EXCEPT_FIXES, GOES_ON, type Kind, STILL_FIXED } from "./phrases.ts";
import { hasOtherSubject, introducesOther, SPEAKS_OF_OTHER } from "./subjects.ts";
import { ADVICE, successorIn } from "./successor.ts";
import { badgeClaim, tagClaim } from "./tags.ts";

export interface Notice {
  code: "unmaintained" | "maintenance-only" | "seeking-maintainers";
  /** The sentence, without markup. For a badge or a tag, what it says. */
  quote: string;
  /** Such as "README" or "repository description". */
  where: string;
  successor?: string;
  /** Present if it says that the project has moved. `to` is the link or the package's name that it gives. */
  moved?: { to?: string };
}

const GRAVEST_FIRST = ["unmaintained", "maintenance-only", "seeking-maintainers"] as const;
const MAX_QUOTE = 200;
const MAX_SENTENCE = 600;
const MAX_BLOCKS = 200;
const WE_FORKED = /\b(?:I|we)(?:'ve| have)? (?:\w+ly )?(?:forked|(?:decided|chose|had) to fork)\b/i;
/** The subject, if there is one, says whose fork it is: a notice may well recommend someone else's. */
const IS_A_FORK =
  /\bthis (?:\w+ )?fork\b|(?:^|[.!] |(?:\bthis(?: \w+)?|\bit|(\S{1,60})) (?:is|was|began as|started as) )(?:an? (?:[\w,-]+ ){0,3})?fork(?:ed)?(?: of| from|[.,])/i;
const LINKED_SUBJECT = /\]\((https?:[^()]+)\) (?!and |but |which )(?:\w+ )?(?:is|has|was)\b/;

const INTRODUCES_QUOTE =
  /\b(?:says?|said|states?|reads?|prints?|shows?|carries|quote|like (?:this|the following)|(?:its|their) (?:own )?readme)\b[^.]*$/i;
/** In a mirror, these only say that the work is done elsewhere. */
const OF_THE_COPY = /read.only|\b(?:here|directly|separately)\b/i;
/** After word of someone else's build, "this package" means that one. */
const REPACKAGED = /\b(?:homebrew|debian|aur|distro) (?:packages?|formula)\b/i;
const MENTIONS_MOVE = /\b(?:moved|migrated|relocated|merged into|now lives|new home)\b/i;
/** "Deprecated: `old` - use `new`" is about what stands in code, which may be the project's own name. */
const LABELLED_CODE = /^\W*deprecated: `([^`]+)`(?: ?[-–—,;(]| (?:is|was|has been) (?:replaced|renamed))/i;
const lastPart = (name: string) => name.split(/[/:]/).at(-1)!;

const LANGUAGE = "node|js|python|py|go|ruby|rb|php|rust|rs|java|dotnet|swift|dart";
const LANGUAGE_MARK = new RegExp(`^(?:${LANGUAGE})-|[.-](?:${LANGUAGE})$`, "i");

function namesOf({ name, packageNames = [], repository, directory }: Evidence, blocks: Block[]) {
  // A scoped package is not its namesake, and in a monorepo the repository's name may be a sibling's.
  const spellings = [name, ...packageNames].flatMap((full) =>
    full.startsWith("@") ? full : [full, lastPart(full.replace(/\/v\d+$/, ""))],
  );
  if (repository && !directory) spellings.push(lastPart(repository.url), repository.url.split("/").slice(-2).join());
  // Prose drops the language from a name, or adds it: "Kite" for kite-python, "Gokite" for kite.
  const short = spellings.map((full) => squash(full.replace(LANGUAGE_MARK, ""))).filter(Boolean);
  const names = new Set(short.flatMap((stem) => [stem, `go${stem}`, `${stem}js`]).concat(spellings.map(squash)));
  names.delete("");
  if (directory) return names;
  // The title may spell the name more fully. It may stand under a banner, and be followed by a slogan.
  const first = titleOf(blocks, names);
  const isBanner = first && ANY_STATUS_WORD.test(first.text);
  const title = isBanner ? blocks.find((block) => block !== first && block.level === 1) : first;
  const spelled = squash(plain(title?.text ?? "").split(/: | [-–—] /)[0]!);
  // "Django" over django-filter's README would name the framework, so a title must have more than one part.
  const parts: string[] =
    spellings
      .join()
      .toLowerCase()
      .match(/[a-z\d]{3,}/g) ?? [];
  if ([...names, ...parts].some((part) => spelled.includes(part)) && !parts.includes(spelled)) names.add(spelled);
  return names;
}

function linksAway(sentence: string | undefined, evidence: Evidence) {
  const links = sentence?.match(/https?:\/\/[^\s()]+/g) ?? [];
  return links.some((link) => parseRepository(link) && !isHere(link, evidence));
}

/** A fork often keeps the name of the project that it says is dead, and a name may link to another repository. */
function meansNamesake(sentence: string, blocks: Block[], names: Set<string>, evidence: Evidence) {
  if (evidence.repository && linksAway(LINKED_SUBJECT.exec(sentence)?.[1], evidence)) return true;
  return blocks.some(({ text }) => {
    const fork = text.includes("ork") ? IS_A_FORK.exec(plain(text)) : null;
    return WE_FORKED.test(text) || (fork && (!fork[1] || names.has(squash(fork[1]))));
  });
}

/** Past the opening, a notice must name the project or ask for help. This spares most passages all other rules. */
function mayConcern(text: string, names: Set<string>) {
  if (/\bth(?:is|ese)\b|maintainer|maintain(?:ing)?\b|adopt|\bover\b|new (?:owner|home)/i.test(text)) return true;
  const letters = squash(text);
  return [...names].some((name) => letters.includes(name));
}

/** It was taken up again, and not in someone else's fork or at another address. */
const goesOn = (text: string, evidence: Evidence) =>
  (WE_FORKED.test(text) || (GOES_ON.test(plain(text)) && !/(?<!this )\bfork/i.test(text))) &&
  !linksAway(text, evidence);

/** The next few blocks, up to a section on something else. */
function following(blocks: Block[], index: number) {
  const next = blocks.slice(index + 1, index + 4);
  const end = next.findIndex(({ level, text }) => level && !ADVICE.test(text) && !/\buse\b|https?:/i.test(text));
  return next
    .slice(0, end < 0 ? undefined : end)
    .map(writeBlock)
    .join("\n\n");
}

/** A label with the sentence that explains it. */
const firstStatement = (sentences: string[], after: string) =>
  plain([...sentences, ...sentencesOf(after.split("\n")[0]!)].slice(0, 2).join(" "));

function codeOf(kind: Kind): Notice["code"] {
  if (kind === "seeking") return "seeking-maintainers";
  return kind === "maintenance" ? "maintenance-only" : "unmaintained";
}

function quoteOf(sentence: string) {
  if (sentence.length <= MAX_QUOTE) return sentence;
  const start = Math.max(0, sentence.search(ANY_STATUS_WORD) - MAX_QUOTE / 2);
  const quote = start ? `…${sentence.slice(sentence.indexOf(" ", start) + 1)}` : sentence;
  return quote.length <= MAX_QUOTE ? quote : `${quote.slice(0, MAX_QUOTE - 1).replace(/ \S*$/, "")}…`;
}

function noticeFrom(kind: Kind, quote: string, where: string, passage: string, evidence: Evidence): Notice {
  const code = codeOf(kind);
  const named = code === "seeking-maintainers" ? undefined : successorIn(passage, evidence.name);
  const successor = named && !isHere(named, evidence) ? named : undefined;
  const moved = (kind === "moved" || (successor && MENTIONS_MOVE.test(passage))) && { moved: { to: successor } };
  return { code, quote: quoteOf(quote), where, ...(successor && { successor }), ...moved };
}

function* noticesIn(blocks: Block[], where: string, evidence: Evidence, shared: boolean): Generator<Notice> {
  const names = namesOf(evidence, blocks);
  for (const [index, block] of blocks.entries()) {
    if (!ANY_STATUS_WORD.test(block.text)) continue;
    const { place, takesLabels } = placeOf(blocks, index, names);
    if (!place || (place === "body" && !mayConcern(block.text, names))) continue;
    const after = following(blocks, index);
    const above = blocks[index - 1];
    if (above && /(?::|says)$/.test(above.text) && INTRODUCES_QUOTE.test(above.text.slice(-80))) continue;
    const sentences = sentencesOf(block.text);
    for (const [position, sentence] of sentences.entries()) {
      const words = plain(sentence).slice(0, MAX_SENTENCE);
      if (!ANY_STATUS_WORD.test(words) || (place === "body" && !mayConcern(words, names))) continue;
      const previous = sentences[position - 1] ?? (block.level || above?.level ? "" : (above?.text ?? ""));
      const before = plain(previous);
      const followsOther = introducesOther(before, names);
      const setting = {
        names,
        place,
        shared:
          shared ||
          REPACKAGED.test(before) ||
          (place !== "top" && (followsOther || linksAway(sentences[position - 1], evidence))),
        afterOther: followsOther || hasOtherSubject(before, names) || SPEAKS_OF_OTHER.test(before),
        isOpening: blocks.every((earlier, at) => at >= index || earlier.level || !plain(earlier.text)),
      };
      // A bare word under a version's name is about that version.
      const isOfVersion = position === 0 && /^\W*(?:v|version )\d[\w.]*\W*$/i.test(previous);
      const code = LABELLED_CODE.exec(sentence)?.[1];
      const isOfPart = isOfVersion || (!!code && !names.has(squash(code)));
      const passage = `${sentences.slice(position).join(" ")}\n\n${after}`;
      const holds = (claimed?: Kind) =>
        claimed === "moved" && !leadsAway(sentence, passage, evidence) ? undefined : claimed;
      let stated = holds(claimIn(words, setting));
      if (stated && meansNamesake(sentence, blocks, names, evidence))
        stated = holds(claimIn(words, { ...setting, names: new Set() }));
      const kind = stated ?? (takesLabels && !isOfPart ? holds(labelIn(words, setting)) : undefined);
      if (!kind) continue;
      const sequel = /\bwas\b/.test(words) ? passage : sentences.slice(position, position + 2).join(" ");
      if ((kind === "moved" || OF_THE_COPY.test(words)) && isMirror(blocks, evidence)) continue;
      if (kind !== "seeking" && goesOn(sequel, evidence)) continue;
      if (kind === "planned" && !stated && A_PART.test(firstStatement(sentences.slice(position), after))) continue;
      const isFixed =
        kind === "undeveloped"
          ? STILL_FIXED.test(`${block.text} ${after}`)
          : kind === "ended" && /maintained/i.test(words) && EXCEPT_FIXES.test(words);
      const notice = noticeFrom(isFixed ? "maintenance" : kind, words, where, passage, evidence);
      if (kind !== "planned" || notice.successor) yield notice;
    }
    if (place === "body" || block.item) continue;
    for (const claim of badgesIn(block.text).map(badgeClaim)) {
      if (claim) yield noticeFrom(claim.kind, claim.quote, `${where} badge`, after, evidence);
    }
  }
}

function readNotice(evidence: Evidence): Notice | undefined {
  const { repository, package: facts } = evidence;
  const notices: Notice[] = [];
  const read = (text: string | undefined, where: string, shared: boolean, parse = blocksOfExcerpt) => {
    if (text && ANY_STATUS_WORD.test(text))
      notices.push(...noticesIn(parse(text).slice(0, MAX_BLOCKS), where, evidence, shared));
  };
  const readTags = (tags: string[] | undefined, sort: "topic" | "keyword", where: string) => {
    if (!tags || !ANY_STATUS_WORD.test(tags.join())) return;
    const claim = tagClaim(tags, sort, [evidence.name, repository?.description, facts?.description].join());
    if (claim) notices.push({ code: codeOf(claim.kind), quote: claim.quote, where });
  };
  read(repository?.readme, "README", !!evidence.directory);
  // It dates from the last release, so the repository's own outvotes it, unless that is a monorepo's.
  if (repository?.readme === undefined || evidence.directory) read(facts?.readme, "README in the registry", false);
  read(repository?.description, "repository description", !!evidence.directory, blocksOf);
  read(facts?.description, "registry description", false, blocksOf);
  readTags(repository?.topics, "topic", "repository topics");
  readTags(facts?.keywords, "keyword", "registry keywords");

  const code = GRAVEST_FIRST.find((wanted) => notices.some((notice) => notice.code === wanted));
  const equals = notices.filter((notice) => notice.code === code);
  // A sentence tells the reader more than a one-word banner.
  const best = equals.find(({ quote }) => quote.split(" ").length > 3) ?? equals[0];
  const successor = equals.find((notice) => notice.successor)?.successor;
  const moved = equals.some((notice) => notice.moved) ? { to: successor } : undefined;
  return best && { ...best, ...(successor && { successor }), moved };
}

/** A scan asks twice: for the successors to look up, and for the verdict. */
const alreadyRead = new WeakMap<Evidence, Notice | undefined>();

/** The gravest notice that the project gives of itself. */
export function noticeOf(evidence: Evidence): Notice | undefined {
  if (!alreadyRead.has(evidence)) alreadyRead.set(evidence, readNotice(evidence));
  return alreadyRead.get(evidence);
}
