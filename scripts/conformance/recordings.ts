// Real replies of outside services, and the contract by which each service replays them through its client.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";

const Entry = v.object({
  service: v.string(),
  method: v.optional(v.string(), "GET"),
  url: v.string(),
  status: v.optional(v.number(), 200),
  file: v.string(),
  package: v.optional(v.object({ ecosystem: v.string(), name: v.string(), version: v.optional(v.string()) })),
  expect: v.optional(v.record(v.string(), v.unknown())),
  request: v.optional(v.unknown()),
  needs: v.optional(v.array(v.string()), []),
});

export type Recording = v.InferOutput<typeof Entry> & { body: string };

/**
 * The default export of `services/SERVICE.ts`. It passes one recording through the real client and throws if the
 * outcome is wrong. It returns "unused" for an endpoint that we never ask; a recording with `expect` may not be unused.
 */
export type Replay = (recording: Recording, all: Recording[]) => Promise<"unused" | void>;

export function loadRecordings(outsideData: string): Recording[] {
  const folder = join(outsideData, "services", "recorded");
  const entries = v.parse(v.array(Entry), JSON.parse(readFileSync(join(folder, "index.json"), "utf8")));
  return entries
    .filter(({ service }) => service !== "specs")
    .map((entry) => ({ ...entry, body: readFileSync(join(folder, entry.file), "utf8") }));
}

export const replyOf = ({ body, status }: Recording) => new Response(body, { status });

/** A source's answers, none of which may be a failure. */
export const allAnswered = <T>(answers: (T | Error)[]) =>
  answers.map((answer) => {
    if (answer instanceof Error) throw answer;
    return answer;
  });
