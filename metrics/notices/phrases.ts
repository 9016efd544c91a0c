// How English says that work has ended. These patterns read one plain sentence; `claims.ts` decides whom it is about.

const pattern = (source: string, flags = "i") => new RegExp(source.replace(/\n\s*/g, ""), flags);
const raw = String.raw;

/** Any adverb but one that puts the claim in the past, in doubt or in part. */
const ADVERBS = raw`(?:(?:(?!on|part|former|previous|original|initial|temporar|brief|near|hard|rare|wrong|false|mistaken|accident|automatic|possib|occasion|usual|typical|common|frequent|regular|periodic)[a-z]{2,14}ly|
  now|hereby|also|therefore|thus|since|already|all|just|somewhat|pretty much|more or less|soft|
  considered(?: to be| as)?|marked(?: as)?|declared|being|been|in the process of being),? ){0,4}`;
/** The verb may be left out before a denial, as headlines and hurried writers do: "This project no longer maintained". */
const BE = raw`(?: (?:is|are|was|has|have|should be|can be|must be|remains|became|has become)|'s|(?= not? )) ${ADVERBS}`;
const STILL = "(?: (?:be|being|going to be|been|currently|actively|really|officially|regularly|further|longer)){0,3}";
const NO_LONGER = `(?:not? longer|no more)${STILL}`;
const NOT = `(?:no longer|no more|not|non)${STILL}`;
const ANY_MORE = "(?:any ?more|any longer)";
const ENDED = raw`(?:deprecated|depreciated|deprecate(?=$|[.,;!])|un-?maintained|abandoned|abandonware|archived|discontinued|obsoleted?|retired|
  sunset(?:t?ed|ting)?|phased out|out of (?:support|maintenance)|defunct|end[ -]of[ -]life|eol(?:'?e?d)?|super[sc]eded|decommissioned)`;
const UNTENDED = raw`(?:${NOT} (?:(?:\w+(?:,| or| and| nor) (?:actively )?){0,2}ma?i?ntai?nt?ed|(?:under|in) (?:active )?maintenance(?! mode))|
  ${NO_LONGER} (?:supported|updated|active|(?:used|in use|maintain|maintenance)(?=$|[.,;!]))|${NOT} (?:supported|updated|active|maintain) ${ANY_MORE})`;
const UNDEVELOPED = raw`(?:(?:no longer (?:being |actively )*|not (?:currently )?(?:being |actively )+)(?:developed|worked on)|
  no longer (?:under|in) (?:active )?development|not (?:currently )?(?:under|in) active development|not (?:developed|(?:under|in) development) (?:any ?more|any longer))`;
/** Running programs are in these states too ("inactive by default"), so the clause must end with them or give a date or a cause. */
const RESTING = raw`(?:dead|inactive|dormant|unsupported|paused|suspended|closed|(?:put )?on (?:indefinite )?(?:hold|hiatus)|(?:shut|shutting|wound|winding) down)
  (?! (?!(?:and|but|so|as|since|because|due|for|on|in|now|at|indefinitely|\w+ly)\b)\w)(?!(?<=closed) (?!and))`;
const MOVED = raw`(?:moved(?! out\b)|(?<=is |are )moving(?= to)|relocated|migrated|renamed|transferred|(?<=has |been |being )merged with|(?:merged|folded|absorbed|consolidated|(?<!is |are )(?:integrated|incorporated)) (?:back )?in ?to)`;
const MAINTENANCE = raw`(?:["“']?(?:(?:low|minimal|limited|passive|basic|bug-?fix|security)[ -])?maintenance(?:[ -]only)?["”']?[ -]
  (?:mode|only|phase|state|status)|feature[ -]freeze|life support)`;

const SHELVED = raw`(?:(?:in|put in ?(?:to)?) (?:an? )?(?:archived?|deprecated|unmaintained|end[ -]of[ -]life) (?:mode|state|status)|
  (?<=now )read.only(?=$|[.,;!])|read.only,? and (?:archived|(?:is |will be )?(?:only )?(?:kept|preserved))|
  (?:kept|preserved|retained|left)(?: here| around| up)?(?: only)? for (?:historical|archival) (?:purposes|reasons|reference)|
  an? ${ENDED} (?:project|repo|repository|package|library|gem|crate)(?=$|[.,;!]| and ))`;

/** `planned` is an end that is yet to come or only implied: it needs a successor. `undeveloped` may or may not leave room for fixes. */
export type Kind = "ended" | "planned" | "undeveloped" | "moved" | "maintenance" | "seeking";

/** What is said of a subject. Each starts where its subject ends. */
export const PREDICATES: [Kind, RegExp][] = [
  [
    "ended",
    pattern(
      raw`${BE}(?:(?:\w+ ){1,2}(?:and|&|but) (?:is )?${ADVERBS})?(?:${ENDED}|${UNTENDED}|${RESTING}|${SHELVED}|replaced (?:by|with))(?![\w-])`,
      "gi",
    ),
  ],
  [
    "ended",
    pattern(
      raw` (?:(?:isn't|aren't|hasn't|won't|will) ${ADVERBS}(?:(?<=n't )|${NOT} )(?:be |been |being |actively |further )*(?:maintained|(?:supported|updated|maintain) ${ANY_MORE})|will (?:now |soon )?be archived|
      will no longer be (?:actively )?(?:supported|updated|developed)|will (?:stop being|cease to be) maintained|
      (?:will not|won't) be (?:(?:developed|updated|supported) (?:(?:any )?further|any longer|going forward)|further (?:developed|updated))|
      (?:has |have )?(?:now |officially )?(?:reached|is at|entered) (?:its |the |their )?["“]?(?:end[ -]of[ -](?:its |the )?(?:life|support|road)|eol)|
      (?:will |does |is )?(?:no longer (?:be )?(?:receives?|receiving|gets?)|(?:not|won't) (?:be )?(?:receive|receiving|get)(?= (?:any )?(?:further|more|future))|receives? no)\s
        (?:any )?(?:further |more |future )?(?:\w+ (?:or|and) )?(?:updates|maintenance|support|releases|bug ?fixes))\b`,
      "gi",
    ),
  ],
  [
    "planned",
    pattern(
      raw` (?:(?:will|is going to|is about to) (?:now |soon )?be (?:deprecated|archived|retired|discontinued|sunset)|
      is ${ADVERBS}(?:outdated|out of date)(?=$|[.,;!]| and )|is unlikely to (?:receive|get|see) (?:any )?(?:further|more|future) (?:updates|releases)|
      will reach (?:its )?end[ -]of[ -]life|should (?:no longer be used|not be used any ?more)|is no longer (?:needed|necessary|recommended)(?=$|[.,;!]| as | since | because ))\b`,
      "gi",
    ),
  ],
  [
    "undeveloped",
    pattern(
      raw`(?:${BE}${UNDEVELOPED}| isn't (?:(?:being |actively )+(?:developed|worked on)|(?:under|in) active development))\b`,
      "gi",
    ),
  ],
  [
    "moved",
    pattern(
      raw`(?:${BE}| )(?:${MOVED}|now (?:lives|resides)|lives on (?:as|in|at)|(?<=is |has )continued (?:at|in|as)|(?:no longer (?:is )?the (?:\w+ )?|has a new )(?:home|location)|(?:now happens|(?:will )?continue[sd]?) (?:at|in)(?<=development.{0,60})|(?:at|in)(?<=future development(?: of \S{1,40})? (?:is|will be) ..)|(?<=now )(?:part of|hosted|located|(?:maintained|developed) (?:at|in|here|under|as part of)))\b`,
      "gi",
    ),
  ],
  [
    "maintenance",
    pattern(
      raw`(?:${BE}| (?:has |will )?(?:now )?)(?:(?:in|on|under|entered|entering|enter|(?:put|placed|moved|moving|gone|going) (?:in|into|to)) (?:a )?${MAINTENANCE}|
      in maintenance(?! of)|(?:feature[ -])?frozen\b|feature[ -]complete(?=.{0,80}\b(?:not?|only) .{0,60}(?:new f|fixes))|(?:passively|minimally) maintained|
      (?:only (?:be )?(?:receiv|get|accept)\w*|(?:receiv|get|accept)\w* only) (?:\w+ ){0,3}(?:(?:bug ?|security )(?:fixes|updates|patches)|maintenance)|
      (?:not|isn't|won't|no longer) (?:be )?(?:receiv|get|accept|add)\w* (?:any )?new features?)`,
      "gi",
    ),
  ],
];

/** Said of "development" or "support", these end the project. */
export const WORK_ENDED = pattern(
  raw`(?:${BE}| )(?:ceased|stopped|ended|halted|come to an end|discontinued|suspended|paused|on hold)\b`,
  "gi",
);

/** What may stand between stopping and the work that stops: "no longer *able to actively* maintain". */
const LINKING = raw`(?: (?:be|to|in|able|going|plans?|planning|intend|willing|want|interested|continue|keep|provid(?:e|ing)|
  all|any|my|our|its|the|active|further|longer|(?!on)\w+ly|\w+,? (?:or|and|nor)))*`;
const UPKEEP = raw`(?:maintain(?:s|ing)?|maintenance|support(?:s|ing)?|develop(?:ing|ment)?|updat(?:e|ing)|work(?:ing)?(?= on))`;
const MEANS = raw`${LINKING}(?: enough| more| free| spare)? (?:time|resources|capacity|interest|bandwidth|energy|motivation)(?: (?:or|and|nor) (?:the )?\w+)?`;

/** The maintainers speak: they stop the work, lack the means for it, or retire something. The object follows. */
export const GIVING_UP = pattern(
  raw`\b(?:(?:no longer|stop(?:ped|ping)?|(?:ceas|discontinu|paus)(?:e|ed|ing)|(?:suspend|halt)(?:ed|ing)?|(?<=to |will )end|ended|ending|winding down)
        ${LINKING} ${UPKEEP}(?: (?:or|and|nor) \w+)?(?: (?:of|on|for))?|
      (?:not|cannot|\w+n't|no plans|unable)${LINKING} maintain(?:s|ing)?(?: (?:or|and|nor) \w+)?|
      (?:not|\w+n't)${LINKING} ${UPKEEP}(?: on)?(?=.{0,40} any ?(?:more|longer))|
      (?:(?:don't|do not) have|have no|lack)${MEANS}(?: for)?${LINKING} (?:maintain(?:ing)?|${UPKEEP}(?: on)?(?=.{0,40} ${ANY_MORE}))|
      announc(?:e|ed|ing) the (?:deprecation|retirement|archival|sunset(?:ting)?|end[ -]of[ -](?:life|support)) (?:of|for)|
      given up (?:on|maintaining)|no longer (?:publish|make|provide)(?:e?s)? (?:new |any )?(?:releases|updates|versions) (?:of|to|for)|
      (?:is no|no plans for(?: any)?) (?:active|further|future) (?:development|maintenance) (?:on|of)|
      (?:won't|will not) be any (?:further|more) (?:updates|releases) (?:of|to|for)|
      no longer (?:ha(?:ve|s)|dedicate|devote|find)${MEANS}${LINKING}(?: ${UPKEEP})?(?: (?:on|for))?|
      (?<!which |that )(?:supersedes|has superseded)(?= this )|
      (?:(?:decided|decision|chosen|(?<=is |'s |come )time)(?: \w+ \w+)? to|are|am|'re|'m|will be|have|has|'ve|^(?=\w+ing))(?: \w+ly| now)? ?
        (?:(?:deprecat|archiv|retir|discontinu)(?:e|ed|ing)|sunset(?:ting|ted)?|abandon(?:ed|ing)?)|
      consider(?= (?:this \w+|it) (?:to be |as )?${ENDED})|
      no (?:further|more) (?:development|updates|work|maintenance)(?: (?:will be|is|are) (?:done|made|planned|provided)| will (?:happen|occur|take place))? (?:on|to|of|in|for)) `,
  "gi",
);

/** What follows an end that has been undone, or that was only a change of keepers. */
export const GOES_ON = pattern(
  raw`(?<!\bbe |\bnot |\bget )\b(?:revived|resurrected|resumed|un-?(?:archived|deprecated)|(?:is|are|'s|'re) (?:now )?back\b|
  (?:took|taken|picked|handed) (?:it |this |\w+ \w+ )?(?:over|up)|(?:maintained|active|alive) again|back (?:in|under) (?:active )?development|
  (?:now|since|but|instead) (?:it )?(?:is |been |being |actively )*(?:maintained|run|led|developed|managed|looked after) by|
  now (?:actively |community.)maintain|maintains it now|(?<=[.;,] |but )(?:we|I) (?:still |now )?do(?: now)?(?:$|[.!])|(?:community|volunteers) (?:\w+ ){0,2}(?:maintain|keep)|been reversed|in the hands of|(?:has|have|found) (?:a )?new (?:maintainer|owner)s?|the new maintainer|new maintainers? (?:is|are|has|have) (?!want|need|welcome))`,
);

/** A status with no verb: "DEPRECATED", "No longer maintained", "Moved to ...". */
export const LABEL = pattern(
  raw`(?<ended>${ENDED}|${UNTENDED}|no maintenance intended|unsupported|inactive|dead)|(?<undeveloped>${UNDEVELOPED})|
  (?<planned>deprecation(?: notice| warning)?|(?:archival|archive|retirement) notice)|(?<moved>${MOVED})|(?<maintenance>(?:in )?${MAINTENANCE})`,
  "gi",
);

const HELPERS = raw`(?:(?:an?|new|more|additional|active|other|some|project|core|dedicated) ){0,3}(?:co-?)?(?:maintainers?|maintainership)`;
export const SEEKING = pattern(
  raw`\b(?:(?:looking|searching|look-?out|call|calling) for|seeking|seeks?|in (?:need|search) of|needs?|wanted:)\s
    (?:${HELPERS}\b(?!'| (?:approval|review|access|rights|to (?:approve|review|merge)))|(?:a )?new (?:owner|home)|
    (?:some(?:one|body)|people|volunteers?|help|contributors) (?:\w+ ){0,3}(?:maintain(?:ing|ers)?|take (?:it )?over|adopt)\b)|
  \b(?:interested in taking|(?:like|want|willing) to take) over (?:the )?(?:maint|ownership|as maint|this (?:project|repo|package|library))|
  \bmaintainers?(?:\(s\))? (?:(?:is|are) )?(?:wanted|needed)\b|\bup for adoption\b`,
);

/** Work ends with no object, which in an opening can only be the project. */
export const NO_MORE_WORK = pattern(
  raw`(?:^\W*|: )(?:there will be no (?:further|more) (?:development|updates|releases|maintenance)|
  no (?:further|more) (?:development|updates|releases|maintenance)(?:,? (?:or |and )?(?:bug ?|security )?(?:fixes|patches|support|updates))* (?:is|are|will be) (?:planned|made|done|provided))\W*$`,
);

/** The sentence that ends the upkeep makes an exception for fixes. */
export const EXCEPT_FIXES =
  /\b(?:except|other than|apart from|aside from|beyond) (?:for )?(?:\w+ ){0,3}(?:fixes|patches|bugfixes)\b/i;

export const STILL_FIXED = pattern(
  raw`\bbut (?:it |we |I )?(?:is |are |will |am )?(?:still )?(?:maintained|(?:\w+ ){0,4}fix)|\bbugs (?:get|are|will be) fixed|maintenance[ -](?:mode|only)|\b(?:still|continue to|only) (?:\w+ ){0,4}(?:fix|patch|maintain|accept|merge|review)|
  (?<!\bno |\bnot |\bor )\b(?:bug|security|critical) ?(?:fixes|patches|updates|issues|bugs) (?:only|(?:will|are|may)(?! not| no))`,
);

/** Every rule and badge needs one of these, so most packages cost one search. A lone `t` is the end of "don't". */
export const ANY_STATUS_WORD = pattern(
  raw`\b(?:deprec|un-?maint|maintenance|maintained(?:%3F)?[-_]|maintainers?(?:\(s\))?[ _%-].{0,6}(?:want|need)|abandon|archiv(?:ed|ing|e th|e it|e mode|al notice)|
  discontinu|obsolete|retir|sunset|defunct|read.only|end.of.(?:its|life|support|the road)|eol\b|super[sc]ed|decommis|not?.(?:longer|more|further)|any ?more|outdated|out of date|no active|is (?:now )?closed|given up|lives on|(?:is|has) continued|unlikely to|
  dead\b|inactive|dormant|unsupported|paus(?:ed|ing)|suspend(?:ed|ing)|on hold|hiatus|(?:shut|wind|wound)\w* down|phased out|out of support|instead of this|(?:not|t) use th|moved|moving to|relocated|migrated|renamed|transferred|
  (?:merged|folded|integrated|incorporated|absorbed|consolidated) (?:in ?to|with|back)|any longer|for (?:historical|archival)|development[^.\n]{0,50}(?:continue|now happens)|future development|deci\w+ to end|(?:is|was|been|being|now) replaced|now (?:lives|resides|part|hosted|located|developed|maintained)|
  frozen|freeze|life support|ceas(?:e|ed|ing)\b|stop(?:ped|ping)\b|end(?:ed|ing)\b|halted|come to an end|up for adoption|tak(?:e|ing) (?:it )?over|
  feature.complete|new (?:owner|home)|(?:passive|minimal)ly.maint|repostatus|this is the (?:old|former)|receives? no|
  (?:no[tn]|cannot|t(?= )|stop|lack|unable|no plans|no time|look\w*|search\w*|call\w*|seek\w*|needs?|wanted)\b[^.\n]{0,70}(?:ma?inta[in]|adopt|new feature|develop(?:ed|ment|ing)|work(?:ed|ing) on|(?:further|more|future) (?:updates|support|releases))|
  only [^.\n]{0,50}(?:bug ?|security )(?:fixes|updates|patches))`,
);
