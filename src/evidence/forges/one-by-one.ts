import { LookupError } from "../../../resolvers/errors.ts";
import type { ForgeContext, RepositoryQuery } from "../contract.ts";

/** A `fetch` for forges that take one repository at a time. */
export const oneByOne =
  <T>(observe: (query: RepositoryQuery, context: ForgeContext) => Promise<T>) =>
  (queries: RepositoryQuery[], context: ForgeContext) =>
    Promise.all(
      queries.map((query) =>
        observe(query, context).catch((error: unknown) => {
          if (error instanceof LookupError) return error;
          throw error;
        }),
      ),
    );
