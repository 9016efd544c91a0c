// The fleet as one page. It reads whole without its script, which only filters.
import type { Changes, Fleet, SharedPackage } from "./result.ts";
import { COLOUR_MEANINGS, COLOURS, type Counts, GRADE_MEANINGS, GRADES, totalOf } from "./standing.ts";
import style from "./html.css" with { type: "text" };
import { gradeChangeOf, headlineOf, movementOf, namesOf, reachOf, reasonsOf, shareOf } from "./words.ts";
import { type Content, html, page } from "../../reports/html/page.ts";
import { counted, grouped, some } from "../../reports/text.ts";

const [MOST_PACKAGES, MOST_NAMES] = [100, 20];
/** Up to this many users are shown without a click. */
const FEW_USERS = 3;

const SCRIPT = `
const filter = document.querySelector("input");
const rows = [...document.querySelectorAll("tbody tr")].map((row) => [row, row.textContent.toLowerCase()]);
filter.hidden = false;
filter.addEventListener("input", () => {
  const wanted = filter.value.trim().toLowerCase();
  for (const [row, text] of rows) row.hidden = !text.includes(wanted);
});`;

const pill = (word: string) => html`<span class="pill ${word}">${word}</span>`;
const card = (id: string, title: string, ...content: Content[]) =>
  html`<section class="card" id="${id}">
    <h2>${title}</h2>
    ${content}
  </section>`;
const heads = (titles: string[], kind = "") => titles.map((title) => html`<th class="${kind}">${title}</th>`);
const table = (head: Content, rows: Content) =>
  html`<div class="scroll">
    <table>
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${rows}
      </tbody>
    </table>
  </div>`;

function bar(counts: Counts) {
  let start = 0;
  const parts = COLOURS.filter((colour) => counts[colour]).map((colour) => {
    start += counts[colour];
    return html`<rect class="${colour}" x="${start - counts[colour]}" width="${counts[colour]}" height="1" />`;
  });
  return html`<svg class="bar" viewBox="0 0 ${totalOf(counts) || 1} 1" preserveAspectRatio="none" aria-hidden="true">
    ${parts}
  </svg>`;
}

const SHARE_HEADS = [heads(["Shares"]), heads(["Total", "Red", "Yellow", "Green", "Unknown"], "number")];

const shareCells = (counts: Counts) => [
  html`<td>${bar(counts)}</td>
    <td class="number">${grouped(totalOf(counts))}</td>`,
  COLOURS.map((colour) =>
    counts[colour]
      ? html`<td class="number">${shareOf(counts, colour)}<small>${grouped(counts[colour])}</small></td>`
      : html`<td class="number soft">0%</td>`,
  ),
];

function overview({ summary: { counts, grades } }: Fleet) {
  const tile = (kind: string, figure: string, meaning: string) =>
    html`<li class="${kind}"><b>${figure} ${kind}</b><span>${meaning}</span></li>`;
  return [
    card(
      "grades",
      "Grades",
      html`<ul class="tiles">
        ${GRADES.map((grade) => tile(grade, grouped(grades[grade]), GRADE_MEANINGS[grade]))}
      </ul>`,
    ),
    card(
      "shares",
      "Dependencies",
      bar(counts),
      html`<ul class="tiles">
        ${COLOURS.map((colour) => tile(colour, shareOf(counts, colour), COLOUR_MEANINGS[colour]))}
      </ul>`,
    ),
  ];
}

function troubledRow(pkg: SharedPackage) {
  const { name, ecosystem, colour, usedBy } = pkg;
  const users = usedBy.map(({ project, versions, direct }) => {
    const how = [...versions, direct ? "direct" : "transitive"].join(", ");
    return html`<li>${project} <span class="soft">${how}</span></li>`;
  });
  return html`<tr>
    <th scope="row">${name}<small>${ecosystem}</small></th>
    <td>${pill(colour)} ${reasonsOf(pkg)}</td>
    <td class="users">
      <details ${usedBy.length <= FEW_USERS && "open"}>
        <summary>${reachOf(pkg)}</summary>
        <ul>
          ${users}
        </ul>
      </details>
    </td>
  </tr>`;
}

function troubledCard({ troubled }: Fleet, all: boolean) {
  const shown = all ? troubled : troubled.slice(0, MOST_PACKAGES);
  const rest = troubled.length - shown.length;
  return card(
    "troubled",
    "Troubled packages, the most shared first",
    shown.length ? table(heads(["Package", "Why", "Used by"]), shown.map(troubledRow)) : html`<p>None.</p>`,
    rest > 0 && html`<p class="soft">And ${grouped(rest)} more: <code>--all</code> or the JSON report has them.</p>`,
  );
}

function changesCard(fleet: Fleet, changes: Changes, all: boolean) {
  const most = all ? Infinity : MOST_NAMES;
  const listed = (label: string, ids: string[]) => ids.length > 0 && html`<p>${label}: ${some(ids, most)}</p>`;
  const rows = changes.projects.map(
    (change) =>
      html`<tr>
        <th scope="row">${change.project}<small>${gradeChangeOf(change)}</small></th>
        <td>${namesOf(change.worse, most)}</td>
        <td>${namesOf(change.better, most)}</td>
      </tr>`,
  );
  return card(
    "changes",
    "Since the previous reports",
    html`<p>${movementOf(fleet, changes)}</p>`,
    listed("New projects", changes.added),
    listed("No longer reported", changes.removed),
    rows.length > 0 && table(heads(["Project", "Worse", "Better"]), rows),
  );
}

export function fleetHtml(fleet: Fleet, { all }: { all: boolean }): string {
  const { errors, changes, credits, tool } = fleet;
  const projects = fleet.projects.map(({ id, asOf, grade, incomplete, counts }) => {
    const remarks = [asOf && `Scanned ${asOf.slice(0, 10)}.`, incomplete && `Incomplete: ${incomplete}.`];
    return html`<tr>
      <th scope="row">${id}<small>${remarks.filter(Boolean).join(" ")}</small></th>
      <td>${pill(grade)}</td>
      ${shareCells(counts)}
    </tr>`;
  });
  const ecosystems = fleet.ecosystems.map(
    ({ ecosystem, projects: users, counts }) =>
      html`<tr>
        <th scope="row">${ecosystem}<small>${counted(users, "project")}</small></th>
        ${shareCells(counts)}
      </tr>`,
  );
  const unread = errors.map(({ file, message }) => html`<p><code>${file}</code>: ${message}</p>`);
  const body = html`<header>
      <h1>Dependency upkeep across projects</h1>
      <p class="soft">${headlineOf(fleet)}</p>
      <input type="search" placeholder="Filter by package, project or grade" aria-label="Filter the tables" hidden />
    </header>
    <main>
      ${unread.length > 0 && card("errors", "Reports that could not be read", unread)} ${overview(fleet)}
      ${changes && changesCard(fleet, changes, all)} ${troubledCard(fleet, all)}
      ${card("ecosystems", "Ecosystems", table([heads(["Ecosystem"]), SHARE_HEADS], ecosystems))}
      ${card("projects", "Projects", table([heads(["Project", "Grade"]), SHARE_HEADS], projects))}
    </main>
    <footer>Made by ${tool.name} ${tool.version}. ${credits.join(" ")}</footer>`;
  return page({ title: `upkeep: ${headlineOf(fleet)}`, body, style, script: SCRIPT });
}
