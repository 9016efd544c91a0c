// Joins the pipeline to this process: its environment, its terminal and its exit code.
import { statSync } from "node:fs";
import type { Answer } from "../features/answer.ts";
import type { Inventory } from "../inventory/inventory.ts";
import type { Problem } from "../model/result.ts";
import { TOOL } from "../model/version.ts";
import { builtIns, partsOf } from "../plugins/extensions.ts";
import { toJson } from "../reports/json.ts";
import { counted, grouped } from "../reports/text.ts";
import { deadlineOf, HOOK_SECONDS } from "../scan/deadline.ts";
import { type Session, withSession } from "../scan/session.ts";
import { readInputs, type Request } from "../settings/inputs.ts";
import { loadingOf, resolveSettings, type Settings } from "../settings/settings.ts";
import { EXIT, type ExitCode } from "./command.ts";
import { COMMAND_NAMES } from "./commands/index.ts";
import { type Output, planOutputs } from "./output.ts";
import { clearProgress, log, showProgress, stderr } from "./terminal.ts";

const MOST_WARNINGS = 4;

function tellProblems({ errors, warnings }: Inventory, all = false) {
  const told = all ? warnings : warnings.slice(0, MOST_WARNINGS);
  for (const { file, message } of told) log.warn(`${file}: ${message}`);
  if (told.length < warnings.length)
    log.warn(`${counted(warnings.length - told.length, "more warning")}; --format json has them all`);
  for (const { file, message } of errors) log.error(`${file}: ${message}`);
}

const onProgress = (done: number, all: number) =>
  showProgress(() => `Checked ${grouped(done)} of ${counted(all, "package")}`);
const warn = (message: string) => log.warn(message);

/** Run from source, the program has no one file that changes with it. */
function thisBinary() {
  const file = Bun.isStandaloneExecutable ? statSync(process.execPath, { throwIfNoEntry: false }) : undefined;
  return file && { build: [TOOL.version, process.execPath, file.size, file.mtimeMs, file.ctimeMs].join(" ") };
}

export async function inSession<T>(request: Request, work: (session: Session) => Promise<T>): Promise<T> {
  const inputs = await readInputs(request);
  const { plugins, timeout = request.flags.staged ? HOOK_SECONDS : undefined } = loadingOf(inputs);
  // `--timeout` counts from the start of the process.
  const deadline = deadlineOf(request.flags, performance.now());
  const { signal } = deadline;
  // What plugins print goes there too, and must be flushed like our own.
  if (plugins.length) stderr();
  const extensions = plugins.length
    ? await (await import("../plugins/load.ts")).loadPlugins(plugins, builtIns(), { signal, timeout, warn })
    : builtIns();
  const surroundings = {
    extensions,
    // A plugin may read anything, so what it has shaped is never kept.
    keeping: plugins.length ? undefined : thisBinary(),
    deadline,
    checkout: inputs.checkout,
    commands: COMMAND_NAMES,
    warn,
    onProblems: (inventory: Inventory) => tellProblems(inventory, "all" in request.flags),
    onProgress,
  };
  return withSession(resolveSettings(inputs, partsOf(extensions)), surroundings, work).finally(clearProgress);
}

/** An unread file or missing evidence fails every command, whether or not it gates. */
export function exitOf(settings: Settings, errors: Problem[] = [], unchecked: string[] = []): ExitCode {
  if (errors.length) return EXIT.fault;
  return unchecked.length && !settings.allowIncomplete ? EXIT.incomplete : EXIT.passed;
}

/** Runs a command that informs, as a page or as JSON. A broken policy is not its failure. */
export function inform(
  request: Request & { outputs: Output[] },
  work: (session: Session) => Answer | Promise<Answer>,
): Promise<ExitCode> {
  const write = planOutputs(request.outputs, ["table", "json"]);
  // What counts as missing evidence must not depend on the findings that the project gates on.
  return inSession({ without: "fail-on", ...request }, async (session) => {
    const answer = await work(session);
    await write((format, screen) => (format === "json" ? toJson(answer.json) : answer.page(screen)));
    return exitOf(session.settings, answer.json.errors, answer.unchecked);
  });
}
