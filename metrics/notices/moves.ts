// Tells a project that has left from one that has arrived.
import { parseRepository } from "../../resolvers/repository-url.ts";
import type { Evidence } from "../contract.ts";
import { type Block, plain } from "./markup.ts";
import type { Kind } from "./phrases.ts";
import { A_PROJECT, EXPLANATION, successorIn } from "./successor.ts";

const ARRIVED =
  /\b(?:moved|migrated|renamed|transferred|relocated) (?:here )?from\b|\b(?:to|into) (?:this|the \S+ branch)\b|formerly|previously|\bcan still be\b|\bdeveloped here\b|\band (?:many )?other\b|\bits own repo\w*\W*$/i;

const JOINED_A_GROUP =
  /part of (?:the )?(?:[\w.-]+ ){0,3}(?:foundation|collective|community|family|ecosystem|group|initiative|suite|stack|platform|organi[sz]ation)\b/i;
const A_PLACE =
  /https?:|\w\/\w|\b(?:mono-?repo\w*|repo|repository|home|location|address|here|there|git(?:hub|lab)(?! (?:actions|ci|issues|discussions|pages|packages))|codeberg)\b/i;
const SENDS_ON = /^[^.]{0,60}\b(?:find|head|go to|see|visit|at|here)\b|successors?\b/i;
/** A project that is linked in such a clause is why this one ended, or what it was made from. */
const GIVES_A_CAUSE =
  /\b(?:because|since|due to|thanks|depends|based on|fork of|wrapper|plugin for|client for)\b.*?(?:[.;] |$)/gi;
/** The README of a copy, which goes on following the place where the work is done. */
export const IS_A_MIRROR =
  /\b(?:this|it)\b[^.]{0,30}\b(?:is|as) (?:\w+ )?an? (?:[\w-]+ ){0,2}(?:mirror|(?:sub-?)?split)\b|\b(?:read.only|subtree|monorepo)\W{1,3}(?:mirror|(?:sub-?)?split)|\b(?:synced|mirrored) from\b/i;

export const isMirror = (blocks: Block[], { repository }: Evidence) =>
  repository?.mirror || blocks.some(({ text }) => IS_A_MIRROR.test(text));

/** A name is the project's new home, and not its new tool, if readers are sent there or it resembles the old one. */
function isOffered(destination: string, following: string, { name, repository }: Evidence) {
  const stems = `${name} ${repository?.url.split("/").slice(3).join(" ")}`.toLowerCase().match(/[a-z]{4,}/g) ?? [];
  return (
    /^\W*moved|(?:have|has) been moved|(?:development|repo\w*|code) (?:\w+ ){0,3}mov|package has (?:been )?moved to [`'"@]|\b(?:instead|please (?:use|install|update))\b/i.test(
      following,
    ) || stems.some((stem) => destination.toLowerCase().includes(stem))
  );
}

/** Whether a name or an address means the package, the repository being read, or its owner. */
export function isHere(destination: string, { repository, name }: Evidence) {
  const here = repository?.url.toLowerCase() ?? "";
  const there = parseRepository(destination)?.url ?? destination.replace(/\/$/, "");
  const spelled = there.toLowerCase();
  return (
    spelled === here ||
    spelled === name.toLowerCase() ||
    `${here}/`.includes(`/${spelled}/`) ||
    here.startsWith(`${spelled}/`)
  );
}

/** Whether a text links to another project's repository. */
export function linksAway(text: string, evidence: Evidence) {
  const links = text.match(/https?:\/\/[^\s()]+/g) ?? [];
  return links.some((link) => parseRepository(link) && !isHere(link, evidence));
}

/**
 * The replacement that a notice names. If no word such as "use" marks one, it is the first project that a plain notice
 * links to in its own paragraph, and for a move any address.
 */
export function successorNamed(passage: string, evidence: Evidence, kind: Kind) {
  const named = successorIn(passage, evidence.name);
  if (named) return isHere(named, evidence) ? undefined : named;
  if (kind === "hint" || kind === "maintenance") return undefined;
  const [own = "", next = ""] = passage.split("\n\n");
  const text = (kind === "moved" || SENDS_ON.test(next) ? `${own} ${next}` : own).replace(GIVES_A_CAUSE, "");
  const links = text.replace(/!\[\]\([^()]*\)/g, "").match(/https?:\/\/[^\s()[\]]*[^\s()[\].,!]/g) ?? [];
  const isHome = (link: string) => kind === "moved" && !EXPLANATION.test(link);
  return links.find((link) => (A_PROJECT.test(link) || isHome(link)) && !isHere(link, evidence));
}

/** A move counts if it leads to another place: not to this repository, and not "to TypeScript". */
export function leadsAway(sentence: string, passage: string, evidence: Evidence) {
  const words = plain(sentence);
  const [first] = passage.match(/https?:\/\/[^\s()]+[^\s().,]/) ?? [];
  const named = successorIn(passage, evidence.name);
  const target = named ?? first ?? /\b(?:to|into|as) (?:the )?(\S+?)[.,!]?(?: |$)/i.exec(words)?.[1];
  if (ARRIVED.test(words) || JOINED_A_GROUP.test(words) || (target && isHere(target, evidence))) return false;
  if (/(?:merged|folded|absorbed|consolidated) (?:back )?in ?to|\battic\b/i.test(words)) return true;
  if (/renamed|now (?:called|known|published as)|is now in \S+-/i.test(words)) return !!named;
  if (/\b(?:organi[sz]ation|org|foundation|family|collective)\b/i.test(words)) return !!parseRepository(target ?? "");
  // One moves to a tool as often as to a place, and a tool has a repository too.
  const object = /\b(?:(?:mov|migrat|transferr|relocat)\w+ (?:\w+ )?(?:in)?to|is now(?! in )) ((?:(?![,;] ).)*)/i.exec(
    words,
  )?.[1];
  if (object && !A_PLACE.test(object) && !(/is now/.test(words) && linksAway(sentence, evidence))) {
    const own = successorIn(sentence, evidence.name);
    return !!own && !/^\S+(?: for| as|'s) /.test(object) && isOffered(own, passage, evidence);
  }
  return (
    linksAway(passage, evidence) ||
    /(?:moved|relocated)\W*$|\b(?:(?<!\ba )monorepo|repo|repository|to a new (?:home|location))\W*$/i.test(words) ||
    (!!named && /merged|[`@]|(?:to|at):? \[?http/i.test(sentence))
  );
}
