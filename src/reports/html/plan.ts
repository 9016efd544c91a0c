import type { Result } from "../../model/result.ts";
import { clip } from "../alerts.ts";
import { detailsOf, headlineOf, planSummary, remainingOf, shortPurl } from "../plan.ts";
import { counted } from "../text.ts";
import { type Content, html } from "./page.ts";

export function planSection({ plan, gate }: Result): Content {
  if (!plan) return undefined;
  const steps = plan.steps.map(
    (step, i) =>
      html`<li>
        <b>${i + 1}. ${clip(headlineOf(step))}</b> ${step.command && html`<p><code>${step.command}</code></p>`}
        ${detailsOf(step).map(([label, text]) => html`<p><span class="soft">${label}:</span> ${clip(text)}</p>`)}
      </li>`,
  );
  const remaining = remainingOf(plan, gate).map(
    ({ purl, reason }) => html`<li><b>${clip(shortPurl(purl))}</b> ${clip(reason)}</li>`,
  );
  return html`<section id="plan" class="card">
    <h2>What to do</h2>
    <p class="soft">${planSummary(plan, gate)}</p>
    <ul class="items">
      ${steps}
    </ul>
    ${
      remaining.length > 0 &&
      html`<details>
        <summary>${counted(remaining.length, "package")} that no step removes</summary>
        <ul class="items">
          ${remaining}
        </ul>
      </details>`
    }
  </section>`;
}
