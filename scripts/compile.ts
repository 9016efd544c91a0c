// The one way in which a binary is built, for this machine or another.
import { join } from "node:path";
import { FLAGS } from "../bin/build-flags.mjs";

export const PROJECT = join(import.meta.dir, "..");

export async function compile(
  outfile: string,
  { entry = "src/cli/main.ts", flags = [] as string[] } = {},
): Promise<void> {
  const build = Bun.spawn([process.execPath, "build", entry, ...FLAGS, ...flags, "--outfile", outfile], {
    cwd: PROJECT,
    stderr: "pipe",
  });
  const [output, errors, code] = await Promise.all([build.stdout.text(), build.stderr.text(), build.exited]);
  // A failed bytecode step prints an error and exits 0.
  if (code !== 0 || /^error/m.test(errors)) throw new Error(`the build failed:\n${output}${errors}`);
}
