// What an assessment knows of one commit, and the indicators that judge it. Checks are pure: no network, no clock.
import type { Description } from "../../inventory/descriptions.ts";
import type { Advisory, Commit, RepositoryFacts, Scorecard } from "../../../metrics/contract.ts";

/** A fact, or why it could not be had. */
export type Known<T> = { value: T; why?: undefined } | { value?: undefined; why: string };

/** What the commit and its history hold. */
export interface LocalFacts {
  /** The address of the repository, or of a checkout's remote. */
  url?: string;
  /** A ref was asked for, of which services that watch the default branch say nothing. */
  atRef: boolean;
  now: number;
  /** Where windows of time end: now for a branch, and its own date for a tag or commit. */
  at: number;
  /** The project's own files, without vendored code and samples. */
  paths: string[];
  /** The documents, manifests and CI files among them. */
  texts: Map<string, string>;
  /** Files that belong in `texts` and could not be read. */
  unread: string[];
  descriptions: Description[];
  /** Manifests and metadata files that are not valid, and so have no description. */
  malformed: string[];
  /** The 12 months before `at`, newest first. */
  commits: (Commit & { reviewed: boolean })[];
  /** Older commits may be missing, as in a shallow clone. 0 for a whole history. */
  knownFrom: number;
  /** Newest first. */
  tags: { name: string; at: number }[];
  allTags: boolean;
}

export interface Leak {
  file: string;
  commit: string;
  rule: string;
}

export interface Publication {
  name: string;
  registry: string;
  /** Whether the registry's package of that name links to this repository. */
  state: Known<"ours" | "another" | "absent">;
}

/** Facts that cost time or requests, and are collected only for the indicators that need them. */
export interface CostlyFacts {
  /** `gap` says what was left out of the search. `accepted` are the files whose matches are test keys. */
  secrets: Known<{
    leaks: Leak[];
    accepted?: string[];
    idlePatterns?: string[];
    commits: number;
    versions: number;
    gap?: string;
  }>;
  /** The source files that declare tests, and fuzz targets. */
  marks: Known<{ tests: string[]; fuzzing: string[] }>;
  binaries: Known<{ found: string[]; unread: string[] }>;
  /** The files that name no licence in the REUSE way. Null if the project does not use it. */
  unlicensed: Known<string[] | null>;
  /** `unread` are the dependency files with faults. */
  dependencies: Known<{ direct: { name: string; file: string }[]; unread: string[] }>;
  /** Of what the software needs to run. `unchecked` have no exact version, or no advisory source. */
  advisories: Known<{ checked: number; unchecked: string[]; found: (Advisory & { of: string })[] }>;
  forge: Known<RepositoryFacts>;
  /** Null if there is none. */
  scorecard: Known<Scorecard | null>;
  publications: Known<Publication[]>;
  identifiers: Known<{ id: string; file: string; resolves: Known<boolean> }[]>;
  /** The time of Software Heritage's last snapshot; null for none. */
  heritage: Known<number | null>;
}

export type Facts = LocalFacts & CostlyFacts;
export type Need = keyof CostlyFacts;

export interface Answer {
  /** Null: the check could not run, or could not tell. The evidence says why. */
  outcome: boolean | null;
  evidence: string;
  /** It rests on what a service says today, whatever commit is assessed. */
  ofToday?: true;
}

export interface Indicator<Needs extends Need = Need> {
  /** As in the EVERSE catalogue. */
  id: string;
  title: string;
  /** How it is decided, in a sentence. */
  process: string;
  /** Other names that configurations use for it. */
  aliases?: string[];
  needs?: Needs[];
  check: (facts: LocalFacts & Pick<CostlyFacts, Needs>) => Answer;
}

/** Lets the compiler hold a check to the facts that it says it needs. */
export const indicator = <Needs extends Need = never>(definition: Indicator<Needs>): Indicator => definition;
