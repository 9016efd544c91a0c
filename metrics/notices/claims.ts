// Decides what one sentence claims of the project. A sign counts unless its grammar or its place gives it to something else.
import { KIND, PART } from "./names.ts";
import type { Place } from "./outline.ts";
import { type Kind, pattern, SEEKING, type Sign, SIGNS } from "./phrases.ts";
import { hasOtherSubject, namesOther, SPEAKS_OF_OTHER, splitVerbs, subjectOf } from "./subjects.ts";

export interface Setting extends Place {
  /** What came before spoke of another project or a part, so "it" may mean that. */
  afterOther: boolean;
}

const raw = String.raw;
const MAX_SIGNS = 4;

/** A condition, hearsay or an example. */
const UNREAL =
  /\b(?:if|unless|whether|when(?![^,]*(?:became|was) $)|whenever|as soon as|once|until|^before|in (?:the \w+ )?case|in the event|suppose|hope|goal|eventually|(?:one|some) ?day|assum\w+|seems?|wonder\w*|believes?|looks like|not mean|n't mean|not that|(?<!(?:regret|sorry|sad|safe|fair) )to say|(?<!\bI )think|thought|rumou?rs?|example|e\.g\.|such as|(?<!to )says?|prints?|message|claims?)\b[^,;]*$|^\W*should\b|^\W*(?:once|when|unless|without)\b.*\bwill\b|(?:^|\s)["“][^"”]+$/i;
/** An opening phrase that limits the claim to some users: "On Windows, ...". */
const LIMITED =
  /^\W*(?:if you(?:'re| are)? (?:on|us\w+|run\w*|need) (?!§|this|it\b)|(?:on|for|under) (?!jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec|\d|now|the|th\w+ reason|\w+ reasons|a |all|any|new|behalf|\w+day))[^,]{1,30},[^,]*$/i;
/** Someone else gives up, or nobody does: "we will never stop maintaining it". */
const NOT_OUR_WORD =
  /original|previous|former|\b(?:you|without)(?: \w+)?$|(?:\bnever|\bnot|n't|\bno \w+|\bmay|\bmight|\bcould|\bcan|\bwould|\bever)$/i;

/** A time, a cause or an intent may follow a status without limiting it. */
const HARMLESS = raw`(?:(?:in|with .{1,20} in) favou?r|for (?:now|good|the (?:time|foresee|moment)|a (?:while|long)|(?:\w+ ){0,2}(?:years|time)|¤|historical|archiv|reference|posterity|lack of|\w+ reasons)|
  (?:for|in) (?:any )?new (?!feat)|from now|on (?:npm|pypi)\W*$|in (?:the future|lieu|any |its current|this form)|(?:in|on) §|at (?:this|the) (?:time|moment|point)|at (?:all|present)|by (?:me|us|(?:its|the) (?:author|maintainer))|
  (?:on|in|from|after|at the end of) (?:\d\d?(?:st|nd|rd|th)? )?(?:(?:\w+ )?20\d\d|(?:jan|feb|mar|apr|may|june?|july?|aug|sept?|oct|nov|dec)(?:[a-z]*(?:ary|ber)|ch|il|ust)?)\b|
  with (?:\S+ as|no|immediate) |(?:next|this) (?:week|month|year)|soon|as (?:of|a (?:result|whole|standalone|separate))|until (?:further|then))`;
/** What narrows a status to a platform, a version or a use. */
const NARROWED = pattern(
  raw`^ (?!${HARMLESS})(?:(?:on|for|in|under|with|if|until|unless|once|when|yet|only|below|manually|daily|weekly|nightly|automatically)\b|
  by \w+ \d|there(?:$|[.,;])|as (?:a|an|part) |(?:at|to) zenodo|[\w-]+ software\b)`,
);
/** The clause ends here, so the status describes no noun after it and has no other object. */
const CLOSED = pattern(
  raw`^(?: (?:any ?more|any longer|(?:any )?further|now|here|actively|indefinitely|alive|notice|going forward|(?:is|are|will be) (?:planned|made|done|provided|released|published|expected|given)|will (?:happen|occur|take place)))*
  (?:["”]?(?:$|[.,;:!)\]])| ?[-–—|/(!]| \[| (?:${HARMLESS}|(?:and|or (?:accept|review)\w*|but|so|as(?! an? )|since|because|due|effective|use|please|see|(?:main|most|primari|large)ly)\b))`,
);
/** "Deprecated and removed options": more adjectives, and then their noun. */
const MORE_ADJECTIVES =
  /^(?:(?:,| and| or|\/) ?(?:\w+ed|obsolete|legacy|old))+(?= (?!by|to|in|as|since|due|for|on|and)\w)/i;
const OBJECT = /^(?: (?:is|are|will)(?: be)? \w+)?(?: (?:on|of|for|to|in|with))? (?:(§)|it\b|this\b|the project\b)/i;
/** "Deprecated: the `x` option" labels something else, and "Archived: 2,000 pages" counts things. */
const LABELS_OTHER = pattern(
  raw`^(?: any ?more)?(?::| since v?\d+\.\d+:) (?!(?:please )?use|§|it\b|this)(?:¤(?:\W*$| ?[-–—,;(]| (?:is|was|has been|will be) (?:re|dep))|support for|
  (?:\S+ ){0,3}(?:${PART})\b|[a-z.]+ \d\d?(?:\.\d+)?(?:,(?! 20)| and|\W*$)|(?!(?:19|20)\d\d )\d[\d,]*\+? (?!days|weeks|months|years)[a-z]{3,}s\b)|^ since v?\d+\.\d+:`,
);
const A_PART_NEXT = pattern(raw`^ (?:\S+ )?(?:${KIND}|${PART}|support)\b`);
/** "Deprecated client for ...". Plurals are left out: "deprecated components" are what a package holds. */
const A_PROJECT = pattern(
  raw`^(?:,? (?!(?:of|in|for|from|to|and|or|by|with) )[\w.+-]+){0,3}? (?:§|(?!code|work)(?:${KIND}))(?: name)?(?:$|[.,;:!]| (?:for|of|to|around|that|which|and|[-–—]) )`,
);
/** "Deprecated API detection library" finds such things. */
const DEALS_IN_STATUS =
  /detect|check|find|scan|lint|warn|decorat|annotat|mark|remov|clean|track|\bcarts?\b|checkout|\bv?\d/i;

/** These are also topics, so they are a label only where nothing describes them: not in "Sunset: a colour theme". */
const A_TOPIC = /^(?:sunset|eol|end.of.life|no maintenance|dead|outdated|legacy|deprecation|retirement|\w+ing)$/i;
/** After a label, a comma leads on to more of the notice. If not, the word was the first of a list. */
const A_LIST = pattern(
  raw`^(?:,| and) (?!(?:bug|security) |(?:\w+ed|dead|obsolete|inactive|read.only)(?:$|[.!,;:]| (?:to|by|in|as|since|repo\w*|project)\b)|
  (?:use|please|see|do|don't|no|not|but|so|and|as|since|will|is|it|this|the|we|I|you|consider|new|try|check|go|switch|now|sorry|only|kept|for|all|look|feel)\b|[§¤])`,
);

/** Neither a condition, hearsay nor a quotation. */
const isAsserted = (before: string) => !UNREAL.test(before) && !LIMITED.test(before);
/** A state or a span in the past says nothing of today, and nor does what an earlier keeper did. */
const isPast = (before: string, text: string, after: string) =>
  /^ by (?:its|the) (?:original|previous|former)/i.test(after) ||
  (/\b(?:was|were|had been) (?:\w+ )?$/i.test(before) &&
    (/^(?:un|no|inactive|dormant|dead|paused|suspended|on )/i.test(text) ||
      /^ (?:for|between|from) (?!good|security|hist)/i.test(after)));
const isClosed = (after: string) => CLOSED.test(after.replace(MORE_ADJECTIVES, ""));
const describesProject = (words: string, after: string) =>
  /ed$|obsolete|legacy/i.test(words) && A_PROJECT.test(after) && !DEALS_IN_STATUS.test(after.slice(0, 60));

/** A sign where it stands in its sentence. */
interface Found extends Sign {
  /** The words before the sign, less the verbs that lead up to it. */
  head: string;
  verbs: string;
  text: string;
  after: string;
}

/** The project is the subject: "§ has been deprecated". */
function isPredicate({ kind, tail, needsProject, verbs, text, after }: Found) {
  if (kind === "moved" || kind === "maintenance" || (tail && needsProject)) return true;
  if (/\bis (?:for|about)$/.test(verbs)) return false;
  // After "is" the word is a status. After "has" or "is a" it may be a verb, or describe a noun.
  const isStatus = /\b(?:is|are|was|be|been|being|s)\b(?!.*\b(?:an?|the)$)/.test(verbs) || text.includes(" ");
  if (tail && isStatus) return !NARROWED.test(after);
  return isClosed(after) || (/\b(?:is|an?|the)$/.test(verbs) && describesProject(text, after));
}

/** The project is what someone gives up: "we no longer maintain §", "there will be no more releases of it". */
function isGivenUp({ head, text, after }: Found, object: string) {
  const rest = after.slice(object.length);
  if (NOT_OUR_WORD.test(head) || /\bwithout\b/.test(rest) || LABELS_OTHER.test(rest)) return false;
  // A plain denial may be of a degree: "I cannot maintain § alone".
  const isFinal =
    object.endsWith("§") && /^(?:no longer|stop|ceas|end|deci|archiv|deprec|retir|disc|sunset)/i.test(text);
  if (isFinal && !/^'| \S*\d/.test(rest.slice(0, 4))) return !NARROWED.test(rest) && !A_PART_NEXT.test(rest);
  return isClosed(rest) || /^ (?:(?:is|has|will)(?: been| be)? \w+ed|up to date)\b/.test(rest);
}

/** There is no subject: "[DEPRECATED] ...", "No longer maintained", "Deprecated client for ...". */
function isLabel({ kind, text, after }: Found, { isOpening }: Setting) {
  if (kind === "moved")
    return /^ (?:to|into|here)\b|^[^\w¤]*$|^:|^ [-–—] /i.test(after) || / (?:into|at|in)$/i.test(text);
  // Capitals set a word off as well as brackets do, and nobody opens a README by shouting about an option.
  const isShouted = text === text.toUpperCase();
  if ((LABELS_OTHER.test(after) && !(isShouted && isOpening)) || NARROWED.test(after) || A_LIST.test(after))
    return false;
  if (/^no (?:more|further) maintenance$/i.test(text) && !/^ (?:is|will)/.test(after)) return false;
  if (A_TOPIC.test(text) && /^(?:,|:| [-–—]) (?!use|please|see|§|\w+ \d)[a-z]/.test(after)) return false;
  if (isClosed(after) || /^(?:super|obsoleted|replaced).* by\b/i.test(text + after.slice(0, 4))) return true;
  if (/^ (?:project|repo|repository|§)\W*$/i.test(after) || (isOpening && describesProject(text, after))) return true;
  return isShouted && /^ (?![A-Z]{2,}\b|[a-z]+s\b)/.test(after);
}

/** A status closes a title or a description: "A queue (deprecated)", "A queue - unmaintained, use ...". */
function closesDescription({ head, verbs, text, after }: Found) {
  if (verbs || !/(?:[[(]| [-–—|]{1,2}|[;:])$/.test(head) || SPEAKS_OF_OTHER.test(head)) return false;
  if (/^(?: in favou?r of | to |(?:[:,]| [-–—]+) (?:please|use|see|renamed|moved|do not use)\b)/i.test(after))
    return true;
  const isShort = head.length < 80 && !/\b\d|,|;$/.test(head);
  const closes = /^[\])]?(?:[.!]*| \(.*\))$/.test(after) && !/^moved$/i.test(text) && !A_TOPIC.test(text);
  return closes && (isShort || text === text.toUpperCase());
}

function isAboutProject(found: Found, setting: Setting) {
  const { kind, tail, needsProject, head, verbs, text, after } = found;
  const hasVerb = /\b(?:is|are|was|has|have|will|be|s|now)\b/.test(verbs) || /^(?:\w+n't|will|now)/.test(text);
  const subject = subjectOf(head, hasVerb);
  // Where notices stand, what names nothing else is about the project.
  const isImplied = setting.zone !== "body" && !setting.afterOther;
  // Further down, what is stopped or closed is a running program.
  if (needsProject && !tail && setting.zone === "body" && !/development|maintain/i.test(head + text)) return false;
  if (subject === "project") return isPredicate(found);
  if (subject === "implied") return isImplied && isPredicate(found);
  if (subject === "pronoun") return isImplied && (!needsProject || !!tail) && isPredicate(found);

  // "X is deprecated in §" is about X.
  const isPassive = subject === "other" && /ed$/.test(text) && /\b(?:is|are|was|were|be|been|an?|the)\b/.test(verbs);
  const object = isPassive || (kind === "moved" && subject === "other") ? null : OBJECT.exec(after);
  if (object) {
    const isOurWord = subject !== "other" || (/\b(?:I|we|this)\b|§/i.test(head) && !namesOther(head));
    const isOurs = object[1] ? isOurWord || !setting.afterOther : isOurWord && isImplied && !hasOtherSubject(head);
    return isOurs && (kind === "moved" || isGivenUp(found, object[0]));
  }
  if (needsProject && !(tail && subject === "none" && !verbs && !/^(?:old|former)/i.test(text))) return false;
  if (subject === "none") return setting.takesLabels && (!!needsProject || isLabel(found, setting));
  if (subject === "other") return setting.isOpening && !setting.afterOther && closesDescription(found);
  if (kind === "moved") return isImplied && /\bwe$/i.test(head) && /^(?: to |\W*$|[!:])/.test(after);
  return isImplied && /maint|releases|updates|development|features/i.test(text) && isClosed(after);
}

function isSeeking(sentence: string) {
  const at = sentence.search(SEEKING);
  const before = sentence.slice(0, at);
  const isDenied = /(?:\bnot|n't|longer|was|were|which is|that|who are) (?:\w+ )?$/i.test(before);
  return at >= 0 && !isDenied && isAsserted(before.replace(/\bif (?:you|any\w+)\b.*/i, ""));
}

/** A deprecation with no date may never come. Advice against a project is an end if it says "any more". */
function kindOf({ kind, verbs, text, after }: Found): Kind {
  if (/\b(?:will|going|about)\b/.test(verbs) && /^(?:dep|obs|rep|sup)/i.test(text) && !/^.{0,25}\b20\d\d\b/.test(after))
    return "hint";
  // "Unsupported and without warranty" is also said of what is new.
  if (/^unsupported$/i.test(text) && !/\bnow\b/.test(verbs) && /^(?:,| and)/.test(after)) return "hint";
  return kind === "hint" && /\bus(?:e|ed|ing)$/i.test(text) && /^.{0,6} any ?more/.test(after) ? "ended" : kind;
}

/** What a marked sentence claims of the project, the gravest first. */
export function* claimsIn(sentence: string, setting: Setting): Generator<Kind> {
  if (/\?\W{0,3}$/.test(sentence)) return;
  for (const sign of SIGNS) {
    // `matchAll` copies its pattern, which costs more than the search where, as mostly, nothing is found.
    if (sentence.search(sign.words) < 0) continue;
    for (const { 0: text, index } of [...sentence.matchAll(sign.words)].slice(0, MAX_SIGNS)) {
      const before = sentence.slice(Math.max(0, index - 200), index);
      const after = sentence.slice(index + text.length);
      if (!isAsserted(before) || isPast(before, text, after)) continue;
      const found = { ...sign, ...splitVerbs(before, text), text, after };
      if (isAboutProject(found, setting)) yield kindOf(found);
    }
  }
  if (isSeeking(sentence)) yield "seeking";
}
