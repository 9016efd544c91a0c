// Has an installed binary clone a repository from a loopback server, with this machine's git. The demo never calls git.
//   bun scripts/release/try-clone.ts BINARY
import { resolve } from "node:path";
import { createRepository } from "../../fixtures/git-repository.ts";
import { startGitServer } from "../../fixtures/git-server.ts";

using repository = createRepository([{ files: { "README.md": "# lib\n\nThis project is no longer maintained.\n" } }]);
await using server = startGitServer({ "git.example/team/lib": repository });
const binary = resolve(process.argv[2]!) + (process.platform === "win32" ? ".exe" : "");
const env = { ...process.env, UPKEEP_GATEWAY: server.url, UPKEEP_CACHE_DIR: resolve(repository.folder, "cache") };
const report = await Bun.spawn([binary, "explain", "https://git.example/team/lib", "--format=json"], {
  env,
}).stdout.text();
// The notice can be quoted only if both the history and the README's contents arrived.
if (!report.includes("no longer maintained")) throw new Error(`the repository was not cloned and read: ${report}`);
console.log("The repository was cloned and read.");
