import * as v from "valibot";
import { newerFormat } from "../errors.ts";
import type { Document, Path } from "../syntax/lines.ts";
import { lenient, Text, validate } from "../syntax/validate.ts";
import type { Bill, Component } from "./bill.ts";

const NEWEST = { major: 1, minor: 7 };
const text = v.nullish(v.string());

/** Nested components are checked as they are reached. */
const Entry = v.object({
  "bom-ref": text,
  name: Text,
  type: Text,
  purl: text,
  version: Text,
  scope: Text,
  properties: lenient(v.array(v.object({ name: v.string(), value: Text }))),
  externalReferences: lenient(v.array(v.object({ type: Text, url: Text }))),
  components: v.nullish(v.array(v.unknown()), []),
});
const Bom = v.object({
  metadata: v.nullish(v.object({ component: v.nullish(v.unknown()) })),
  components: v.nullish(v.array(v.unknown()), []),
  dependencies: v.nullish(v.array(v.object({ ref: v.string(), dependsOn: v.nullish(v.array(v.string()), []) })), []),
});

/** Tools say it in the scope, or in a property of their own. */
function isDev({ scope, properties = [] }: v.InferOutput<typeof Entry>) {
  const flag = properties.find(({ name }) => /^cdx:.*:(development|isDevRequirement)$/.test(name));
  if (flag) return flag.value === "true";
  const groups = properties.filter(({ name }) => /^cdx:(poetry|pipenv):(group|category)$/.test(name));
  if (groups.length) return !groups.some(({ value }) => value === "main" || value === "default");
  return scope === "excluded" || undefined;
}

export function readCycloneDx(document: Document<unknown>): Bill {
  const { lineOf } = document;
  const { specVersion } = validate(v.object({ specVersion: Text }), document).data;
  const [major = 0, minor = 0] = specVersion?.split(".").map(Number) ?? [];
  if ((major - NEWEST.major || minor - NEWEST.minor) > 0) {
    throw newerFormat("CycloneDX", specVersion!, `${NEWEST.major}.${NEWEST.minor}`, { line: lineOf("specVersion") });
  }
  const { data: bom } = validate(Bom, document);

  function flatten(data: unknown, path: Path): Component[] {
    const entry = validate(Entry, { data, lineOf: (...rest) => lineOf(...path, ...rest) }).data;
    const component = {
      id: entry["bom-ref"] || entry.purl || path.join("."),
      name: entry.name,
      kind: entry.type,
      remarks: entry.properties?.map(({ name, value }) => `${name} ${value}`).join(" "),
      purl: entry.purl ?? undefined,
      version: entry.version,
      repository: entry.externalReferences?.find(({ type }) => type === "vcs")?.url,
      downloads: entry.externalReferences?.flatMap(({ type, url }) => (type === "distribution" && url) || []),
      dev: isDev(entry),
      line: lineOf(...path, "purl"),
    };
    return [component, ...entry.components.flatMap((inner, index) => flatten(inner, [...path, "components", index]))];
  }

  // The parts of the described component are the project's own modules.
  const own = bom.metadata?.component ? flatten(bom.metadata.component, ["metadata", "component"]) : [];
  return {
    components: [...own, ...bom.components.flatMap((entry, index) => flatten(entry, ["components", index]))],
    roots: own.map(({ id }) => id),
    edges: bom.dependencies.flatMap(({ ref, dependsOn }) => dependsOn.map((to) => ({ from: ref, to }))),
  };
}
