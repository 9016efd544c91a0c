// The words in which English says that work has ended. They hold no grammar: `claims.ts` decides whom they are about.

/** A pattern that may be written over several lines. */
export const pattern = (source: string, flags = "i") => new RegExp(source.replace(/\n\s*/g, ""), flags);
const raw = String.raw;

/** A `hint` is an end that is only implied or yet to come. `undeveloped` may or may not leave room for fixes. */
export type Kind = "ended" | "hint" | "undeveloped" | "moved" | "maintenance" | "seeking";

export const ENDED = raw`(?:deprecated|depreciated|depracated|un-?maintained|abandonn?ed|abandonware|archived|discontinued|obsoleted?|retired|
  sunset(?:t?ed)?|phased out|out of (?:support|maintenance)|defunct|end[ -]of[ -](?:its |the )?(?:life|support|maintenance|road)|eol(?:'?e?d)?|
  super[sc]e+ded|decommissioned|mothballed|shelved)`;
const RETIRE = "(?:deprecat|archiv|retir|discontinu|sunsett?|abandon|clos(?=e|ing))";

// Most notices deny some kind of upkeep: a word that stops, a few that link, and the work that is stopped.
const STOP = raw`(?:not? longer|no more|no (?:further|future)|nobody|no one|(?:unable to|cannot|can't) (?:keep|continue)|stop(?:s|ped|ping)?|quit|(?:ceas|discontinu|paus)(?:e|ed|ing)|
  (?:suspend|halt|end)(?:ed|ing)?|(?:giv\w+|gave) up|step\w* (?:away|back|down)|w[io]\w+ down)`;
const NOT = raw`(?:not|non|no|cannot|\w+n't|unable|lack)`;
const LINKS = raw`(?:[ -](?:is|be|being|been|to|in|on|for|from|under|a|an|the|any|all|my|our|its|have|has|able|going|plan(?:s|ned|ning)?|
  inten(?:d|tion)|of|willing|want|interested|continue|keep(?:ing)?|do|doing|provid\w+|offer\w*|receiv\w+|get|gets|getting|see|mak(?:e|ing)|publish\w*|
  dedicate|devote|find|enough|free|spare|time|resources|capacity|interest|bandwidth|energy|motivation|
  active|official|further|future|more|new|longer|(?!only|(?:sole|direct|separate|ful)ly)[a-z]+ly|\w+,? (?:or|and|nor)|\w+ed,)){0,8}`;
const MAINTAIN = raw`(?:ma?i?ntai?nt?(?:ed|s|ing)?|maint\w{1,4}nance(?![ -](?:mode|only)))`;
const DEVELOP = raw`(?:develop(?:ed|s|ing|ment)?|work(?:ed|ing)? on)`;
const SUPPORT = raw`(?:support(?:ed|s|ing)?|updat(?:e|ed|es|ing)|releases|(?:bug ?|security )?fixes)`;
const UPKEEP = `(?:${MAINTAIN}|${DEVELOP}|${SUPPORT})`;
const AND_MORE = raw`(?:(?:,|,? (?:or|and|nor)) (?:\w+ly |security )?(?:${UPKEEP}|patches|features)){0,4}`;
const FOR_GOOD = raw`(?=[^,;]{0,40} (?:any ?more|any longer|further|going forward|in the future))`;

const NEEDED = "(?:need(?:ed)?|necessary|required|recommended|relevant|useful|be used|works?)";
const MAINTENANCE = raw`["“']?(?:(?:low|minimal|limited|passive|basic|bug-?fix|security)[ -])?maintenance(?:[ -]only)?["”']?[ -](?:mode|only|phase|state)`;

export interface Sign {
  kind: Kind;
  words: RegExp;
  /** `open`: anything may follow but a limit. By default the clause must end there, as the words have other uses. */
  tail?: "open";
  /** The words are too common to count without a subject or an object that is the project. */
  needsProject?: true;
}

const sign = (kind: Kind, source: string, more?: Partial<Sign>): Sign => ({
  kind,
  words: pattern(raw`\b(?:${source})(?![\w-])`, "gi"),
  ...more,
});

/** The gravest first. In the sentences that they read, `§` is the project and `¤` is code or another project's link. */
export const SIGNS = [
  sign(
    "ended",
    raw`${ENDED}(?: (?:mode|state|status))?|(?:not? longer|no more)${LINKS} (?:ma?i?ntai?nt?ed|supported|updated)${AND_MORE}`,
    {
      tail: "open",
    },
  ),
  sign(
    "ended",
    raw`(?:${STOP}|${NOT})${LINKS}[ -]${MAINTAIN}${AND_MORE}|${STOP}${LINKS} ${SUPPORT}${AND_MORE}|
    ${NOT}${LINKS} (?:${SUPPORT}|active)${AND_MORE}${FOR_GOOD}|${NOT}${LINKS} (?:further|more|future|new(?= releases)) (?:\w+ (?:or|and) )?${UPKEEP}${AND_MORE}|
    (?:no longer|${NOT})${LINKS} (?:time|energy)${LINKS}(?= §)|no longer (?:active|in use)|dead|inactive|dormant|unsupported|on (?:an? )?(?:\w+ )?(?:hold|hiatus)|status: archive|${RETIRE}ing|
    (?:(?:decided|decision|chosen|(?:it is |it's )?time|going)(?: \w+ \w+)? to|will)(?: \w+ly)? ${RETIRE}e?`,
  ),
  sign(
    "ended",
    raw`ceased|stopped|ended|end(?= on)|halted|paused|suspended|closed|(?:come|came|coming) to an end|(?:shut|shutting|wound|winding) down|
    no longer (?:used|have${LINKS})|receives? no (?:\w+ )?${UPKEEP}${AND_MORE}|(?:given|giving|gave) up|deprecate(?=$|[.,;!])|
    (?:will not|won't)${LINKS} (?:${SUPPORT}|changes)${AND_MORE}|${NOT}${LINKS} (?:continue|keep)(?: to)? ${UPKEEP}|(?:no|without)${LINKS} maintainers?|no more(?=[.!]|$)|
    supersedes(?= §)|(?:deprecation|retirement|archival|successor|announc\w+ the end)(?= (?:of|to) §)|(?:archive|read.only) (?:mode|state)|now read.only|read.only(?=,? and (?:\w+ ){0,3}(?:kept|preserved))`,
    { needsProject: true },
  ),
  sign(
    "ended",
    raw`(?:replaced|succeeded) (?:by|with)|(?:kept|preserved|retained|left|here|only)(?: \w+){0,3} for (?:historic(?:al)?|archival|posterity)|
    (?:old|former) (?:(?:\S+ ){0,3}(?:repo|repository|home)|§(?=[.,]))`,
    { tail: "open", needsProject: true },
  ),
  sign(
    "undeveloped",
    raw`${STOP}${LINKS} ${DEVELOP}${AND_MORE}|${NOT}${LINKS} (?:(?:active|actively|being|further|new) ${DEVELOP}|${DEVELOP}${FOR_GOOD})${AND_MORE}`,
  ),
  sign(
    "moved",
    raw`moved(?! out\b)|(?:been|was) split (?:up )?into|moving(?= to)|relocated|migrated|renamed|transferred|(?:been|being|has) merged with|
    (?:merged|folded|absorbed|consolidated|rolled|(?:been|now|was) (?:integrated|incorporated)) (?:back )?in ?to|
    now (?:lives|resides|happens|called|known as|(?:a )?part of|hosted|located|(?:maintained|developed|published) (?:at|in|here|under|as))|
    lives on|continue[sd]? (?:at|in|as|on|here|under|over)(?=[^.]{0,40}(?:¤|:|\w/\w))|(?:no longer (?:is )?the (?:\w+ )?|a new )(?:home|location)|new (?:home|location)(?=:)|
    is now(?= in the ¤ (?:mono)?repo| (?:in )?(?:¤|\S*\w[/-]\w\S*)(?:$|[.,;!]| v?\d| and ))|future development (?:of § )?(?:is|will (?:be|happen|take place))(?: done)? (?:at|in)`,
    { tail: "open" },
  ),
  sign(
    "maintenance",
    raw`${MAINTENANCE}|in maintenance(?=$|[.,;!]| and )|feature[ -]freeze|life support|(?:feature[ -])?frozen|(?:passively|minimally) maintained|
    feature[ -]complete(?=.{0,80}\b(?:not?|only) .{0,60}(?:new f|fixes))|
    (?:only (?:be )?(?:receiv|get|accept)\w*|(?:receiv|get|accept)\w* only) (?:\w+ ){0,3}(?:(?:bug ?|security )(?:fixes|updates|patches)|maintenance)|
    (?:not|\w+n't|no longer) (?:be |\w+ or )?(?:receiv|get|accept|add)\w* (?:any )?new features?`,
    { tail: "open" },
  ),
  sign(
    "hint",
    raw`outdated|out of date|legacy|(?:deprecation|retirement|archival|archive|sunset) (?:notice|warning)|notice of (?:deprecation|retirement|archival)|deprecation|retirement|
    no longer ${NEEDED}|${NOT} ${NEEDED}${FOR_GOOD}|
    (?:do not|don't|(?:you )?(?:should not|shouldn't)|stop|(?:not|don't|no longer) recommend) us(?:e|ing)|(?:instead of|replacing)(?= §)|
    (?:last|final) (?:version|release)|time to say good-?bye|unlikely to${LINKS} ${UPKEEP}|for (?:historical|archival) \w+|
    no longer${LINKS} (?:accept|review|monitor)\w* (?:new |any )?(?:issues|pull requests|PRs|contributions)`,
  ),
];

/** These mean nothing alone, but they bear out a hint. */
export const FAREWELL =
  /\b(?:good-?bye|farewell|so long,|it(?:'s| has) been (?:fun|a (?:\w+ )?(?:ride|journey|pleasure))|thank[^.]{0,80} the years|free to fork|read.only|for (?:reference|posterity))/i;

const HELPERS = raw`(?:(?:an?|new|more|additional|active|other|some|project|core|dedicated) ){0,3}(?:co-?)?(?:maintainers?|maintainership)`;
export const SEEKING = pattern(
  raw`\b(?:(?:looking|searching|look-?out|call|calling) for|seeking|seeks?|in (?:need|search) of|needs?|wanted:)\s
    (?:${HELPERS}\b(?!'| (?:approval|review|access|rights|to (?:approve|review|merge)))|(?:a )?new (?:owner|home)|
    (?:some(?:one|body)|people|volunteers?|help|contributors) (?:\w+ ){0,3}(?:maintain(?:ing|ers)?|take (?:it )?over|adopt)\b)|
  \b(?:interested in taking|(?:like|want|willing) to take) over (?:the )?(?:maint|ownership|as maint|§|this (?:project|repo|package|library))|
  \bmaintainers?(?:\(s\))? (?:(?:is|are) )?(?:wanted|needed)\b|\bup for adoption\b`,
);

/** Readers are sent elsewhere with no reason given. */
export const REDIRECT =
  /^\W*(?:(?:note|warning|important)\W+)?(?:please,? |you should |we recommend )?(?:use|using|switch to|migrate to) (?:the )?\S+(?: package| library| crate| gem)? instead\W*$/i;

/** What follows an end that has been undone, or that was only a change of keepers. */
export const GOES_ON = pattern(
  raw`(?<!\bbe |\bnot |\bget )\b(?:revived|resurrected|resumed|un-?(?:archived|deprecated)|(?:is|are|'s|'re) (?:now )?back\b|
  (?:took|taken|picked|handed) (?:it |this |\w+ \w+ )?(?:over|up)|(?:maintained|active|alive) again|back (?:in|under) (?:active )?development|
  (?:now|since|but|instead) (?:it )?(?:is |been |being |actively )*(?:maintained|run|led|developed|managed|looked after) by|
  now (?:actively |community.)maintain|maintains it now|(?<=[.;,] |but )(?:we|I) (?:still |now )?do(?: now)?(?:$|[.!])|(?:community|volunteers) (?:\w+ ){0,2}(?:maintain|keep)|been reversed|by (?:mistake|accident)|adopted by|maintained by \w+ since|in the hands of|(?:has|have|found) (?:a )?new (?:maintainer|owner)s?|the new maintainer|new maintainers? (?:is|are|has|have) (?!want|need|welcome))`,
);

/** The sentence that ends the upkeep makes an exception for fixes. */
export const EXCEPT_FIXES =
  /\b(?:except|other than|apart from|aside from|beyond) (?:for )?(?:\w+ ){0,3}(?:fixes|patches|bugfixes)\b/i;

export const STILL_FIXED = pattern(
  raw`\bbut (?:it |we |I )?(?:is |are |will |am )?(?:still )?(?:maintained|(?:\w+ ){0,4}fix)|\bbugs (?:get|are|will be) fixed|maintenance[ -](?:mode|only)|\b(?:still|continue to|only) (?:\w+ ){0,4}(?:fix|patch|maintain|accept|merge|review|pull req)|
  (?<!\bno |\bnot |\bor )\b(?:bug|security|critical) ?(?:fixes|patches|updates|issues|bugs) (?:only|(?:will|are|may)(?! not| no))`,
);

/** Every rule and badge needs one of these, so most packages cost one search. A lone `t` is the end of "don't". */
export const ANY_STATUS_WORD = pattern(
  raw`\b(?:depr[ea]c|un-?maint|maintenance|maintained(?:%3F)?[-_]|maintainers?(?:\(s\))?[ _%-].{0,6}(?:want|need)|abandon|archiv(?:ed|ing|al|e (?:th|it|mode|state|notice))|
  discontinu|obsolete|retir|sunset|defunct|mothball|shelved|read.only|end.of.(?:its|life|maint|support|the road)|eol\b|super[sc]e+d|decommis|not?.(?:longer|more|further|future)|any ?more|
  outdated|out of date|legacy (?:project|repo|package|library)|(?:is|considered) legacy|split (?:up )?into|will end|nobody|no one|without a maint|succe(?:ssor|eded by)|announc\w+ the end|say good|(?:not|t) (?:be|get|receive) (?:updat|support)|replacing th|status\W+archive|no active|(?:is|now|been) closed|g[ia]v\w+ up|lives on|(?:is|has) continued|unlikely to|(?:last|final) (?:version|release)|
  dead\b|inactive|dormant|unsupported|paus(?:ed|ing)|suspend(?:ed|ing)|on hold|hiatus|(?:shut|wind|wound)\w* down|phased out|out of support|
  instead(?: of this|[.!*]|$)|(?:not|t) (?:use th|recommend|be used|need th)|moved|moving to|relocated|migrated|renamed|transferred|
  (?:merged|folded|integrated|incorporated|absorbed|consolidated|rolled) (?:in ?to|with|back)|any longer|for (?:historic|archival|posterity)|(?:unable to|not|t) (?:keep|continue)|development[^.\n]{0,50}(?:continue|now happens)|future development|deci\w+ to|
  (?:is|was|been|being|now) replaced|now (?:lives|resides|(?:a )?part|hosted|located|developed|maintained|published|called|known)|is now (?:in )?(?:the )?(?:[\x60[@*]|\w+[/-]\w)|
  frozen|freeze|life support|ceas(?:e|ed|ing)\b|stop(?:ped|ping|s updat)|end(?:ed|ing)\b|halted|to an end|up for adoption|tak(?:e|ing) (?:it )?over|
  feature.complete|new (?:owner|home|location)|(?:passive|minimal)ly.maint|repostatus|is the (?:old|former)|receives? no|
  (?:no[tn]?|cannot|t(?= )|stop|quit|lack|step\w*|look\w*|search\w*|call\w*|seek\w*|needs?|wanted)\b[^.\n]{0,70}(?:ma?inta[in]|adopt|new feature|up to date|develop(?:ed|ment|ing)|work(?:ed|ing) on|further|(?:more|future|new) (?:updates|support|releases))|
  only [^.\n]{0,50}(?:bug ?|security )(?:fixes|updates|patches))`,
);
