// What `upkeep plan` advises. Fields may be added, never renamed or removed.
import * as v from "valibot";

/** Gives a field its description in the published schema. */
export const doc = <S extends v.GenericSchema>(schema: S, text: string) => v.pipe(schema, v.description(text));
const text = v.string();
const maybeText = v.nullable(text);
const texts = v.array(text);

const Step = v.object({
  action: doc(v.picklist(["refresh", "upgrade", "replace"]), "Inside the declared range; past it; another package."),
  ecosystem: text,
  name: doc(text, "The package that must move, which may be a transitive parent."),
  from: maybeText,
  to: doc(maybeText, "A version. For `replace`, the successor's name, or null where there are only leads."),
  command: doc(maybeText, "For the project's own package manager. Null where a file must be edited."),
  folder: doc(text, "Where to run it, from the working folder."),
  removes: doc(texts, "Purls of the troubled packages that are gone after this step and those before it."),
  prepares: doc(texts, "Purls of those that it helps to remove, but that are still somewhere after it."),
  clears: doc(texts, "Purls of those that no longer break the policy after it."),
  adds: doc(texts, "Purls of the troubled packages that it can bring in."),
  leads: doc(texts, "What might take its place. Unlike a successor, a lead has not been judged."),
  notes: doc(texts, "What to edit, and what else to know."),
});

const Remaining = v.object({
  purl: text,
  heldBy: doc(texts, "Purls of the parents whose newest release still needs it or, failing those, of all its parents."),
  reason: text,
});

export const Plan = v.object({
  steps: doc(v.array(Step), "The best first: what clears the gate, then the most removed for the least change."),
  remaining: doc(v.array(Remaining), "Troubled packages that no step removes."),
  unchecked: doc(texts, "Purls for which a failed look-up may hide a step, or trouble. They make the exit code 3."),
});

export type Step = v.InferOutput<typeof Step>;
export type Remaining = v.InferOutput<typeof Remaining>;
export type Plan = v.InferOutput<typeof Plan>;
