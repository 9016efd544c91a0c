// The words in which English says that work has ended. They hold no grammar: `claims.ts` decides whom they are about.
// In the sentences that they read, `§` is the project, and `¤` is code or a link to another project.
import { every, re } from "./pattern.ts";

/** A `hint` is an end that is only implied or yet to come. `undeveloped` and `advice` may leave room for fixes. */
export type Kind = "ended" | "hint" | "advice" | "undeveloped" | "moved" | "maintenance" | "seeking";

export const ENDED = re`depr[ea]ci?ated|un-?maintained|abandonn?ed|abandonware|archived|discontinued|obsoleted?|retired|
  sunset(?:t?ed)?|phased out|out of (?:support|maintenance)|defunct|eol(?:'?e?d)?|super[sc]e+ded|decommissioned|mothballed|
  shelved|end[ -]of[ -](?:its |the )?(?:life|support|maintenance|road|journey)`;
export const WHOLE = /project|repo|repository|code ?base|organi[sz]ation/;
export const PACKAGE = re`${WHOLE}|package|library|lib|gem|crate|software|fork|framework|sdk|pod|distribution`;
const RETIRE = /deprecat|archiv|retir|discontinu|sunsett?|abandon/;

// Most notices deny some kind of upkeep: a word that stops or denies, a few that link, and the work that is not done.
const STOP = re`not? longer|no (?:more|further|future)|(?:nobody|no one)(?: (?:else|there|here))?|(?:unable to|cannot|can't) (?:keep|continue)|stop(?:s|ped|ping)?|
  quit|(?:ceas|discontinu|paus)(?:e|ed|ing)|(?:suspend|halt|end)(?:ed|ing)?|g[ia]v\w+ up|step\w* (?:away|down)|w[io]\w+ down`;
const NOT = /not|non|no|cannot|\w+n't|unable|lack/;
const LINKS = re`(?:[ -](?:is|be|being|been|to|in|on|of|for|from|under|an?|the|any|all|my|our|its|have|has|do|doing|able|going|
  plan(?:s|ned|ning)?|inten(?:d|tion)|willing|want|interested|continue|keep(?:ing)?|provid\w+|offer\w*|receiv\w+|get(?:s|ting)?|
  see|mak(?:e|ing)|publish\w*|dedicate|devote|find|enough|free|spare|time|resources|capacity|interest|bandwidth|energy|motivation|
  active|official|further|future|more|new|longer|(?!only|(?:sole|direct|separate|ful)ly)[a-z]+ly|\w+,? (?:or|and|nor)|\w+ed,)){0,8}`;
const MAINTAIN = /ma?i?ntai?nt?(?:ed|s|ing)?|maint\w{1,4}nance(?![ -](?:mode|only))|look(?:ed|ing)? after/;
const DEVELOP = /developp?(?:ed|s|ing|ment)?|work(?:ed|ing)? on/;
const SUPPORT = /support(?:ed|s|ing)?|updat(?:e|ed|es|ing)|releases|(?:bug ?|security )?(?:fixes|patches)/;
const UPKEEP = re`${MAINTAIN}|${DEVELOP}|${SUPPORT}`;
const AND_MORE = re`(?:(?:,|,? (?:or|and|nor)) (?:\w+ly )?(?:${UPKEEP}|features|recommended)){0,4}`;
const FOR_GOOD = /(?=[^,;]{0,40} (?:any ?more|any longer|further|going forward|in the future))/;
const DO_NOT_USE =
  /(?:^|(?<=: )|please |you )(?:do not|don't|should not|shouldn't|stop) us(?:e|ing)|(?:should|must) not be used/;

export interface Sign {
  kind: Kind;
  /**
   * How much the words say alone. After `clear` ones anything may follow but a limit. `plain` ones have other uses, so
   * their clause must end with them. `common` ones also need the project to be named, and not as "it".
   */
  force: "clear" | "plain" | "common";
  words: RegExp;
}

const sign = (kind: Kind, force: Sign["force"], words: RegExp) => ({ kind, force, words: every`\b${words}(?![\w-])` });

const IS_OVER = re`${ENDED}(?: (?:mode|state|status))?|(?:replaced|succeeded|overtaken) (?:by|with)|
  ${NOT} maintained(?= by .{1,30} any ?more)|(?:not? longer|no more)${LINKS} (?:ma?i?ntai?nt?ed|supported|updated)${AND_MORE}|
  (?:kept|preserved|retained|left|here|only|remains?(?= available| for))(?: [\w-]+){0,3} for (?:historic(?:al)?|archival|posterity|reference only)|
  this is the (?:old|former|historical) (?:(?:\S+ ){0,3}(?:repo|repository|home)|§(?=[.,]))`;
const IS_GIVEN_UP = re`(?:${STOP}|${NOT})${LINKS}[ -]${MAINTAIN}${AND_MORE}|${STOP}${LINKS} ${SUPPORT}${AND_MORE}|
  decided (?:not to|to not) continue|in hibernation|
  (?:${NOT}${LINKS} (?:${SUPPORT}|active)${AND_MORE}|${DO_NOT_USE})${FOR_GOOD}|no longer (?:active|in use)|
  ${NOT}${LINKS} (?:(?:further|more|future|new(?= releases)) (?:\w+ (?:or|and) )?${UPKEEP}${AND_MORE}|(?:time|energy)${LINKS}(?= §))|
  (?:(?:decided|decision|chosen|(?:it is |it's )?time|going)(?: \w+ \w+)? to|will)(?: \w+ly)? ${RETIRE}e?|(?<!semi-)${RETIRE}ing|
  dead|inactive|dormant|unsupported(?!,| and)|on (?:an? )?(?:\w+ )?(?:hold|hiatus|pause)|status: archive`;
const HAS_STOPPED = re`ceased|stopped|ended|end(?= on)|halted|dropped|paused|suspended|closed|concluded|(?:come|came|coming) to an? (?:end|halt)|
  (?:shut|shutting|wound|winding) down|g[ia]v\w+ up|deprecate(?=$|[.,;!])|(?:no more|over)(?=$|[.!])|
  no longer (?:necessary|needed)(?=$|[.!]| now that)(?<!\b(?:if|when|once|unless|with|for|on|in)\b.{0,150})|
  no longer (?:used|have${LINKS})|
  (?:receives? no|will not|won't)${LINKS} (?:${SUPPORT}|changes)${AND_MORE}|${NOT}${LINKS} (?:continue|keep)(?: to)? ${UPKEEP}|
  (?:no|without)${LINKS} maintainers?|(?:supersedes|deprecates|obsoletes)(?= §)|
  (?:deprecation|retirement|archival|announc\w+ the end)(?= (?:of|to) §)|for archival|(?:archive|read.only) (?:mode|stat\w+)|
  now read.only|read.only(?=,? and (?:\w+ ){0,3}(?:kept|preserved))`;
const IS_UNDEVELOPED = re`(?:${STOP}${LINKS} ${DEVELOP}|
  ${NOT}${LINKS} (?:(?:active|actively|being|further|new) ${DEVELOP}|${DEVELOP}${FOR_GOOD}))${AND_MORE}`;
const HAS_MOVED = re`moved(?! out\b)|moving(?= to)|relocated|migrated|renamed|rebranded|transferred|(?:been|being|has) merged with|
  (?:absorbed|subsumed) by|become(?= ¤\W*$)|(?:merged|folded|absorbed|consolidated|rolled|upstreamed|(?:been|now|was) (?:integrated|incorporated|split(?: up)?)) (?:(?:back )?in ?to|upstream (?:in ?)?to)|
  now (?:lives|resides|takes place|be found|happens|takes place(?= (?:at|in) (?:the )?¤)|called|known as|(?:a )?part of|hosted|located|(?:maintained|developed|published) (?:at|in|here|under|as))|
  can now be found(?= (?:at|in) (?:the )?¤)|lives on|
  (?:continue[sd]?|(?:future|further) (?:development|work) (?:of § )?(?:is(?: happening)?|will \w+|takes place)) (?:at|in|as|on|with|here|under|over)(?=[^.,]{0,40}(?:¤|:|\w/\w))|
  (?:no longer (?:is )?the (?:\w+ )?|a new |^new )(?:home|location)|no longer the \w+ repo\w*|
  is now(?= in the ¤ (?:mono)?repo| (?:in )?(?:¤|\S*\w[/-]\w\S*)(?:$|[.,;!]| v?\d| and ))`;
const IS_ONLY_FIXED = re`(?:(?:low|minimal|limited|passive|basic|bug-?fix|security)[ -])?maintenance(?:[ -]only)?["”']?[ -](?:mode|only|phase|state)|
  in maintenance(?=$|[.,;!]| and )|feature[ -]freeze|life support|(?:feature[ -])?frozen|(?:passively|minimally) maintained|
  feature[ -]complete(?=.{0,80}\b(?:not?|only|exclusively)[ -].{0,60}(?:new f|fixes|maintenance))|
  (?:only (?:be )?(?:receiv|get|accept)\w*|(?:receiv|get|accept)\w* (?:only|exclusively)) (?:\w+ ){0,3}(?:(?:bug ?|security )(?:fixes|updates|patches)|maintenance)|
  (?:not|\w+n't|no longer) (?:be |\w+ or )?(?:receiv|get|accept|add)\w* (?:any )?new features?`;
const IS_FADING = re`outdated|lost interest|(?:run its course|served its purpose)|successor(?= (?:of|to) §)|
  out of date|legacy|(?:notice of )?(?:deprecation|retirement|archival|archive(?= notice))(?: warning| notice)?|
  no longer (?:being |be )?(?:needed|necessary|required|relevant|useful|used|works|functional|recommend(?:ed| using)?|published|monitored|invest\w+)|
  ${DO_NOT_USE}|${NOT} been updated|
  (?:${NOT} (?:needed|necessary|recommend(?:ed)?|the \w+ (?:one|repo\w*))|you (?:\w+ )?${NOT} need)${FOR_GOOD}|
  (?:instead of|replacing)(?= §)|(?:last|final) (?:version|release)|time to say good-?bye|unlikely to${LINKS} ${UPKEEP}|
  no longer${LINKS} (?:accept|review|monitor)\w* (?:new |any )?(?:issues|pull requests|PRs|contributions)`;

/** The gravest first. */
export const SIGNS: Sign[] = [
  sign("ended", "clear", IS_OVER),
  sign("ended", "plain", IS_GIVEN_UP),
  sign("ended", "common", HAS_STOPPED),
  sign("undeveloped", "plain", IS_UNDEVELOPED),
  sign("moved", "clear", HAS_MOVED),
  sign("maintenance", "clear", IS_ONLY_FIXED),
  sign("hint", "plain", IS_FADING),
];

/** Readers are sent elsewhere with no reason given. */
export const REDIRECT = re`^\W*(?:(?:note|warning|important)\W+)?(?:please,? |you should |we recommend )?
  (?:use|using|switch to|migrate to) (?:the )?\S+(?: package| library| crate| gem)? instead(?:\W*$|\. )`;

const EVERYONE = re`^\W*(?:(?:note|warning|important)\W+)?(?:please,? |you (?:\w+ly )?(?:should|want to) |
  (?:we|I) (?:\w+ly )?(?:recommend|suggest|encourage|advise|urge) (?:that )?(?:(?:all )?(?:you|users|everyone) )?(?:to )?|
  (?:(?:all|existing|new) )?(?:users|projects|you) (?:should|are (?:\w+ly )?(?:encouraged|advised|urged) to) )(?:consider )?`;
const A_REPLACEMENT = /(?:the|an?) (?:[\w-]+ ){0,2}(?:successor|replacement|new home)/;
/** Another project, which the sentence links to, is for every reader: with no condition, and for no one purpose. */
export const SENDS_AWAY = re`(?:${EVERYONE}(?:migrat|switch)(?:e|ing)?(?: over)? to (?:the |using )?¤|
  (?:${EVERYONE}us(?:e|ing)|^you (?:\w+ly )?want) (?:the |[\w ]{1,30}'s )?¤(?: ${PACKAGE})? (?:instead(?: of §(?: now)?)?|going forward|from now on))
  (?: instead| going forward| as soon as possible)?(?:\W*$|, which )|
  ^\W*(?:note\W+)?¤ (?:is (?:now )?${A_REPLACEMENT} (?:to|of|for)|(?:has )?replace[sd]) §(?:$|[.,;!]| and )|^\W*${A_REPLACEMENT} (?:to|of|for) § is ¤|
  \b(?:for|use|install|try|see|to) (?:one of )?(?:the|an?) (?:\w+ly |more )?maintained (?:forks?|version|alternatives?)(?: of §)?[,:?]`;

export const SEEKING = re`\b(?:(?:looking|searching|look-?out|call|calling) for|seeks?|seeking|in (?:need|search) of|needs?|wanted:)\s
    (?:(?:(?:an?|new|more|additional|active|other|some|project|core|dedicated) ){0,3}(?:co-?)?maintainer(?:s|ship)?\b
    (?!'| (?:approval|review|access|rights|to (?:approve|review|merge)))|(?:a )?new (?:owner|home)|
    (?:some(?:one|body)|people|volunteers?|help|contributors) (?:\w+ ){0,3}(?:maintain(?:ing|ers)?|take (?:it )?over|adopt)\b)|
  \b(?:interested in taking|(?:like|want|willing) to take) over (?:the )?(?:maint|ownership|as maint|§|this (?:project|repo|package|library))|
  \bmaintainers?(?:\(s\))? (?:(?:is|are) )?(?:wanted|needed)\b|\bup for adoption\b`;
