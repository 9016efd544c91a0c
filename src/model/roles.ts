// What a dependency is used for.
import type { Role } from "../../resolvers/contract.ts";

/** Strongest first: a package with several uses gets the first of them. */
export const ROLES = ["runtime", "dev", "tooling", "sample"] as const satisfies Role[];
export const GATED_BY_DEFAULT: readonly Role[] = ["runtime", "dev"];

/** A report from before there were roles has only `dev`. */
export const roleOf = ({ role, dev }: { role?: Role; dev?: boolean }): Role => role ?? (dev ? "dev" : "runtime");

export const stronger = (a: Role, b: Role) => (a === b || ROLES.indexOf(a) < ROLES.indexOf(b) ? a : b);
export const weaker = (a: Role, b: Role) => (stronger(a, b) === a ? b : a);
