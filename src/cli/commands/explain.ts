import { defineCommand } from "citty";
import { explainPackages } from "../../features/explain/explain.ts";
import { invocationOf } from "../command.ts";
import { LOOKUP_FLAGS, outputFlags, shared } from "../flags.ts";
import { inform } from "../session.ts";

export const explain = defineCommand({
  meta: {
    description: "Show the evidence on one package, or compare several",
    examples: [
      ["upkeep explain request", "a dependency of this folder"],
      ["upkeep explain pypi:nose", "any package"],
      ["upkeep explain npm:got npm:ky", "candidates, side by side"],
    ],
    details: `A NAME is NAME[@VERSION] in this folder's project, ECOSYSTEM:NAME[@VERSION], a
purl, a repository's URL, or git:PATH. Long evidence is cut short; --all shows
the whole of it.

Exit codes: 0 whatever the verdict, 2 bad usage or input, 3 a look-up failed.`,
  },
  args: {
    name: { type: "positional", many: true },
    ...outputFlags(),
    ...shared("all", "allow-incomplete", "depth"),
    ...LOOKUP_FLAGS,
  },
  run(context) {
    const { flags, operands, outputs } = invocationOf(context);
    return inform({ flags: { depth: "deep", ...flags }, outputs }, (session) =>
      explainPackages(session, operands, flags.all),
    );
  },
});
