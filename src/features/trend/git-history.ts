// A git repository's whole history in one read, where a scan takes only the last two years.
import type { Commit, Identity } from "../../../metrics/contract.ts";
import { LookupError } from "../../../resolvers/errors.ts";
import type { ObservedRepository } from "../../evidence/contract.ts";
import { runGit } from "../../git/run.ts";

const MOST_COMMITS = 50_000;

/** Runs git from inside the git folder, where no file of the working tree has a say. */
export async function gitAt(path: string, signal: AbortSignal) {
  async function output(args: string[], cwd: string, env?: Record<string, string>) {
    const { code, stdout } = await runGit(args, { cwd, env, signal });
    if (code !== 0) throw new LookupError("unavailable", "git could not read the history; is the clone partial?");
    return stdout.toString();
  }
  const gitDir = (await output(["rev-parse", "--absolute-git-dir"], path)).trim();
  const mailmap = ["-c", "mailmap.file=", "-c", "mailmap.blob=HEAD:.mailmap"];
  return (...args: string[]) => output([...mailmap, ...args], gitDir, { GIT_DIR: gitDir });
}

const rowsOf = (text: string) => text.split("\n").flatMap((line) => (line ? [line.split("\0")] : []));

/** Puts all commits and tags in place of the sampled ones. */
export async function withWholeHistory<Facts extends Omit<ObservedRepository, "url">>(
  facts: Facts,
  path: string,
  signal: AbortSignal,
): Promise<Facts> {
  if (facts.empty) return facts;
  const git = await gitAt(path, signal);
  const range = [`--max-count=${MOST_COMMITS}`, `--min-age=${Math.floor((facts.observedAt - 1) / 1000)}`];
  // A HEAD that names no branch gives nothing here, and the sample stands.
  const log = await git("log", "--format=%ct%x00%P%x00%aN%x00%aE", ...range, "--ignore-missing", "HEAD", "--");
  const rows = rowsOf(log);
  if (!rows.length) return facts;
  const commits = rows.map(([time, parents, name, email]): Commit<Identity> => ({
    at: Number(time) * 1000,
    author: { name, email },
    ...(parents?.includes(" ") && { merge: true }),
  }));
  // Only a shallow clone has no date of creation. The commits at which it was cut show no parents.
  const isShallow = facts.createdAt === undefined;
  const cuts = commits.filter((_, i) => (isShallow && !rows[i]![1]) || i === MOST_COMMITS - 1);
  const from = cuts.reduce((latest, { at }) => Math.max(latest, at + 1), 0);
  const listing = await git("for-each-ref", "--format=%(creatordate:unix)%00%(refname:strip=2)", "refs/tags");
  const tags = rowsOf(listing)
    .map(([time, name = ""]) => ({ name, at: Number(time) * 1000 }))
    .filter(({ at }) => at > 0 && at < facts.observedAt)
    .sort((a, b) => b.at - a.at);
  const history = { commits, covered: [{ from, to: facts.observedAt }] };
  return { ...facts, history, tags: isShallow ? undefined : tags };
}
