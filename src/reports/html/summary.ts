// The parts of the page that are words: the outcome, where to start, and what the run could not see.
import { isTroubled } from "../../judge/chains.ts";
import type { Problem, Result } from "../../model/result.ts";
import { alertsOf, clip } from "../alerts.ts";
import { gapsOf, namerOf, successorOf } from "../common.ts";
import { endingOf, isInEnding } from "../ending.ts";
import { counted, grouped } from "../text.ts";
import { type Content, html, link } from "./page.ts";

/** A package's name, as a link to its row if it has one. */
export type Mention = (purl: string) => Content;

const MOST_OPEN_ITEMS = 6;
const MOST_NAMES = 4;
const MOST_LEVERAGE = 8;
/** So that a single package does not fill a bar. */
const SHORTEST_SCALE = 5;
const SIGNS = { passed: "✓", failed: "✕", incomplete: "!" };

function foldedList(items: Content[]): Content {
  const listOf = (part: Content[]) =>
    html`<ul class="items">
      ${part.map((item) => html`<li>${item}</li>`)}
    </ul>`;
  const rest = items.slice(MOST_OPEN_ITEMS);
  return [
    items.length > 0 && listOf(items.slice(0, MOST_OPEN_ITEMS)),
    rest.length > 0 &&
      html`<details>
        <summary>${grouped(rest.length)} more</summary>
        ${listOf(rest)}
      </details>`,
  ];
}

const namesOf = (purls: string[], mention: Mention): Content => [
  purls.slice(0, MOST_NAMES).map((purl, i) => (i ? html`, ${mention(purl)}` : mention(purl))),
  purls.length > MOST_NAMES && html` and ${grouped(purls.length - MOST_NAMES)} more`,
];

const problemOf = ({ file, line, message }: Problem) =>
  html`<code>${clip(line ? `${file}:${line}` : file)}</code> ${clip(message)}`;

function headline({ gate, errors }: Result): string {
  const failing = new Set(gate.violations.map(({ purl }) => purl)).size;
  const parts = [
    failing && `${counted(failing, "dependency breaks", "dependencies break")} the policy.`,
    gate.unchecked.length &&
      `${counted(gate.unchecked.length, "gated dependency", "gated dependencies")} could not be checked.`,
    errors.length && `${counted(errors.length, "file")} could not be read.`,
  ];
  return (
    parts.filter(Boolean).join(" ") ||
    (gate.outcome === "passed" ? "Nothing breaks the policy." : "Nothing was checked.")
  );
}

export function outcome(result: Result, mention: Mention): Content {
  const { gate, packages, summary, errors } = result;
  const byPurl = new Map(packages.map((pkg) => [pkg.purl, pkg]));
  const { caveats: remarks, config } = endingOf(result);
  const violations = alertsOf(result)
    .filter(({ breaksPolicy }) => breaksPolicy)
    .map(({ subject: { purl }, finding }) => {
      const pkg = byPurl.get(purl);
      return html`<b>${mention(purl)}</b> <span class="pill">${finding.code}</span> ${clip(finding.message)}
        ${pkg?.successor && html`<span class="successor">→ Successor: ${link(pkg.successor, clip(successorOf(pkg)))}</span>`}`;
    });
  const figures = Object.entries({
    [packages.length === 1 ? "package" : "packages"]: grouped(packages.length),
    direct: grouped(packages.filter(({ direct }) => direct).length),
    "need attention": grouped(packages.filter(isTroubled).length),
    "libyears behind": summary.libyears?.toFixed(1),
  }).map(([label, value]) => value && html`<li><b class="number">${value}</b> <span class="soft">${label}</span></li>`);
  return html`<section id="outcome" class="card ${gate.outcome}">
    <div class="verdict">
      <span class="sign" aria-hidden="true">${SIGNS[gate.outcome]}</span>
      <div>
        <h2>Gate ${gate.outcome}</h2>
        <p>${headline(result)}</p>
      </div>
      <ul class="figures">
        ${figures}
      </ul>
    </div>
    ${foldedList([
      ...errors.map((error) => html`<b>Could not be read:</b> ${problemOf(error)}`),
      ...(gate.unchecked.length ? [html`<b>Could not be checked:</b> ${namesOf(gate.unchecked, mention)}`] : []),
      ...remarks.map((remark) => clip(remark)),
      ...(config.length ? [config.map((line) => html`<p><code>${line}</code></p>`)] : []),
      ...violations,
    ])}
  </section>`;
}

export function leverage(result: Result, mention: Mention): Content {
  const ranked = result.leverage.slice(0, MOST_LEVERAGE);
  const most = Math.max(SHORTEST_SCALE, ranked[0]?.troubled.length ?? 0);
  const nameOf = namerOf(result);
  const items = ranked.map(
    ({ purl, troubled }) =>
      html`<li>
        <b>${mention(purl)}</b>
        <svg class="needs-support" aria-hidden="true">
          <rect width="${Math.ceil((100 * troubled.length) / most)}%" height="8" rx="4" />
        </svg>
        <b class="number">${grouped(troubled.length)}</b>
        <p class="soft">${namesOf([...new Map(troubled.map((one) => [nameOf(one), one])).values()], mention)}</p>
      </li>`,
  );
  return (
    ranked.length > 0 &&
    html`<section id="leverage" class="card">
      <h2>Where one change does the most</h2>
      <p class="soft">Direct dependencies, ranked by the troubled packages that would leave with each.</p>
      <ol>
        ${items}
      </ol>
    </section>`
  );
}

export function caveats(result: Result, mention: Mention): Content {
  const card = (title: string, items: Content[]) =>
    items.length > 0 &&
    html`<section class="card">
      <h2>${title}</h2>
      ${foldedList(items)}
    </section>`;
  const gaps = gapsOf(result).map(({ reason, sources, packages }) => {
    const purls = packages.map(({ purl }) => purl);
    return html`<b>${counted(packages.length, "package")}:</b> ${clip(reason)}
      <span class="soft">(${clip(sources.join(", "))})</span>
      <p class="soft">${namesOf(purls, mention)}</p>`;
  });
  const notes = result.notes.filter((note) => !isInEnding(result, note));
  return [card("Not checked", [...gaps, ...result.warnings.map(problemOf)]), card("Notes", notes)];
}
