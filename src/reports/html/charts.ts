// The pictures, as SVG in per cent, so that they fit any width with no script.
import { YEAR } from "../../../metrics/scale.ts";
import { type Status, STATUSES } from "../../model/codes.ts";
import type { PackageResult, Result } from "../../model/result.ts";
import { clip } from "../alerts.ts";
import { excuseOf, labelOf } from "../common.ts";
import { counted, grouped } from "../text.ts";
import { type Content, html } from "./page.ts";

const BIN_POINTS = 5;
const BINS = 100 / BIN_POINTS;
/** Dates further from today than this stand at the timeline's edge. */
const MOST_YEARS = 4;

const MEANINGS: Record<Status, string> = {
  retired: "Declared ended",
  "needs-support": "Scores under 50",
  monitor: "50 to 79, or dormant",
  unknown: "Too little evidence",
  stable: "Likely finished; scores low",
  healthy: "Scores 80 or more",
};

const percent = (share: number) => `${+(100 * share).toFixed(2)}%`;

/** Each status that occurs, with where its part of a stack begins. */
function stackOf(packages: PackageResult[]) {
  let end = 0;
  return STATUSES.flatMap((status) => {
    const count = packages.filter((pkg) => pkg.status === status).length;
    return count ? [{ status, count, start: (end += count) - count }] : [];
  });
}

function band(label: string, packages: PackageResult[]): Content {
  const parts = stackOf(packages);
  const words = parts.map(({ status, count }) => `${grouped(count)} ${status}`);
  const rects = parts.map(
    ({ status, count, start }, i) =>
      html`<rect
        class="${status}"
        x="${percent(start / packages.length)}"
        width="${percent(count / packages.length)}"
        height="100%"
        ><title>${words[i]}</title></rect
      >`,
  );
  return (
    packages.length > 0 &&
    html`<div class="band">
      <p><b>${label}</b> <span class="soft number">${grouped(packages.length)}</span></p>
      <svg role="img" aria-label="${words.join(", ")}">${rects}</svg>
    </div>`
  );
}

function histogram(packages: PackageResult[]): Content {
  const scored = packages.filter(({ score }) => score !== null);
  if (scored.length < 2) return null;
  const bins = [...Map.groupBy(scored, ({ score }) => Math.min(BINS - 1, Math.floor(score! / BIN_POINTS)))];
  const tallest = Math.max(...bins.map(([, members]) => members.length));
  const rects = bins.map(([bin, members]) =>
    stackOf(members).map(
      ({ status, count, start }) =>
        html`<rect
          class="${status}"
          x="${percent((bin + 0.08) / BINS)}"
          width="${percent(0.84 / BINS)}"
          y="${percent(1 - (start + count) / tallest)}"
          height="${percent(count / tallest)}"
          ><title>${grouped(count)} ${status}, scoring from ${bin * BIN_POINTS}</title></rect
        >`,
    ),
  );
  const ticks = [0, 25, 50, 75, 100].map((tick) => html`<span>${tick}</span>`);
  return html`<div class="histogram">
    <p><b>Scores</b> <span class="soft">tallest bar: ${counted(tallest, "package")}</span></p>
    <svg role="img" aria-label="How the scores of ${counted(scored.length, "package")} are spread">${rects}</svg>
    <p class="ticks soft" aria-hidden="true">${ticks}</p>
  </div>`;
}

export function distribution({ packages }: Result): Content {
  const counts = new Map(stackOf(packages).map(({ status, count }) => [status, count]));
  const tiles = STATUSES.map((status) => {
    const face = html`<b class="number">${grouped(counts.get(status) ?? 0)}</b> <span>${status}</span>
      <small>${MEANINGS[status]}</small>`;
    return counts.has(status)
      ? html`<a class="tile ${status}" href="#packages" data-status="${status}">${face}</a>`
      : html`<div class="tile empty">${face}</div>`;
  });
  const byDirect = Map.groupBy(packages, ({ direct }) => direct);
  return (
    packages.length > 0 &&
    html`<section class="card">
      <h2>How they are looked after</h2>
      <div class="tiles">${tiles}</div>
      <div class="charts">
        <div>${band("Direct", byDirect.get(true) ?? [])} ${band("Transitive", byDirect.get(false) ?? [])}</div>
        ${histogram(packages)}
      </div>
    </section>`
  );
}

/** Runtimes, and the packages that have release cycles; the first to end comes first. */
function cyclesOf({ runtimes, packages }: Result) {
  const all = [
    ...runtimes.map((runtime) => ({ ...runtime, label: `${runtime.product} ${runtime.version}` })),
    ...packages.flatMap((pkg) => (pkg.lifecycle ? [{ ...pkg, ...pkg.lifecycle, label: labelOf(pkg) }] : [])),
  ];
  const order = ({ state, endsOn }: (typeof all)[number]) => endsOn ?? (state === "red" ? "0" : "9");
  return all.sort((a, b) => Number(order(a) > order(b)) - Number(order(a) < order(b)));
}

export function timeline(result: Result): Content {
  const cycles = cyclesOf(result);
  if (!cycles.length) return null;
  const now = Date.parse(result.asOf);
  const ends = cycles.map(({ endsOn }) => Date.parse(endsOn ?? ""));
  const reach = (sign: number) =>
    ends.reduce((most, end) => Math.min(MOST_YEARS, Math.max(most, (sign * (end - now)) / YEAR || 0)), 1) + 0.3;
  const [from, to] = [now - reach(-1) * YEAR, now + reach(1) * YEAR];
  const at = (time: number) => Math.min(0.985, Math.max(0.015, (time - from) / (to - from)));
  const firstYear = new Date(from).getUTCFullYear() + 1;
  const years = Array.from({ length: new Date(to).getUTCFullYear() - firstYear + 1 }, (_, i) => firstYear + i);
  const rule = (kind: string, time: number) =>
    html`<line class="${kind}" x1="${percent(at(time))}" x2="${percent(at(time))}" y2="100%" />`;
  const grid = [years.map((year) => rule("year", Date.UTC(year))), rule("today", now)];

  const items = cycles.map(({ label, state, message, locations: [place], findings }, i) => {
    const end = ends[i]!;
    const excuse = findings.filter(({ code }) => code.startsWith("end-of-life")).map(excuseOf)[0];
    const mark =
      !Number.isNaN(end) &&
      html`<rect
          x="${percent(at(Math.min(end, now)))}"
          width="${percent(Math.abs(at(end) - at(now)))}"
          y="50%"
          height="8"
        />
        <circle cx="${percent(at(end))}" cy="50%" r="7" />`;
    return html`<li class="${state}">
      <div>
        <b>${clip(label)}</b> <small class="soft">${place?.file}</small>
        <p class="soft">${clip(message)} ${excuse && `(${clip(excuse)})`}</p>
      </div>
      <div class="track" aria-hidden="true"><svg>${grid}${mark}</svg></div>
    </li>`;
  });
  const tick = (time: number, y: number, text: Content) => html`<text x="${percent(at(time))}" y="${y}">${text}</text>`;
  return html`<section id="timeline" class="card">
    <h2>End of life</h2>
    <ul>
      <li class="axis" aria-hidden="true">
        <div></div>
        <div class="track">
          <svg>${tick(now, 12, "today")}${years.map((year) => tick(Date.UTC(year), 30, year))}</svg>
        </div>
      </li>
      ${items}
    </ul>
  </section>`;
}
