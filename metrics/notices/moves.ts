// Tells a project that has left from one that has arrived.
import { parseRepository } from "../../resolvers/repository-url.ts";
import type { Evidence } from "../contract.ts";
import { type Block, plain } from "./markup.ts";
import { successorIn } from "./successor.ts";

const ARRIVED =
  /\b(?:moved|migrated|renamed|transferred|relocated) (?:here )?from\b|\b(?:to|into) (?:this|the \S+ branch)\b|formerly|previously|\bits own repo\w*\W*$/i;

const JOINED_A_GROUP =
  /part of (?:the )?(?:[\w.-]+ ){0,3}(?:foundation|collective|community|family|ecosystem|group|initiative|suite|stack|platform|organi[sz]ation)\b/i;
const A_PLACE =
  /https?:|\w\/\w|\b(?:mono-?repo\w*|repo|repository|home|location|address|here|there|git(?:hub|lab)(?! (?:actions|ci|issues|discussions|pages|packages))|codeberg)\b/i;
/** The README of a copy, which goes on following the place where the work is done. */
export const IS_A_MIRROR =
  /\b(?:this|it)\b[^.]{0,30}\b(?:is|as) (?:\w+ )?an? (?:[\w-]+ ){0,2}(?:mirror|(?:sub-?)?split)\b|\b(?:read.only|subtree|monorepo)\W{1,3}(?:mirror|(?:sub-?)?split)|\b(?:synced|mirrored) from\b/i;

export const isMirror = (blocks: Block[], { repository }: Evidence) =>
  repository?.mirror || blocks.some(({ text }) => IS_A_MIRROR.test(text));

/** A name is the project's new home, and not its new tool, if readers are sent there or it resembles the old one. */
function isOffered(destination: string, following: string, { name, repository }: Evidence) {
  const stems = `${name} ${repository?.url.split("/").slice(3).join(" ")}`.toLowerCase().match(/[a-z]{4,}/g) ?? [];
  return (
    /^\W*moved|(?:development|repo\w*|code) (?:\w+ ){0,3}mov|package has (?:been )?moved to [`'"@]|\b(?:instead|please (?:use|install|update))\b/i.test(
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

/** A move counts if it leads to another place: not to this repository, and not "to TypeScript". */
export function leadsAway(sentence: string, following: string, evidence: Evidence) {
  const words = plain(sentence);
  if (ARRIVED.test(words) || JOINED_A_GROUP.test(words)) return false;
  const destination = successorIn(following, evidence.name);
  const links = following.match(/https?:\/\/[^\s()]+[^\s().,]/g) ?? [];
  const target = destination ?? links[0];
  if (target && isHere(target, evidence)) return false;
  const named = /\b(?:to|into|as) (?:the )?(\S+?)[.,!]?(?: |$)/i.exec(words)?.[1];
  if (named && !destination && isHere(named, evidence)) return false;
  if (/renamed/i.test(words)) return !!destination;
  if (/(?:merged|folded|absorbed|consolidated) (?:back )?in ?to/i.test(words)) return true;
  if (/\b(?:organi[sz]ation|org|foundation|family|collective)\b/i.test(words))
    return !!parseRepository(destination ?? "");
  // One moves to a tool as often as to a place, and a tool has a repository too.
  const object = /\b(?:mov|migrat|transferr|relocat)\w+ (?:\w+ )?(?:in)?to ((?:(?![,;] ).)*)/i.exec(words)?.[1];
  if (object && !A_PLACE.test(object)) {
    const own = successorIn(sentence, evidence.name);
    return !!own && !/^\S+ (?:for|as) /.test(object) && isOffered(own, following, evidence);
  }
  return (
    [destination, ...links].some((link) => link && parseRepository(link)) ||
    /(?:moved|relocated)\W*$|\b(?:(?<!\ba )monorepo|repo|repository|new (?:home|location))\W*$/i.test(words) ||
    (!!destination && /merged|[`@]|(?:to|at):? http/i.test(sentence))
  );
}
