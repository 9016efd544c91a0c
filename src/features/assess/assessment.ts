// One repository and a selection of indicators in, the one result out.
import { LookupError } from "../../../resolvers/errors.ts";
import { TOOL } from "../../model/version.ts";
import { addressOf, type Checkout, gitSays, type Location, withCheckout } from "./checkout.ts";
import { type AssessOptions, collectFacts } from "./collect.ts";
import type { Answer, Indicator } from "./contract.ts";
import { unknown } from "./indicators/answers.ts";
import { definitionOf } from "./indicators/index.ts";
import type { Selection } from "./selection.ts";

/** Null where the repository could not be had. */
export interface Software {
  name: string;
  url: string;
  ref: string | null;
  commit: string | null;
  /** As `git describe` gives it. */
  version: string | null;
  /** The software's own DOI, if it resolves. */
  doi: string | null;
  uncommittedChanges: boolean;
}

interface Reading {
  software: Software;
  answerOf: (indicator: Indicator) => Answer;
}

/** The JSON report. Fields may be added, never renamed or removed. */
export type Assessment = ReturnType<typeof assemble>;

export function assemble({ software, answerOf }: Reading, selection: Selection, now: number, notes: string[]) {
  const checks = selection.indicators.map((indicator) => {
    const { outcome, evidence, ofToday = false } = answerOf(indicator);
    return { ...definitionOf(indicator), outcome, evidence, ofToday, required: selection.required.has(indicator.id) };
  });
  const having = (outcome: boolean | null) => checks.filter((check) => check.outcome === outcome);
  const requiredOf = (outcome: boolean | null) => having(outcome).flatMap(({ id, required }) => (required ? id : []));
  const [violations, unchecked] = [requiredOf(false), requiredOf(null)];
  const outcome = violations.length ? "failed" : unchecked.length || !software.commit ? "incomplete" : "passed";
  return {
    schemaVersion: 1,
    tool: TOOL,
    asOf: new Date(now).toISOString(),
    software,
    summary: { true: having(true).length, false: having(false).length, unknown: having(null).length },
    gate: { outcome, violations, unchecked },
    checks,
    notes,
  } as const;
}

async function read(checkout: Checkout, { indicators }: Selection, options: AssessOptions): Promise<Reading> {
  const { top, url, commit, ref = null, uncommitted } = checkout;
  const facts = await collectFacts(checkout, new Set(indicators.flatMap(({ needs = [] }) => needs)), options);
  if (uncommitted) options.collect.note("The working tree has uncommitted changes, which were not assessed.");
  const software = {
    ...addressOf(url ? { url } : { folder: top }),
    ref,
    commit,
    version: (await gitSays(top, "describe", "--tags", "--always", commit)) ?? commit,
    doi: facts.identifiers.value?.find(({ id, resolves }) => resolves.value && id.startsWith("10."))?.id ?? null,
    uncommittedChanges: uncommitted,
  };
  return { software, answerOf: ({ check }) => check(facts) };
}

export async function assessRepository(
  location: Location,
  ref: string | undefined,
  selection: Selection,
  options: AssessOptions & { notes: Set<string> },
): Promise<Assessment> {
  const reading = await withCheckout(location, ref, options.collect, (checkout) =>
    read(checkout, selection, options),
  ).catch((error: unknown): Reading => {
    if (!(error instanceof LookupError)) throw error;
    const nothing = { commit: null, version: null, doi: null, uncommittedChanges: false };
    const answer = unknown(`The repository could not be read: ${error.message}.`);
    return { software: { ...addressOf(location), ref: ref ?? null, ...nothing }, answerOf: () => answer };
  });
  return assemble(reading, selection, options.collect.now, [...options.notes]);
}
