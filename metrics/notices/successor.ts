import type { PackageFacts } from "../../resolvers/contract.ts";
import { blocksOf, sentencesOf, squash } from "./markup.ts";
import { every, re } from "./pattern.ts";

/** Words after which a replacement is named. The `loose` ones are everyday words too. */
const CUE = every`\b(?:in favou?r of|(?:replaced|super[sc]eded|succeeded|obsoleted|absorbed|overtaken) (?:by|with)|(?:renamed|rebranded)(?: to| as|: (?:\S+ ){1,2}is now)?|
  (?:mov(?:ed?|ing)|migrat(?:ed?|ing|ion)|switch(?:ing)?|upgrad(?:e|ing)|transferred|relocated|redirected|shifted|forked|head)(?: over| on| from \S+)?
  \s(?:to|towards|into|onto|under)|(?:merged|folded|integrated|incorporated|absorbed|consolidated|bundled(?: directly)?) (?:into|with|inside)|
  (?:now|is) (?:a )?part of|now (?:in|called|known as|named|(?:offered|provided) by)|is now(?= [\x60'"@]| \[[^[\]]*\]\([^()]*\)(?:$|[.!,]))|
  (?:lives|continue[sd]|maintained|developed|published|hosted|now available|now be found|development.{0,30} can be found|forked it)(?: on| now| by .{1,120}?)?
  \s(?:at|in|as|under|here|from)|continue with|replacing \S+ with|say hello to|such as(?=.{0,200} instead)|
  (?:successor|replacement|alternative|fork|new (?:home|name|location))s?(?: is| are|,? such as|,? like|:| at)|
  (?<loose>use|using|try|install|consider|recommend|suggest|prefer|check ?out|see|look at|refer to|go to|visit)):? `;
const FILLER = re`^(?:(?:the|an?|its|their|our|my|new|newer|official|officially|actively|maintained|supported|community|\w+-maintained|
  main|excellent|standard|canonical|unified|equivalent|updated|modern|external|separate|upstream|awesome|monorepo|package|library|
  module|crate|gem|project|fork|repo|repository|successor|replacement|called|named|either|using|\w+'s?|own|of|at|like|something|e\.g\.)[,:]? |
  - |(?:\w+,? ){1,4}(?:such as|like|called|named) )*`;
const CANDIDATE =
  /^(?:\[(?<label>[^[\]]*)\]\((?<target>[^()\s]*)\)|(?<url>https?:\/\/[^\s<>()"'`]+)|[`"'“](?<quoted>[^`"'”\s]+)[`"'”]|(?<bare>@?\w(?:[\w./@+-]|::?(?=\w))*))/;
const NAME = /^@?[a-z\d][\w./:+-]+$/i;
const VERSION = /^(?:v|version)?\d+(?:\.[\dx]+)*(?:[-+][\w.]*)?$/i;
/** Words that stand where a name could, and the platforms that replace a package without being one. */
const NOT_A_NAME = re`^(?:it|its|this|that|these|those|them|ones?|something|anything|others?|another|any|some|your|you|we|here|there|
  below|above|instead|now|directly|native|natively|built-?ins?|latest|newest|newer|current|next|versions?|alternatives?|replacements?|
  with|without|at|in|on|to|for|from|as|if|and|or|not?|only|caution|care|github|gitlab|codeberg|bitbucket|npm|npx|yarn|pypi|pip|
  node(?:\.?js)?|python|javascript|typescript|esm|es\d+|core|std|stdlib|upstream|master|main|monorepo|org|organi[sz]ation|package|
  library|module|crate|gem|project|fork|repo|repository|docs?|documentation|(?:readme|changelog)(?:\.md)?|issues?|production|
  third-party|up-to-date|well-maintained|\w+-(?:based|specific|like|compatible|only)|cases|read-only|long-term|drop-in|e\.g|i\.e|and/or|
  maintenance|archived?|details|link|own|plain|which|what|who|git|promises|streams|classes|hooks|imports|options|defaults)$`;
/** A link to a discussion or a guide explains; it is not the replacement. */
export const EXPLANATION =
  /\/(?:issues?|pull|discussions|blog|wiki|commit|releases|advisories)\b|#|migrat|deprecat|upgrad|support/i;
const INSTEAD = /^[^.]{0,60}\b(?:instead|alternative|replacement|successor|fork)/i;
const FOR_NEW_CODE = /^ (?:for (?:new|future)|going forward|from now)/i;

/** A sentence with one of these words offers the project that it links to, however it is built. */
export const ADVICE =
  /\b(?:alternative|instead|recommend|suggest|consider|replace|super[sc]ed|successor|migrat|switch|moved|available|future development|new home|fork|looking for|for new|maintained \w+:|new (?:library|package|version|repo))/i;
const NOT_ADVISED = re`(?:\bnot|n't|never|stop(?:ped)?|avoid|still|longer|continue|if you|who|that|which)(?: are| to)? $`;
const IS_THE_SUCCESSOR = re`(?:^| )(\[[^[\]]{1,100}\]\([^() ]{0,300}\)|[^ ]{1,200}) (?:(?:replaces|supersedes) (?:it|this)|
  is (?:now )?(?:the|an?|its|your) (?:[\w-]+ ){0,2}(?:successor|replacement|alternative|migration path|best option))\b`;
/** The advice may also follow the link. */
const OFFERS_LINK = /^[^[]*\[[^[]*\)(?: \w+){0,6} (?:instead|for new|(?:should|can) be used)\b/;
export const A_PROJECT =
  /https?:\/\/(?:www\.)?(?:(?:github\.com|gitlab\.com|codeberg\.org)\/[\w.-]+|npmjs\.com\/package(?:\/@[\w.-]+)?|pypi\.org\/project|crates\.io\/crates|rubygems\.org\/gems|(?:nuget\.org|pub\.dev|hex\.pm)\/packages)\/[\w.-]*\w(?:\/tree\/[\w./-]*\w)?(?=\/?(?:[)\s,]|\.?$))/;

function fromLink(label: string, url: string, ownName: string, isReading: boolean, rest: string) {
  if (isReading && squash(url.replace(/\/$/, "").split("/").at(-1)!) === squash(ownName)) return undefined;
  if (/^https?:.*#/.test(url) && label.includes(" ") && rest.startsWith(" instead")) return url;
  if (!/^https?:\/\//.test(url)) return NAME.test(label) && !url && !NOT_A_NAME.test(label) ? label : undefined;
  const address = url.replace(/[.,;:!?]{1,5}$/, "").replace(/#readme$/, "");
  if (EXPLANATION.test(address)) {
    const named = !isReading && NAME.test(label) && !NOT_A_NAME.test(label) && !VERSION.test(label);
    return named && squash(label) !== squash(ownName) ? label : undefined;
  }
  return address.endsWith(`/package/${ownName}`) ? undefined : address;
}

function nameAfter(cue: string, following: string, ownName: string) {
  const filler = FILLER.exec(following)![0];
  const found = CANDIDATE.exec(following.slice(filler.length));
  // What the language itself brings is no package, whoever holds its name in the registry.
  if (!found || /standard library/.test(filler)) return undefined;
  const { label = "", target, url, quoted, bare } = found.groups!;
  const rest = following.slice(filler.length + found[0].length);
  const advised = INSTEAD.test(rest) || FOR_NEW_CODE.test(rest) || /fork|successor/.test(filler);
  const link = target ?? url;
  // "See X" points to more reading, unless it says otherwise or X is a repository or a package.
  const isReading = /^(?:see|refer|visit|go to)/i.test(cue) && !advised;
  const isRepository = /repo/.test(filler) && /^[\w.-]+\/[\w.-]+$/.test(quoted ?? bare ?? "");
  if (isReading && !isRepository && !/^https?:\/\/(?:www\.)?git(?:hub|lab)\.com\/[^/]+\/[^/]+\/?$/.test(link ?? ""))
    return undefined;
  if (link !== undefined) return fromLink(label.replaceAll("`", ""), link, ownName, isReading, rest);
  const name = (quoted ?? bare!).replace(/[.:/-]{1,5}$/, "").replace(/(?<=.)@[^/@]*$/, "");
  if (!NAME.test(name) || VERSION.test(name) || name.toLowerCase() === ownName.toLowerCase()) return undefined;
  if (NOT_A_NAME.test(name) || rest.startsWith("(") || name.startsWith("node:")) return undefined;
  // Members of the language's own objects are no packages.
  if (/^(?:Object|Array|String|Number|Math|Promise|JSON|Buffer|Intl|util|fs|crypto)\.(?!js$)/.test(name))
    return undefined;
  if (quoted || /[@/_.:\d-]|[a-z][A-Z]/.test(name)) return name;
  // A bare word is a name only if its phrase ends with it: "use got instead", but not "use optional chaining".
  const endsPhrase =
    /^(?:$|[,;!)]| (?:instead|or|which|for|if|as|now|and) ?\b| [(-])/.test(rest) || bare!.endsWith(".");
  // "The neat library" names one, and "a queue library" describes one.
  const isCalledOne = !/^an(?:other)? |^a /i.test(filler) && /^ (?:package|library|module|crate|gem)\b/.test(rest);
  const isDescribed = filler && !/called|named|using|(?:package|gem|crate) $/.test(filler);
  return isCalledOne || (endsPhrase && !isDescribed) ? name : undefined;
}

/** The first replacement named in text of the `markup.ts` dialect. */
function successorInSentence(sentence: string, ownName: string): string | undefined {
  const advice = sentence.search(ADVICE);
  const link = A_PROJECT.exec(sentence);
  const offered = link && ((advice >= 0 && link.index > advice) || OFFERS_LINK.test(sentence)) ? link : undefined;
  for (const cue of sentence.matchAll(CUE)) {
    const before = sentence.slice(Math.max(0, cue.index - 30), cue.index);
    const loose = cue.groups!.loose !== undefined;
    if (loose && NOT_ADVISED.test(before)) continue;
    // "Because Foo was dropped in favour of Bar" tells what became of something else.
    if (/\b(?:because|since) (?!this|it\b)\S+ (?:was|is|has been) \w+ $/i.test(sentence.slice(0, cue.index))) continue;
    const start = cue.index + cue[0].length;
    const name = nameAfter(cue[0], sentence.slice(start, start + 600), ownName);
    if (!name) continue;
    // "Use" and a plain word are everyday prose, unless the sentence gives advice.
    if (loose && advice < 0 && /^[a-z]+$/i.test(name) && !/(?:^|please|should|[,:;(–—-])\W*$/i.test(before)) continue;
    // A cue that stands after the link belongs to some aside, and a plain word is less sure than a link.
    const isAside = offered && offered.index < cue.index && !loose;
    const isWord = link && link.index > cue.index && /^\w+$/.test(name) && !link[0].includes(name);
    return isAside || isWord ? link![0] : name;
  }
  if (offered) return offered[0];
  const subject = IS_THE_SUCCESSOR.exec(sentence);
  return subject ? nameAfter("", subject[1]!, ownName) : undefined;
}

/** The replacement that prose names first: a package as spelled, or a link's address. */
export function successorIn(prose: string, ownName: string): string | undefined {
  const blocks = blocksOf(prose);
  for (const [index, { text, level }] of blocks.entries()) {
    for (const sentence of sentencesOf(text)) {
      const name = successorInSentence(sentence, ownName);
      if (name) return name;
    }
    const next = blocks[index + 1];
    const introducesList = ADVICE.test(text) && (level || next?.item);
    const listed = next && (text.endsWith(":") || introducesList);
    const name =
      listed && successorInSentence(`${introducesList ? "successor:" : text.slice(-80)} ${next.text}`, ownName);
    if (name) return name;
  }
  return undefined;
}

/** The package that the registry names in this one's place. */
export function successorOf({ deprecation, movedTo }: PackageFacts, ownName: string): string | undefined {
  const stated = [deprecation?.successor, movedTo].find((name) => name && name !== ownName);
  return stated ?? (deprecation && successorIn(deprecation.message, ownName));
}
