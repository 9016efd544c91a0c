import { expect, test } from "bun:test";
import { indicators } from "../../src/features/assess/indicators/index.ts";
import { indicatorsPage } from "./assess.ts";

test("the page has every indicator once, with its method and other names", () => {
  const page = indicatorsPage();
  expect(page.match(/(?<=^### ).*/gm)).toEqual(indicators.map(({ id }) => id) as RegExpMatchArray);
  for (const { process } of indicators) expect(page).toContain(process);
  expect(page).toContain("`has_no_security_leak`");
});
