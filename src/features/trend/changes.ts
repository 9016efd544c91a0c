// What each commit of a local repository changed.
import { isBot } from "../../../metrics/bots.ts";
import type { Span } from "../../../metrics/contract.ts";
import { DAY } from "../../../metrics/scale.ts";
import { gitAt } from "./git-history.ts";

/** A commit by a person that is no merge. */
export interface Change {
  at: number;
  /** Added and deleted. */
  lines: number;
  files: string[];
  fix: boolean;
  revert: boolean;
  /** A fix to a file that another commit changed in the three days before. */
  followUp: boolean;
}

const FOLLOW_UP = 3 * DAY;
const MOST_COMMITS = 20_000;
const FIX = /\b(fix(e[sd]|ing|up)?|(bug|hot)fix(es)?|bugs?|regression|typos?|oops)\b/i;
const REVERT = /^revert\b/i;
/** A program writes these, and one update would outweigh a month of people's work. */
const GENERATED = /([.-]lock(\.json|\.yaml|b|file)?|go\.sum|npm-shrinkwrap\.json|\.min\.(js|css))$/;

/** Reads `git log -z --numstat`: four fields for a commit, then one for each file or three for a renamed one. */
function parseLog(log: string) {
  const fields = log.split("\0");
  const commits = [];
  for (let i = 0; i + 3 < fields.length;) {
    const [time, name, email, subject = ""] = fields.slice(i, (i += 4));
    const commit = { at: Number(time) * 1000, name, email, subject, lines: 0, files: [] as string[] };
    for (let stat; (stat = /^\n?(\d+|-)\t(\d+|-)\t(.*)/s.exec(fields[i] ?? "")); i++) {
      const file = stat[3] || fields[(i += 2)]!;
      if (GENERATED.test(file)) continue;
      commit.files.push(file);
      // A binary file has dashes for counts.
      commit.lines += (Number(stat[1]) || 0) + (Number(stat[2]) || 0);
    }
    commits.push(commit);
  }
  return commits.reverse().sort((a, b) => a.at - b.at);
}

/** Oldest first, with the span for which the list is whole. */
export async function readChanges(path: string, { from, to }: Span, extraBots: string[], signal: AbortSignal) {
  const git = await gitAt(path, signal);
  const start = Math.max(0, from - FOLLOW_UP);
  const range = [`--max-count=${MOST_COMMITS}`, `--max-age=${start / 1000}`, `--min-age=${to / 1000 - 1}`];
  const shape = ["--no-merges", "--root", "--find-renames", "--numstat", "-z", "--format=%ct%x00%aN%x00%aE%x00%s"];
  const commits = parseLog(await git("log", ...shape, ...range, "HEAD", "--"));
  const bots = new Set(extraBots.map((name) => name.toLowerCase()));
  const touchedAt = new Map<string, number>();
  const list = commits
    .filter(({ name, email }) => !isBot({ name: name?.toLowerCase(), email: email?.toLowerCase() }, bots))
    .map(({ at, lines, files, subject }): Change => {
      const revert = REVERT.test(subject);
      const fix = !revert && FIX.test(subject);
      // A fix counts when it lands. Counted from the commit that it mends, the newest days would be unfinished.
      const followUp = fix && files.some((file) => at - (touchedAt.get(file) ?? -Infinity) <= FOLLOW_UP);
      for (const file of files) touchedAt.set(file, at);
      return { at, lines, files, fix, revert, followUp };
    });
  return { list, covered: [{ from: commits.length < MOST_COMMITS ? from : commits[0]!.at + 1, to }] };
}
