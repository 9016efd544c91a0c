// Search, filters, sorting and opening, over the rows that the report has already written.
/** @import { Entry, PageData } from "./shapes.ts" */
import { detailsRow } from "./details.js";

/** @typedef {{ entry: Entry, rank: number, tr: HTMLTableRowElement, text?: string, details?: HTMLElement }} Row */

/**
 * @template {Element} Kind
 * @param {string} selector
 * @param {new () => Kind} kind
 * @param {ParentNode} within
 */
function find(selector, kind, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page has no ${selector}`);
  return found;
}

/** @type {unknown} */
const parsed = JSON.parse(find("#data", HTMLScriptElement).text);
const data = /** @type {PageData} */ (parsed);
const form = find("#filters", HTMLFormElement);
const body = find("#rows", HTMLTableSectionElement);
const more = find("#more", HTMLButtonElement);
const headers = [...document.querySelectorAll("#packages th[data-sort]")];
const pageSize = Number(body.dataset.pageSize);

const written = [...body.rows, ...find("#later-rows", HTMLTemplateElement).content.querySelectorAll("tr")];
/** @type {Row[]} */
const rows = written.map((tr, rank) => ({ entry: /** @type {Entry} */ (data.entries[rank]), rank, tr }));

const view = { sort: "status", descending: false, limit: pageSize, matches: rows };
const collator = new Intl.Collator("en", { numeric: true });

/** @type {Record<string, (row: Row) => string | number | null>} */
const SORT_KEYS = {
  name: ({ entry }) => entry.name,
  status: ({ rank }) => rank,
  score: ({ entry }) => entry.score,
  behind: ({ entry }) => entry.libyears,
};

/** @type {(a: Row, b: Row) => number} */
function compare(a, b) {
  const [x = null, y = null] = [a, b].map((row) => SORT_KEYS[view.sort]?.(row));
  // What is unknown goes last in both directions.
  if (x === null || y === null) return Number(x === null) - Number(y === null);
  const order = typeof x === "string" ? collator.compare(x, String(y)) : x - Number(y);
  return view.descending ? -order : order;
}

/** @param {Row} row */
function textOf(row) {
  const { label, about, ecosystem, findings } = row.entry;
  const cells = [...row.tr.cells].map((cell) => cell.textContent);
  return (row.text ??= [...cells, label, about, ecosystem, ...findings.map(({ message }) => message)]
    .join(" ")
    .toLowerCase());
}

function matchingRows() {
  const chosen = /** @type {Record<string, string | undefined>} */ (Object.fromEntries(new FormData(form)));
  /** @type {string[]} */
  const words = chosen.search?.toLowerCase().match(/\S+/g) ?? [];
  // "ms" is part of many a sentence, so the package of that name goes first, however the rest are sorted.
  const isExact = (/** @type {Row} */ { entry }) =>
    Number([entry.name, entry.label].some((name) => words.includes(name.toLowerCase())));
  const matches = rows.filter(
    (row) =>
      (!chosen.status || row.entry.status === chosen.status) &&
      (!chosen.ecosystem || row.entry.ecosystem === chosen.ecosystem) &&
      (!chosen.kind || row.entry.kinds.includes(chosen.kind)) &&
      (!chosen.finding || row.entry.findings.some(({ code }) => code === chosen.finding)) &&
      words.every((word) => textOf(row).includes(word)),
  );
  return matches.sort((a, b) => isExact(b) - isExact(a) || compare(a, b));
}

function draw() {
  const shown = view.matches.slice(0, view.limit);
  body.replaceChildren(...shown.flatMap(({ tr, details }) => (details ? [tr, details] : [tr])));
  const [count, matching, all] = [shown, view.matches, rows].map(({ length }) => length.toLocaleString("en"));
  const summary = matching === all ? all : `${matching} that match, of ${all}`;
  find("#count", HTMLElement).textContent = shown.length ? `Showing ${count} of ${summary}.` : "No package matches.";
  more.hidden = shown.length === view.matches.length;
}

function refresh() {
  view.matches = matchingRows();
  view.limit = pageSize;
  draw();
}

/** @param {Row} row */
const buttonOf = (row) => find("button", HTMLButtonElement, row.tr);

/** @param {Row} row */
function toggle(row) {
  row.details?.remove();
  row.details = row.details ? undefined : detailsRow(row.entry, data, row.tr.cells.length);
  if (row.details) row.tr.after(row.details);
  buttonOf(row).ariaExpanded = String(Boolean(row.details));
}

/** @param {string} hash */
function reveal(hash) {
  const row = rows.find(({ tr }) => `#${tr.id}` === hash);
  if (!row) return false;
  if (!row.tr.isConnected) {
    form.reset();
    refresh();
  }
  if (!row.tr.isConnected) {
    // Searching for it is quicker than laying out every row before it.
    find("[name=search]", HTMLInputElement).value = row.entry.name;
    refresh();
    view.limit = Math.max(pageSize, view.matches.indexOf(row) + 1);
    draw();
  }
  if (!row.details) toggle(row);
  row.tr.scrollIntoView();
  buttonOf(row).focus({ preventScroll: true });
  return true;
}

for (const header of headers) {
  header.addEventListener("click", () => {
    const sort = header.getAttribute("data-sort") ?? "";
    view.descending = sort === view.sort ? !view.descending : sort === "behind";
    view.sort = sort;
    for (const other of headers) other.ariaSort = null;
    header.ariaSort = view.descending ? "descending" : "ascending";
    refresh();
  });
}

form.addEventListener("input", refresh);
form.addEventListener("submit", (event) => event.preventDefault());

more.addEventListener("click", () => {
  const next = view.matches[view.limit];
  view.limit += 5 * pageSize;
  draw();
  if (next) buttonOf(next).focus();
});

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const link = target.closest("a");
  if (link?.dataset.status) {
    form.reset();
    find("[name=status]", HTMLSelectElement).value = link.dataset.status;
    refresh();
  } else if (link) {
    if (reveal(link.getAttribute("href") ?? "")) event.preventDefault();
  } else if (target.closest("button") || getSelection()?.isCollapsed) {
    const tr = target.closest("tr");
    const row = rows.find((candidate) => candidate.tr === tr);
    if (row) toggle(row);
  }
});

find("#theme", HTMLButtonElement).addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
});

document.documentElement.classList.add("scripted");
refresh();
reveal(location.hash);
