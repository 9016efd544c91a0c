// Reads one commit and the history behind it. The working tree has no say.
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { settlePeople } from "../../../metrics/people.ts";
import { YEAR } from "../../../metrics/scale.ts";
import { unlessFaulty } from "../../../resolvers/errors.ts";
import { linesOf } from "../../evidence/forges/git-objects.ts";
import { mark } from "../../evidence/forges/listings.ts";
import type { CollectOptions } from "../../evidence/options.ts";
import { decodeText } from "../../files/decode.ts";
import type { FileTree } from "../../files/file-tree.ts";
import { type Entry, gitOutput } from "./blobs.ts";
import { type Checkout, gitSays } from "./checkout.ts";
import type { LocalFacts } from "./contract.ts";
import { describe, isDescription } from "../../inventory/descriptions.ts";
import { CI_CONFIG, isOwn, scriptsNamedIn, TASK_FILE, textsToRead } from "./layout.ts";

const MAX_TEXT_BYTES = 2 ** 20;
const MOST_COMMITS = 20_000;
const MOST_SCRIPTS = 50;
const SCRIPT_DEPTH = 3;

async function readFiles(tree: FileTree, entries: Entry[]) {
  const sizes = new Map(entries.map(({ path, size }) => [path, size ?? Infinity]));
  const paths = [...sizes.keys()].filter(isOwn);
  const [texts, unread] = [new Map<string, string>(), new Set<string>()];
  async function read(wanted: string[]) {
    const small = wanted.filter((path) => sizes.get(path)! <= MAX_TEXT_BYTES);
    const contents = await tree.reading(() => small.map((path) => unlessFaulty(() => tree.read(join(tree.top, path)))));
    contents.forEach((bytes, i) => bytes && texts.set(small[i]!, decodeText(bytes)));
    for (const path of wanted) if (!texts.has(path)) unread.add(path);
  }
  await read(textsToRead(paths));
  // A script may call another, so each round reads what the last one named.
  let callers = paths.filter((path) => CI_CONFIG.test(path) || TASK_FILE.test(path));
  for (let depth = 0; depth < SCRIPT_DEPTH; depth++) {
    const named = scriptsNamedIn(callers.map((path) => texts.get(path)).join("\n"), new Set(paths));
    callers = named.filter((path) => !texts.has(path)).slice(0, MOST_SCRIPTS);
    await read(callers);
  }
  const manifests = [...texts.keys()].filter(isDescription);
  const described = manifests.map((path) => unlessFaulty(() => describe(path, texts.get(path)!)));
  const [descriptions, malformed] = [described.filter((each) => !!each), manifests.filter((_, i) => !described[i])];
  return { paths, texts, descriptions, malformed, unread: [...unread] };
}

/** The time of the newest commit at which a shallow clone was cut, or 0. */
async function cutOf({ top, commit }: Checkout) {
  const file = resolve(top, (await gitSays(top, "rev-parse", "--git-path", "shallow"))!);
  const cuts = new Set(existsSync(file) ? linesOf(readFileSync(file)) : []);
  if (!cuts.size) return { shallow: false, cutAt: 0 };
  const roots = linesOf(await gitOutput(["rev-list", "--max-parents=0", "--timestamp", commit, "--"], { cwd: top }));
  const times = roots.map((line) => (cuts.has(line.split(" ")[1]!) ? parseInt(line) * 1000 : 0));
  return { shallow: true, cutAt: times.reduce((a, b) => Math.max(a, b), 0) };
}

async function readCommits({ top, commit }: Checkout, at: number, extraBots: string[]) {
  // From inside the git folder, the working tree's .mailmap has no say.
  const GIT_DIR = (await gitSays(top, "rev-parse", "--absolute-git-dir"))!;
  const mailmap = ["-c", "mailmap.file=", "-c", `mailmap.blob=${commit}:.mailmap`];
  const format = "--format=%ct%x00%P%x00%aN%x00%aE%x00%(trailers:key=Reviewed-by,valueonly,unfold,separator=%x00)";
  const range = [`--max-count=${MOST_COMMITS}`, `--max-age=${Math.max(0, Math.floor((at - YEAR) / 1000))}`, commit];
  const log = await gitOutput([...mailmap, "log", format, ...range, "--"], { cwd: GIT_DIR, env: { GIT_DIR } });
  const commits = linesOf(log).map((line) => {
    const [time, parents, name, email = "", ...reviewers] = line.split("\0");
    const reviewed = reviewers.some((reviewer) => reviewer && !reviewer.includes(`<${email}>`));
    return { at: Number(time) * 1000, author: { name, email }, merge: mark(parents?.includes(" ")), reviewed };
  });
  const { history } = settlePeople({ url: "", observedAt: at, history: { commits, covered: [] } }, extraBots);
  return history!.commits as LocalFacts["commits"];
}

async function readTags({ top, commit, ref }: Checkout) {
  // Releases are often tagged off the default branch, so without a ref they all count.
  const reach = ref === undefined ? [] : [`--merged=${commit}`];
  const args = ["for-each-ref", "--sort=-version:refname", "--format=%(creatordate:unix) %(refname:strip=2)", ...reach];
  return linesOf(await gitOutput([...args, "refs/tags"], { cwd: top }))
    .map((line) => ({ name: line.slice(line.indexOf(" ") + 1), at: (parseInt(line) || 0) * 1000 }))
    .sort((a, b) => b.at - a.at);
}

export async function readLocalFacts(
  checkout: Checkout,
  tree: FileTree,
  entries: Entry[],
  { now, extraBots }: Pick<CollectOptions, "now" | "extraBots">,
): Promise<LocalFacts> {
  const { top, commit, url, ref, pinned } = checkout;
  const dated = pinned && (await gitSays(top, "rev-list", "-1", "--timestamp", commit, "--"));
  const at = dated ? Math.min(now, parseInt(dated) * 1000) : now;
  const [files, commits, { shallow, cutAt }, tags, tagOption] = await Promise.all([
    readFiles(tree, entries),
    readCommits(checkout, at, extraBots),
    cutOf(checkout),
    readTags(checkout),
    gitSays(top, "config", "--get", "remote.origin.tagOpt"),
  ]);
  const allTags = !shallow && tagOption !== "--no-tags";
  return { url, atRef: ref !== undefined, now, at, ...files, commits, knownFrom: cutAt, tags, allTags };
}
