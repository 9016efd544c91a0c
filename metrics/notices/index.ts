// Reads a project's own statement about its upkeep.
import type { Evidence } from "../contract.ts";
import { blocksOf, blocksOfExcerpt } from "./markup.ts";
import type { Claim } from "./passages.ts";
import { ANY_STATUS_WORD } from "./status-word.ts";
import { tagClaim } from "./tags.ts";

export interface Notice {
  code: "unmaintained" | "maintenance-only" | "seeking-maintainers";
  /** The sentence, without markup. For a badge or a tag, what it says. */
  quote: string;
  /** Such as "README" or "repository description". */
  where: string;
  successor?: string;
  /** Present if it says that the project has moved. `to` is the link or the package's name that it gives. */
  moved?: { to?: string };
}

const GRAVEST_FIRST = ["unmaintained", "maintenance-only", "seeking-maintainers"] as const;
const MAX_QUOTE = 200;
const MAX_BLOCKS = 200;
const MENTIONS_MOVE = /\b(?:moved|migrated|relocated|merged into|now lives|new home)\b/i;

// Building the rules' patterns takes a few milliseconds, which a run on cached facts mostly need not spend.
const rules = () => require("./passages.ts") as typeof import("./passages.ts");
export const excerptReadme = (text: string) =>
  (require("./excerpt.ts") as typeof import("./excerpt.ts")).excerptReadme(text);

function quoteOf(sentence: string) {
  if (sentence.length <= MAX_QUOTE) return sentence;
  const start = Math.max(0, sentence.search(ANY_STATUS_WORD) - MAX_QUOTE / 2);
  const quote = start ? `…${sentence.slice(sentence.indexOf(" ", start) + 1)}` : sentence;
  return quote.length <= MAX_QUOTE ? quote : `${quote.slice(0, MAX_QUOTE - 1).replace(/ \S*$/, "")}…`;
}

function noticeFrom({ kind, quote, passage, successor, isBadge }: Claim, where: string): Notice {
  const code =
    kind === "seeking" ? "seeking-maintainers" : kind === "maintenance" ? "maintenance-only" : "unmaintained";
  const moved = kind === "moved" || (successor && MENTIONS_MOVE.test(passage)) ? { to: successor } : undefined;
  return {
    code,
    quote: quoteOf(quote),
    where: isBadge ? `${where} badge` : where,
    ...(successor && { successor }),
    moved,
  };
}

function readNotice(evidence: Evidence): Notice | undefined {
  const { repository, package: facts } = evidence;
  const notices: Notice[] = [];
  const read = (text: string | undefined, where: string, shared: boolean, parse = blocksOfExcerpt) => {
    if (!text || !ANY_STATUS_WORD.test(text)) return;
    const claims = rules().claimsInText(parse(text).slice(0, MAX_BLOCKS), shared, evidence);
    notices.push(...claims.map((claim) => noticeFrom(claim, where)));
  };
  const readTags = (tags: string[] | undefined, sort: "topic" | "keyword", where: string) => {
    if (!tags || !ANY_STATUS_WORD.test(tags.join())) return;
    const claim = tagClaim(tags, sort, [evidence.name, repository?.description, facts?.description].join());
    if (claim) notices.push(noticeFrom({ ...claim, passage: "" }, where));
  };
  read(repository?.readme, "README", !!evidence.directory);
  // It dates from the last release, so the repository's own outvotes it, unless that is a monorepo's.
  if (repository?.readme === undefined || evidence.directory) read(facts?.readme, "README in the registry", false);
  read(repository?.description, "repository description", !!evidence.directory, blocksOf);
  read(facts?.description, "registry description", false, blocksOf);
  readTags(repository?.topics, "topic", "repository topics");
  readTags(facts?.keywords, "keyword", "registry keywords");

  const code = GRAVEST_FIRST.find((wanted) => notices.some((notice) => notice.code === wanted));
  const equals = notices.filter((notice) => notice.code === code);
  // A sentence tells the reader more than a one-word banner.
  const best = equals.find(({ quote }) => quote.split(" ").length > 3) ?? equals[0];
  const successor = equals.find((notice) => notice.successor)?.successor;
  const moved = equals.some((notice) => notice.moved) ? { to: successor } : undefined;
  return best && { ...best, ...(successor && { successor }), moved };
}

/** A scan asks twice: for the successors to look up, and for the verdict. */
const alreadyRead = new WeakMap<Evidence, Notice | undefined>();

/** The gravest notice that the project gives of itself. */
export function noticeOf(evidence: Evidence): Notice | undefined {
  if (!alreadyRead.has(evidence)) alreadyRead.set(evidence, readNotice(evidence));
  return alreadyRead.get(evidence);
}
