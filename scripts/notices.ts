// Measures the reading of maintenance notices on labelled READMEs, which are kept outside the project.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { excerptReadme } from "../metrics/notices/excerpt.ts";
import { noticeOf } from "../metrics/notices/index.ts";
import { squash } from "../metrics/notices/markup.ts";
import { readmeOpening } from "../src/evidence/forges/community-files.ts";

const TARGET_RECALL = 0.9;
const CODES = ["unmaintained", "maintenance-only", "seeking-maintainers"] as const;
const Labels = v.array(
  v.object({
    file: v.string(),
    repo: v.string(),
    label: v.picklist([...CODES, "none"]),
    successor: v.nullable(v.string()),
  }),
);

const [data = ""] = process.argv.slice(2);
const folder = [data, join(data, "notices")].find((path) => existsSync(join(path, "labels.json")));
if (!data || !folder) {
  console.error("usage: bun scripts/notices.ts FOLDER (it holds labels.json and the texts that it lists)");
  process.exit(2);
}

const cases = [];
for (const labelled of v.parse(Labels, await Bun.file(join(folder, "labels.json")).json())) {
  const readme = excerptReadme(readmeOpening(await Bun.file(join(folder, labelled.file)).text()));
  const repository = { url: `https://github.com/${labelled.repo}`, observedAt: 0, readme };
  const notice = noticeOf({
    now: 0,
    ecosystem: "git",
    name: labelled.repo.split("/").at(-1)!,
    version: null,
    repository,
  });
  cases.push({ ...labelled, notice, bytes: Buffer.byteLength(readme) });
}

for (const { repo, label, notice } of cases) {
  const found = notice?.code ?? "none";
  if (found !== label) console.log(`${repo}: labelled ${label}, read as ${found}${notice ? `: ${notice.quote}` : ""}`);
}

// A label spells a successor as the text does, and we give a link's address, so the label's last part must be in ours.
const named = cases.filter(({ successor }) => successor);
const wrong = named.filter(
  ({ successor, notice }) =>
    !squash(notice?.successor ?? "").includes(squash(successor!.replace(/\/$/, "").split("/").at(-1)!)),
);
const unasked = cases.filter(({ successor, notice }) => !successor && notice?.successor);
for (const { repo, successor, notice } of [...wrong, ...unasked]) {
  console.log(`${repo}: successor ${successor ?? "none"}, read as ${notice?.successor ?? "none"}`);
}

for (const code of CODES) {
  const labelled = cases.filter(({ label }) => label === code);
  const found = labelled.filter(({ notice }) => notice?.code === code).length;
  const alarms = cases.filter(({ label, notice }) => label !== code && notice?.code === code).length;
  const recall = found / labelled.length;
  console.log(
    `${code}: recall ${found}/${labelled.length} (${recall.toFixed(2)}), false alarms ${alarms}/${cases.length - labelled.length}`,
  );
  if (code === "unmaintained" && (alarms || !(recall >= TARGET_RECALL))) process.exitCode = 1;
}
console.log(
  `successor: ${named.length - wrong.length}/${named.length} right, ${unasked.length} given where the label has none`,
);
const sizes = cases.map(({ bytes }) => bytes).sort((a, b) => a - b);
console.log(`excerpt: median ${sizes[sizes.length >> 1]} bytes, largest ${sizes.at(-1)}`);
console.log(
  `target (unmaintained: no false alarm, recall from ${TARGET_RECALL}): ${process.exitCode ? "missed" : "met"}`,
);
