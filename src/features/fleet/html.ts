// The fleet as one page. Its script sorts, searches, and draws the troubled packages, which can be tens of thousands.
import { existsSync } from "node:fs";
import { relative, sep } from "node:path";
import { once } from "../../model/once.ts";
import { type Content, html, page } from "../../reports/html/page.ts";
import { counted, grouped, plain, some } from "../../reports/text.ts";
import script from "./client/fleet.js" with { type: "text" };
import style from "./html.css" with { type: "text" };
import type { Changes, Fleet, FleetProject } from "./result.ts";
import { COLOUR_MEANINGS, COLOURS, type Counts, GRADE_MEANINGS, GRADES, totalOf } from "./standing.ts";
import {
  gradeChangeOf,
  headlineOf,
  medalOf,
  movementOf,
  namesOf,
  reachOf,
  reasonsOf,
  remarkOn,
  shareOf,
} from "./words.ts";

const [MOST_PACKAGES, MOST_NAMES] = [100, 20];

const card = (id: string, title: string, ...content: Content[]) =>
  html`<section class="card" id="${id}">
    <h2>${title}</h2>
    ${content}
  </section>`;
const table = (titles: string[], rows: Content, kind = "") =>
  html`<table class="${kind}">
    <thead>
      <tr>
        ${titles.map((title) => html`<th>${title}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;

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

const SHARE_TITLES = ["", "Total", "Red", "Yellow", "Green", "Unknown"];

const shareCells = (counts: Counts) => [
  html`<td class="shares">${bar(counts)}</td>
    <td class="number" data-label="total" data-sort="${totalOf(counts)}">${grouped(totalOf(counts))}</td>`,
  COLOURS.map(
    (colour) =>
      html`<td class="number" data-label="${colour}" data-sort="${counts[colour]}">
        ${grouped(counts[colour])}<small>${shareOf(counts, colour)}</small>
      </td>`,
  ),
];

const tiles = (all: [kind: string, figure: string, meaning: string][]) =>
  html`<ul class="tiles">
    ${all.map(([kind, figure, meaning]) => html`<li class="${kind}"><b>${figure}</b><span>${meaning}</span></li>`)}
  </ul>`;

/** A project's own page, if it lies beside its JSON report. */
function reportLink(file: string, folder: string) {
  const path = file.replace(/(\.json)?$/i, ".html");
  const href = relative(folder, path).split(sep).map(encodeURIComponent).join("/");
  return existsSync(path) && html`<a href="${href}">Its report</a>`;
}

function projectRow(project: FleetProject, folder: string) {
  const { id, asOf, grade, counts, file } = project;
  return html`<tr>
    <th scope="row" data-sort="${id}">
      <a href="#project=${encodeURIComponent(id.toWellFormed())}">${id}</a>
      <small>${asOf && `Scanned ${asOf.slice(0, 10)}.`} ${remarkOn(project)} ${reportLink(file, folder)}</small>
    </th>
    <td data-sort="${GRADES.indexOf(grade)}"><span class="pill ${grade}">${medalOf(grade)}</span></td>
    ${shareCells(counts)}
  </tr>`;
}

/** For the script, whose `Package` type names the parts. Texts repeat so often that each is given once, by position. */
function packed({ projects, troubled }: Fleet) {
  const [positions, texts] = [new Map(projects.map(({ id }, at) => [id, at])), new Map<string, number>()];
  const shared = (text: string) => once(texts, text, () => texts.size);
  const packages = troubled.map((pkg, i) => {
    // The remains of so many small strings would otherwise add 35 MB.
    if (i % 2000 === 1999) Bun.gc(true);
    const uses: number[] = [];
    for (const { project, versions, direct, role, failsGate } of pkg.usedBy) {
      const how = `${versions.join(", ")} (${direct ? "direct" : "transitive"}${role === "runtime" ? "" : `, ${role}`})`;
      uses.push(positions.get(project)!, shared(how), Number(failsGate));
    }
    return [...[pkg.name, pkg.ecosystem, pkg.colour, reasonsOf(pkg), reachOf(pkg)].map(shared), uses];
  });
  return { packages, texts: [...texts.keys()].map(plain) };
}

function troubledCard({ troubled }: Fleet, most: number) {
  const firstRows = troubled
    .slice(0, most)
    .map((pkg) => html`<li>${pkg.name}: ${reasonsOf(pkg)}. ${reachOf(pkg)}</li>`);
  return card(
    "troubled",
    "Troubled packages",
    html`<p class="soft"><span role="status"></span> <a href="#troubled" hidden>Show those of all projects</a></p>`,
    table(["Package", "Why", "Used by"], []),
    html`<button hidden>Show more</button>
      <noscript
        >The ${grouped(firstRows.length)} most shared of ${grouped(troubled.length)}:
        <ul>
          ${firstRows}
        </ul></noscript
      >`,
  );
}

function changesCard(fleet: Fleet, changes: Changes, all: boolean) {
  const most = all ? Infinity : MOST_NAMES;
  const listed = (label: string, ids: string[]) => ids.length > 0 && html`<p>${label}: ${some(ids, most)}</p>`;
  const rows = changes.projects.map(
    (change) =>
      html`<tr>
        <th scope="row">${change.project}<small>${gradeChangeOf(change)}</small></th>
        <td data-label="worse">${namesOf(change.worse, most)}</td>
        <td data-label="better">${namesOf(change.better, most)}</td>
      </tr>`,
  );
  return card(
    "changes",
    "Since the previous reports",
    html`<p>${movementOf(fleet, changes)}</p>`,
    listed("New projects", changes.added),
    listed("No longer reported", changes.removed),
    rows.length > 0 && table(["Project", "Worse", "Better"], rows),
  );
}

/** `folder` is where the page will lie. */
export function fleetHtml(fleet: Fleet, { all, folder = "." }: { all: boolean; folder?: string }): string {
  const { errors, changes, credits, tool } = fleet;
  const { counts, grades } = fleet.summary;
  const projects = fleet.projects.map((project) => projectRow(project, folder));
  const most = all ? fleet.troubled.length : MOST_PACKAGES;
  const ecosystems = fleet.ecosystems.map(
    ({ ecosystem, projects: users, counts }) =>
      html`<tr>
        <th scope="row" data-sort="${ecosystem}">${ecosystem}<small>${counted(users, "project")}</small></th>
        ${shareCells(counts)}
      </tr>`,
  );
  const unread = errors.map(({ file, message }) => html`<p><code>${file}</code>: ${message}</p>`);
  const cards = [
    unread.length > 0 && card("errors", "Reports that could not be read", unread),
    card(
      "projects",
      "Projects",
      tiles(
        GRADES.toReversed().map((each) => [each, `${grouped(grades[each])} ${medalOf(each)}`, GRADE_MEANINGS[each]]),
      ),
      table(["Project", "Grade", ...SHARE_TITLES], projects, "sortable"),
    ),
    changes && changesCard(fleet, changes, all),
    troubledCard(fleet, most),
    card(
      "ecosystems",
      "Dependencies by ecosystem",
      tiles(COLOURS.map((each) => [each, `${shareOf(counts, each)} ${each}`, COLOUR_MEANINGS[each]])),
      table(["Ecosystem", ...SHARE_TITLES], ecosystems, "sortable"),
    ),
  ];
  const body = html`<header>
      <h1>Dependency upkeep across projects</h1>
      <p class="soft">
        ${headlineOf(fleet)}; <a href="#troubled">${counted(fleet.troubled.length, "troubled package")}</a>
      </p>
      <input type="search" placeholder="Search for a package, project or reason" aria-label="Search" hidden />
    </header>
    <main>${cards}</main>
    <footer>Made by ${tool.name} ${tool.version}. ${credits.join(" ")}</footer>`;
  const data = { most, ...packed(fleet) };
  return page({ title: `upkeep: ${headlineOf(fleet)}`, body, style, script, data });
}
