import { unknownWord } from "../../src/model/errors.ts";

/** As Bun's `--target` and install.sh spell them. */
const PLATFORMS = [
  "linux-x64",
  "linux-arm64",
  "linux-x64-musl",
  "linux-arm64-musl",
  "darwin-x64",
  "darwin-arm64",
  "windows-x64",
  "windows-arm64",
];

export interface Platform {
  id: string;
  /** The npm package that holds its Bun. */
  runtime: string;
  /** The ending of a program's name. */
  exe: string;
  /** It names no version, so that an address of the latest release stays the same. */
  archive: string;
}

/** With no ids, all of them. */
export function platformsOf(ids: string[] = PLATFORMS): Platform[] {
  return ids.map((id) => {
    if (!PLATFORMS.includes(id)) throw new Error(unknownWord("platform", id, PLATFORMS));
    const isWindows = id.startsWith("windows");
    return {
      id,
      runtime: `@oven/bun-${id.replace("arm64", "aarch64")}`,
      exe: isWindows ? ".exe" : "",
      archive: `upkeep-${id}.${isWindows ? "zip" : "tar.gz"}`,
    };
  });
}
