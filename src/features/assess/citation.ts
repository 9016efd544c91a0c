// The rules of the Citation File Format, version 1.2.0.
import deprecatedLicenses from "spdx-license-ids/deprecated.json";
import currentLicenses from "spdx-license-ids/index.json";
import * as v from "valibot";
import { InputError } from "../../../resolvers/errors.ts";
import { parseYaml } from "../../../resolvers/syntax/yaml.ts";
import { nearest } from "../../model/errors.ts";
import { isRealDay } from "../../settings/schema.ts";

const words = (list: string) => list.split(/\s+/);
const all = (keys: string, schema: v.GenericSchema) =>
  Object.fromEntries(words(keys).map((key) => [key, v.optional(schema)]));
const satisfying = (test: (text: string) => boolean, what: string) =>
  v.pipe(v.string(`must be ${what}`), v.check(test, `must be ${what}`));
const shaped = (pattern: RegExp, what: string) => satisfying((text) => pattern.test(text), what);
const oneOf = (list: string) => v.picklist(words(list), `must be one of ${words(list).slice(0, 8).join(", ")}`);
const mapping = (entries: v.ObjectEntries) =>
  v.pipe(
    v.custom<Record<string, unknown>>((data) => !Array.isArray(data), "must be a mapping"),
    v.strictObject(entries, "must be a mapping"),
  );

/** Two mappings with the same entries in another order are the same. */
const canonical = (item: unknown) =>
  JSON.stringify(item, (_, value: unknown) =>
    value && typeof value === "object"
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
const listOf = (item: v.GenericSchema) =>
  v.pipe(
    v.array(item, "must be a list"),
    v.nonEmpty("must not be empty"),
    v.check((items) => new Set(items.map(canonical)).size === items.length, "holds the same entry twice"),
  );
const hasKey = (data: unknown, key: string): data is Record<string, unknown> =>
  typeof data === "object" && data !== null && key in data;

const Text = satisfying((text) => text !== "", "text");
const TextOrNumber = v.union([Text, v.number()], "must be text or a number");
const TextOrInteger = v.union([Text, v.pipe(v.number(), v.integer("must be whole"))], "must be text or a whole number");
const Day = satisfying((text) => /^\d{4}-\d\d-\d\d$/.test(text) && isRealDay(text), "a date as YYYY-MM-DD");
const Url = shaped(/^(https?|s?ftp):\/\/./, "an address that starts with https://, http://, ftp:// or sftp://");
const Doi = shaped(/^10\.\d{4,9}(\.\d+)?\/[\w:/;.()[\]\\-]+$/, "a bare DOI, such as 10.5281/zenodo.1");
const LICENSES = new Set([...currentLicenses, ...deprecatedLicenses]);
const LicenseId = satisfying((id) => LICENSES.has(id), "an SPDX licence id");
const License = v.lazy((data) => (Array.isArray(data) ? listOf(LicenseId) : LicenseId));

/** The runtime knows every ISO 3166-1 country, and these other regions and former codes besides. */
const NOT_COUNTRIES = /^(A[CN]|BU|C[PQS]|D[DGY]|E[AUZ]|FX|HV|IC|NH|QO|RH|SU|T[AP]|U[KN]|VD|X.|Y[DU]|Z[RZ])$/;
const isCountry = (code: string) =>
  /^[A-Z]{2}$/.test(code) &&
  !NOT_COUNTRIES.test(code) &&
  !!new Intl.DisplayNames("en", { type: "region", fallback: "none" }).of(code);

function isEmail(text: string) {
  const at = text.indexOf("@", 1);
  return at > 0 && !/\s/.test(text) && text.slice(at + 2, -2).includes(".");
}

const CONTACT = {
  ...all("address alias city fax region tel", Text),
  ...all("country", satisfying(isCountry, "a two-letter country code")),
  ...all("email", satisfying(isEmail, "an e-mail address")),
  ...all("orcid", shaped(/https:\/\/orcid\.org\/(\d{4}-){3}\d{3}[\dX]/, "an address at https://orcid.org/")),
  ...all("post-code", TextOrNumber),
  ...all("website", Url),
};
const Person = mapping({ ...CONTACT, ...all("affiliation family-names given-names name-particle name-suffix", Text) });
const Entity = mapping({ ...CONTACT, name: Text, ...all("location", Text), ...all("date-start date-end", Day) });
const People = listOf(v.lazy((data) => (hasKey(data, "name") ? Entity : Person)));

const IDENTIFIERS = new Map<unknown, v.GenericSchema>([
  ["doi", Doi],
  ["url", Url],
  ["swh", shaped(/^swh:1:(snp|rel|rev|dir|cnt):[\da-fA-F]{40}$/, "a SWHID without qualifiers")],
]);
const Identifier = v.lazy((data) =>
  mapping({
    type: oneOf("doi url swh other"),
    value: (hasKey(data, "type") && IDENTIFIERS.get(data.type)) || Text,
    description: v.optional(Text),
  }),
);

const WORK = {
  authors: People,
  title: Text,
  ...all("abstract commit", Text),
  ...all("contact", People),
  ...all("date-released", Day),
  ...all("doi", Doi),
  ...all("identifiers", listOf(Identifier)),
  ...all("keywords", listOf(Text)),
  ...all("license", License),
  ...all("license-url repository repository-artifact repository-code url", Url),
  ...all("version", TextOrNumber),
};

const WORK_TYPES = words(`art article audiovisual bill blog book catalogue conference conference-paper data database
  dictionary edited-work encyclopedia film-broadcast generic government-document grant hearing historical-work
  legal-case legal-rule magazine-article manual map multimedia music newspaper-article pamphlet patent
  personal-communication proceedings report serial slides software software-code software-container software-executable
  software-virtual-machine sound-recording standard statute thesis unpublished video website`);

const Reference = mapping({
  ...WORK,
  type: v.picklist(WORK_TYPES, "must be a type of work, such as article or software"),
  ...all(
    `abbreviation collection-title collection-type copyright data-type database department edition entry filename format
    issue-date issue-title journal medium nihmsid notes scope term thesis-type volume-title`,
    Text,
  ),
  ...all("collection-doi", Doi),
  ...all("conference database-provider institution location publisher", Entity),
  ...all("date-accessed date-downloaded date-published", Day),
  ...all("editors editors-series recipients senders translators", People),
  ...all("end loc-end loc-start number-volumes pages start volume year year-original", TextOrInteger),
  ...all("isbn", shaped(/^[\d\- ]{10,17}X?$/, "an ISBN")),
  ...all("issn", shaped(/^\d{4}-\d{3}[\dxX]$/, "an ISSN")),
  ...all("issue number section", TextOrNumber),
  ...all("languages", listOf(shaped(/^[a-z]{2,3}$/, "an ISO 639 code"))),
  ...all("month", v.pipe(TextOrInteger, v.transform(String), shaped(/^([1-9]|1[0-2])$/, "from 1 to 12"))),
  ...all("patent-states", listOf(Text)),
  ...all("pmcid", shaped(/^PMC\d{7}$/, "a PMCID")),
  ...all("status", oneOf("abstract advance-online in-preparation in-press preprint submitted")),
});

const Citation = mapping({
  "cff-version": shaped(/^1\.2\.0$/, "1.2.0"),
  message: Text,
  ...WORK,
  ...all("preferred-citation", Reference),
  ...all("references", listOf(Reference)),
  ...all("type", oneOf("software dataset")),
});

const KEYS = [Citation, Reference, Person].flatMap(({ pipe }) => Object.keys(pipe[1].entries));

function causeOf({ type, expected, input, message }: v.BaseIssue<unknown>) {
  if (type !== "strict_object" || expected === "Object") return message;
  if (expected !== "never") return "is missing";
  const guess = nearest(String(input), KEYS);
  return `is not allowed here${guess && guess !== input ? ` (did you mean "${guess}"?)` : ""}`;
}

/** Each fault with its line. `version` is the format version that the file claims. */
export function checkCitation(text: string): { version?: string; faults: string[] } {
  try {
    const { lineOf } = parseYaml(text, v.unknown());
    // Now that it is known to be safe, it is read again with types: `title: 42` is a number, and so a fault.
    const data: unknown = (require("yaml") as typeof import("yaml")).parse(text, { merge: true, logLevel: "error" });
    const faults = (v.safeParse(Citation, data).issues ?? []).slice(0, 100).map((issue) => {
      const path = issue.path?.map(({ key }) => String(key)) ?? [];
      return `line ${lineOf(...path) ?? 1}: ${path.length ? `"${path.join(".")}"` : "the file"} ${causeOf(issue)}`;
    });
    return { version: hasKey(data, "cff-version") ? String(data["cff-version"]) : undefined, faults };
  } catch (error) {
    if (error instanceof InputError) return { faults: [`line ${error.place.line ?? 1}: ${error.message}`] };
    // Such as an alias inside its own anchor, which makes a structure without end.
    return { faults: ["its YAML cannot be read as data"] };
  }
}
