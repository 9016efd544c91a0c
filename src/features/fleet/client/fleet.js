// Runs in the fleet's page. Outside text is only ever set as text.
/**
 * `uses` has three items for each project that uses it: the project's position, how, and 1 if it fails its gate.
 * @typedef {[name: string, ecosystem: string, colour: string, why: string, reach: string, uses: any[]]} Package
 */
const one = (/** @type {string} */ selector) => /** @type {HTMLInputElement} */ (document.querySelector(selector));
const { most, texts, packages: packed } = JSON.parse(one("#data").textContent);
/** @type {Package[]} */
const packages = packed.map((/** @type {any[]} */ parts) => parts.map((part, i) => (i < 5 ? texts[part] : part)));
const projects = [...document.querySelectorAll("#projects tbody tr")].map((row) => {
  const link = /** @type {HTMLAnchorElement} */ (row.querySelector("a"));
  return { row, link, name: link.text.toLowerCase(), grade: row.children[1]?.textContent ?? "" };
});
const [search, more] = [one("input"), one("#troubled > button")];
/** Up to this many users are shown without a click. */
const FEW_USERS = 3;
let limit = most;

/** @param {string} tag @param {object} properties @param {(Node | string)[]} children */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const usesOf = (/** @type {Package} */ { 5: uses }) =>
  uses.flatMap((at, i) => (i % 3 ? [] : { project: projects[at], how: texts[uses[i + 1]], fails: uses[i + 2] }));

/** @param {Package} pkg @param {ReturnType<typeof usesOf>} uses */
function rowOf([name, ecosystem, colour, why, reach], uses) {
  const items = uses.map(({ project, how, fails }) =>
    element(
      "li",
      {},
      project?.link.cloneNode(true) ?? "",
      ` ${how}`,
      element("b", {}, fails ? "; fails its gate" : ""),
    ),
  );
  const users = [element("summary", {}, reach), element("ul", {}, ...items)];
  return element(
    "tr",
    {},
    element("th", { scope: "row" }, name, element("small", {}, ecosystem)),
    element("td", {}, element("span", { className: `pill ${colour}` }, colour), ` ${why}`),
    element("td", {}, element("details", { open: uses.length <= FEW_USERS }, ...users)),
  );
}

/** A search finds packages with the projects that use them, and projects with their packages. */
function show() {
  const wanted = search.value.trim().toLowerCase();
  const chosen = projects.find(({ link }) => link.hash === location.hash);
  const named = new Set(projects.filter(({ name, grade }) => name.includes(wanted) || grade === wanted));
  const users = new Set();
  const found = packages.flatMap((pkg) => {
    const isMatch = pkg.slice(0, 4).join(" ").toLowerCase().includes(wanted);
    const all = usesOf(pkg);
    if (isMatch && wanted) for (const { project } of all) users.add(project);
    const uses = all.filter(
      ({ project }) => project && (!chosen || project === chosen) && (isMatch || named.has(project)),
    );
    return uses.length ? { pkg, uses } : [];
  });
  if (chosen) found.sort((a, b) => b.uses[0]?.fails - a.uses[0]?.fails);
  for (const each of projects) each.row.toggleAttribute("hidden", !named.has(each) && !users.has(each));
  one("#troubled tbody").replaceChildren(...found.slice(0, limit).map(({ pkg, uses }) => rowOf(pkg, uses)));
  const order = chosen
    ? ` in ${chosen.link.text}; those that fail its gate come first`
    : "; the most shared come first";
  one("[role=status]").textContent = `${found.length.toLocaleString("en")} ${wanted ? "found" : "listed"}${order}.`;
  one("#troubled > p a").hidden = !chosen;
  more.hidden = found.length <= limit;
  return chosen;
}

/** Names start from A, and numbers from the largest. */
function sortBy(/** @type {HTMLTableCellElement} */ head) {
  const body = /** @type {HTMLTableSectionElement} */ (head.closest("table")?.tBodies[0]);
  const isRising = head.ariaSort ? head.ariaSort === "descending" : head.cellIndex === 0;
  const keyOf = (/** @type {HTMLTableRowElement} */ row) => row.cells[head.cellIndex]?.dataset.sort ?? "";
  const { compare } = new Intl.Collator("en", { numeric: true });
  for (const other of head.parentElement?.children ?? []) other.ariaSort = null;
  head.ariaSort = isRising ? "ascending" : "descending";
  body.append(...[...body.rows].sort((a, b) => (isRising ? 1 : -1) * compare(keyOf(a), keyOf(b))));
}

for (const head of document.querySelectorAll("th")) {
  if (!head.matches(".sortable thead th:not(:empty)")) continue;
  head.replaceChildren(element("button", { onclick: () => sortBy(head) }, head.textContent));
}
const showChosen = () => show() && one("#troubled").scrollIntoView();
addEventListener("hashchange", showChosen);
// Following the link of the project that is already chosen changes no address.
for (const { link } of projects) link.addEventListener("click", showChosen);
search.addEventListener("input", show);
more.addEventListener("click", () => ((limit += most), show()));
search.hidden = false;
showChosen();
