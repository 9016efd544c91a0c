import type { ParseContext } from "../contract.ts";
import { settingsAt } from "../registry-settings/read.ts";

/** hex.config holds Erlang terms: `{mirror_url,<<"…">>}`, and `<<"hexpm">> => #{url => <<"…">>}` among the repositories. */
const IN_CONFIG = [
  /\{\s*mirror_url\s*,\s*(?:<<)?"([^"]+)/,
  /<<"hexpm">>\s*=>\s*#\{[^}]{0,5000}?\burl\s*=>\s*<<"([^"]+)/,
];

export const hexMirror = (context: ParseContext) =>
  settingsAt(context, "hex")
    .flatMap(({ level, text }) => (level === "variable" ? text : IN_CONFIG.map((each) => each.exec(text)?.[1])))
    .find(Boolean);
