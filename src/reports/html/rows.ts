// The table of packages. Its rows are written here, so that they can be read with scripts off.
import { FINDING_CODES, STATUSES } from "../../model/codes.ts";
import type { PackageResult, Result } from "../../model/result.ts";
import { roleOf } from "../../model/roles.ts";
import { clip, isExcused } from "../alerts.ts";
import { mixesEcosystems, namerOf, violationsByPurl } from "../common.ts";
import { grouped } from "../text.ts";
import { type Content, html } from "./page.ts";

/** More rows than this make every keystroke wait for layout. The rest stay in a template until they are asked for. */
const PAGE_SIZE = 100;
const LONGEST_CELL = 240;

export const rowId = (rank: number) => `p${rank}`;

function createRow(result: Result) {
  const failing = violationsByPurl(result);
  const unchecked = new Set(result.gate.unchecked);
  const nameOf = namerOf(result);
  const mixed = mixesEcosystems(result);

  return (pkg: PackageResult, rank: number) => {
    const { purl, status, score, libyears, via } = pkg;
    const place = pkg.direct ? "direct" : via[0] ? `via ${nameOf(via[0])}` : "transitive";
    const notes = [pkg.version, mixed && pkg.ecosystem, place, pkg.dev && roleOf(pkg)].filter(Boolean).join(" · ");
    const tags = [
      failing.has(purl) && html`<b class="tag failed">breaks the policy</b> `,
      unchecked.has(purl) && html`<b class="tag incomplete">not checked</b> `,
      pkg.thinEvidence && html`<span class="tag">thin evidence</span> `,
      pkg.findings.map((one) => html`<span class="tag">${one.code}${isExcused(one) && ", accepted"}</span> `),
    ].flat();
    // prettier-ignore
    return html`<tr id="${rowId(rank)}" class="${status}">
      <th scope="row"><button aria-expanded="false">${clip(nameOf(purl), LONGEST_CELL)}</button> <small>${clip(notes, LONGEST_CELL)}</small></th>
      <td><span class="pill">${status}</span></td>
      <td class="score">${score === null ? "–" : html`<b>${score}</b><svg aria-hidden="true"><rect width="${score}%" height="6"/></svg>`}</td>
      <td class="why">${clip(pkg.reason, LONGEST_CELL)}${tags.some(Boolean) && html`<p>${tags}</p>`}</td>
      <td class="behind">${libyears !== null && libyears >= 0.05 && `${libyears.toFixed(1)} y`}</td>
    </tr>`;
  };
}

function select(name: string, label: string, any: string, options: [value: string, text: string][]): Content {
  const choices = options.map(([value, text]) => html`<option value="${value}">${text}</option>`);
  return (
    options.length > 0 &&
    html`<select name="${name}" aria-label="${label}">
      <option value="">${any}</option>
      ${choices}
    </select>`
  );
}

function filters({ packages, gate }: Result) {
  const own = (values: readonly string[]) => values.map((value): [string, string] => [value, value]);
  const ecosystems = [...new Set(packages.map(({ ecosystem }) => ecosystem))];
  const statuses = STATUSES.filter((status) => packages.some((pkg) => pkg.status === status));
  const codes = FINDING_CODES.filter((code) => packages.some((pkg) => pkg.findings.some((one) => one.code === code)));
  const kinds = Object.entries({
    failing: gate.violations.length ? "breaking the policy" : "",
    unchecked: gate.unchecked.length ? "not checked" : "",
    troubled: "needing attention",
    direct: "direct",
    transitive: "transitive",
    prod: "production",
    dev: "development",
  }).filter(([, text]) => text);
  return html`<form id="filters" class="needs-script" role="search" autocomplete="off">
    <input
      type="search"
      name="search"
      aria-label="Search"
      placeholder="Search name, name@version or reason"
      spellcheck="false"
    />
    ${select("status", "Status", "Any status", own(statuses))} ${select("kind", "Kind", "Any kind", kinds)}
    ${select("finding", "Finding", "Any finding", own(codes))}
    ${ecosystems.length > 1 && select("ecosystem", "Ecosystem", "Any ecosystem", own(ecosystems))}
  </form>`;
}

export function packageTable(result: Result, packages: PackageResult[]) {
  const rows = packages.map(createRow(result));
  const rest = `Showing the worst ${PAGE_SIZE} of ${grouped(rows.length)}.`;
  return html`<section id="packages" class="card" ${!rows.length && "hidden"}>
    <h2>Packages</h2>
    ${filters(result)}
    <p id="count" class="soft" role="status">
      ${rows.length > PAGE_SIZE && rest} Search and each package's evidence need scripts.
    </p>
    <table>
      <thead>
        <tr>
          <th data-sort="name"><button>Package</button></th>
          <th data-sort="status" aria-sort="ascending"><button>Status</button></th>
          <th data-sort="score"><button>Score</button></th>
          <th class="why">Why</th>
          <th data-sort="behind"><button title="Years between the locked release and the latest">Behind</button></th>
        </tr>
      </thead>
      <tbody id="rows" data-page-size="${PAGE_SIZE}">
        ${rows.slice(0, PAGE_SIZE)}
      </tbody>
    </table>
    <template id="later-rows">${rows.slice(PAGE_SIZE)}</template>
    <button id="more" class="control" hidden>Show more</button>
  </section>`;
}
