// The page to share: one file, which makes no request.
import type { Result } from "../../model/result.ts";
import { clip } from "../alerts.ts";
import { namerOf, worstFirst } from "../common.ts";
import type { Report } from "../contract.ts";
import { distribution, timeline } from "./charts.ts";
import detailsScript from "./client/details.js" with { type: "text" };
import tableScript from "./client/table.js" with { type: "text" };
import { dataOf } from "./data.ts";
import { html, page } from "./page.ts";
import { planSection } from "./plan.ts";
import { packageTable, rowId } from "./rows.ts";
import rowsStyle from "./rows.css" with { type: "text" };
import { caveats, leverage, type Mention, outcome } from "./summary.ts";
import summaryStyle from "./summary.css" with { type: "text" };

function render(result: Result): string {
  const { project, asOf, profile, tool, credits } = result;
  const packages = worstFirst(result);
  const anchors = new Map(packages.map(({ purl }, rank) => [purl, `#${rowId(rank)}`]));
  const nameOf = namerOf(result);
  const mention: Mention = (purl) =>
    anchors.has(purl) ? html`<a href="${anchors.get(purl)}">${clip(nameOf(purl))}</a>` : clip(nameOf(purl));

  const body = html`<header>
      <div>
        <p class="eyebrow">Dependency upkeep</p>
        <h1>${clip(project)}</h1>
        <p class="soft">As of ${asOf.slice(0, 10)} · ${profile} profile</p>
      </div>
      <button id="theme" class="control needs-script" aria-label="Switch between light and dark">
        ◐ <span>Theme</span>
      </button>
    </header>
    <main>
      ${outcome(result, mention)} ${planSection(result)} ${distribution(result)} ${leverage(result, mention)}
      ${timeline(result)} ${packageTable(result, packages)} ${caveats(result, mention)}
    </main>
    <footer>
      <p>
        A score reads the public signs of upkeep. It says nothing about the quality of the code, or about the people who
        give their time to it.
      </p>
      <p>Made by ${tool.name} ${tool.version}. ${credits.join(" ")}</p>
    </footer>`;
  return page({
    title: `${clip(project)}: dependency upkeep`,
    body,
    style: summaryStyle + rowsStyle,
    // In the page the two files are one module, so the import between them goes.
    script: detailsScript + tableScript.replace(/^import .*$/m, ""),
    data: dataOf(result, packages, (purl) => anchors.get(purl)),
  });
}

export const htmlReport: Report = { id: "html", render };
