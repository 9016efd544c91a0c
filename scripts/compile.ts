// The one way in which a binary is built, for this machine or another.
import { join } from "node:path";

export const PROJECT = join(import.meta.dir, "..");

const FLAGS = [
  "--compile",
  "--minify",
  // Bytecode halves the start-up time. It needs ESM: without it the binary builds, and then crashes.
  "--bytecode",
  "--format=esm",
  "--splitting",
  // Leaves out Bun's own command-line tools, two fifths of the size, and keeps every API that a plugin may call.
  // Not --trim-locales: it saves little, and a plugin that asked for another locale would end the process.
  "--trim",
  // Most of a run's code runs a few thousand times, and compiling it to machine code costs more than it saves.
  "--compile-jit-policy=8",
  // The working folder is the scanned project, whose .env and bunfig.toml must have no say.
  "--no-compile-autoload-dotenv",
  "--no-compile-autoload-bunfig",
  // Lets a plugin import packages of its own.
  "--compile-autoload-package-json",
];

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
