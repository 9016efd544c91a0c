// Reads the backtest's data: commit timelines, and the cases to predict.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import type { Commit, Identity } from "../../metrics/contract.ts";

const Author = v.object({ name: v.string(), email: v.string(), domain: v.nullish(v.string()) });

// The day of the copy is not read, because it gives the outcome away. Nor are the bot labels: finding bots is our job.
const Timeline = v.object({
  id: v.string(),
  authors: v.array(Author),
  commits: v.array(v.tuple([v.number(), v.number(), v.number(), v.union([v.number(), v.boolean()])])),
  tags: v.array(v.tuple([v.number(), v.string()])),
  /** When the last commit of each unmerged pull request was written, and by whom. */
  pulls: v.optional(v.array(v.tuple([v.number(), v.picklist(["lead", "bot", "other"])])), []),
});

const Flag = v.pipe(
  v.picklist(["0", "1"]),
  v.transform((flag) => flag === "1"),
);
const Row = v.tuple([v.string(), v.pipe(v.string(), v.isoDate()), v.string(), v.string()]);

export const OUTCOMES = ["stopped", "nearly_stopped"] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** One repository at one cutoff, with nothing dated later. Lists are newest first. */
export interface Case {
  id: string;
  cutoff: number;
  commits: Commit<Identity>[];
  tags: { name: string; at: number }[];
  outcomes: Record<Outcome, boolean>;
}

/** The data has pseudonyms; these addresses have the same meaning to the product as the real ones had. */
function identityOf({ name, email, domain }: v.InferOutput<typeof Author>): Identity {
  if (email.includes("@")) return { name, email };
  return { name, email: `${email}@${domain === "free" ? "gmail.com" : `${domain ?? "noreply"}.example`}` };
}

const newestFirst = (a: { at: number }, b: { at: number }) => b.at - a.at;

function readTimeline(line: string) {
  const { id, authors, commits, tags, pulls } = v.parse(Timeline, JSON.parse(line));
  const identities = authors.map(identityOf);
  const toCommit = ([, seconds, author, merge]: (typeof commits)[number]): Commit<Identity> => ({
    at: seconds * 1000,
    author: identities[author]!,
    ...(merge ? { merge: true } : {}),
  });
  return {
    id,
    commits: commits.map(toCommit).sort(newestFirst),
    tags: tags.map(([seconds, name]) => ({ name, at: seconds * 1000 })).sort(newestFirst),
    pulls: pulls.map(([seconds, role]) => ({ role, at: seconds * 1000 })).sort(newestFirst),
  };
}

/** The rows of `cases.csv`, each with its repository as it stood at its cutoff. */
export function readRows(folder: string) {
  const lines = new TextDecoder().decode(Bun.gunzipSync(readFileSync(join(folder, "histories.jsonl.gz"))));
  const timelines = new Map(
    lines
      .trim()
      .split("\n")
      .map(readTimeline)
      .map((timeline) => [timeline.id, timeline]),
  );
  const rows = readFileSync(join(folder, "cases.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  return rows.map((row) => {
    const [id, date, ...labels] = v.parse(Row, row.split(","));
    const timeline = timelines.get(id);
    if (!timeline) throw new Error(`cases.csv names ${id}, which has no history`);
    const cutoff = Date.parse(date);
    const past = <T extends { at: number }>(list: T[]) => list.filter(({ at }) => at < cutoff);
    return {
      id,
      cutoff,
      labels,
      commits: past(timeline.commits),
      tags: past(timeline.tags),
      pulls: past(timeline.pulls),
    };
  });
}

export const readCases = (folder: string): Case[] =>
  readRows(folder).map(({ labels: [stopped, nearly], ...row }) => ({
    ...row,
    outcomes: { stopped: v.parse(Flag, stopped), nearly_stopped: v.parse(Flag, nearly) },
  }));
