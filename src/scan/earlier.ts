// Which commits `--since` and `--staged` compare with. What any of them had is not new.
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Checkout } from "../files/checkout.ts";
import { resolveCommit } from "../files/git-tree.ts";
import { runGit } from "../git/run.ts";
import { UsageError } from "../model/errors.ts";

export interface Earlier {
  commits: string[];
  /** What they are, for the report. */
  against: string;
  /** Why they may lack packages that the branch did not add, and what to do. */
  doubt?: string;
}

const UNSHALLOW = "`git fetch --unshallow` (in CI, fetch-depth: 0 on GitHub or GIT_DEPTH: 0 on GitLab)";

const idsIn = (text: string) => text.match(/\b[\da-f]{40,64}\b/g) ?? [];
const idsInFile = (file: string) => (existsSync(file) ? idsIn(readFileSync(file, "latin1")) : []);

/** What git is in the middle of, and where a shallow clone ends. A linked work tree keeps these files apart. */
async function progressOf(top: string) {
  const names = ["MERGE_HEAD", "shallow", "rebase-merge", "rebase-apply"].flatMap((name) => ["--git-path", name]);
  const { stdout } = await runGit(["rev-parse", ...names], { cwd: top });
  const [merge = "", shallow = "", ...rebase] = (stdout.toString().match(/.+/g) ?? []).map((file) =>
    resolve(top, file),
  );
  // Git runs the pre-merge-commit hook before it writes MERGE_HEAD, and names the branches in variables.
  const announced = Object.keys(process.env).flatMap((name) => /^GITHEAD_([\da-f]{40,64})$/.exec(name)?.[1] ?? []);
  const merging = [...new Set([...idsInFile(merge), ...announced])];
  return { merging, isRebasing: rebase.some(existsSync), isShallow: existsSync(shallow) };
}

/** What a merge brings in, or a rebase replays, was committed before. A cherry-pick is new to this branch. */
export async function beforeNextCommit(top: string, checkout: Checkout): Promise<Earlier> {
  const [head, { merging, isRebasing }] = await Promise.all([checkout.head(), progressOf(top)]);
  const replayed = isRebasing ? await resolveCommit(top, "REBASE_HEAD") : undefined;
  return {
    commits: [head, ...merging, replayed].filter((commit) => commit !== undefined),
    against: merging.length ? "HEAD and MERGE_HEAD" : replayed ? "HEAD and REBASE_HEAD" : "HEAD",
  };
}

/** From where the branches parted: a package that the other branch has dropped since is not this one's addition. */
export async function whereBranchLeft(top: string, ref: string): Promise<Earlier> {
  const [commit, { merging, isShallow }] = await Promise.all([resolveCommit(top, ref), progressOf(top)]);
  if (!commit) {
    throw new UsageError(
      `--since ${ref}: this clone has no such commit. Fetch it with \`git fetch origin BRANCH\`, then use ` +
        `--since FETCH_HEAD.${isShallow ? ` The clone is shallow, so first run ${UNSHALLOW}.` : ""}`,
    );
  }
  const git = async (...args: string[]) => (await runGit(args, { cwd: top })).stdout.toString();
  const forks = idsIn(await git("merge-base", "--all", commit, "HEAD", ...merging));
  if (forks.length) return { commits: forks, against: ref };
  if (!isShallow) return { commits: [commit], against: `${ref}, which shares no history with HEAD` };
  // Git hides the parents of a shallow clone's oldest commits, such as CI's trial merge, but their records name them.
  const isParent = (await git("rev-list", "--header", "HEAD")).includes(`\nparent ${commit}\n`);
  const doubt =
    `This shallow clone has no merge base of ${ref} and HEAD, so what ${ref} has removed cannot be told from what ` +
    `this branch added. To get one, run ${UNSHALLOW}` +
    (ref === "FETCH_HEAD" ? `, and then use --since ${commit}.` : ".");
  return { commits: [commit], against: ref, doubt: isParent ? undefined : doubt };
}
