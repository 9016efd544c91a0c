// A plan in words, for a terminal and for Markdown.
import type { Plan, Step } from "../model/plan.ts";
import type { Result } from "../model/result.ts";
import { code, prose } from "./markdown-text.ts";
import { asOfLine, closingLines, page, titleLines } from "./page.ts";
import { counted, grouped, hang, type Layout, plain, some, wrap } from "./text.ts";

const MOST = { steps: 10, remaining: 6, names: 6 };
const ALL = { steps: Infinity, remaining: Infinity, names: Infinity };

/** `name@version`, also of a package that has no row. */
export const shortPurl = (purl: string) => decodeURIComponent(purl.replace(/^pkg:[^/]+\/|\?.*/g, ""));

export function headlineOf({ action, name, from, to }: Step): string {
  if (action === "replace") return `Replace ${name}${to ? ` with ${to}` : ""}`;
  return `${action === "refresh" ? "Refresh" : "Upgrade"} ${name} from ${from} to ${to}`;
}

/** What a step does, as labels and their texts. */
export function detailsOf(step: Step, most = MOST.names): [label: string, text: string][] {
  const names = (purls: string[]) => some(purls.map(shortPurl), most);
  const details: [string, string][] = [
    ["In", step.folder === "." ? "" : step.folder],
    ["Gate", step.clears.length ? `no longer fails on ${names(step.clears)}` : ""],
    ["Removes", names(step.removes)],
    ["Towards", names(step.prepares.filter((purl) => !step.clears.includes(purl)))],
    ["Can add", step.adds.length ? `${names(step.adds)} (troubled)` : ""],
    ["Leads", step.leads.length ? `${step.leads.join("; ")}. Check them before you choose.` : ""],
    ["Note", step.notes.join(" ")],
  ];
  return details.filter(([, text]) => text);
}

export function planSummary({ steps, remaining, unchecked }: Plan, { violations }: Result["gate"]): string {
  const removed = steps.flatMap(({ removes }) => removes).length;
  const failing = new Set(violations.map(({ purl }) => purl));
  const left = failing.size - steps.flatMap(({ clears }) => clears).length;
  const last = steps.findLastIndex(({ clears }) => clears.length) + 1;
  const all = counted(removed + remaining.length, "troubled package");
  return [
    steps.length &&
      `${steps.length > 1 ? `In this order, ${steps.length} steps remove` : "This step removes"} ${grouped(removed)} of ${all}.`,
    !steps.length && (remaining.length ? `No step was found for ${all}.` : `No troubled package was found.`),
    failing.size &&
      (left
        ? `${counted(left, "package")} would still break the policy.`
        : `Step ${last} clears the last of what breaks the policy.`),
    unchecked.length && `The plan is incomplete: ${counted(unchecked.length, "package")} could not be checked.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** What breaks the policy comes first. */
export const remainingOf = ({ remaining }: Plan, { violations }: Result["gate"]) =>
  remaining.toSorted(
    (a, b) =>
      Number(violations.some(({ purl }) => purl === b.purl)) - Number(violations.some(({ purl }) => purl === a.purl)),
  );

export function planBlocks(plan: Plan, gate: Result["gate"], all: boolean, { width, paint }: Layout): string[][] {
  const most = all ? ALL : MOST;
  const shown = Math.max(most.steps, plan.steps.findLastIndex(({ clears }) => clears.length) + 1);
  const steps = plan.steps.slice(0, shown).map((step, i) => [
    ...hang(`${i + 1}. `.padStart(4), paint("bold", plain(headlineOf(step))), width),
    // A command is never wrapped, so that it can be copied.
    ...(step.command ? [`    ${paint("cyan", plain(step.command))}`] : []),
    ...detailsOf(step, most.names).flatMap(([label, text]) =>
      hang(`    ${paint("dim", label.padEnd(9))}`, plain(text), width),
    ),
  ]);
  const remaining = remainingOf(plan, gate)
    .slice(0, most.remaining)
    .flatMap(({ purl, reason }) => hang("  - ", `${paint("bold", plain(shortPurl(purl)))}: ${plain(reason)}`, width));
  const more = (count: number, what: string) =>
    count > 0 ? [`${counted(count, `more ${what}`)}; --all lists them.`] : [];
  return [
    ...steps,
    more(plan.steps.length - shown, "step"),
    remaining.length
      ? [
          paint("bold", "What no step removes"),
          ...remaining,
          ...more(plan.remaining.length - most.remaining, "package"),
        ]
      : [],
    wrap(planSummary(plan, gate), width),
  ];
}

export function planPage(result: Result & { plan: Plan }, all: boolean, layout: Layout): string {
  const blocks = planBlocks(result.plan, result.gate, all, layout);
  return page([
    titleLines(result.project, `${asOfLine(result)}: what to do`, layout),
    ...blocks.slice(0, -1),
    [...closingLines(result, layout), ...blocks.at(-1)!],
  ]);
}

/** The items of a list. */
export function planItems({ plan, gate }: Result): string[] {
  if (!plan) return [];
  const steps = plan.steps.map((step, i) =>
    [
      `**Step ${i + 1}:** ${prose(headlineOf(step))}${step.command ? `: ${code(step.command)}` : ""}`,
      ...detailsOf(step).map(([label, text]) => `${label}: ${prose(text)}`),
    ].join("<br>"),
  );
  const remaining = remainingOf(plan, gate).map(
    ({ purl, reason }) => `${code(shortPurl(purl))} stays. ${prose(reason)}`,
  );
  return [prose(planSummary(plan, gate)), ...steps, ...remaining];
}
