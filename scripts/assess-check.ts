// Reads an assessment with EVERSE's own context, and compares its shape with their example.
// Usage: bun scripts/assess-check.ts DATA_FOLDER [REPORT.jsonld]
import { join } from "node:path";
import { readStrictly, sampleAssessment } from "../fixtures/assessment.ts";
import { toJsonLd } from "../src/features/assess/jsonld.ts";

const [folder, file] = process.argv.slice(2);
if (!folder) throw new Error("usage: bun scripts/assess-check.ts DATA_FOLDER [REPORT.jsonld]");

const everse = (name: string): Promise<unknown> => Bun.file(join(folder, "reference", "everse", name)).json();

/** `checks.status.@id`, and so on. */
function pathsIn(data: unknown, above = ""): string[] {
  if (Array.isArray(data)) return data.flatMap((item) => pathsIn(item, above));
  if (typeof data !== "object" || !data) return [above];
  return Object.entries(data).flatMap(([key, inner]) => pathsIn(inner, above ? `${above}.${key}` : key));
}

const report = file ? await Bun.file(file).text() : toJsonLd(sampleAssessment());
const { lost, valuesOf } = await readStrictly(report, await everse("context.jsonld"));
const ours = new Set(pathsIn(JSON.parse(report)));
// No person writes our reports, and not all software has a DOI.
const missing = [...new Set(pathsIn(await everse("example.json")))].filter(
  (path) => !ours.has(path) && !/^creator\.|schema:identifier/.test(path),
);

console.log(`check results: ${valuesOf("https://w3id.org/everse/rsqa#hasCheckResult").length}`);
console.log(`values lost: ${lost.join(", ") || "none"}`);
console.log(`fields of the example that are missing: ${missing.join(", ") || "none"}`);
process.exitCode = lost.length || missing.length ? 1 : 0;
