// Turns what the user typed into one commit of a repository on this machine.
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { LookupError } from "../../../resolvers/errors.ts";
import { parseRepository } from "../../../resolvers/repository-url.ts";
import { UsageError } from "../../model/errors.ts";
import type { CollectOptions } from "../../evidence/options.ts";
import { withClone } from "../../git/clone.ts";
import { runGit } from "../../git/run.ts";
import { resolveCommit } from "../../files/git-tree.ts";
import { pathTarget } from "../../files/named-files.ts";

export type Location = { folder: string; url?: undefined } | { folder?: undefined; url: string };

export interface Checkout {
  /** Where git is run. A clone has no files checked out. */
  top: string;
  commit: string;
  url?: string;
  ref?: string;
  /** The ref is a tag or a commit, which stands for a moment in the past. */
  pinned: boolean;
  /** Known for a clone: whether it came without a token from a public address. */
  isPublic?: boolean;
  uncommitted: boolean;
}

export function locationOf(typed = "."): Location {
  const isLocal = /^git:(?!\/\/)/.test(typed);
  const found = pathTarget(typed) ?? (isLocal ? pathTarget(typed.slice(4) || ".") : undefined);
  if (found?.kind === "folder") return { folder: found.path };
  const address = found || isLocal ? undefined : parseRepository(typed, { declared: typed.includes("://") });
  if (address && !/(^|\.)(doi|zenodo)\.org$/.test(address.host)) return { url: address.url };
  // A password in an address must not reach a message.
  const shown = typed.replace(/(?<=:\/\/)[^/]*@/, "");
  throw new UsageError(`${shown} is neither a folder nor the address of a git repository`);
}

/** The trimmed output, or undefined if git fails. */
export async function gitSays(cwd: string, ...args: string[]) {
  const { code, stdout } = await runGit(args, { cwd });
  return code === 0 ? stdout.toString().trim() : undefined;
}

/** A clone has most branches only under the name of its remote. */
async function revisionOf(top: string, ref: string | undefined) {
  for (const name of ref === undefined ? ["HEAD"] : [ref, `refs/remotes/origin/${ref}`]) {
    const commit = await resolveCommit(top, name);
    if (!commit) continue;
    const whole = await gitSays(top, "rev-parse", "--verify", "--symbolic-full-name", "--end-of-options", name);
    return { top, commit, ref, pinned: !/^(HEAD$|refs\/(heads|remotes)\/)/.test(whole ?? "") };
  }
  return undefined;
}

async function remoteOf(top: string) {
  const remotes = (await gitSays(top, "config", "--get-regexp", "^remote\\..*\\.url$"))?.split("\n") ?? [];
  const chosen = remotes.find((line) => line.startsWith("remote.origin.url ")) ?? remotes[0];
  const link = chosen?.slice(chosen.indexOf(" ") + 1);
  return link ? parseRepository(link, { declared: link.includes("://") })?.url : undefined;
}

const noRevision = (where: string, ref: string | undefined) =>
  new UsageError(ref === undefined ? `${where} has no commit yet` : `${where} has no branch, tag or commit "${ref}"`);

async function openFolder(folder: string, ref: string | undefined): Promise<Checkout> {
  const { code, stdout, stderr } = await runGit(["rev-parse", "--absolute-git-dir"], { cwd: folder });
  if (stderr.includes("dubious ownership"))
    throw new UsageError(`${folder} belongs to another user, so git refuses it (see safe.directory)`);
  if (code !== 0) throw new UsageError(`${folder} is not in a git repository; name one, or its address`);
  const workingTree = await gitSays(folder, "rev-parse", "--show-toplevel");
  const top = workingTree || stdout.toString().trim();
  const revision = await revisionOf(top, ref);
  if (!revision) throw noRevision(top, ref);
  const uncommitted = !!workingTree && !!(await gitSays(top, "status", "--porcelain"));
  return { ...revision, url: await remoteOf(top), uncommitted };
}

type Use<T> = (checkout: Checkout) => Promise<T>;

async function withRemote<T>(url: string, ref: string | undefined, options: CollectOptions, use: Use<T>) {
  const { offline, forges, selfHosted, tokens, gateway, signal } = options;
  if (offline) throw new LookupError("offline", "the run is --offline");
  if (!forges.some(({ standIn }) => standIn === "clone"))
    throw new LookupError("unavailable", "git is switched off in the config");
  const { host } = new URL(url);
  const trusted = selfHosted.has(host);

  /** Null if there is no such repository. */
  async function from(address: string, token: string | undefined) {
    const clone = (fetched?: string) =>
      withClone(address, { signal, gateway, trusted, token, blobs: true, ref: fetched }, async (top, moved) => {
        const revision = (await revisionOf(top, ref)) ?? (fetched && (await revisionOf(top, undefined)));
        if (!revision) return undefined;
        const isPublic = token ? false : trusted ? undefined : true;
        const home = moved.url.replace(/(\.git)?\/?$/, "");
        return { result: await use({ ...revision, ref, url: home, isPublic, uncommitted: false }) };
      });
    const first = await clone();
    if (first !== undefined) return first;
    // A pull request's head, or a branch of a history that was cut short, has to be asked for by name.
    const second = await (ref === undefined ? undefined : clone(ref))?.catch((error: unknown) => {
      if (!(error instanceof LookupError && error.message.includes("the revision"))) throw error;
    });
    if (!second) throw noRevision(url, ref);
    return second;
  }

  const anonymous = (await from(url, undefined)) ?? (await from(`${url}.git`, undefined));
  const token = anonymous ? undefined : await tokens.of(host);
  const done = anonymous ?? (token && (await from(url, token.value)));
  if (!done) throw new UsageError(`there is no repository at ${url}, or it is private`);
  return done.result;
}

/** Throws LookupError if the repository may exist and cannot be had. */
export async function withCheckout<T>(
  { folder, url }: Location,
  ref: string | undefined,
  options: CollectOptions,
  use: Use<T>,
): Promise<T> {
  return url === undefined ? use(await openFolder(folder, ref)) : withRemote(url, ref, options, use);
}

/** The name and address to report. A repository with no remote has only its place on this machine. */
export function addressOf({ folder, url }: Location) {
  return { name: basename(url ?? folder), url: url ?? pathToFileURL(folder).href };
}
