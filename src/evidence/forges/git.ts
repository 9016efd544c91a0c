// Plain git: any https host, and repositories on this machine.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseRepository } from "../../../resolvers/repository-url.ts";
import { withClone } from "../../git/clone.ts";
import { runGit } from "../../git/run.ts";
import type { Forge, ObservedRepository } from "../contract.ts";
import { readObjects } from "./git-objects.ts";
import { oneByOne } from "./one-by-one.ts";

export const git: Forge = {
  id: "git",
  standIn: "clone",
  serves: () => true,
  hosts: [],
  fetch: oneByOne(async ({ url }, context) => {
    const observe = (address: string) =>
      withClone(address, context, async (folder, clone) => ({
        url: clone.url.replace(/(\.git)?\/?$/, ""),
        ...(await readObjects(folder, { ...context, fetchBlobs: clone.fetchBlobs })),
      }));
    // Addresses reach us without `.git`, which some servers insist on.
    return (await observe(url)) ?? observe(`${url}.git`);
  }),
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
