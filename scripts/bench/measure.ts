// Runs a program and measures it.
import { median } from "../../metrics/scale.ts";

export interface Measured {
  seconds: number;
  cpuSeconds: number;
  peakMiB: number;
}

interface Launch {
  cwd: string;
  env: Record<string, string | undefined>;
  /** Any other exit code means that the run did not do the work, and ends the benchmark. */
  exits?: number[];
}

export async function measure(command: string[], { cwd, env, exits = [0, 1] }: Launch): Promise<Measured> {
  const started = performance.now();
  // GNU time, because a child's own peak starts from that of the process that spawned it, which here holds the stand-in.
  const child = Bun.spawn(["time", "--format=%U %S %M", ...command], { cwd, env, stdout: "ignore", stderr: "pipe" });
  const [messages, code] = await Promise.all([child.stderr.text(), child.exited]);
  const seconds = (performance.now() - started) / 1000;
  if (!exits.includes(code)) throw new Error(`${command.join(" ")} exited ${code}:\n${messages}`);
  const [user, system, peak] = messages.trimEnd().split("\n").at(-1)!.split(" ").map(Number);
  return { seconds, cpuSeconds: user! + system!, peakMiB: peak! / 1024 };
}

/** The median times and the highest peak of each kind of run. They take turns, so that all meet the same load. */
export async function inTurns(rounds: number, runs: (() => Promise<Measured>)[]): Promise<Measured[]> {
  const all = runs.map((): Measured[] => []);
  for (let round = 0; round < rounds; round++) for (const [i, run] of runs.entries()) all[i]!.push(await run());
  return all.map((each) => ({
    seconds: median(each.map(({ seconds }) => seconds)),
    cpuSeconds: median(each.map(({ cpuSeconds }) => cpuSeconds)),
    peakMiB: Math.max(...each.map(({ peakMiB }) => peakMiB)),
  }));
}
