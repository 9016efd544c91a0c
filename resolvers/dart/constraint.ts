// pub's version constraints. Unlike in npm, `^0.0.3` reaches up to 0.1.0, and a `+build` suffix has an order.
import { compareLabels, meets, SEMANTIC } from "../versioning.ts";
import type { Versioning } from "../contract.ts";

export const isVersion = (text: string) => /^\d+\.\d+\.\d+([-+][\w.+-]+)?$/.test(text);

const buildOf = (version: string) => version.split("+")[1] ?? "";
const compareVersions = (a: string, b: string) =>
  SEMANTIC.compareVersions(a, b) || compareLabels(buildOf(a), buildOf(b));

function fits(version: string, operator: string, bound: string): boolean {
  if (!isVersion(version) || !isVersion(bound)) return false;
  const order = compareVersions(version, bound);
  if (operator === "^") {
    const [major = 0, minor = 0] = bound.split(".").map(Number);
    return order >= 0 && fits(version, "<", major ? `${major + 1}.0.0` : `0.${minor + 1}.0`);
  }
  // `<2.0.0` keeps out the prereleases of 2.0.0 too.
  return meets(order, operator || "=") && !(operator === "<" && version.startsWith(`${bound}-`));
}

function satisfies(version: string, constraint: string): boolean {
  if (constraint.trim() === "any") return true;
  const comparators = constraint.replace(/\s/g, "").split(/(?=[<>^])/);
  return comparators.every((comparator) => {
    const [operator = ""] = /^([<>]=?|\^)/.exec(comparator) ?? [];
    return fits(version, operator, comparator.slice(operator.length));
  });
}

export const versioning: Versioning = { ...SEMANTIC, compareVersions, satisfies };
