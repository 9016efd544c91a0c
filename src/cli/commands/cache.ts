import { defineCommand } from "citty";
import { cacheStats, clearCache, exportFrom, importInto } from "../../features/cache/cache.ts";
import { writeAtomically } from "../../files/named-files.ts";
import { unknownWord, UsageError } from "../../model/errors.ts";
import { toJson } from "../../reports/json.ts";
import { counted } from "../../reports/text.ts";
import { readUserInputs } from "../../settings/inputs.ts";
import { cacheFolderOf } from "../../settings/services.ts";
import { EXIT, invocationOf } from "../command.ts";
import { outputFlags, shared } from "../flags.ts";
import { planOutputs } from "../output.ts";
import { log, print } from "../terminal.ts";

const ACTIONS = ["stats", "clear", "export", "import"];

export const cache = defineCommand({
  meta: {
    description: "Show, clear, export or import the cache",
    examples: [
      ["upkeep cache stats", "where it is and what it holds"],
      ["upkeep cache export facts.jsonl", "after a scan with the network"],
      ["upkeep cache import facts.jsonl", "then scan with --offline"],
    ],
  },
  args: {
    action: { type: "positional", completes: ACTIONS },
    file: { type: "positional", required: false, completes: "file" },
    ...outputFlags(),
    ...shared("offline"),
  },
  async run(context) {
    const { operands, outputs } = invocationOf(context);
    const [action, file] = operands as [string, string?];
    if (!ACTIONS.includes(action)) throw new UsageError(unknownWord("cache action", action, ACTIONS));
    if (file && ["stats", "clear"].includes(action)) throw new UsageError(`unexpected argument "${file}"`);
    const folder = cacheFolderOf(readUserInputs());
    if (action === "stats") {
      const { json, page } = cacheStats(folder);
      await planOutputs(outputs, ["table", "json"])((format) => (format === "json" ? toJson(json) : page));
    } else if (action === "clear") {
      clearCache(folder);
      log.info(`Cleared the cache in ${folder}.`);
    } else if (action === "export") {
      const { text, entries } = exportFrom(folder);
      const target = file ?? outputs[0]!.file ?? "-";
      if (target === "-") await print(text);
      else writeAtomically(target, text);
      log.info(`Exported ${counted(entries, "entry", "entries")}.`);
    } else {
      if (!file) throw new UsageError("an argument is missing; usage: upkeep cache import FILE");
      log.info(
        `Imported ${counted(importInto(folder, file), "entry", "entries")}. With --offline they are used however old they are.`,
      );
    }
    return EXIT.passed;
  },
});
