// How Bun compiles the binary: for a release, and on the first run of an npm install.
export const FLAGS = [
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
