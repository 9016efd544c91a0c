// The facts in a git repository on this machine: commits, tags and the files of one commit. Never its working tree.
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { History, Identity, Span } from "../../../metrics/contract.ts";
import { LookupError, unlessFaulty } from "../../../resolvers/errors.ts";
import { decodeText } from "../../files/decode.ts";
import { runGit } from "../../git/run.ts";
import type { ObservedRepository } from "../contract.ts";
import { commitWindows, type CommitWindow, type ListedCommit, noHistory, sampleCommits } from "./history.ts";
import { mark, newestTags } from "./listings.ts";
import { EMPTY_TREE, filesToRead, readTree, type Tree } from "./tree.ts";

export interface ReadOptions {
  now: number;
  asOf?: number;
  signal: AbortSignal;
  /** For a clone that was made without file contents. */
  fetchBlobs?: (ids: string[]) => Promise<void>;
}

/** Commits cost nothing here, so the window is read whole, up to what a cache entry should hold. */
const MOST_COMMITS = 2000;
const MOST_MANIFESTS = 8;
const MOST_FILE_BYTES = 2 ** 20;

export type Git = Awaited<ReturnType<typeof open>>;

const seconds = (time: number) => Math.floor(time / 1000);
export const linesOf = (output: Buffer | string = "") => output.toString().split("\n").filter(Boolean);

export async function open(path: string, signal: AbortSignal) {
  const found = await runGit(["rev-parse", "--absolute-git-dir", "--git-path", "shallow"], { cwd: path, signal });
  const [gitDir, shallowFile] = linesOf(found.stdout);
  if (found.code !== 0 || !gitDir || !shallowFile) {
    const foreign = found.stderr.includes("dubious ownership");
    const cause = foreign
      ? "belongs to another user, so git refuses it (see safe.directory)"
      : "is not a git repository";
    throw new LookupError("unavailable", `${path} ${cause}`);
  }
  // From inside the git folder, no file of the working tree has a say, not even its .mailmap.
  const run = (args: string[]) => runGit(args, { cwd: gitDir, env: { GIT_DIR: gitDir }, signal });
  const attempt = async (...args: string[]) => {
    const { code, stdout } = await run(args);
    return code === 0 ? stdout.toString() : undefined;
  };
  async function output(...args: string[]) {
    const text = await attempt(...args);
    if (text === undefined) throw new LookupError("unavailable", "git could not read the repository; is it damaged?");
    return text;
  }
  async function text(id: string) {
    const { code, stdout } = await run(["cat-file", "blob", id]);
    return code === 0 ? decodeText(stdout) : undefined;
  }
  const shallow = resolve(path, shallowFile);
  return { attempt, output, text, cutAt: new Set(existsSync(shallow) ? linesOf(readFileSync(shallow, "utf8")) : []) };
}

/** The commit that the branch stood at. A side branch's commits count from when they were merged. */
export async function headAt(git: Git, asOf: number | undefined) {
  // On a hand-made server, HEAD often names a branch that was never pushed.
  const newestBranch = ["--count=1", "--sort=-committerdate", "--format=%(objectname)", "refs/heads", "refs/remotes"];
  const named = await git.attempt("rev-parse", "--verify", "--quiet", "HEAD");
  const head = (named ?? (await git.output("for-each-ref", ...newestBranch))).trim();
  if (!head || asOf === undefined) return head;
  const before = await git.output("rev-list", "-1", "--first-parent", `--min-age=${seconds(asOf - 1)}`, head, "--");
  if (!before && git.cutAt.size) throw new LookupError("unavailable", "this shallow clone does not reach that date");
  return before.trim();
}

function treeAt(git: Git, head: string, { fetchBlobs }: ReadOptions) {
  async function idsOf(paths: string[]) {
    const ids = await Promise.all(
      paths.map((path) => git.attempt("rev-parse", "--verify", "--quiet", `${head}:${path}`)),
    );
    return ids.flatMap((id) => id?.trim() ?? []);
  }
  const sizeOf = async (id: string) => Number(await git.attempt("cat-file", "-s", id));
  async function bring(ids: string[]) {
    const sizes = await Promise.all(ids.map(sizeOf));
    const missing = ids.filter((_, i) => Number.isNaN(sizes[i]));
    if (missing.length) await fetchBlobs?.(missing);
  }
  const tree: Tree = {
    async list(folder) {
      const listing = (await git.attempt("ls-tree", "-z", `${head}:${folder}`))?.split("\0").filter(Boolean);
      const entryOf = (line: string) => ({ name: line.slice(line.indexOf("\t") + 1), isFolder: /^(04|16)/.test(line) });
      return listing && { entries: listing.map(entryOf) };
    },
    async read(path) {
      const ids = await idsOf([path]);
      await bring(ids);
      return ids[0] && (await sizeOf(ids[0])) <= MOST_FILE_BYTES ? git.text(ids[0]) : undefined;
    },
  };
  return { tree, prefetch: async () => bring(await idsOf([".mailmap", ...(await filesToRead(tree))])) };
}

async function listCommits(git: Git, head: string, { from, to, count }: CommitWindow) {
  const most = from ? MOST_COMMITS : count;
  const mailmap = ["-c", "mailmap.file=", "-c", `mailmap.blob=${head}:.mailmap`];
  const range = [`--max-count=${most + 1}`, `--min-age=${seconds(to - 1)}`, head, "--"];
  const log = await git.output(...mailmap, "log", "--format=%H%x00%ct%x00%P%x00%aN%x00%aE", ...range);
  const listed = linesOf(log).map((line): ListedCommit => {
    const [id = "", time, parents, name, email] = line.split("\0");
    return { id, at: Number(time) * 1000, author: { name, email }, merge: mark(parents?.includes(" ")) };
  });
  // All of the window, and enough before it to tell when the work stopped.
  const inWindow = listed.findLastIndex(({ at }) => at >= from) + 1;
  const items = listed.slice(0, Math.min(most, inWindow + count));
  return { items, more: items.length < listed.length };
}

async function readHistory(git: Git, head: string, options: ReadOptions) {
  const scope = { ...options, sample: "full" } as const;
  const roots = linesOf(await git.output("rev-list", "--max-parents=0", "--timestamp", head, "--")).map((line) => {
    const [time, id = ""] = line.split(" ");
    return { at: Number(time) * 1000, isCut: git.cutAt.has(id) };
  });
  // A shallow clone shows the commits at which it was cut as first ones. Nothing is known of the time before them.
  const knownFrom = roots.reduce((latest, { at, isCut }) => (isCut ? Math.max(latest, at) : latest), 0);
  const clip = ({ from, to }: Span) => (to > knownFrom ? [{ from: Math.max(from, knownFrom), to }] : []);
  const { commits, covered, recentTotal } = (await sampleCommits((window) => listCommits(git, head, window), scope))!;
  const { from } = commitWindows(scope)[0]!;
  const count = async () => Number(await git.output("rev-list", "--count", `--max-age=${seconds(from)}`, head, "--"));
  const history: History<Identity> = {
    commits,
    covered: covered.flatMap(clip),
    recentTotal: knownFrom > from ? undefined : (recentTotal ?? (await count())),
  };
  return { history, createdAt: knownFrom ? undefined : roots.reduce((first, { at }) => Math.min(first, at), Infinity) };
}

async function readTags(git: Git, asOf: number | undefined) {
  const listing = await git.attempt("for-each-ref", "--format=%(creatordate:unix) %(refname:strip=2)", "refs/tags");
  const tags = linesOf(listing).map((line) => {
    const [time, name = ""] = line.split(" ");
    return { name, at: time ? Number(time) * 1000 : undefined };
  });
  // A shallow clone comes without most of its tags.
  return newestTags(tags, listing === undefined || git.cutAt.size > 0, { sample: "full", asOf });
}

/** A folder may be called anything, and a notice uses the package's name. */
export async function readPackageNames(path: string, options: ReadOptions): Promise<string[]> {
  const git = await open(path, options.signal);
  const head = await headAt(git, options.asOf);
  const tree = head ? treeAt(git, head, options).tree : EMPTY_TREE;
  const { describe, isDescription } = await import("../../inventory/descriptions.ts");
  const files = ((await tree.list(""))?.entries ?? []).filter(({ name, isFolder }) => !isFolder && isDescription(name));
  const names: string[] = [];
  for (const { name: file } of files.slice(0, MOST_MANIFESTS)) {
    const text = await tree.read(file);
    // A broken manifest names nothing. The repository is judged here, not its files.
    const name = unlessFaulty(() => describe(file, text ?? ""))?.name;
    if (name) names.push(name);
  }
  return names;
}

export async function readObjects(path: string, options: ReadOptions): Promise<Omit<ObservedRepository, "url">> {
  const observedAt = options.asOf ?? options.now;
  const git = await open(path, options.signal);
  const head = await headAt(git, options.asOf);
  const source = head ? treeAt(git, head, options) : undefined;
  if (options.fetchBlobs) await source?.prefetch();
  const { readme, license, files, funding, crate } = await readTree(source?.tree ?? EMPTY_TREE);
  const past = head ? await readHistory(git, head, options) : { history: noHistory(observedAt) };
  return {
    observedAt,
    empty: !head,
    ...past,
    tags: await readTags(git, options.asOf),
    readme,
    license,
    files,
    funding,
    crate,
  };
}
