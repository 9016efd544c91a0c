// The one way to call git. A repository's own config can name programs, so every such setting is overridden here.
import { existsSync } from "node:fs";
import { LookupError, messageOf } from "../../resolvers/errors.ts";
import { timedOut } from "../net/exchange.ts";
import { onExit } from "./on-exit.ts";
import { findProgram } from "../model/programs.ts";

export interface GitOptions {
  cwd?: string;
  input?: string;
  signal?: AbortSignal;
  /** The most output to accept. Default: 128 MiB. */
  maxBytes?: number;
  /** No protocol is allowed unless GIT_ALLOW_PROTOCOL is given here. */
  env?: Record<string, string>;
}

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

const MAX_BYTES = 128 * 2 ** 20;
const MAX_STDERR = 16_384;

const SETTINGS = `core.hooksPath=/dev/null core.fsmonitor= core.askPass= core.alternateRefsCommand= credential.helper=
  log.showSignature=false gpg.program= gpg.x509.program= gpg.ssh.program= gc.auto=0 maintenance.auto=false
  submodule.recurse=false fetch.recurseSubmodules=false status.submoduleSummary=false diff.submodule=short
  color.ui=false core.quotePath=false i18n.logOutputEncoding=UTF-8`.split(/\s+/);

const ENVIRONMENT = {
  GIT_ALLOW_PROTOCOL: "none",
  GIT_ASKPASS: "",
  GIT_EDITOR: ":",
  GIT_NO_LAZY_FETCH: "1",
  GIT_NO_REPLACE_OBJECTS: "1",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_TERMINAL_PROMPT: "0",
  SSH_ASKPASS: "",
  LC_ALL: "C",
};
/** These describe the user's machine. The other GIT_ variables would point git at a hook's repository, or trace tokens. */
const INHERITED = /^GIT_(SSL_CA(INFO|PATH)|EXEC_PATH|CEILING_DIRECTORIES|CONFIG_(GLOBAL|SYSTEM|NOSYSTEM))$/;

/** Commands that never pass a file through a filter, which saves asking for the filters' names. */
const UNFILTERED = new Set("config fetch for-each-ref init ls-remote ls-tree merge-base rev-list rev-parse".split(" "));
/** Nor do these, with exactly these arguments. */
const UNFILTERED_CALLS = new Set([
  "cat-file --batch",
  "ls-files -s -z",
  "ls-files -z -c -i --exclude-standard",
  "ls-files -z -c -d -t",
]);
const DIFFING = new Set("diff diff-files diff-index diff-tree log show".split(" "));

function environmentWith(given: GitOptions["env"]) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_/i.test(name) || INHERITED.test(name));
  return { ...Object.fromEntries(inherited), ...ENVIRONMENT, ...given };
}

export function findGit(path = process.env.PATH ?? "") {
  const git = findProgram("git", path);
  if (!git) throw new LookupError("unavailable", "git is not installed");
  return git;
}

/** In a group of its own, git's helpers end with it, and none of them has a terminal to prompt on. */
const GROUPED = process.platform !== "win32";

function start(command: string[], { cwd, input, env }: GitOptions) {
  try {
    const stdin = input ? Buffer.from(input) : "ignore";
    return Bun.spawn(command, {
      cwd,
      stdin,
      stderr: "pipe",
      env: environmentWith(env),
      detached: GROUPED,
      windowsHide: true,
    });
  } catch (error) {
    throw new LookupError("unavailable", `git could not be started: ${messageOf(error)}`);
  }
}

async function execute(
  args: string[],
  { cwd, input, signal, maxBytes = MAX_BYTES, env }: GitOptions,
): Promise<GitResult> {
  if (signal?.aborted) throw timedOut(signal);
  const git = findGit(env?.PATH);
  if (cwd && !existsSync(cwd)) throw new LookupError("unavailable", `there is no folder ${cwd}`);
  const child = start([git, ...args], { cwd, input, env });
  const { promise: stopped, reject } = Promise.withResolvers<never>();

  let failure: LookupError | undefined;

  function stop(reason: LookupError) {
    failure ??= reason;
    try {
      process.kill(GROUPED ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
    // Only once it is gone may the caller remove the folder that it was writing to.
    void child.exited.then(() => reject(reason));
  }

  async function readOutput() {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of child.stdout) {
      if ((size += chunk.length) <= maxBytes) chunks.push(chunk);
      else stop(new LookupError("unavailable", `git's output is over the limit of ${maxBytes} bytes`));
    }
    return Buffer.concat(chunks);
  }

  async function readMessages() {
    let text = "";
    for await (const chunk of child.stderr) text = (text + Buffer.from(chunk).toString()).slice(-MAX_STDERR);
    return text;
  }

  const abort = () => stop(timedOut(signal));
  const withdraw = onExit(abort);
  signal?.addEventListener("abort", abort);
  try {
    const [stdout, stderr, code] = await Promise.race([
      Promise.all([readOutput(), readMessages(), child.exited]),
      stopped,
    ]);
    if (failure) throw failure;
    return { code, stdout, stderr };
  } finally {
    withdraw();
    signal?.removeEventListener("abort", abort);
  }
}

/** Filters and config hooks have names of the repository's choosing, so they can only be switched off one by one. */
async function namedProgramsOff(globals: string[], { cwd, signal, env }: GitOptions) {
  const listing = [...globals, "config", "-z", "--name-only", "--get-regexp", "^(filter|hook)\\..*\\."];
  const { stdout } = await execute(listing, { cwd, signal, env });
  const keys = stdout.toString().split("\0").filter(Boolean);
  const sections = [...new Set(keys.map((key) => key.slice(0, key.lastIndexOf("."))))];
  if (sections.some((section) => /[=\uFFFD]/.test(section))) {
    throw new LookupError("unavailable", "the repository's git config names a filter that cannot be switched off");
  }
  return sections.flatMap((section) =>
    (section.startsWith("hook.") ? ["enabled=false"] : ["clean=", "smudge=", "process=", "required=false"]).map(
      (setting) => `${section}.${setting}`,
    ),
  );
}

function guardsOf(command: string) {
  // A submodule has a config of its own, with filters that we have not seen.
  if (DIFFING.has(command)) return ["--no-ext-diff", "--no-textconv", "--ignore-submodules=dirty"];
  return command === "status" ? ["--ignore-submodules=dirty"] : [];
}

/** A failing command is a result with its `code`. Throws LookupError if git is missing, time is up or output too large. */
export async function runGit(args: string[], options: GitOptions = {}): Promise<GitResult> {
  const at = args.findIndex((arg, i) => !arg.startsWith("-") && !["-c", "-C"].includes(args[i - 1] ?? ""));
  if (at < 0) return execute(args, options);
  const [globals, command, rest] = [args.slice(0, at), args[at]!, args.slice(at + 1)];
  const isUnfiltered = UNFILTERED.has(command) || UNFILTERED_CALLS.has(args.slice(at).join(" "));
  const settings = isUnfiltered ? SETTINGS : [...SETTINGS, ...(await namedProgramsOff(globals, options))];
  const overrides = settings.flatMap((setting) => ["-c", setting]);
  return execute(["--no-pager", ...globals, ...overrides, command, ...guardsOf(command), ...rest], options);
}
