// A temporary copy of a remote repository, within limits on time, size and how many are made at once.
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pLimit from "p-limit";
import { LookupError } from "../../resolvers/errors.ts";
import { systemClock } from "../net/host-gate.ts";
import { onExit } from "./on-exit.ts";
import { locate, remoteEnvironment, type RemoteOptions } from "./remote.ts";
import { findGit, runGit } from "./run.ts";

export interface CloneOptions extends RemoteOptions {
  /** Fetch the contents of all files too. */
  blobs?: boolean;
  /** Fetch the refs of pull requests too. */
  pulls?: boolean;
  /** A branch, tag or whole commit id for HEAD. Default: the default branch. */
  ref?: string;
  /** Default: 256 MiB. */
  maxBytes?: number;
  /** For each transfer. Default: 90. */
  maxSeconds?: number;
}

export interface Clone {
  /** The address after redirects. */
  url: string;
  /** Brings the contents of some files into a clone that was made without them. */
  fetchBlobs: (ids: string[]) => Promise<void>;
}

/** Where GitHub and Gitea, and GitLab, keep a ref for each pull request. */
export const PULL_NAMESPACES = ["refs/pull", "refs/merge-requests"];

const MAX_BYTES = 256 * 2 ** 20;
const MAX_SECONDS = 90;
/** A history that is over the limits is cut to this depth. */
const SHALLOW_DEPTH = 200;
/** A transfer is three requests, and is lost with any of them. */
const TRIES = 8;
const WATCH_MS = 200;

const atOnce = pLimit(4);

class OverLimit extends LookupError {}

const remove = (folder: string) => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });

function sizeOf(folder: string) {
  try {
    const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
    return paths.reduce((sum, path) => sum + (statSync(join(folder, path), { throwIfNoEntry: false })?.size ?? 0), 0);
  } catch {
    // Git renames and removes as it goes. The next look will do.
    return 0;
  }
}

/** Runs git commands that download, watched and retried. Git's messages can quote the server, so ours replace them. */
function transfersFrom(url: URL, scratch: string, options: CloneOptions) {
  const { signal, maxBytes = MAX_BYTES, maxSeconds = MAX_SECONDS } = options;
  const env = remoteEnvironment(url, options, scratch);
  const tooLarge = new OverLimit("unavailable", `the repository is over the limit of ${maxBytes / 2 ** 20} MiB`);
  const tooSlow = new OverLimit("failed", `${url.host} did not send the repository within ${maxSeconds} s`);

  async function attempt(args: string[], cwd: string, input?: string) {
    const limits = new AbortController();
    const measure = () => sizeOf(scratch) > maxBytes && limits.abort(tooLarge);
    const [watch, deadline] = [
      setInterval(measure, WATCH_MS),
      setTimeout(() => limits.abort(tooSlow), maxSeconds * 1000),
    ];
    try {
      const result = await runGit(args, { cwd, env, input, signal: AbortSignal.any([signal, limits.signal]) });
      measure();
      limits.signal.throwIfAborted();
      return result;
    } catch (error) {
      throw limits.signal.aborted ? limits.signal.reason : error;
    } finally {
      clearInterval(watch);
      clearTimeout(deadline);
    }
  }

  return async (args: string[], cwd: string, input?: string) => {
    for (let tries = 1; ; tries++) {
      const { code, stderr } = await attempt(args, cwd, input);
      if (code === 0) return;
      if (/couldn't find remote ref|not our ref|unadvertised object|does not support shallow/.test(stderr)) {
        throw new LookupError("unavailable", `${url.host} does not offer the revision that was asked for`);
      }
      const status = /(?:returned error:|HTTP) (\d{3})\b/.exec(stderr)?.[1];
      // Git does not pass on how long a wait is asked for. The client can read that, and sits it out or gives up.
      if (status === "429") await locate(url.href, options);
      if (tries === TRIES || /too slow|certificate/i.test(stderr)) {
        throw new LookupError("failed", `git could not fetch from ${url.host}${status ? ` (HTTP ${status})` : ""}`);
      }
      await systemClock.sleep(status === "429" ? 1000 : 20 * tries, signal);
    }
  };
}

async function cloneInto(scratch: string, url: URL, options: CloneOptions): Promise<[string, Clone]> {
  const folder = join(scratch, "repository");
  const transfer = transfersFrom(url, scratch, options);
  const filter = options.blobs ? [] : ["--filter=blob:none"];

  async function download(extent: string[]) {
    remove(folder);
    const plain = ["--quiet", "--no-checkout", "--template="];
    await transfer(["clone", ...plain, ...filter, ...extent, "--", url.href, folder], scratch);
    const pulls = PULL_NAMESPACES.map((namespace) => `+${namespace}/*:${namespace}/*`);
    if (options.pulls) await transfer(["fetch", "--quiet", "--no-tags", ...extent, "origin", ...pulls], folder);
    if (!options.ref) return;
    await transfer(["fetch", "--quiet", ...extent, "origin", "--", options.ref], folder);
    await transfer(["update-ref", "--no-deref", "HEAD", "FETCH_HEAD^{commit}"], folder);
  }
  // All branches at first, since releases are often tagged off the default one.
  await download([]).catch((error: unknown) => {
    if (!(error instanceof OverLimit)) throw error;
    return download([`--depth=${SHALLOW_DEPTH}`]);
  });

  // Without `noop`, having the commit would pass for having its files.
  const fetch = "-c fetch.negotiationAlgorithm=noop fetch --quiet --no-tags --filter=blob:none --stdin origin".split(
    " ",
  );
  return [folder, { url: url.href, fetchBlobs: (ids) => transfer(fetch, folder, `${ids.join("\n")}\n`) }];
}

/**
 * Calls `use` with a repository that has no files checked out (read them with git), and removes it afterwards.
 * It is shallow if its whole history was over the limits. Null if there is no such repository, or it is private.
 */
export async function withClone<T>(
  address: string,
  options: CloneOptions,
  use: (folder: string, clone: Clone) => Promise<T>,
): Promise<T | null> {
  if (options.ref !== undefined && !/^\w[\w./@+-]*$/.test(options.ref)) {
    throw new LookupError("unavailable", "the revision is not the name of a branch, tag or commit");
  }
  // Without git, there is no point in troubling the host.
  findGit();
  const url = await locate(address, options);
  if (!url) return null;
  return atOnce(async () => {
    const scratch = mkdtempSync(join(tmpdir(), "upkeep-git-"));
    const withdraw = onExit(() => remove(scratch));
    try {
      return await use(...(await cloneInto(scratch, url, options)));
    } finally {
      withdraw();
      remove(scratch);
    }
  });
}
