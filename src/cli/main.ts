// The entry point. It loads as little as it can, so that a hook pays only for what it uses.
import { TOOL } from "../model/version.ts";

const args = process.argv.slice(2);
if (args.length === 1 && args[0] === "--version") console.log(`${TOOL.name} ${TOOL.version}`);
else {
  // Until a command says otherwise: a run that dies on the way must not look like a pass, or like a broken policy.
  process.exitCode = 2;
  const { run } = await import("./run.ts");
  // Every report has been flushed by now, and a plugin's timer or socket must not keep us waiting.
  process.exit(await run(args));
}
