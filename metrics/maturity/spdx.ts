// Whether a registry's licence field names known licences. It may hold an SPDX expression, or free text.
import deprecatedIds from "spdx-license-ids/deprecated.json";
import currentIds from "spdx-license-ids/index.json";

let ids: Set<string> | undefined;
const isId = (text: string) =>
  (ids ??= new Set([...currentIds, ...deprecatedIds].map((id) => id.toLowerCase()))).has(text.replace(/\+$/, ""));

/** Common licences by their everyday names: "Apache Software License, Version 2.0", "GPL (>= 2)". */
const FAMILY =
  /^(?:mit|expat|isc|bsd|apache|[al]?gpl|gnu|mpl|mozilla|epl|eclipse|eupl|cddl|artistic|perl|cc0|zlib|boost|psf|python|ruby|unlicense)(?:v?\d)?$/;
const FILLER =
  /^(?:v?\d+|v|the|licen[cs]e|version|software|foundation|general|public|lesser|library|affero|distribution|new|simplified|revised|modified|clause|only|file|iscl)$/;

/** Every word must belong to the name, so that "Proprietary, not MIT" is none. */
function isKnown(name: string) {
  const words = name.match(/[a-z\d]+/g) ?? [];
  const isNamed = words.some((word) => FAMILY.test(word));
  return isId(name) || (isNamed && words.every((word) => FAMILY.test(word) || FILLER.test(word)));
}

/** One known licence among choices is enough. Where several apply at once, all must be known. */
export function isKnownLicence(expression: string): boolean {
  const text = expression
    .toLowerCase()
    .replace(/ with [\w.-]+-(?:exception|note)[\w.-]*| or (?:any )?later/g, "")
    .replace(/[()]/g, " ");
  const known = text.split(/ or | and |[/|]/).map((name) => isKnown(name.trim()));
  return text.includes(" and ") ? known.every(Boolean) : known.some(Boolean);
}
