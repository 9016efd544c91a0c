import type { Dependency } from "../contract.ts";
import { isPragma } from "./core-modules.ts";

export const isModule = (text: string) => /^(?!v\d+$)[A-Za-z]\w*(::\w+)*$/.test(text);

/** A prerequisite, unless it is Perl itself or a pragma. What is only recommended is not direct. */
export function moduleAt(
  name: string,
  constraint: string | undefined,
  { isOptional, ...place }: { dev: boolean; line: number; isOptional: boolean },
): Dependency[] {
  const version = /^== *(v?[\d._]+)$/.exec(constraint ?? "")?.[1] ?? null;
  return isPragma(name) ? [] : [{ name, version, constraint, ...place, ...(isOptional && { direct: false }) }];
}
