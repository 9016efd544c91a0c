// Reads a project's own statement about its upkeep.
import type { Evidence } from "../contract.ts";
import { claimsIn } from "./claims.ts";
import { badgesIn, type Block, blocksOf, blocksOfExcerpt, plain, sentencesOf, squash, writeBlock } from "./markup.ts";
import { isMirror, leadsAway, linksAway, successorNamed } from "./moves.ts";
import { marked, namesOf } from "./names.ts";
import { A_PART, type Place, placesOf, REPACKAGED } from "./outline.ts";
import {
  ANY_STATUS_WORD,
  EXCEPT_FIXES,
  FAREWELL,
  GOES_ON,
  type Kind,
  REDIRECT,
  SIGNS,
  STILL_FIXED,
} from "./phrases.ts";
import { hasOtherSubject, SPEAKS_OF_OTHER } from "./subjects.ts";
import { ADVICE } from "./successor.ts";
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

const INTRODUCES_QUOTE =
  /\b(?:says?|said|states?|reads?|prints?|shows?|carries|quote|your readme|like (?:this|the following)|(?:its|their) (?:own )?readme)\b[^.]*$/i;
/** In a mirror, these only say that the work is done elsewhere. */
const OF_THE_COPY = /read.only|\b(?:here|directly|separately)\b/i;
/** A bare word that follows a name, a question or a colon is about that. */
const LEADS_IN =
  /^\W*(?:(?:v|version )\d[\w.]*|¤|\w+[-.]\w\S*)\W*$|\?$|(?<!note|notice|warning|important|status|update|attention):$/i;
const MENTIONS_MOVE = /\b(?:moved|migrated|relocated|merged into|now lives|new home)\b/i;

/** A fork often keeps the name of the project that it says is dead. */
const isFork = (blocks: Block[], names: Set<string>) =>
  blocks.some(({ text }) => {
    const fork = text.includes("ork") ? IS_A_FORK.exec(plain(text)) : null;
    const original = fork && /\bfork(?:ed)? (?:of|from) (?:the )?(\[.*?\)|`.*?`)/i.exec(text)?.[1];
    if (original && ![...names].some((name) => squash(original).includes(name))) return false;
    return WE_FORKED.test(text) || (fork && (!fork[1] || names.has(squash(fork[1]))));
  });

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
  const successor = kind === "seeking" ? undefined : successorNamed(passage, evidence, kind);
  const moved = (kind === "moved" || (successor && MENTIONS_MOVE.test(passage))) && { moved: { to: successor } };
  return { code, quote: quoteOf(quote), where, ...(successor && { successor }), ...moved };
}

/** A README or a description. `shared`: it covers several packages, so "this package" may be a sibling. */
interface Text {
  blocks: Block[];
  names: Set<string>;
  shared: boolean;
  evidence: Evidence;
}

/** What a sentence claims of the project, given what was said just before it. */
function claimsOf(sentence: string, previous: string, startsBlock: boolean, place: Place, text: Text): Kind[] {
  const { blocks, names, shared, evidence } = text;
  const before = marked(previous.slice(-MAX_SENTENCE), names, "any", evidence);
  const namesOther = hasOtherSubject(before) || (!startsBlock && /^[^§]*¤/.test(before));
  const mayMeanOther =
    shared || (!startsBlock && REPACKAGED.test(previous)) || (place.zone !== "top" && !startsBlock && namesOther);
  const reach = mayMeanOther ? "repository" : place.zone === "body" ? "package" : "any";
  // If the sentence before ended something else, this one goes on about that.
  const endedOther = !startsBlock && SIGNS.some(({ kind, words }) => kind === "ended" && before.search(words) >= 0);
  const takesLabels = place.takesLabels && !endedOther && !LEADS_IN.test(before);
  // A paragraph that opens with "This is" does not go on about a project that the last one named.
  const turnsToSelf = startsBlock && takesLabels && /^\W*this is /i.test(sentence) && !A_PART.test(before);
  const setting = {
    ...place,
    takesLabels,
    afterOther: !turnsToSelf && (namesOther || endedOther || SPEAKS_OF_OTHER.test(before)),
  };
  const read = (known: Set<string>) => [...claimsIn(marked(sentence, known, reach, evidence), setting)];
  const claims = read(names);
  if (claims.length) return isFork(blocks, names) ? read(new Set()) : claims;
  // With nothing before it but the project's description, "use X instead" can only mean instead of the project.
  const isBare =
    takesLabels && startsBlock && !setting.afterOther && REDIRECT.test(marked(sentence, names, reach, evidence));
  return isBare ? ["hint"] : [];
}

/** What is left of a claim once the passage that it opens is read. */
function upheld(
  kind: Kind,
  block: Block,
  sentences: string[],
  after: string,
  { blocks, names, evidence }: Text,
): Kind | undefined {
  if (kind === "seeking") return kind;
  const words = plain(sentences[0]!);
  const passage = `${sentences.join(" ")}\n\n${after}`;
  if (kind === "moved" && !leadsAway(sentences[0]!, passage, evidence)) return undefined;
  if ((kind === "moved" || OF_THE_COPY.test(words)) && isMirror(blocks, evidence)) return undefined;
  if (goesOn(/\bwas\b/.test(words) ? passage : sentences.slice(0, 2).join(" "), evidence)) return undefined;
  if (kind === "undeveloped" && STILL_FIXED.test(`${block.text} ${after}`)) return "maintenance";
  if (kind === "ended" && !/deprecated/i.test(words) && EXCEPT_FIXES.test(words)) return "maintenance";
  if (kind !== "hint" || !/^\W*(?:\w+ )?(?:deprecation|retirement|archiv|sunset)/i.test(words)) return kind;
  // "Deprecation notice" is about whatever the words after it name.
  const [label, next = ""] = [...sentences, ...sentencesOf(after.split("\n")[0]!)];
  const subject = marked(`${label!.replace(/^[^:]*(?::|$)/, "")} ${next}`.trim(), names, "any", evidence);
  return A_PART.test(subject.replace(/^(?:as of|since) [^,]*/i, "")) || subject.startsWith("¤") ? undefined : kind;
}

function noticesIn(blocks: Block[], where: string, evidence: Evidence, shared: boolean): Notice[] {
  const text = { blocks, names: namesOf(evidence, blocks), shared, evidence };
  const notices: Notice[] = [];
  const hints: Notice[] = [];
  let hasFarewell = false;
  for (const [index, place] of placesOf(blocks, text.names).entries()) {
    const block = blocks[index]!;
    const above = block.level || blocks[index - 1]?.level ? "" : (blocks[index - 1]?.text ?? "");
    const isQuoted = /(?::|says)$/.test(above) && INTRODUCES_QUOTE.test(above.slice(-80));
    if (!place || isQuoted || !ANY_STATUS_WORD.test(block.text)) continue;
    const after = following(blocks, index);
    const sentences = sentencesOf(block.text).map((sentence) => sentence.slice(0, MAX_SENTENCE));
    for (const [position, sentence] of sentences.entries()) {
      if (!ANY_STATUS_WORD.test(sentence)) continue;
      const rest = sentences.slice(position);
      const claims = new Set(claimsOf(sentence, sentences[position - 1] ?? above, !position, place, text));
      const kind = [...claims].map((claim) => upheld(claim, block, rest, after, text)).find(Boolean);
      if (!kind || (kind === "hint" && place.zone === "body")) continue;
      const notice = noticeFrom(kind, plain(sentence), where, `${rest.join(" ")}\n\n${after}`, evidence);
      (kind === "hint" ? hints : notices).push(notice);
      hasFarewell ||= kind === "hint" && FAREWELL.test(`${block.text} ${after}`);
    }
    if (place.zone === "body" || block.item) continue;
    for (const claim of badgesIn(block.text).map(badgeClaim)) {
      if (claim) notices.push(noticeFrom(claim.kind, claim.quote, `${where} badge`, after, evidence));
    }
  }
  // A project that promises fixes may well advise against itself too, and has not ended for that.
  if (notices.some(({ code }) => code === "maintenance-only")) return notices;
  const isBorneOut = hasFarewell || hints.length > 1 || hints.some(({ successor }) => successor);
  return isBorneOut ? [...notices, ...hints] : notices;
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
