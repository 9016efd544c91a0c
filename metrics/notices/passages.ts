// Reads each sentence of a text with its neighbours, which may give a claim to something else, undo it or bear it out.
import type { Evidence } from "../contract.ts";
import { claimsIn } from "./claims.ts";
import { badgesIn, type Block, plain, sentencesOf, squash, writeBlock } from "./markup.ts";
import { isMirror, leadsAway, linksAway, successorNamed } from "./moves.ts";
import { marked, mentions, namesOf } from "./names.ts";
import { A_PART, type Place, placesOf, REPACKAGED } from "./outline.ts";
import { re } from "./pattern.ts";
import { ENDED, type Kind, REDIRECT, SENDS_AWAY } from "./phrases.ts";
import { ANY_STATUS_WORD } from "./status-word.ts";
import { OTHER_SUBJECT, SPEAKS_OF_OTHER } from "./subjects.ts";
import { ADVICE } from "./successor.ts";
import { badgeClaim } from "./tags.ts";

/** `passage` runs from the claim to the end of what may explain it. */
export type Claim = { kind: Kind; quote: string; passage: string; successor?: string; isBadge?: true };
/** `shared`: the text covers several packages, so "this package" may be a sibling. */
type Text = { blocks: Block[]; names: Set<string>; shared: boolean; evidence: Evidence; sentencesRead: number };

const MAX_SENTENCE = 600;
const MAX_SENTENCES = 100;
const WE_FORKED = /\b(?:I|we)(?:'ve| have)? (?:\w+ly )?(?:forked|(?:decided|chose|had) to fork)\b/i;
/** It must be this project that is the fork: a notice may well recommend someone else's. */
const IS_A_FORK = re`\bthis (?:\w+ )?fork\b|(?:^|[.!] |(?:\bthis(?: \w+)?|\bit|(\S{1,60})) (?:is|was|began as|started as) )
  (?:an? (?:[\w,-]+ ){0,3})?fork(?:ed)?(?: of| from|[.,])`;
const INTRODUCES_QUOTE = re`\b(?:says?$|(?:says?|said|states?|reads?|prints?|shows?|carries|quote|like (?:this|the following)|
  (?:its|their|your) (?:own )?readme)\b[^.]{0,80}:$)`;
/** A bare word that follows a name, a question or a colon is about that. */
const LEADS_IN = re`^\W*(?:(?:v|version )\d[\w.]*|¤|\w+[-.]\w\S*)\W*$|\?$|(?<!note|notice|warning|important|status|update|attention):$`;
/** After a sentence on the end of something else, the next one goes on about that. */
const OTHER_HAS_ENDED = re`^(?!§|(?:it|I|we)\b).*\b(?:${ENDED}|no longer|stopped|shut\w* down)\b`;
/** What follows an end that has been undone, or that was only a change of keepers. */
const GOES_ON = re`(?<!\bbe |\bnot |\bget )\b(?:revived|resurrected|resumed|un-?(?:archived|deprecated)|been reversed|by mistake|
  (?:is|are|'s|'re) (?:now )?back\b|(?:maintained|active|alive) again|back (?:in|under) (?:active )?development|adopted by|
  (?:took|taken|picked|handed) (?:it |this |\w+ \w+ )?(?:over|up)|in the hands of|but this (?:port|fork|one) is|maintains it now|maintained by \w+ since|
  (?:now|since|but|instead) (?:it )?(?:is |been |being |actively )*(?:maintained|run|led|developed|managed|looked after) by|
  now (?:actively |community.)maintain|(?<=[.;,] |but )(?:we|I) (?:still |now )?do(?: now)?(?:$|[.!])|(?:community|volunteers) (?:\w+ ){0,2}(?:maintain|keep)|
  (?:has|have|found|the) (?:a )?new (?:maintainer|owner)|new maintainers? (?:is|are|has|have) (?!want|need|welcome))`;
const EXCEPT_FIXES =
  /^(?!.*deprecated).*\b(?:except|other than|apart from|aside from|beyond) (?:\w+ ){0,4}(?:bug)?(?:fixes|patches)/i;
const STILL_FIXED = re`\bbut (?:it |we |I )?(?:is |are |will |am )?(?:still )?(?:maintained|(?:\w+ ){0,4}fix)|maintenance[ -](?:mode|only)|
  \bbugs (?:get|are|will be) fixed|\b(?:still|continue to|will continue|only) (?:\w+ ){0,4}(?:fix|patch|maintain|accept|merge|review|pull req)|
  \b(?:is|are) still supported|\bonly (?:\w+ )?changes (?:necessary|needed|required)|
  (?<!\bno |\bnot |\bor )\b(?:bug|security|critical) ?(?:fixes|patches|updates|issues|bugs) (?:only|(?:will|are|may)(?! no))`;
const ONLY_OUTGROWN =
  /^(?!.*(?:(?<!soft.)deprec|un-?maint|archiv|no longer|not )).*\b(?:soft.deprecated|super[sc]e+ded|succeeded|replaced|retired|on hold|dormant|inactive)\b/i;
/** Any word of upkeep, in a sentence that denies nothing and links to no one else. It outweighs what is only implied. */
const GOES_ON_TOO =
  /^(?!.*(?:\b(?:no|not|never|unlikely|was|were)\b|n't|http)).*\b(?:fixes|patches|updates|(?:is|are|be|remains?) (?:\w+ly )?(?:maintained|supported))\b/i;
/** These mean nothing alone, but they bear out a hint. */
const FAREWELL =
  /\b(?:good-?bye|farewell|it(?:'s| has) been fun|thank[^.]{0,80} the years|free to fork|for (?:reference|posterity|historical))/i;

const isWeak = (kind: Kind) => kind === "hint" || kind === "advice";

/** Past the opening, a notice must name the project or ask for help. This spares most sentences all other rules. */
const mayConcern = (sentence: string, names: Set<string>) =>
  /\bth(?:is|ese)\b|maintain|adopt|\bover\b|new (?:owner|home)/i.test(sentence) || mentions(sentence, names);

/** A fork often keeps the name of the project that it says is dead, unless it links to one with another name. */
function isNamesakeFork(text: string, names: Set<string>) {
  const fork = text.includes("ork") && IS_A_FORK.exec(plain(text));
  const original = fork && /\bfork(?:ed)? (?:of|from) (?:the )?(\[[^)]*|`[^`]*)/i.exec(text)?.[1];
  if (original && !mentions(original, names)) return false;
  return WE_FORKED.test(text) || (fork && (!fork[1] || names.has(squash(fork[1]))));
}

/** What a sentence claims, given the one before it: in its own block or, if it `isFirst`, in the block above. */
function claimsOf(sentence: string, previous: string, isFirst: boolean, place: Place, text: Text): Kind[] {
  const { blocks, names, shared, evidence } = text;
  const before = marked(previous.slice(-MAX_SENTENCE), names, "any", evidence);
  // The sentence before may have named something else, for "it" or a bare word to go on about.
  const endedOther = !isFirst && OTHER_HAS_ENDED.test(before);
  const namedOther = OTHER_SUBJECT.test(before) || (!isFirst && /^[^§]*¤/.test(before));
  const takesLabels = place.takesLabels && !endedOther && !LEADS_IN.test(before);
  const turnsToSelf = isFirst && takesLabels && /^\W*this is /i.test(sentence) && !A_PART.test(before);
  const hasDrifted = !isFirst && place.zone === "status" && !/§|\b(?:I|we|project|thanks?|sorry)\b/i.test(before);
  const afterOther = namedOther || endedOther || hasDrifted || SPEAKS_OF_OTHER.test(before);
  const mayMeanOther = shared || (!isFirst && (REPACKAGED.test(previous) || (place.zone !== "top" && namedOther)));
  const reach = mayMeanOther ? "repository" : place.zone === "body" ? "package" : "any";
  const words = marked(sentence, names, reach, evidence);
  // With nothing else to replace, "use X instead" means instead of the project.
  const isForAll = !/\b(?:not?|if|when)\b|n't/i.test(before);
  const standsAlone = place.isOpening || (/^\W*(?:please|you should)/i.test(words) && isForAll);
  if (takesLabels && isFirst && standsAlone && !afterOther && REDIRECT.test(words)) return ["hint"];
  const isAnnouncing = place.takesLabels || place.zone === "top";
  const mayAdvise = isAnnouncing && isForAll && !afterOther && !A_PART.test(before) && !LEADS_IN.test(before);
  const advises = (marks: string) => mayAdvise && SENDS_AWAY.test(marks) && linksAway(sentence, evidence);
  const read = (marks: string): Kind[] => [
    ...claimsIn(marks, { ...place, takesLabels, afterOther: afterOther && !turnsToSelf }),
    ...(advises(marks) ? ["advice" as const] : []),
  ];
  const claims = read(words);
  const isFork = claims.length && blocks.some((block) => isNamesakeFork(block.text, names));
  return isFork ? read(marked(sentence, new Set(), reach, evidence)) : claims;
}

/** What is left of a claim once the passage that it opens is read. */
function upheld({ kind, quote, passage }: Claim, block: Block, { blocks, names, evidence }: Text): Kind | undefined {
  if (kind === "seeking") return kind;
  const [sentence = "", next = ""] = sentencesOf(passage.replace("\n\n", ". "));
  // In a mirror, these only say that the work is done elsewhere.
  const isOfCopy = kind === "moved" || /read.only|\b(?:here|directly|separately)\b/i.test(quote);
  if (isOfCopy && isMirror(blocks, evidence)) return undefined;
  if (kind === "moved" && !leadsAway(sentence, passage, evidence)) return undefined;
  // Taken up again, and not in someone else's fork or at another address.
  const sequel = /\bwas\b/.test(quote) ? passage : sentencesOf(passage.split("\n")[0]!).slice(0, 2).join(" ");
  const goesOn = WE_FORKED.test(sequel) || (GOES_ON.test(plain(sequel)) && !/(?<!this )\bfork/i.test(sequel));
  if (goesOn && !linksAway(sequel, evidence)) return undefined;
  // A project may have a successor, or add nothing new, and still be mended. One that says "deprecated" has ended anyway.
  const isSoft = kind === "undeveloped" || kind === "advice" || (kind === "ended" && ONLY_OUTGROWN.test(quote));
  if (isSoft && STILL_FIXED.test(`${block.text} ${passage}`)) return "maintenance";
  if (kind === "hint" && /maintenance[ -]mode/i.test(passage)) return "maintenance";
  const said = () => [plain(sentence), ...sentencesOf(passage.split("\n")[0]!).slice(1)];
  if (isWeak(kind) && said().some((each) => GOES_ON_TOO.test(each))) return undefined;
  if (kind === "ended" && EXCEPT_FIXES.test(quote)) return "maintenance";
  if (kind !== "hint" || !/^\W*deprecation/i.test(quote)) return kind;
  // "Deprecation notice" is about whatever the words after it name.
  const topic = marked(`${/:(.*\w.*)/.exec(sentence)?.[1] ?? ""} ${next}`.trim(), names, "any", evidence);
  return A_PART.test(topic.replace(/^(?:as of|since) [^,]*/i, "")) ? undefined : kind;
}

function* claimsInBlock(index: number, place: Place, text: Text): Generator<Claim> {
  const block = text.blocks[index]!;
  const above = block.level || text.blocks[index - 1]?.level ? "" : (text.blocks[index - 1]?.text ?? "");
  if (INTRODUCES_QUOTE.test(above.slice(-100))) return;
  // The next few blocks, up to a section on something else.
  const next = text.blocks.slice(index + 1, index + 4);
  const end = next.findIndex((each) => each.level && !ADVICE.test(each.text) && !/\buse\b|https?:/i.test(each.text));
  const after = (end < 0 ? next : next.slice(0, end)).map(writeBlock).join("\n\n");
  const sentences = sentencesOf(block.text).map((sentence) => sentence.slice(0, MAX_SENTENCE));
  for (const [at, sentence] of sentences.entries()) {
    if (!ANY_STATUS_WORD.test(sentence) || (place.zone === "body" && !mayConcern(sentence, text.names))) continue;
    if (++text.sentencesRead > MAX_SENTENCES) return;
    const claim = { quote: plain(sentence), passage: `${sentences.slice(at).join(" ")}\n\n${after}` };
    const kinds = [...new Set(claimsOf(sentence, sentences[at - 1] ?? above, !at, place, text))];
    const kind = kinds.map((each) => upheld({ ...claim, kind: each }, block, text)).find(Boolean);
    if (!kind || (kind === "hint" && place.zone === "body")) continue;
    // The successor may have been named first.
    const earlier = kind === "ended" && ADVICE.test(sentences[at - 1] ?? "") ? sentences[at - 1] : "";
    yield { ...claim, kind, passage: `${claim.passage}\n\n${earlier}` };
  }
  const badges = place.zone === "body" || block.item ? [] : badgesIn(block.text);
  for (const badge of badges.map(badgeClaim)) if (badge) yield { ...badge, passage: after, isBadge: true };
}

/** What a README or a description claims of the project. */
export function claimsInText(blocks: Block[], shared: boolean, evidence: Evidence): Claim[] {
  const text = { blocks, names: namesOf(evidence, blocks), shared, evidence, sentencesRead: 0 };
  const claims = placesOf(blocks, text.names)
    .flatMap((place, index) => (place ? [...claimsInBlock(index, place, text)] : []))
    .map((claim) => ({ ...claim, successor: successorNamed(claim.passage, claim.kind, evidence) }));
  // A hint needs a second sign. And a project that promises fixes may advise against itself, and has not ended for that.
  const hints = claims.filter(({ kind }) => isWeak(kind));
  const isBorneOut = hints.length > 1 || hints.some(({ successor, passage }) => successor || FAREWELL.test(passage));
  const hintsCount = isBorneOut && !claims.some(({ kind }) => kind === "maintenance");
  return claims.filter(({ kind }) => !isWeak(kind)).concat(hintsCount ? hints : []);
}
