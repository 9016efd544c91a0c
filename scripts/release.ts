// bun scripts/release.ts [--out FOLDER] [PLATFORM...]: builds the archives, the installer and SHA256SUMS.
import { mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { downloadUrl } from "../src/features/setup/address.ts";
import { TOOL } from "../src/model/version.ts";
import { compile, PROJECT } from "./compile.ts";
import { finishRelease, repositoryUrlOf, writeArchive } from "./release/assets.ts";
import { type Platform, platformsOf } from "./release/platforms.ts";
import { fetchRuntime } from "./release/runtime.ts";

const { values, positionals } = parseArgs({ options: { out: { type: "string" } }, allowPositionals: true });
const out = resolve(values.out ?? join(PROJECT, "dist", "release"));
const platforms = platformsOf(positionals.length ? positionals : undefined);
const repositoryUrl = repositoryUrlOf(process.env, TOOL.version);

const megabytes = (file: string) => `${(statSync(file).size / 1e6).toFixed(1)} MB`;

async function build(platform: Platform, folder: string) {
  const binary = join(folder, `upkeep${platform.exe}`);
  const flags = [
    `--target=bun-${platform.id}`,
    `--compile-executable-path=${await fetchRuntime(platform, folder)}`,
    ...(repositoryUrl ? [`--define=UPKEEP_REPOSITORY_URL=${JSON.stringify(repositoryUrl)}`] : []),
  ];
  await compile(binary, { flags });
  await writeArchive(platform, folder, out);
  console.log(`${platform.archive.padEnd(32)}${megabytes(join(out, platform.archive))}, ${megabytes(binary)} unpacked`);
}

mkdirSync(out, { recursive: true });
for (const platform of platforms) {
  const folder = mkdtempSync(join(tmpdir(), "upkeep-release-"));
  await build(platform, folder).finally(() => rmSync(folder, { recursive: true }));
}
finishRelease(
  out,
  platforms.map(({ archive }) => archive),
  repositoryUrl && downloadUrl(repositoryUrl, TOOL.version),
);
console.log(`Wrote ${out}.${repositoryUrl ? "" : " GITHUB_REPOSITORY is not set, so install.sh will need --url."}`);
