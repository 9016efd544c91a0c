// Decides whether a phrase names the project itself, and not a version, a part or another project.
import { squash } from "./markup.ts";

export interface Setting {
  /** Squashed names by which the text may call the project. */
  names: Set<string>;
  /** `top`: a description or a README's opening. `status`: a section on the project as a whole. `body`: any other. */
  place: "top" | "status" | "body";
  /** The text covers several packages, so "this package" may be a sibling. */
  shared: boolean;
  /** What came before spoke of another project or a part, so "it" and "the library" may mean that. */
  afterOther: boolean;
  /** The title or the first paragraph, where a phrase without a subject describes the project. */
  isOpening: boolean;
}

const WHOLE = "project|repo|repository|codebase|code base|organi[sz]ation";
const PRODUCT = "package|library|lib|gem|crate|software|fork|framework|sdk|pod|distribution";
const PART =
  "module|plugin|plug-in|tool|utility|extension|addon|add-on|bundle|client|driver|app|application|program|action|component|" +
  "code|wrapper|bindings?|adapter|loader|middleware|polyfill|shim|preset|template|theme|cli|implementation|service|product|one|" +
  "backport|port|provider|integration|parser|engine|toolkit|helper|linter|compiler|generator|starter|boilerplate|" +
  "buildpack|cookbook|role|chart|operator|exporter|connector|bot|server|(?:docker|container) image";
const NOUN = `${WHOLE}|${PRODUCT}|${PART}`;
const NOT_A_MODIFIER =
  "(?!(?:of|in|for|from|to|is|the|this|a|and|that|when|means|version|branch|old|older|original|legacy|previous|upstream|other|following|example|sample|demo) )";
const NOUN_PHRASE = `(this|these(?= (?:\\w+ )?bindings)|the) ((?:${NOT_A_MODIFIER}[\\w.#+/-]+ ){0,5})(?:\\w+ ?/ ?)?(${NOUN})`;
const ENDS_WITH_NOUN = new RegExp(`\\b${NOUN_PHRASE}$`, "i");
const STARTS_WITH_NOUN = new RegExp(`^${NOUN_PHRASE}\\b(?!')`, "i");
/** The rest of "Deprecated client for ...". Plurals are left out: "deprecated components" are what a package holds. */
export const KIND_OF_PROJECT = new RegExp(
  String.raw`^(?:,? (?!(?:of|in|for|from|to|and|or|by|with) )[\w.+-]+){0,3}? (?:${WHOLE}|${PRODUCT}|alias|shim|stub|client|wrapper|backport|plugin|cli)(?: name)?(?:$|[.,;:]| (?:for|of|to|around|that|which|[-–—]) )`,
  "i",
);
const IS_WHOLE = new RegExp(`^(?:${WHOLE})$`, "i");
const IS_PART = new RegExp(`^(?:${PART})$`, "i");
const NAME_SUFFIX = new RegExp(
  ` (?:(?:npm|pypi|python|ruby|php|go|rust) )?(?:${WHOLE}|${PRODUCT}|module|plugin|itself)$`,
  "i",
);
const HEADLINE_NOUN = /\b(?:project|repo|repository|package|library|gem|crate)$/i;

/** What may stand before a clause's subject. A preposition may not: "version 1 of this package". */
const CLAUSE_START =
  /(?:^|[:;,!.)\]|–—]|\s-|\b(?:that|but|so|and|both|as|because|since|therefore|however|unfortunately|sadly|now|note|notice|warning|important|attention|caution|update|why|means|thus|hence|currently|disclaimer|announce|aware|advised|inform you|heads up|folks|sorry|tl;?dr|for this reason|fyi|\d{4})) ?$|^[^\p{L}]*$/iu;
const WORK =
  /\b(?:(?:all|active|the|further|new|ongoing|future|official) )*(?:development|maintenance|support|work)(?: (?:and|&) \w+)?(?: (?:of|on|for|in))? ?$/i;
/** An opening phrase that lacks its comma: "As of May this project ...". */
const INTRODUCTION =
  /^\W*(?:with|as|because|since|now that|after|due to|following|given|starting|from|effective|at this|for)\b.*(?<!\b(?:of|in|for|from|with|by|on|to|than|\w+ing)) $/i;
/** "It" and "the project" point back, so no other subject may stand before them. */
const NOTHING_TO_POINT_AT =
  /^\W*(?:(?:as part of [\w ]{1,25}|(?:please )?note(?: that)?|notice|warning|important|attention|caution|status|update|unfortunately|sadly|however|therefore|(?:as of|as a result|since)[\w. ]{0,25}|[\d./ -]{4,10})\W+){0,2}$/i;

export const SPEAKS_OF_OTHER =
  /\b(?:fork(?:ed)? (?:of|from)|(?:based|built) (?:on|upon|off)|wraps|^thanks to(?! (?:all|every|you))|distro|inspired by|(?:originate[sd]|derived) from|port of|replace(?:s|ment for)|successor (?:of|to)|continuation of|alternative to|follower|clone of|drop-in|depends on|relies on|used to|(?:earlier|older|previous) (?:release|version)s?|previously|formerly|original(?:ly)?|upstream|predecessor|version \d|v\d|\d\.x|options?|methods?|branch)\b/i;

function nounIsOwn([, article, modifiers, noun]: RegExpExecArray, { place, shared, afterOther, names }: Setting) {
  if (modifiers && names.has(squash(modifiers))) return !IS_PART.test(noun!);
  if (shared && !IS_WHOLE.test(noun!)) return false;
  if (article!.toLowerCase() === "the") return !modifiers && place !== "body" && !afterOther && !IS_PART.test(noun!);
  return place !== "body" || !IS_PART.test(noun!);
}

/** If the text ends with a name for the project, what stands before that name. */
function beforeOwnName(text: string, setting: Setting): string | undefined {
  const noun = ENDS_WITH_NOUN.exec(text);
  if (noun && nounIsOwn(noun, setting)) {
    const lead = text.slice(0, noun.index);
    const pointsBack = noun[1]!.toLowerCase() === "the" && !noun[2];
    if (!pointsBack || NOTHING_TO_POINT_AT.test(lead.replace(WORK, ""))) return lead;
  }
  // Headline style drops the article: "Project has been renamed".
  const headline = setting.place === "top" && !setting.afterOther && !setting.shared && HEADLINE_NOUN.exec(text);
  if (headline && NOTHING_TO_POINT_AT.test(text.slice(0, headline.index))) return "";
  for (const phrase of [text, text.replace(NAME_SUFFIX, "")]) {
    const words = phrase.split(" ");
    for (let count = Math.min(5, words.length); count > 0; count--) {
      const name = words.slice(-count).join(" ");
      // `name()` and `.name` are members.
      if (!setting.names.has(squash(name)) || /^[.-]|\(\)$|[:,] /.test(name)) continue;
      return phrase.slice(0, -name.length).replace(/\bthe $/i, "");
    }
  }
  const pronoun = /\b(?:this|it)$/i.exec(text);
  if (!pronoun || setting.place !== "top") return undefined;
  const lead = text.slice(0, pronoun.index);
  const warned = /^\W*(?:please )?(?:do not|don't) use (.+?)(?: any ?more)?(?:,|;| as| because| -) $/i.exec(lead);
  if (warned) return beforeOwnName(warned[1]!, setting);
  // "2.0 is the last release of this module and it ...".
  const finished = /\b(?:last|final) (?:version|release) of (.+?),? and $/i.exec(lead);
  if (finished) return beforeOwnName(finished[1]!, setting);
  return !setting.afterOther && NOTHING_TO_POINT_AT.test(lead) ? lead : undefined;
}

/** Whether a plain sentence sets out to describe something with another name: "Foo is a parser that we use." */
export function introducesOther(sentence: string, names: Set<string>) {
  const subject = /^(\S+)(?: v?\d\S*)? (?:is|was) (?:an?|the) /.exec(sentence)?.[1];
  return !!subject && !/^(?:this|it|here|there)$/i.test(subject) && !names.has(squash(subject));
}

/** Whether a plain sentence has another subject, which a following "it" would mean: "Bower was handy once." */
export function hasOtherSubject(sentence: string, names: Set<string>) {
  if (/^(?:I|we) (?:\w+ )?(?:used?|liked?|loved?|tried|found) (?!this|it\b)|^you can /i.test(sentence)) return true;
  const subject = /^((?:[^\s,:]+ ){1,4}?)(?:is|was|has|had|still) /.exec(sentence)?.[1];
  if (!subject || /\b(?:this|it|here|there|I|we|that|which|project|library|package|repo\w*)\b/i.test(subject))
    return false;
  return ![...names].some((name) => squash(subject).includes(name));
}

/** An aside between a subject and its verb. */
const ASIDE = / \([^()\d]+\)$|, (?:and|along with|together with|an?|the) [^,]*,$|(?<=^this \w+), [^,\d]*,$/i;
/** What is said of two subjects holds for each. */
const SECOND_SUBJECT = / (?:and|&)(?: [^\s\d,]+){1,5}$/i;
/** "This is a small library that ...". */
const SELF_DESCRIPTION = new RegExp(`\\bthis is an? (?:[a-z]+ ){0,2}(${WHOLE}|${PRODUCT}),? (?:that|which)$`, "i");
const ITS_CONTENTS =
  /\b(?:all (?:of )?)?the (?:code|source|contents?|functionality|packages) (?:in|of|for|from) this (repo\w*|project|crate|gem|package|library)$/i;
const WHAT_WAS_HERE =
  /^all (?:code|functionality)$|^the (?:source )?code$|\bthe (?:code|source|contents?) that (?:used to be|was) here$/i;
/** "This client for Acme" is the project; "this client for Python 2" is one build of it. */
const PURPOSE = new RegExp(`^(this (?:[a-z]+ ){0,2}(?:${PRODUCT}|client|plugin)) for (?:[a-z]+ ){0,2}[a-z]+$`, "i");

/** Whether the words before a predicate end in the project as their subject. `workOnly`: in its development. */
export function isOwnSubject(before: string, setting: Setting, workOnly = false): boolean {
  const subject = before
    .replace(ASIDE, "")
    .replace(SELF_DESCRIPTION, "this $1")
    .replace(WHAT_WAS_HERE, "this repository")
    .replace(ITS_CONTENTS, "this $1")
    .replace(PURPOSE, "$1")
    .trimEnd();
  if (SECOND_SUBJECT.test(subject) && isOwnSubject(subject.replace(SECOND_SUBJECT, ""), setting, workOnly)) return true;
  const lead = beforeOwnName(subject, { ...setting, afterOther: setting.afterOther || SPEAKS_OF_OTHER.test(subject) });
  const work = WORK.exec(lead ?? subject);
  if (work && lead !== undefined) return CLAUSE_START.test(lead.slice(0, work.index));
  if (work) {
    const isGeneral = setting.place === "top" && !setting.afterOther && /(?:development|maintenance)$/i.test(subject);
    return isGeneral && NOTHING_TO_POINT_AT.test(subject.slice(0, work.index));
  }
  if (workOnly) return lead !== undefined && / project$/i.test(subject) && NOTHING_TO_POINT_AT.test(lead);
  if (lead !== undefined)
    return CLAUSE_START.test(lead) || INTRODUCTION.test(lead) || /^\W*(?:DEPRECATED|ARCHIVED) $/.test(lead);
  // A second predicate: "This library was an experiment and is no longer maintained".
  const first = /^(.*?) (?:is|was|has|had|works|served|provides|started|began)\b(.*?)(,? (?:and|but)(?: it)?|,)$/i.exec(
    subject,
  );
  if (!first || /\b(?:which|that|who|because|since)\b/i.test(first[2]!)) return false;
  return !(/(?:,|it)$/.test(first[3]!) && SPEAKS_OF_OTHER.test(first[2]!)) && isOwnSubject(first[1]!, setting);
}

/** Whether the words after a verb start with the project as its whole object. */
export function isOwnObject(after: string, setting: Setting) {
  const noun = STARTS_WITH_NOUN.exec(after.replace(/^this work\b/, "this repo"));
  const name = /^(?:the )?(\S+?)(?=[.,;:!]?(?: |$))/.exec(after);
  const isPronoun = /^(?:this|it)$/i.test(name?.[1] ?? "") && setting.place !== "body" && !setting.afterOther;
  const object =
    noun && nounIsOwn(noun, setting) ? noun : name && (isPronoun || setting.names.has(squash(name[1]!))) ? name : null;
  return (
    !!object &&
    /^(?:$|[.,;:!)]| (?:any ?more|any longer|(?:to be )?(?:deprecated|abandoned|unmaintained|archived|obsolete)\W*$|for (?:\w+ reasons|now|the (?:time|foreseeable))|at (?:this|the) (?:time|moment|point)|(?:on|in|from) (?:\d\d?(?:st|nd|rd|th)? )?(?:20\d\d|(?:jan|feb|mar|apr|may|june?|july?|aug|sept?|oct|nov|dec)(?:[a-z]*(?:ary|ber)|ch|il|ust)?)\b|going forward|alive|at all|effective|actively|(?:main|most|primari|large)ly|since|and|or|as|so|but|because|due|in favou?r|further|[-–—(]))/i.test(
      after.slice(object[0].length),
    )
  );
}
