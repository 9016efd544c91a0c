import { InputError, LookupError } from "../../../resolvers/errors.ts";
import type { Known } from "./contract.ts";

/** The fact, or the reason why there is none. A fault of ours is still thrown. */
export async function settle<T>(find: () => Promise<T>): Promise<Known<T>> {
  try {
    return { value: await find() };
  } catch (error) {
    if (error instanceof LookupError || error instanceof InputError) return { why: error.message };
    throw error;
  }
}

/** Runs at the first call, and never again. */
export function lazily<T>(find: () => Promise<T>): () => Promise<T> {
  let found: Promise<T> | undefined;
  return () => (found ??= find());
}
