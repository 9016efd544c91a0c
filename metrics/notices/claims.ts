// Decides what one sentence claims of the project. A sign counts unless its grammar or its place gives it to something else.
import { KIND, PART } from "./names.ts";
import type { Place } from "./outline.ts";
import { re } from "./pattern.ts";
import { type Kind, SEEKING, type Sign, SIGNS } from "./phrases.ts";
import { namesOther, OTHER_SUBJECT, SPEAKS_OF_OTHER, splitVerbs, type Subject, subjectOf } from "./subjects.ts";

/** `afterOther`: what came before spoke of another project or a part, so "it" may mean that. */
export type Setting = Place & { afterOther: boolean };
/** A sign in its sentence, which runs: head, verbs, text, after. */
type Found = Sign & Record<"head" | "verbs" | "text" | "after", string>;

const MAX_SIGNS = 4;
const DATE = re`(?:\d\d?(?:st|nd|rd|th)? )?(?:(?:\w+ )?20\d\d|(?:jan|feb|mar|apr|may|june?|july?|aug|sept?|oct|nov|dec)(?:\w*ary|\w*ber|ch|il|ust)?)\b`;
/** What makes the rest a condition, a wish, hearsay or a quotation, or limits it to some users: "On Windows, ...". */
const UNREAL = re`\b(?:if|unless|whether|when(?![^,]*(?:became|was) $)|whenever|as soon as|once|until|^before|in (?:the \w+ )?case|
  in the event|suppose|hope|potentially|would(?:n't| not)|goal|eventually|(?:one|some) ?day|assum\w+|seems?|wonder\w*|believes?|looks like|(?:not|n't) (?:mean|that)|
  (?<!(?:regret|sorry|sad|safe|fair) to )says?|(?<!\bI )think|thought|rumou?rs?|example|e\.g\.|such as|prints?|message|claims?)\b[^,;]*$|
  ^\W*(?:should\b|once\b|(?:when|unless|without)\b.*\bwill\b)|(?:^|\s)["“][^"”]+$|^\W*(?:if you(?:'re| are)? (?:on|us\w+|run\w*|need) (?!§|this|it\b)|
  (?:on|for|under) (?!${DATE}|\d|now|th[eio]|that|\w+ reason|a |all|any|new|behalf|\w+day))[^,]{1,30},[^,]*$`;
/** Someone else gives up, or nobody does: "we will never stop maintaining it". */
const NOT_OUR_WORD =
  /original|previous|former|\b(?:you|without)(?: \w+)?$|(?:n't|\b(?:never|not|no \w+|may|might|could|can|would|ever))$/i;

/** A time, a cause or an intent may follow a status without limiting it. */
const HARMLESS = re`(?:in|with .{1,20} in) favou?r|(?:on|in|from|after|at the end of) (?:${DATE}|§|now|(?:npm|pypi|github)\W*$)|
  in (?:\w+ )?years|for (?:(?:right )?now|good|the (?:time|foresee|moment)|a (?:while|long)|(?:\w+ ){0,2}(?:years|time)|¤|historical|archiv|reference|posterity|lack of|\w+ reasons)|
  (?:for|in) (?:any )?new (?!feat)|in (?:the future|lieu|any |its current|this form)|at (?:all|present|(?:this|the) (?:time|moment|point))|
  (?:by|from) (?:me|us|(?:its|the) (?:author|maintainer))|with (?:\S+ as|no|immediate) |(?:next|this) (?:week|month|year)|soon|
  as (?:of|a (?:result|whole|standalone|separate))|until (?:further|then)`;
const NARROWED = re`^ (?!${HARMLESS})(?:(?:if|until|unless|once|when|yet|only|below|manually|daily|weekly|nightly|automatically)\b|
  by \w+ \d|there(?:$|[.,;])|(?:at|to) zenodo|[\w-]+ software\b)`;
const FOR_SOME = re`^ (?!${HARMLESS})(?:on|for|in|under|with|as(?= an? | part ))\b`;
/** A status may be narrowed to a condition, or to a named platform or version. Support may be narrowed to anything. */
const isNarrowed = ({ text, after }: Found) =>
  NARROWED.test(after) ||
  (FOR_SOME.test(after) && (/support|updat/i.test(text) || /^(?: \S+){1,2} [A-Z¤\d]/.test(after)));
/** The clause ends, so the status has no object and describes no noun, as it does in "deprecated and removed options". */
const CLOSED = re`^(?!(?:(?:,| and| or|/) ?(?:\w+ed|obsolete|legacy|old)){1,3} (?!(?:by|to|in|as|since|due|for|on|and|with)\b)\w)
  (?: (?:any ?more|any longer|(?:any )?further|now|here|actively|indefinitely|alive|notice|going forward|up to date|will (?:happen|occur|take place)|
  (?:is|are|will be) (?:planned|made|done|provided|released|published|expected|given)))*(?:["”]?(?:$|[.,;:!)\]])| ?[-–—|/(![]| 20\d\d\b| ${HARMLESS}|
  \s(?:and|or (?:accept|review|provid)\w*|but|so|now that|while (?:I|we)|unfortunately|sadly|to (?:focus|concentrate)|as(?! an? )|since|because|due|effective|use|please|see|to mark|(?:main|most|primari|large)ly)\b)`;
const OBJECT =
  /^(?: (?:is|are|will)(?: be)? \w+|(?: all| active){0,2} development)?(?: (?:on|of|for|to|in|with))? (?:§|it\b|this\b|the project\b)/i;
/** "Deprecated: the `x` option" labels something else, and "Archived: 2,000 pages" counts things. */
const LABELS_OTHER = re`^ since v?\d+\.\d+:|^(?: any ?more)?: (?!(?:please )?use|§|it\b|this)(?:support for|(?:\S+ ){0,3}${PART}\b|
  ¤(?:\W*$| ?[-–—,;(]| (?:is|was|has been|will be) (?:re|dep))|[a-z.]+ \d\d?(?:,(?! 20)| and|\W*$)|(?!20\d\d )\d[\d,]*\+? (?!days|weeks|months|years)[a-z]+s\b)`;
/** The word is the first of a list: "Obsolete, unused and duplicate file finder". */
const A_LIST = /^, \S+,? (?:and|or) (?!no|will)\S+ (?!by|to|in|as)\w/i;
/** These are also topics and slogans: "Sunset: a colour theme". */
const A_TOPIC = /^(?:sunset|eol|end.of.life|no (?:\w+ )?maintenance|dead|outdated|legacy|deprecation|\w+ing)$/i;
/** "Deprecated client for ...". "Deprecated components" are what a package holds, and a "deprecated API finder" finds them. */
const A_PROJECT = re`^(?!.{0,60}(?:detect|check|find|scan|lint|warn|decorat|annotat|mark|remov|clean|track|\bcarts?\b|\bv?\d))
  (?:,? (?!(?:of|in|for|from|to|and|or|by|with|[a-z]{3,}[^s\W]s) )[\w.+-]+){0,3}? (?:§|(?!code|work)${KIND})(?: name)?(?:$|[.,;:!]| (?:for|of|to|around|that|which|and|[-–—]) )`;
const describesProject = ({ text, after }: Found) => /ed$|obsolete|legacy/i.test(text) && A_PROJECT.test(after);

/** A state or a span in the past says nothing of today, and nor does what an earlier keeper did. */
const isPast = ({ verbs, text, after }: Found) =>
  /^ by (?:its|the) (?:original|previous|former)/i.test(after) ||
  (/\b(?:was|were|had)\b/.test(verbs) &&
    /^(?:un|no|inactive|dormant|dead|paused|suspended|on )|^\S+ (?:for|between|from) (?!good|security|hist)/i.test(
      text + after,
    ));

/** The project is the subject: "§ has been deprecated". */
function isPredicate(found: Found) {
  const { kind, force, verbs, text, after } = found;
  if (kind === "moved" || kind === "maintenance") return true;
  // After "is" the word is a status. After "has" or "is a" it may be a verb, or describe a noun.
  const isStatus = /\b(?:is|are|was|be|been|being|s)\b(?!.*\b(?:an?|the)$)/.test(verbs) || text.includes(" ");
  // "Experimental and unsupported" is said of what is new.
  if (/\bis (?:for|about)$/.test(verbs) || (!verbs && /^unsupported/i.test(text))) return false;
  if (force === "clear" && isStatus) return !isNarrowed(found);
  return CLOSED.test(after) || (/\b(?:is|an?|the)$/.test(verbs) && describesProject(found));
}

/** The project is what someone gives up: "we no longer maintain §", "there will be no more releases of it". */
function isGivenUp({ kind, head, after }: Found, object: string, subject: Subject, { zone, afterOther }: Setting) {
  const rest = after.slice(object.length);
  if (NOT_OUR_WORD.test(head) || /\bwithout\b/.test(rest) || LABELS_OTHER.test(rest)) return false;
  if (kind !== "moved" && !CLOSED.test(rest) && !/^ (?:is|has|will)(?: been| be)? \w+ed\b/.test(rest)) return false;
  // After word of another project, what a third party has given up is that one.
  const isOurWord = subject !== "other" || (/\b(?:I|we|this)\b|§/i.test(head) && !namesOther(head));
  if (object.endsWith("§")) return isOurWord || !afterOther;
  return isOurWord && zone !== "body" && !afterOther && !OTHER_SUBJECT.test(head);
}

/** There is no subject: "[DEPRECATED] ...", "No longer maintained", "Deprecated client for ...". */
function isLabel(found: Found, { isOpening }: Setting) {
  const { kind, text, after } = found;
  if (kind === "moved") return /^ (?:to|into|here)\b|^[^\w¤]*$|^:|^ [-–—] /i.test(after) || text.includes(" ");
  // Capitals set a word off as well as brackets do, and nobody opens a README by shouting about an option.
  const isShouted = text === text.toUpperCase();
  if (isNarrowed(found) || A_LIST.test(after) || (LABELS_OTHER.test(after) && !(isShouted && isOpening))) return false;
  if (A_TOPIC.test(text) && /^(?:,|:| [-–—]| and) (?!use|please|see|\w+ \d)[a-z]|^!/.test(after)) return false;
  if (CLOSED.test(after) || /^(?:(?:super|obsoleted|replaced)\w* by |this is|kept|preserved)/i.test(text + after))
    return true;
  if (/^ (?:project|repo|repository|package|library|§)\W*$/i.test(after) || (isOpening && describesProject(found)))
    return true;
  return isShouted && /^ (?![A-Z]{2,}\b|[a-z]+s\b)/.test(after);
}

/** A status closes a title or a description: "A queue (deprecated)", "A queue - unmaintained, use ...". */
function closesDescription({ head, verbs, text, after }: Found) {
  // "Experimental, and unmaintained."
  if (!verbs && /^\W*(?:\w+,? ){1,3}and$/.test(head)) return /^(?:un-?m|aband)/i.test(text) && /^[.!]*$/.test(after);
  if (verbs || !/(?:[[(;:]| [-–—|]{1,2})$/.test(head) || SPEAKS_OF_OTHER.test(head) || A_TOPIC.test(text)) return false;
  if (/^(?: in favou?r of| to|(?:[:,]| [-–—]+) (?:please|use|see|renamed|moved|do not))\b/i.test(after)) return true;
  const standsOut = text === text.toUpperCase() || (head.length < 80 && !/\b\d|,|;$/.test(head));
  return standsOut && /^[\])]?(?:[.!]*| \(.*\))$/.test(after) && !/^moved$/i.test(text);
}

function isAboutProject(found: Found, setting: Setting) {
  const { kind, force, head, verbs, text, after } = found;
  const subject = subjectOf(head, /\b(?:is|are|was|has|have|will|be|s|now)\b|n't/.test(`${verbs} ${text.slice(0, 6)}`));
  // Where notices stand, what names nothing else is about the project.
  const isImplied = setting.zone !== "body" && !setting.afterOther;
  // Further down, what is stopped or closed is a running program.
  if (force === "common" && setting.zone === "body" && !/development|maintain/i.test(head + text)) return false;
  if (subject === "project" || subject === "implied" || subject === "pronoun") {
    return (
      (subject === "project" || (isImplied && (subject === "implied" || force !== "common"))) && isPredicate(found)
    );
  }
  // "X is deprecated in §" and "X has moved to §" are about X.
  const isOfOther =
    subject === "other" && (kind === "moved" || (/ed$/.test(text) && /\b(?:is|are|was|been?|an?|the)\b/.test(verbs)));
  const [object] = (!isOfOther && OBJECT.exec(after)) || [];
  if (object) return isGivenUp(found, object, subject, setting);
  if (force === "common") return false;
  if (subject === "none") return setting.takesLabels && !/\bare\b/.test(verbs) && isLabel(found, setting);
  if (subject === "other") return setting.isOpening && !setting.afterOther && closesDescription(found);
  if (kind === "moved") return isImplied && /\bwe$/i.test(head) && /^(?: to |\W*$|[!:])/.test(after);
  return isImplied && /maint|releases|updates|development|features/i.test(text) && CLOSED.test(after);
}

/** What a marked sentence claims of the project, the gravest first. */
export function* claimsIn(sentence: string, setting: Setting): Generator<Kind> {
  if (/\?\W{0,3}$/.test(sentence)) return;
  // `matchAll` copies its pattern, which costs more than the search where, as mostly, nothing is found.
  for (const sign of SIGNS.filter(({ words }) => sentence.search(words) >= 0)) {
    for (const { 0: text, index } of [...sentence.matchAll(sign.words)].slice(0, MAX_SIGNS)) {
      const before = sentence.slice(Math.max(0, index - 200), index);
      // "Can" leaves it open, but "can no longer" does not.
      const lead = splitVerbs(/^no/i.test(text) ? before.replace(/\b(?:can|should|must) $/, "") : before);
      const found = { ...sign, ...lead, text, after: sentence.slice(index + text.length) };
      if (UNREAL.test(before) || isPast(found) || !isAboutProject(found, setting)) continue;
      // A deprecation with no date may never come.
      const isPlanned =
        /will|going|about|expected/.test(lead.verbs) &&
        /^(?:dep|obs|rep|sup)(?!.{0,40}\b20\d\d\b)/i.test(text + found.after);
      yield isPlanned ? "hint" : sign.kind;
    }
  }
  const seeking = SEEKING.exec(sentence);
  const before = sentence.slice(0, seeking?.index).replace(/\bif (?:you|any\w+)\b.*/i, "");
  if (
    seeking &&
    !UNREAL.test(before) &&
    !/(?:\bnot|n't|longer|was|were|which is|that|who are) (?:\w+ )?$/i.test(before)
  )
    yield "seeking";
}
