import { expect, test } from "bun:test";
import { variedResult } from "../../fixtures/result.ts";
import { htmlReport } from "./html/report.ts";
import { renderMarkdown } from "./markdown.ts";
import { layoutOf } from "./page.ts";
import { planPage } from "./plan.ts";

const HOSTILE = "<img src=x>\x1b[31m";
const step = {
  ...{ action: "refresh", ecosystem: "javascript", name: "kit", from: "1.0.0", to: "1.4.0", folder: "web" },
  ...{ command: "npm update kit", removes: ["pkg:npm/%40a/old@1.0.0"], prepares: [], clears: [], adds: [] },
  ...{ leads: [HOSTILE], notes: [HOSTILE] },
};
const plan = { steps: [step], remaining: [{ purl: "pkg:npm/b@1.0.0", heldBy: [], reason: HOSTILE }], unchecked: [] };
const result = { ...variedResult(), plan };

test("the page gives the command on a line of its own, and the count", () => {
  const page = planPage(result, false, layoutOf({ width: 80, colour: false }));
  expect(page).toContain(
    "Refresh kit from 1.0.0 to 1.4.0\n    npm update kit\n    In       web\n    Removes  @a/old@1.0.0",
  );
  expect(page).toContain("This step removes 1 of 2 troubled packages.");
  expect(page).not.toContain("\x1b");
});

test("in Markdown and HTML it is the first section after the gate, and outside text stays text", async () => {
  const markdown = renderMarkdown(result);
  expect(/^(###|\|).*/m.exec(markdown)[0]).toBe("### What to do");
  expect(Bun.markdown.html(markdown)).not.toContain("<img");
  const html = await htmlReport.render(result, {});
  expect([...html.matchAll(/<section id="(\w+)"/g)].slice(0, 2).map(([, id]) => id)).toEqual(["outcome", "plan"]);
  expect(html).toContain("<code>npm update kit</code>");
  expect(html).not.toContain("<img src=x");
});
