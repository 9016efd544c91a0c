// Plain git: any https host, and repositories on this machine.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isGitLabHost, parseRepository } from "../../../resolvers/repository-url.ts";
import { withClone } from "../../git/clone.ts";
import { runGit } from "../../git/run.ts";
import type { Forge, ObservedRepository } from "../contract.ts";
import { readObjects } from "./git-objects.ts";
import { readPulls } from "./git-pulls.ts";
import { oneByOne } from "./one-by-one.ts";

/** A slower history is fetched again, cut short, so one repository holds a scan for less than a minute. */
const TRANSFER_SECONDS = 25;

/** Elsewhere, having no refs for pull requests may mean that patches go by mail. */
const keepsPulls = (host: string) => host === "github.com" || host === "codeberg.org" || isGitLabHost(host);

/** Addresses reach us without `.git`, which some servers insist on. */
const atEitherAddress = async <T>(url: string, read: (address: string) => Promise<T | null>) =>
  (await read(url)) ?? read(`${url}.git`);

export const git: Forge = {
  id: "git",
  standIn: "clone",
  serves: () => true,
  hosts: [],
  example: { repository: "https://github.com/octocat/Hello-World" },
  fetch: oneByOne(({ url }, context) =>
    atEitherAddress(url, (address) =>
      withClone(address, { ...context, maxSeconds: TRANSFER_SECONDS }, async (folder, clone) => ({
        url: clone.url.replace(/(\.git)?\/?$/, ""),
        ...(await readObjects(folder, { ...context, fetchBlobs: clone.fetchBlobs })),
      })),
    ),
  ),
  waiting: {
    fetch: oneByOne(({ url, host }, context) =>
      atEitherAddress(url, (address) =>
        withClone(address, { ...context, maxSeconds: TRANSFER_SECONDS, pulls: true }, (folder) =>
          readPulls(folder, context, keepsPulls(host)),
        ),
      ),
    ),
  },
};

/** For `git:PATH`. It reads what is committed, and never uses the network. */
export async function readLocalRepository(
  path: string,
  options: { now: number; asOf?: number; signal: AbortSignal },
): Promise<ObservedRepository> {
  const facts = await readObjects(path, options);
  const origin = await runGit(["config", "--get", "remote.origin.url"], { cwd: path, signal: options.signal });
  const url = parseRepository(origin.stdout.toString(), { declared: true })?.url ?? pathToFileURL(resolve(path)).href;
  return { url, ...facts };
}
