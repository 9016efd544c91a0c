import { expect, test } from "bun:test";
import { contextOf } from "../../fixtures/format-checks.ts";
import { configuredSource } from "./settings.ts";

const ACME = "https://pypi.acme.example/simple";

test.each([
  [{}, {}, undefined],
  [{}, { PIP_INDEX_URL: "https://ada:secret@pypi.acme.example/simple" }, ACME],
  [{}, { UV_INDEX: `acme=${ACME} https://other.example` }, ACME],
  [{ "~/.config/pip/pip.conf": `[global]\nindex_url: ${ACME}` }, {}, ACME],
  [{ "~/.pip/pip.conf": `[global]\nextra-index-url = ${ACME}` }, {}, undefined],
  [{ "../uv.toml": `[[index]]\nurl = "${ACME}"\ndefault = true` }, {}, ACME],
  [{ "uv.toml": `[[index]]\nurl = "${ACME}"\nexplicit = true` }, {}, undefined],
])("the index under %j and %j", (files, env, url) => {
  expect(configuredSource(contextOf(files, { env }))("kite")?.url).toBe(url);
});
