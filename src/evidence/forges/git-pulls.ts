// Pull requests as plain git shows them: a ref for the last commit of each, with no state and no day of opening.
import type { Identity, Thread, Waiting } from "../../../metrics/contract.ts";
import { PULL_NAMESPACES } from "../../git/clone.ts";
import { type Git, headAt, linesOf, open, type ReadOptions } from "./git-objects.ts";
import { mark } from "./listings.ts";

const MOST_PULLS = 100;
/** Whoever wrote this share of the commits belongs to the project. */
const MEMBER_SHARE = 0.2;

/** A repository with no remote is nobody's copy, and a mirror has all of its remote's refs. */
async function hasEveryRef(git: Git) {
  const settings = await git.attempt("config", "--get-regexp", String.raw`^remote\..*\.(url|fetch)$`);
  return !settings || /\.fetch \+?refs\/(\*|pull\/|merge-requests\/)/.test(settings);
}

async function membersOf(git: Git, head: string) {
  const authors = linesOf(await git.output("log", "--max-count=1000", "--format=%ae", head, "--"));
  return (email: string) => authors.filter((author) => author === email).length >= MEMBER_SHARE * authors.length;
}

/**
 * Those that the branch did not contain. An older one may have been squashed or refused, so the judge counts only those
 * written after the last commit. `keepsPulls`: the refs came from a host where having none means no pull requests.
 */
export async function readPulls(path: string, options: ReadOptions, keepsPulls = false): Promise<Waiting<Identity>> {
  const { now, asOf, signal } = options;
  const git = await open(path, signal);
  const refs = new Set(linesOf(await git.output("for-each-ref", "--format=%(refname)", ...PULL_NAMESPACES)));
  if (!refs.size && !keepsPulls && !(await hasEveryRef(git))) return {};

  const head = await headAt(git, asOf);
  const format = "--format=%(refname)%00%(authordate:unix)%00%(authorname)%00%(authoremail)";
  const heads = PULL_NAMESPACES.map((namespace) => `${namespace}/*/head`);
  const listing = await git.output("for-each-ref", `--no-merged=${head}`, "--sort=-authordate", format, ...heads);
  const isMember = await membersOf(git, head);
  // GitHub keeps a trial merge beside each one that is open. That is today's state, and no other day's.
  const marksOpen = asOf === undefined && [...refs].some((ref) => /^refs\/pull\/\d+\/merge$/.test(ref));
  const pulls = linesOf(listing).flatMap((line): Thread<Identity>[] => {
    const [ref = "", time, name, address = ""] = line.split("\0");
    const [openedAt, email] = [Number(time) * 1000, address.slice(1, -1)];
    if (openedAt >= (asOf ?? now) || (marksOpen && !refs.has(ref.replace(/head$/, "merge")))) return [];
    return [{ openedAt, author: { name, email }, byMember: mark(isMember(email)) }];
  });
  return { pulls: { recent: [], open: pulls.slice(0, MOST_PULLS) } };
}
