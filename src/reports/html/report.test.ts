import { afterAll, beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { CHROMIUM, startBrowser } from "../../../fixtures/browser.ts";
import {
  archivedPackage,
  HOSTILE_TEXTS,
  hostileResult,
  packageOf,
  resultOf,
  variedResult,
} from "../../../fixtures/result.ts";
import { plain } from "../text.ts";
import { htmlReport } from "./report.ts";

setDefaultTimeout(120_000);

describe.skipIf(!CHROMIUM)("the HTML report (needs chromium on PATH)", () => {
  let browser;
  beforeAll(async () => (browser = await startBrowser()));
  afterAll(() => browser.close());

  /** Every visit also checks that the page logged nothing and asked for nothing. */
  async function visit(result, look, options) {
    const { page, problems } = await browser.open(htmlReport.render(result), options);
    await look(page, async () => (await page.locator("#rows th button").allTextContents()).map((name) => name.trim()));
    expect(problems).toEqual([]);
    await page.close();
  }

  test("the harness sees a request and an error", async () => {
    const { problems } = await browser.open('<img src="other.png"><script>throw new Error("x")</script>');
    expect(problems).toContain("error: x");
    expect(problems.join()).toMatch(/request: file:.*other\.png/);
  });

  test("search and filters narrow the table", () =>
    visit(variedResult(), async (page, names) => {
      await page.getByRole("searchbox").fill("PARALLEL checks");
      expect(await names()).toEqual(["tester"]);
      await page.getByRole("searchbox").fill("(.*");
      expect(await page.getByRole("status").innerText()).toBe("No package matches.");
      await page.locator("a.tile.retired").click();
      expect(await names()).toEqual(["old", "excused", "accepted", "leaf"]);
      await page.getByLabel("Finding").selectOption("archived");
      expect(await names()).toEqual(["old", "accepted", "leaf"]);
      await page.getByLabel("Kind").selectOption("transitive");
      expect(await names()).toEqual(["leaf"]);
    }));

  test("search takes name@version, and puts an exact name first", () => {
    const packages = [
      archivedPackage("forms"),
      packageOf("ms"),
      packageOf("ms", { version: "2.1.3" }),
      packageOf("@a/ms"),
    ];
    return visit(resultOf(packages), async (page, names) => {
      const found = async (words) => (await page.getByRole("searchbox").fill(words), (await names()).join());
      expect(await found("MS")).toBe("ms,ms,forms,@a/ms");
      expect(await found("ms@2.1.3")).toBe("ms");
      expect(await found("ms@1.0.0")).toBe("ms,forms,@a/ms");
      expect(await found("@a/ms@1")).toBe("@a/ms");
    });
  });

  test("columns sort both ways, with unknown values last", () =>
    visit(variedResult(), async (page, names) => {
      async function sortBy(name) {
        await page.getByRole("button", { name, exact: true }).press("Enter");
        return (await names()).join();
      }
      expect(await sortBy("Score")).toBe("leaf,old,accepted,excused,tester,web,unreached");
      expect(await sortBy("Score")).toBe("web,tester,excused,accepted,old,leaf,unreached");
      expect(await page.locator("[aria-sort=descending]").innerText()).toBe("Score");
      expect(await sortBy("Package")).toBe("accepted,excused,leaf,old,tester,unreached,web");
      expect(await sortBy("Behind")).toStartWith("leaf,web");
    }));

  test("the keyboard opens a row, follows its chain and closes it", () =>
    visit(variedResult(), async (page) => {
      await page.getByRole("button", { name: "excused" }).focus();
      for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
      const text = await page.locator(".details").innerText();
      for (const words of [
        "archived on 2024-06-01",
        "web › leaf",
        "95 of 100",
        "weight 5",
        "3 days ago",
        "github (2026-06-01)",
      ]) {
        expect(text).toContain(words);
      }
      await page.locator(".details").getByRole("link", { name: "web" }).first().press("Enter");
      expect(await page.locator(":focus[aria-expanded=true]").innerText()).toBe("web");
      expect(await page.locator('a[href="https://fund.example/web"]').count()).toBe(1);
      await page.keyboard.press("Space");
      expect(await page.locator(".details").count()).toBe(1);
    }));

  test.each(HOSTILE_TEXTS)("hostile text stays text: %j", (text) =>
    visit(hostileResult(text), async (page) => {
      await page.locator("#p0 button").click();
      expect(await page.locator(".about").textContent()).toBe(plain(text).toWellFormed());
      expect(await page.locator("img, iframe, [onerror], [onfocus], a:not([href^='#'])").count()).toBe(0);
      expect(await page.locator("script").count()).toBe(2);
    }),
  );

  test("with scripts off, the summary and the worst rows still read", () =>
    visit(
      variedResult(),
      async (page, names) => {
        const text = await page.locator("body").innerText();
        for (const words of ["Gate failed", "Cargo.lock:3", "nodejs 18", "timed out", "ignore is unused", "from OSV"]) {
          expect(text).toContain(words);
        }
        expect((await names())[0]).toBe("old");
        expect(await page.locator("#filters").isVisible()).toBe(false);
      },
      { javaScriptEnabled: false },
    ));

  test("fits a phone, follows the theme and can change it", () =>
    visit(
      hostileResult("w".repeat(200)),
      async (page) => {
        const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
        await page.locator("#p0 button").click();
        expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
        expect(await background()).toBe("rgb(16, 19, 22)");
        await page.locator("#theme").click();
        expect(await background()).toBe("rgb(246, 246, 243)");
      },
      { viewport: { width: 390, height: 800 }, colorScheme: "dark" },
    ));

  test("of 3,000 packages only a page is laid out, and every one can be reached", () => {
    const many = Array.from({ length: 2999 }, (_, i) => packageOf(`n${i}`));
    const leaf = archivedPackage("leaf", { direct: false, via: [many[2998].purl] });
    const leverage = [{ purl: many[2998].purl, troubled: [leaf.purl] }];
    return visit(resultOf([...many, leaf], { leverage }), async (page, names) => {
      expect(await names()).toHaveLength(100);
      await page.locator("#more").click();
      expect(await names()).toHaveLength(600);
      await page.locator("#leverage a").first().click();
      expect(await page.locator("[aria-expanded=true]").innerText()).toBe("n2998");
    });
  });

  test("a result with no package makes a page too", () =>
    visit(resultOf([]), async (page) => {
      expect(await page.locator("#outcome h2").innerText()).toBe("Gate passed");
      expect(await page.locator("#packages").isVisible()).toBe(false);
    }));
});
