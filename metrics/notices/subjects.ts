// Decides whom the words before a sign speak of. It reads sentences as `marked` gives them.
import { PART } from "./names.ts";
import { pattern } from "./phrases.ts";

const raw = String.raw;

/** `implied` ("the library", "development"), `pronoun` and `none` mean the project if the place allows. */
export type Subject = "project" | "implied" | "pronoun" | "none" | "speaker" | "other";

/**
 * What may stand between a subject and its status, in any order: "has now officially been marked as". Denials, "may"
 * and words of the past or of degree are not among them, so they leave a subject that is not the project.
 */
const GLUE = pattern(
  raw`^(?:is|are|am|was|were|be|been|being|has|have|had|will|shall|do|does|did|'s|'re|'m|'ve|'ll|became|becomes?|remains?|gone|got|
  now|hereby|also|therefore|thus|hence|since|already|all|both|just|soon|long|still|itself|somewhat|pretty|much|more|or|less|very|quite|soft|kind|sort|
  consider(?:ed)?|marked|declared|deemed|regarded|treated|reach|reached|reaches|reaching|entered|entering|enters?|put|placed|set|moved|moving|
  going|about|scheduled|slated|planned|plan|decided|decision|made|announc(?:e|ed|ing)|undergo|process|path|way|state|status|
  as|to|in|into|at|on|of|under|for|a|an|the|its|their|
  (?!(?:on|part|partial|former|previous|original|initial|temporari|brief|near|hard|rare|wrong|false|mistaken|accidental|automatical|possib|potential|occasional|usual|typical|common|frequent|regular|periodical)ly$)[a-z]{2,14}ly)$`,
);
/** Words that call for attention, and dates. A clause of these alone has no subject. */
const PADDING = pattern(
  raw`\b(?:please|note|notice|warning|important|attention|caution|update|edit|news|disclaimer|announcement|heads up|fyi|psa|nb|tl;?dr|sorry|however|(?<=note |aware |advised )that|be (?:aware|advised)|
  (?:maintenance|development|current) (?=status)|status|project|repo|repository|package|library|legacy|do not use|(?:as )?(?:of|a result)|since|effective|
  (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*|\d+(?:st|nd|rd|th)|\d{4}(?:[./-]\d+)*|\w+ly|deprecated|archived)\b|[^\p{L}\d§¤]`,
  "giu",
);
const isPadding = (text: string) =>
  /^\d{0,4}$/.test(text.replace(PADDING, "")) && !/\b\d\d?\.\d+\b(?!\.\d{4})/.test(text);

/** The project's work and its contents stand for it: "all development of §", "the code in §". */
const WORK = raw`(?:(?:all|of|active|the|its|further|new|ongoing|future|official|source|main) )*
  (?:development|maintenance|support|work|code|source|contents?|functionality|features|packages|everything)(?: (?:and|&) \w+)?`;
const WORK_OF = pattern(raw`\b${WORK} (?:of|on|for|in|from) (?=§$|it$|this$|the project$)`);
const WORK_ALONE = pattern(
  raw`\b(?:(?:all|active|the|its|further|new|ongoing|future|project) )*(?:development|maintenance)(?: (?:and|&) \w+)?(?: of the project)?$|
  \b(?:all(?: of)?(?: the| its)?|its) (?:code|functionality|functions|features|contents?)$|\bthe (?:source )?code(?: that used)?(?: (?:to be|was) here)?$`,
);
/** The project is not the subject in "version 1 of §", "installing §" or "the old §". */
const HELD =
  /(?:\b(?:of|in|for|from|with|by|on|to|than|like|unlike|into|(?!warn|mak|mark|render|leav)\w+ing|old|older|original|legacy|previous|upstream|other|the|(?:the|an?|its|your|each) [a-z]+)|\d\.x) $/;
/** What leaves a subject as it is: an aside, a second subject, its purpose. */
const ASIDE = pattern(
  raw`(?<=§|\bit|\bproject)(?: ?\([^()\d]*\)|, [^,\d]*,|,? (?:and|&|along with)(?: (?!(?:is|was|has|are|it|we|I)\b)[^\s\d,]+){1,5}(?<! and| but),?| for(?: [a-z.]+){1,3})$`,
);
/** "This is a small library that ...". */
const SELF_DESCRIPTION = pattern(
  raw`(?:\bthis|§) is an? (?:[a-z]+ ){0,2}(?:project|library|package),? (?:that|which)$`,
);
const SPEAKER = /\b(?:I|we|there|team|(?:the|our) (?:maintainers?|authors?|developers?))$/i;

/** After these, "it" may well be another project, a part or a version. */
export const SPEAKS_OF_OTHER = pattern(
  raw`\b(?:fork(?:ed)? (?:of|from)|(?:based|built) (?:on|upon|off)|wraps|^thanks to(?! (?:all|every|you))|distro|inspired by|(?:originate[sd]|derived) from|
  port of|replace(?:s|ment for)|successor (?:of|to)|continuation of|alternative to|clone of|drop-in|depends on|relies on|used to|
  (?:earlier|older|previous) (?:release|version)s?|previously|formerly|original(?:ly)?|upstream|predecessor|version \d|v\d|\d\.x|options?|methods?|branch)\b`,
);

const A_NAME_OR_PART = pattern(raw`¤|\w-\w|\w [A-Z][a-z]|\b(?:${PART})\b`, "");
/** Whether part of a sentence names something that "it" could mean. */
export const namesOther = (words: string) => SPEAKS_OF_OTHER.test(words) || A_NAME_OR_PART.test(words);

/** Whether a sentence has a subject of its own, which a following "it" would mean: "Bower was handy once." */
export function hasOtherSubject(sentence: string) {
  if (/^(?:I|we) (?:\w+ )?(?:used?|liked?|loved?|tried|found) (?!§|this|it\b)|^you can /i.test(sentence)) return true;
  if (/^(?:there (?:is|was)|I|we)(?: \w+){0,2} an? (?!lot|few|bit|new job)[^§]*$/i.test(sentence)) return true;
  const subject = /^((?:[^\s,:]+ ){1,4}?)(?:is|are|was|has|had|can|still) /.exec(sentence)?.[1];
  return !!subject && !/§|\b(?:this|it|here|there|I|we|that|which|project)\b/i.test(subject);
}

/** Splits the words before a sign into their subject and the verbs that follow it. */
export function splitVerbs(before: string, sign: string) {
  const words = before
    .replace(/(?<=\w|§)'(?=(?:s|re|m|ve|ll) )/g, " '")
    // "Can" and "should" leave it open, but not in "can no longer" or "should be considered".
    .replace(
      /^no/i.test(sign) ? /\b(?:can|should|must) $/ : /\b(?:can|should|must) (?=(?:now )?be (?:consid|regard|treat))/,
      "",
    )
    .replace(/(?<=\b(?:is|has|ly)), (?:[^,]{1,30}, )?|["“]$|soft-$/g, " ")
    .split(" ")
    .filter(Boolean);
  const end = words.findLastIndex((word) => !GLUE.test(word)) + 1;
  return { head: words.slice(0, end).join(" "), verbs: words.slice(end).join(" ").toLowerCase() };
}

/** A second predicate has the subject of the first: "§ was an experiment and is now abandoned". */
function sharedSubject(head: string, hasVerb: boolean): Subject {
  const first = /^(.*?(?:§|\b(?:it|this|the project)\b))(?: \w+ly)? ('?\w+)\b(.*?),?(?: (?:and|&|but|so))?$/i.exec(
    head,
  );
  if (!first) return "other";
  const [, subject, verb, rest] = first as string[];
  if (/\b(?:which|that|who|because|since|when|if)\b/i.test(rest!)) return "other";
  // With no verb of its own, the status must complete the first: "§ is old and unmaintained", but not "§ finds old and ...".
  if (!hasVerb && !/^(?:is|was|has|'s)$/i.test(verb!)) return "other";
  if (!hasVerb && (SPEAKS_OF_OTHER.test(rest!) || /¤|\b(?:for|to|of)\b/.test(rest!))) return "other";
  return subjectOf(subject!, true);
}

/** Whom the words before a sign's verbs name. */
export function subjectOf(words: string, hasVerb: boolean): Subject {
  if (isPadding(words)) return "none";
  const head = words.replace(SELF_DESCRIPTION, "§").replace(ASIDE, "").replace(WORK_OF, "");
  const named = /§$|\b(?:it|this|the project)$/i.exec(head) ?? WORK_ALONE.exec(head);
  if (named) {
    const lead = head.slice(0, named.index);
    if (HELD.test(lead)) return "other";
    if (named[0] === "§") return "project";
    // A pronoun points back, so nothing else may have been named before it.
    const isClear = isPadding(lead) || /^\W*§ [^;]*; $/.test(lead) || !(namesOther(lead) || hasOtherSubject(lead));
    const startsClause =
      !/\w $/.test(lead) || /\b(?:that|and|but|so|as|because|since|consider|means|now)\b\W*$/i.test(lead);
    if (!isClear || !(startsClause || isPadding(lead))) return "other";
    return /^(?:it|this)$/i.test(named[0]) ? "pronoun" : "implied";
  }
  // In "features that I don't want to maintain", the object came first.
  if (SPEAKER.test(head) && !/(?<!note|announce|say|means|aware)(?:,? which| that) (?:I|we)$/i.test(head))
    return "speaker";
  const opening = /^(.*?)(?:,| and| &| but| so)$/.exec(head)?.[1];
  if (opening !== undefined && /(?:^\W*|, |but )(?:I|we)\b(?!.*(?: is | which | that ))/i.test(opening))
    return "speaker";
  if (opening !== undefined) return sharedSubject(head, hasVerb);
  // A label after the name or after padding: "§ - unmaintained", "§ [archived]".
  return !hasVerb && isPadding(head.replace("§", "")) ? "none" : "other";
}
