import { defineCommand } from "citty";
import { diagnose } from "../../features/doctor/doctor.ts";
import { EXIT, invocationOf } from "../command.ts";
import { outputFlags, shared, TARGETS, toggle } from "../flags.ts";
import { inform } from "../session.ts";

const SECONDS = 30;

export const doctor = defineCommand({
  meta: {
    description: "Check the network, tokens, git and the cache",
    examples: [
      ["upkeep doctor", "the hosts that this project would use"],
      ["upkeep doctor --all", "every host"],
    ],
    details: `Each host is asked about one well-known package or repository, for at most
${SECONDS} seconds. No secret is printed.

Exit codes: 0 nothing failed, 2 bad usage or input, 3 something failed.`,
  },
  args: {
    target: TARGETS,
    ...outputFlags(),
    all: toggle("Ask every host, not only this project's"),
    ...shared("offline", "timeout", "plugin", "config"),
  },
  async run(context) {
    const { flags, operands: targets, outputs } = invocationOf(context);
    const request = { flags: { timeout: SECONDS, "allow-empty": true, ...flags }, targets, outputs };
    let isWell = true;
    const code = await inform({ ...request, without: "policy" }, async (session) => {
      const answer = await diagnose(session, !!flags.all);
      isWell = answer.json.ok;
      return answer;
    });
    // A project's `allow-incomplete` is about its gate, and excuses nothing here.
    return code || (isWell ? EXIT.passed : EXIT.incomplete);
  },
});
