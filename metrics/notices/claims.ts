// Decides what one sentence claims of the project, as a fact and as a whole.
import { squash } from "./markup.ts";
import { GIVING_UP, type Kind, LABEL, NO_MORE_WORK, PREDICATES, SEEKING, WORK_ENDED } from "./phrases.ts";
import { isOwnObject, isOwnSubject, KIND_OF_PROJECT, type Setting, SPEAKS_OF_OTHER } from "./subjects.ts";

const UNREAL =
  /\b(?:if|unless|whether|when|whenever|once|until|in case|in the event|suppose|assum\w+|seems?|wonder\w*|believes?|looks like|not mean|n't mean|not that|(?<!(?:regret|sorry|sad) )to say|think|thought|rumou?rs?|example|e\.g\.|such as|(?<!to )says?|prints?|message|claims?)\b[^,;]*$/i;
/** What follows the status and narrows it to a platform, a version, a use or the past. */
const NARROWED =
  /^ (?:(?:on|for|in|under|with) (?!favou?r|.{1,20} in favou?r|now\b|the (?:time|foresee|moment)|good\b|a (?:while|long)|(?:over |many |several |some |\w+ )?years|new (?:projects|development)|historical|archiv|reference|this (?:repo|form|project|library|package)|its |any |lieu|lack of|posterity|\w+ reasons|(?:\w+ )?\d{4}|\d\d?(?:st|nd|rd|th)? \w+,? \d{4}|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\b)|when (?:used|using|running|you)\b|(?:if|until|unless|once|yet|only (?:on|for|in|when|if)|below|manually)\b|by \w+ \d|there(?:$|[.,;])|as (?:a|an|part) (?!result|whole|standalone|separate)|(?:daily|weekly|nightly|automatically|(?:at|to) zenodo)\b|[\w-]+ software\b)/i;
/** An opening phrase that limits the claim to some users: "On Windows, ...". */
const LIMITED =
  /^\W*(?:if you(?:'re| are)? (?:on|us\w+|run\w*) (?!this|it\b)|(?:on|for|under) (?!jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec|\d|now|the|th\w+ reason|\w+ reasons|a |all|any|new|behalf|\w+day))[^,]{1,30},[^,]*$/i;
/** A state or a span in the past says nothing of today, and nor does what an earlier keeper did. */
const PAST =
  /^ was (?:\w+ )?(?:un-?maint|not|inactive|dormant|dead|unsupported|paused|suspended|on h)|^ was [\w ]{1,30} (?:for|between|from) (?!good|security)|^[\w' ]{1,50} by (?:its|the) (?:original|previous|former)/i;
/** "Not maintained by Acme" disowns a project; it does not end it. */
const DISOWNED = /(?:\bnot|n't) (?:\w+ ){0,4}maintained$|unsupported$/i;
/** Readers are turned away. The object follows. */
const TURNS_AWAY = /^\W*(?:please |you )?(?:(?:do not|don't|should not|shouldn't) use|use \S+ instead of) /i;

/** Someone else gives up, or nobody does: "we will never stop maintaining it". */
const NOT_OUR_WORD =
  /original|previous|former|\b(?:you|without) (?:\w+ )?$|(?:\bnever|\bnot|n't|no plans to|\bmay|\bmight|\bcould|\bshould \w+) (?:going to |plan to |ever )?$/i;

const LABEL_PADDING =
  /\b(?:note|notice|warning|important|attention|caution|(?:maintenance |development )?status|project|repo|repository|package|library|now|currently|officially|is|has been|already|legacy|do not use)\b|@$/gi;
const SET_OFF =
  /^(?:$|[.!:;)\]]| !| ?[-–—|/]+ | [([]|(?: on| in)? \d{4}\b| (?:in favou?r|as|since|because|due to|for now|and|use|please|see|any ?more)\b|, (?:use|please|see|do|no|but|moved|replaced|renamed|consider|new|super|try|check|go|switch|now|un|dep)| (?:project|repo|repository|package|library)(?:$|[.!:]| [-–—]))/i;
/** "Deprecated: the `x` option" labels something else. */
const LABELS_A_PART =
  /^:(?! (?:please )?use| this \w+ (?:is|has)).{0,50}\b(?:options?|methods?|functions?|flags?|parameters?|versions?|v\d|\d\.x)\b|^:? (?!this|it\b|the (?:project|repo|package|library))(?:support for|\S+\(\)|\S+ (?:will|is going to) (?:go|be removed)|(?:options|methods|functions|features)\b|since v?\d+\.\d+:)/i;
/** "Archived: 2,000 pages" counts things. */
const COUNTS = /^: (?!(?:19|20)\d\d )\d[\d,]*\+? (?!days|weeks|months|years)[a-z]{3,}s\b/i;

const DESCRIBING = /^(?:deprecated|unmaintained|obsolete|discontinued|abandoned|retired|no longer maintained)$/i;
/** "Deprecated API detection library" finds such things. */
const DEALS_IN_STATUS =
  /detect|check|find|scan|lint|warn|decorat|annotat|mark|remov|clean|track|\bcarts?\b|checkout|\bv?\d/i;
/** What follows a status that closes a description: "A queue (deprecated, use ...)". */
const REDIRECTS = /^(?: in favou?r of |(?:[:,]| [-–—]+) (?:please |use |see |renamed |moved |do not use))/i;

/** `matchAll` copies its pattern, which costs more than the search where, as mostly, nothing is found. */
const matchesOf = (pattern: RegExp, text: string) => (text.search(pattern) < 0 ? [] : [...text.matchAll(pattern)]);

const around = (found: RegExpExecArray) => ({
  before: found.input.slice(Math.max(0, found.index - 200), found.index),
  after: found.input.slice(found.index + found[0].length),
});

/** Neither a condition, hearsay nor a quotation. */
const isAsserted = (before: string) =>
  !UNREAL.test(before) && !LIMITED.test(before) && !/(?:^|\s)["“][^"”]*$/.test(before);

/** A package may be called "deprecated". An owner that is called so, in front of the name, does not count. */
function isInName(word: string, names: string[]) {
  const stem = squash(word).slice(0, 7);
  return names.some((name) => name.includes(stem) && !names.some((own) => !own.includes(stem) && name.endsWith(own)));
}

/** A status set off from its neighbours: "[DEPRECATED] ...", "Name - unmaintained", "Deprecated in favour of ...". */
export function labelIn(sentence: string, { names, afterOther, isOpening }: Setting): Kind | undefined {
  for (const found of matchesOf(LABEL, sentence)) {
    const word = found[0];
    const { before, after } = around(found);
    if (isInName(word, [...names]) || LABELS_A_PART.test(after) || COUNTS.test(after)) continue;
    const kind = Object.keys(found.groups!).find((key) => found.groups![key]) as Kind;
    // "Maintenance status" announces a status and is none.
    if (/^maintenance status$/i.test(word)) continue;
    const lead = before.replace(LABEL_PADDING, "");
    // "Foo is deprecated" is a statement, and has been judged as one.
    if (/\bis $/i.test(before) && names.has(squash(lead))) continue;
    const opens = !/[\p{L}@]/u.test(lead);
    // "Deprecation" is also a topic, so it must stand alone or head its sentence.
    if (kind === "planned") {
      if (opens && (word === "DEPRECATION NOTICE" || /^(?::|\W*$)/.test(after))) return kind;
      continue;
    }
    const shouted = word === word.toUpperCase();
    const leadsOn =
      kind === "moved"
        ? /^ (?:to|into|here)\b/i.test(after)
        : /^(?:super|obsoleted).* by$/i.test(word + after.slice(0, 3));
    const isSetOff = SET_OFF.test(after) && !NARROWED.test(after);
    if ((opens || names.has(squash(lead))) && (isSetOff || leadsOn)) return kind;
    if (opens && shouted && /^ (?![A-Z]{2,}\b)/.test(after) && !NARROWED.test(after)) return kind;
    if (!isOpening) continue;
    const describes = kind === "ended" && DESCRIBING.test(word) && (opens || /^\W*(?:this is )?an? $/i.test(before));
    if (describes && KIND_OF_PROJECT.test(after) && !DEALS_IN_STATUS.test(after.slice(0, 60))) return kind;
    if (!/(?:[[(]|(?: [-–—|]{1,2}|;) )$/.test(before) || afterOther || SPEAKS_OF_OTHER.test(before)) continue;
    if (kind === "moved" ? leadsOn && /^renamed/i.test(word) : REDIRECTS.test(after)) return kind;
    const closes = kind !== "moved" && /^[\])]?[.!]?$/.test(after) && !before.endsWith("; ");
    if (closes && (shouted || (before.length < 80 && !/\b\d|,/.test(before)))) return kind;
  }
  return undefined;
}

function statementIn(sentence: string, setting: Setting) {
  for (const [kind, predicate] of [["ended", WORK_ENDED] as const, ...PREDICATES]) {
    for (const found of matchesOf(predicate, sentence)) {
      const { before, after } = around(found);
      const isNarrowed =
        kind !== "moved" &&
        kind !== "maintenance" &&
        NARROWED.test(after) &&
        !/deprecated with$/i.test(found[0] + after.slice(0, 5));
      const isDisowned =
        DISOWNED.test(found[0]) &&
        /^,? (?:by\b|(?:or|nor)\b(?! (?:developed|supported|updated)(?:$|[.,;!])))/.test(after) &&
        !/any ?more|^ by (?:me|us|its author)\b/.test(after);
      if (isNarrowed || isDisowned || PAST.test(found[0] + after) || !isAsserted(before)) continue;
      if (kind === "moved" && /maintenance/i.test(after.slice(0, 20))) continue;
      const weMoved = kind === "moved" && setting.place === "top" && /^\W*we(?:'ve)?$/i.test(before);
      if (weMoved && /^(?: to |\W*$)/.test(after)) return kind;
      if (isOwnSubject(before, setting, predicate === WORK_ENDED)) return kind;
    }
  }
  return undefined;
}

/** What a plain sentence claims of the project, the gravest first. */
export function claimIn(sentence: string, setting: Setting): Kind | undefined {
  if (/\?\W{0,3}$/.test(sentence)) return undefined;
  const givesUp = matchesOf(GIVING_UP, sentence)
    .map(around)
    // After word of another project, what a third party has given up is that one.
    .filter(({ before }) => !setting.afterOther || /\b(?:I|we)\b/i.test(before))
    .filter(({ before, after }) => isAsserted(before) && !NOT_OUR_WORD.test(before) && !/\bwithout\b/.test(after))
    .some(({ after }) => isOwnObject(after, setting));
  const isFormerHome =
    setting.place === "top" &&
    /^\W*this is the (?:old|former|archived|deprecated) (?:[\w-]+ ){0,3}(?:repo|repository|home)\b/i.test(sentence);
  const stopsWork = setting.place === "top" && !setting.afterOther && NO_MORE_WORK.test(sentence);
  const kind = givesUp || isFormerHome || stopsWork ? "ended" : statementIn(sentence, setting);
  if (!kind && TURNS_AWAY.test(sentence) && isOwnObject(sentence.replace(TURNS_AWAY, ""), setting))
    return /any ?more/i.test(sentence) ? "ended" : "planned";
  const seeking = kind ? null : SEEKING.exec(sentence);
  if (!seeking) return kind;
  const { before } = around(seeking);
  const isDenied = /(?:\bnot|n't|longer|was|were|which is|that|who are) (?:\w+ )?$/i.test(before);
  return isAsserted(before.replace(/\bif (?:you|any\w+)\b.*/i, "")) && !isDenied ? "seeking" : undefined;
}
