// Tells a project that has left from one that has arrived.
import { parseRepository } from "../../resolvers/repository-url.ts";
import type { Evidence } from "../contract.ts";
import { type Block, plain } from "./markup.ts";
import { every, re } from "./pattern.ts";
import type { Kind } from "./phrases.ts";
import { A_PROJECT, EXPLANATION, successorIn } from "./successor.ts";

/** The project has come here, has joined a group, or is in two places now. */
const STAYS = re`\b(?:moved|migrated|renamed|transferred|relocated) (?:here )?from\b(?! \S+ to [\w-]+/[\w.-]+(?:\W*$|,))|\b(?:to|into) (?:this|the \S+ branch)\b|formerly|
  previously|\bcan still be\b|\bdeveloped here\b|\band (?:many )?other\b|
  part of (?:the )?(?:[\w.-]+ ){0,3}(?:foundation|collective|community|family|ecosystem|group|initiative|suite|stack|platform|organi[sz]ation)\b`;
const DESTINATION =
  /\b(?:(?:mov|migrat|transferr|relocat)\w+ (?:\w+ )?(?:in)?to|is now(?= \S+(?:\W*$|[,;]| and ))) ((?:(?![,;] ).)*)/i;
const A_PLACE = re`https?:|\w/\w|\b(?:mono-?repo\w*|repo|repository|home|location|address|here|there|codeberg|
  git(?:hub|lab)(?! (?:actions|ci|issues|discussions|pages|packages)))\b`;
/** Said of a move, these show that it is to a new home and not to a new tool. */
const SENDS_THERE = re`^\W*moved|(?:have|has) been moved|(?:development|repo\w*|code) (?:\w+ ){0,3}mov|is now \[|
  package has (?:been )?moved to [\x60'"@]|\b(?:instead|please (?:use|install|update))\b`;
const POINTS_ON = /^[^.]{0,60}\b(?:find|head|go to|see|visit|at|here)\b|successors?\b/i;
/** An image, or a clause in which a link is why the project ended or what it was made from. */
const NO_SUCCESSOR = every`!\[\]\([^()]*\)|\b(?:because|since|due to|thanks|depends|based on|fork of|wrapper|(?:plugin|client) for)\b.*?(?:[.;] |$)`;
/** The README of a copy, which goes on following the place where the work is done. */
export const IS_A_MIRROR = re`\b(?:this|it)\b[^.]{0,30}\b(?:is|as) (?:\w+ )?an? (?:[\w-]+ ){0,2}(?:mirror|(?:sub-?)?split)\b|
  \b(?:read.only|subtree|monorepo)\W{1,3}(?:mirror|(?:sub-?)?split)|\b(?:synced|mirrored) from\b`;

export const isMirror = (blocks: Block[], { repository }: Evidence) =>
  repository?.mirror || blocks.some(({ text }) => IS_A_MIRROR.test(text));
const linksIn = (text: string): string[] => text.match(/https?:\/\/[^\s()[\]]*[^\s()[\].,!]/g) ?? [];

/** Whether a name or an address means the package, the repository being read, or its owner. */
function isHere(destination: string, { repository, name }: Evidence) {
  const here = `/${repository?.url.toLowerCase()}/`;
  const there = (parseRepository(destination)?.url ?? destination.replace(/\/$/, "")).toLowerCase();
  return there === name.toLowerCase() || here.includes(`/${there}/`);
}

export const linksAway = (text: string, evidence: Evidence) =>
  linksIn(text).some((link) => parseRepository(link) && !isHere(link, evidence));

/** If no word such as "use" marks a successor, it is the first project that an end links to, and for a move any address. */
export function successorNamed(passage: string, kind: Kind, evidence: Evidence) {
  const named = kind === "seeking" ? undefined : successorIn(passage, evidence.name);
  if (named) return isHere(named, evidence) ? undefined : named;
  if (kind === "seeking" || kind === "hint" || kind === "maintenance") return undefined;
  const [own = "", next = ""] = passage.split("\n\n");
  const links = linksIn((kind === "moved" || POINTS_ON.test(next) ? `${own} ${next}` : own).replace(NO_SUCCESSOR, ""));
  const isHome = (link: string) => A_PROJECT.test(link) || (kind === "moved" && !EXPLANATION.test(link));
  return links.find((link) => isHome(link) && !isHere(link, evidence));
}

/** A move counts if it leads to another place: not to this repository, and not "to TypeScript". */
export function leadsAway(sentence: string, passage: string, evidence: Evidence) {
  const words = plain(sentence);
  const named = successorIn(passage, evidence.name);
  const target = named ?? linksIn(passage)[0] ?? /\b(?:to|into|as) (?:the )?(\S+?)[.,!]*(?: |$)/i.exec(words)?.[1];
  // Of two that merge either may be the one to go on, and "its own repository" may be this one.
  if (/merged with/i.test(words) && /\b(?:to|into) this repo/i.test(passage)) return false;
  if (/\bits own repo\w*\W*$/i.test(words) && !linksAway(sentence, evidence)) return false;
  if (STAYS.test(words) || (target && isHere(target, evidence))) return false;
  if (
    /(?:merged|folded|absorbed|consolidated|upstreamed) (?:(?:back )?in ?to|upstream)|has merged with|\battic\b/i.test(
      words,
    )
  )
    return true;
  if (/renamed|rebranded|now (?:called|known|published as)|is now in \S+-/i.test(words)) return !!named;
  if (/\b(?:organi[sz]ation|org|foundation|family|collective)\b/i.test(words))
    return linksAway(`${sentence} ${target}`, evidence);
  // One moves to a tool as often as to a place, and a tool has a repository too. A new home often resembles the old name.
  const object = DESTINATION.exec(words)?.[1];
  if (object && !A_PLACE.test(object)) {
    const name = /^\S+(?: for| as|'s) /.test(object) ? undefined : successorIn(sentence, evidence.name)?.toLowerCase();
    const stems = [evidence.name, evidence.repository?.url.split("/").slice(3)].join().match(/[a-z]{4,}/gi);
    return !!name && (SENDS_THERE.test(passage) || !!stems?.some((stem) => name.includes(stem.toLowerCase())));
  }
  const endsInPlace = /(?:moved|relocated|\b(?:(?<!\ba )monorepo|repo|repository|to a new (?:home|location)))\W*$/i;
  return (
    linksAway(passage, evidence) ||
    endsInPlace.test(words) ||
    (!!named && /merged|[`@]|(?:to|at):? \[?(?:http|[\w-]+\/[\w.-]+$)/i.test(sentence))
  );
}
