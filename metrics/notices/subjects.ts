// Decides whom the words before a sign speak of. It reads sentences as `marked` gives them.
import { PART } from "./names.ts";
import { every, re } from "./pattern.ts";

/** `implied` ("the library", "development"), `pronoun` and `none` mean the project if the place allows. */
export type Subject = "project" | "implied" | "pronoun" | "none" | "speaker" | "other";

/** What may stand between a subject and its status, in any order. Denials, doubts and degrees are left out, and so block it. */
const GLUE = re`^(?:is|are|am|was|were|be|been|being|has|have|had|will|do|does|did|'s|'re|'m|'ve|'ll|became|becomes?|remains?|gone|got|
  get|receive|expected|now|hereby|also|therefore|thus|hence|since|already|all|both|just|soon|long|still|somewhat|pretty|much|more|or|less|very|soft|
  consider(?:ed)?|marked|declared|deemed|regarded|treated|(?:reach|enter)(?:e?s|ed|ing)?|put|placed|moved|moving|going|about|
  scheduled|slated|plan(?:ned)?|decided|decision|made|announc(?:e|ed|ing)|undergo|process|path|as|to|in|into|at|on|of|under|for|an?|the|its|their|
  (?!only|part|former|previous|original|initial|temporar|brief|near|hard|rare|wrong|false|mistaken|accident|automatic|possib|
  potential|occasion|usual|typical|common|frequent|regular|periodic)[a-z]{2,14}ly)$`;
/** An aside between the verbs, and a modal that leaves no doubt. */
const FILLER = every`\b(?:can|should|must) (?=(?:now )?be (?:consid|regard|treat))|(?<=\b(?:is|has|ly)), (?:[^,]{1,30}, )?|\(\w+ly\)|["“]$|soft-$`;
/** Words that call for attention, and dates. A clause of these alone has no subject. */
const PADDING = every`\b(?:please|(?:note|be aware|be advised)(?: that)?|notice|warning|important|attention|caution|update|edit|news|
  disclaimer|announcement|heads up|fyi|psa|nb|tl;?dr|sorry|however|(?:maintenance |development |current )?stat(?:us|e)|project|repo|
  repository|package|library|legacy|deprecated|archived|do not use|crate|gem|as of|as a result|since|effective|(?:on|in|after|from|starting)(?= (?:\w+ )?\d)|\w+ly|
  (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*|\d{4}(?:[./-]\d+)*|(?:\d\d?[./-]){2}\d{4}|\d\d?(?:st|nd|rd|th)?(?!\.))\b`;
const isPadding = (words: string) => !/[\p{L}\d§¤]/u.test(words.replace(PADDING, ""));

const MENTION = /§|\b(?:it|this|the project)\b/;
const ENDS_IN_MENTION = re`${MENTION}$`;
/** The project's work stands for it: "all development of §", "the code in §", and at times "development" alone. */
const ALL_THE = /(?:(?:all|of|active|the|its|further|new|ongoing|future|official|source|project) ){0,4}/;
const WORK_OF = re`\b${ALL_THE}(?:development|maintenance|support|work|code|source|contents?|functionality|features|packages)
  (?: (?:and|&) \w+)? (?:of|on|for|in|from) (?=${MENTION}$)`;
const WORK_ALONE = re`\b(?:${ALL_THE}(?:development|maintenance)(?: (?:and|&) \w+)?|the (?:source )?code(?: that (?:used to be|was) here)?|
  (?:all|its) ${ALL_THE}(?:code|functionality|functions|features|contents?))$`;
/** What leaves a subject as it is: an aside, a second subject, its work, "is a small library that". */
const ASIDE = re`(?<=${MENTION})(?: ?\([^()\d]*\)|, [^,\d]*,|(?: 's)? (?:support|development|maintenance|activity)|
  \sis an? (?:[a-z]+ ){0,2}(?:project|library|package),? (?:that|which)|
  ,? (?:and|&|along with)(?: (?!(?:is|was|has|are|it|we|I|and|but)\b)[^\s\d,]+){1,5},?)$`;
/** A subject starts its clause, or follows an introduction that lacks its comma: "As of May § ...". */
const STARTS_CLAUSE = re`(?:^\W*|\W |\b(?:that|and|but|so|as|because|since|means|now|both|say|consider|mak(?:es|ing)|mark(?:ed|ing)) )$|
  (?:^\W*|[,;:] )(?:with|as|because|since|now|after|due|following|given|starting|from|effective|at|for|in|on|when|while|although)\b[^,;:]*$`;
/** The project is not the subject in "version 1 of §", "installing §" or "the old §". */
const HELD = re`\b(?:of|in|for|from|with(?:out)?|by|(?<!now )on|to|than|(?:un)?like|into|(?!warn|be|mar?k)\w+ing|uses?|old|older|original|
  legacy|previous|upstream|other|the|\d\.x) $`;
/** In "features that I don't want to maintain", the object came first. */
const SPEAKER = re`(?<!(?<!note|announce|say|means|aware) (?:that|which) )\b(?:I|we|there|team|(?:the|our) (?:maintainers?|authors?))$|
  (?:^\W*|, |but )(?:I|we)\b(?!.*(?: is | which | that )).*(?:,| and| but| so)$`;
/** A first predicate, whose subject a second one shares: "§ was an experiment and is now abandoned". */
const FIRST_PREDICATE = re`^(.*?${MENTION})(?: \w+ly)? (?!\d|\S+ (?:is|are|was|were|has|have) )
  ((?:(?!\b(?:which|that|who|because|since|when|if)\b).)*)(?:,| and| &| but| so)$`;

/** After these, "it" may well be another project, a part or a version. */
export const SPEAKS_OF_OTHER = re`\b(?:fork(?:ed)? (?:of|from)|(?:based|built) (?:on|upon|off)|wraps|^thanks to(?! (?:all|every|you))|
  inspired by|(?:originate[sd]|derived) from|(?:port|clone|continuation|successor) (?:of|to)|replace(?:s|ment for)|alternative to|
  drop-in|(?:depends|relies) on|used to|(?:earlier|older|previous) (?:release|version)s?|previously|formerly|original(?:ly)?|distro|
  upstream|predecessor|version \d|v\d|\d\.x|options?|methods?|branch)\b`;
/** The sentence brings in something that a following "it" would mean: "Bower was handy once", "I also wrote a GUI". */
export const OTHER_SUBJECT = re`^(?:(?!§|(?:this|it|here|there|I|we|that|which|project)\b)[^\s,:§]+ ){1,4}(?:is|are|was|has|had|can|still) |
  ^(?:I|we) (?:\w+ )?(?:used?|liked?|loved?|tried|found) (?!${MENTION})|^(?:there|I|we)(?: \w+){1,2} an? (?!lot|few|bit|new job)[^§]*$`;
const A_PART_OR_NAME = re`¤|\w-\w|\b${PART}\b|${SPEAKS_OF_OTHER}|${OTHER_SUBJECT}`;
/** Whether the first part of a sentence names something that an "it" in the second could mean. */
export const namesOther = (words: string) => A_PART_OR_NAME.test(words) || /\w [A-Z][a-z]/.test(words);

/** Splits the words before a sign into their subject and the verbs that follow it. */
export function splitVerbs(before: string) {
  const spaced = before.replace(/(?<=\w|§)'(?=(?:s|re|m|ve|ll) )/g, " '").replace(FILLER, " ");
  const words = spaced.split(" ").filter(Boolean);
  const end = words.findLastIndex((word) => !GLUE.test(word)) + 1;
  return { head: words.slice(0, end).join(" "), verbs: words.slice(end).join(" ").toLowerCase() };
}

/** Whom the words before a sign's verbs name. */
export function subjectOf(words: string, hasVerb: boolean): Subject {
  // A label may follow the name: "§ - unmaintained".
  if (isPadding(hasVerb || words.endsWith("§") ? words : words.replace("§", ""))) return "none";
  const head = words.replace(ASIDE, "").replace(WORK_OF, "");
  const mention = ENDS_IN_MENTION.exec(head) ?? WORK_ALONE.exec(head);
  if (mention) {
    const lead = head.slice(0, mention.index);
    // A name may have its owner's before it: "Acme §".
    const hasOwner = mention[0] === "§" && head === words && /(?:^\W*|, |\b[Tt]he )(?:[A-Z]\S* ){1,2}$/.test(lead);
    if (HELD.test(lead) || !(STARTS_CLAUSE.test(lead) || isPadding(lead) || hasOwner)) return "other";
    if (mention[0] === "§") return "project";
    // A pronoun points back, so nothing else may have been named before it.
    if (namesOther(lead) && !isPadding(lead) && !/^\W*§ [^;]*; $/.test(lead)) return "other";
    return /^(?:it|this)$/i.test(mention[0]) ? "pronoun" : "implied";
  }
  if (SPEAKER.test(head)) return "speaker";
  const [, subject, predicate = ""] = FIRST_PREDICATE.exec(head) ?? [];
  // With no verb of its own, a status must complete the first: "§ is old and unmaintained", not "§ finds old and ...".
  const completes =
    /^(?:is|was|has|'s)\b(?!.*(?:¤|\b(?:for|to|of)\b))/i.test(predicate) && !SPEAKS_OF_OTHER.test(predicate);
  return subject && (hasVerb || completes) ? subjectOf(subject, true) : "other";
}
