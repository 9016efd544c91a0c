// Whether the software can be found, cited and reused.
import { day } from "../../../../metrics/words.ts";
import { licenseOfText } from "../../../evidence/forges/license-text.ts";
import { isDescription } from "../../../inventory/descriptions.ts";
import { unreadKindOf } from "../../../inventory/unread.ts";
import { counted, some } from "../../../reports/text.ts";
import { checkCitation } from "../citation.ts";
import { type Answer, type Facts, indicator, type LocalFacts } from "../contract.ts";
import { isCore, licenseFiles } from "../layout.ts";
import { SEMANTIC } from "../../../../resolvers/versioning.ts";
import { no, notAsked, notFound, today, unknown, unlessMentioned, yes } from "./answers.ts";
import { newestOf } from "./releases.ts";

const license = indicator({
  id: "software_has_license",
  aliases: ["has_license", "license"],
  title: "Has a licence",
  process: "Looks for a licence text in a file at the top or in LICENSES/; an R package may name one in DESCRIPTION.",
  check(facts) {
    const files = licenseFiles(facts.paths).map((file) => ({ file, text: facts.texts.get(file)?.trim() ?? "" }));
    const named = files.map((each) => ({ ...each, id: licenseOfText(each.text) })).find(({ id }) => id !== "other");
    if (named) return yes(`${named.file} holds the ${named.id} licence.`);
    const other = files.find(({ text }) => text.length >= 300 && /licen[cs]|permi(ssion|tted)|grant/i.test(text));
    if (other) return yes(`${other.file} holds licence terms, though not ones that upkeep can name.`);
    const declared = facts.descriptions.find((each) => each.license && !each.file.includes("/"));
    // CRAN forbids a copy of a standard licence in the package.
    if (declared?.ecosystem === "r" && !declared.license!.startsWith("file"))
      return yes(`${declared.file} names the licence ${declared.license}.`);
    const short = files.find(({ text }) => text);
    if (short) return unknown(`${short.file} is there, but does not read as the terms of a licence.`);
    if (declared) return unknown(`${declared.file} names ${declared.license}, but no file at the top holds its text.`);
    const elsewhere = /licen[cs]ed?\b|\bcopying\b|public domain/i;
    return unlessMentioned(facts, elsewhere, "No file at the top holds a licence text.");
  },
});

const licensePerFile = indicator({
  id: "software_has_license_for_file_types",
  title: "Every file has a licence",
  process:
    "Follows the REUSE specification: there must be a LICENSES/ folder, and every file must have an SPDX tag, " +
    "a .license file, or an entry in REUSE.toml or .reuse/dep5.",
  needs: ["unlicensed"],
  check({ unlicensed: { value: bare, why }, unread }) {
    if (bare === undefined) return unknown(`The files could not be searched: ${why}.`);
    if (bare === null) return no("There is no LICENSES/ folder, so the project does not follow REUSE.");
    if (!bare.length) return yes("Every file names its licence as REUSE asks.");
    return notFound({ unread }, `No licence is given for ${counted(bare.length, "file")}: ${some(bare, 3)}.`);
  },
});

const citation = indicator({
  id: "software_has_citation",
  aliases: ["has_citation", "citation"],
  title: "Has a valid CITATION.cff",
  process:
    "Validates CITATION.cff at the top against the rules of the Citation File Format 1.2.0. A citation in " +
    "another form is not validated, and makes the answer unknown.",
  check(facts) {
    const { paths, texts } = facts;
    const text = texts.get("CITATION.cff");
    if (text === undefined) {
      if (paths.includes("CITATION.cff")) return unknown("CITATION.cff could not be read.");
      const elsewhere = /\bcit(e|ing|ations?)\b|@(article|software|misc)\{/i;
      return unlessMentioned(facts, elsewhere, "There is no CITATION.cff at the top.");
    }
    const { version, faults } = checkCitation(text);
    if (!faults.length) return yes("CITATION.cff is valid under the Citation File Format 1.2.0.");
    if (/^1\.(0\.[1-3]|1\.0|[3-9]\.\d)$/.test(version ?? ""))
      return unknown(`CITATION.cff is in format ${version}, and upkeep validates only 1.2.0.`);
    const more = faults.length > 3 ? `; and ${faults.length - 3} more` : "";
    return no(`CITATION.cff is not valid: ${faults.slice(0, 3).join("; ")}${more}.`);
  },
});

/** What a description tells, with the keys by which the formats tell it. */
const TOPICS = Object.entries({
  description: "description summary abstract synopsis",
  version: "version softwareversion",
  authors: "author authors authors@r creators developers maintainer maintainers",
  licence: "license licenses licenseexpression license-file",
  address: "repository coderepository repository-code repositoryurl url urls homepage projecturl scm",
  keywords: "keywords tags topics",
});

/** Manifests that compute or inherit their fields, or whose description upkeep does not read. */
const PARTLY_READ =
  /(^|\/)(setup\.py|pom\.xml|mix\.exs|build\.(gradle(\.kts)?|sbt)|(Makefile|Build)\.PL|dist\.ini|meta\.(json|ya?ml)|nextflow\.config|CMakeLists\.txt)$|\.(gemspec|podspec|nuspec|prj)$/i;

const descriptiveMetadata = indicator({
  id: "descriptive_metadata",
  title: "Has descriptive metadata",
  process:
    "Looks for a metadata file or package manifest that gives the name, a description, and two of version, authors, " +
    "licence, address and keywords.",
  check(facts) {
    const [best] = facts.descriptions
      .filter(({ name }) => name)
      .map(({ file, keys }) => ({
        file,
        told: TOPICS.filter(([, names]) => names.split(" ").some((key) => keys.includes(key))).map(([topic]) => topic),
      }))
      .map((each) => ({ ...each, enough: each.told[0] === "description" && each.told.length >= 3 }))
      .sort((a, b) => Number(b.enough) - Number(a.enough) || b.told.length - a.told.length);
    const told = ["name", ...(best?.told ?? [])].join(", ");
    if (best?.enough) return yes(`${best.file} gives ${told}.`);
    const evidence = best ? `${best.file} gives only ${told}.` : "No metadata file or manifest names the software.";
    const isUnclear = (path: string) => PARTLY_READ.test(path) || (unreadKindOf(path) && !isDescription(path));
    const unclear = facts.paths.filter((path) => isCore(path) && isUnclear(path));
    return notFound({ unread: [...facts.unread, ...facts.malformed, ...unclear] }, evidence);
  },
});

const CODEMETA = "name description version author license codeRepository programmingLanguage keywords identifier";

const codemeta = indicator({
  id: "codemeta_completeness",
  title: "Has a complete codemeta.json",
  process: `Requires a codemeta.json at the top with an @context, a date, and ${CODEMETA.replaceAll(" ", ", ")}.`,
  check({ paths, texts, descriptions }) {
    if (!paths.includes("codemeta.json")) return no("There is no codemeta.json at the top.");
    if (!texts.has("codemeta.json")) return unknown("codemeta.json could not be read.");
    const keys = descriptions.find(({ file }) => file === "codemeta.json")?.keys;
    if (!keys) return no("codemeta.json is not valid JSON.");
    const given = keys.map((key) => key.replace(/^date.*/, "date").replace("softwareversion", "version"));
    const missing = `@context ${CODEMETA} date`.split(" ").filter((key) => !given.includes(key.toLowerCase()));
    if (missing.length) return no(`codemeta.json lacks ${missing.join(", ")}.`);
    return yes("codemeta.json has every core field.");
  },
});

const upToDate = indicator({
  id: "metadata_is_up_to_date",
  title: "Metadata is up to date",
  process:
    "Compares the version in CITATION.cff, codemeta.json and .zenodo.json with the newest release tag and the " +
    "manifests at the top; without those files, compares the manifests with the tag.",
  check(facts) {
    // A manifest holds 0.0.0 where the release tool writes the version.
    const stated = facts.descriptions.filter(
      ({ file, version }) => version && !version.startsWith("0.0.0") && !file.includes("/"),
    );
    const isCitation = ({ file }: { file: string }) => /cff$|codemeta|zenodo/.test(file);
    const [cited, manifests] = [stated.filter(isCitation), stated.filter((each) => !isCitation(each))];
    const judged = cited.length ? cited : manifests;
    if (!judged[0]) return unknown("No metadata file states a version to compare.");
    // A pre-release need not be cited, and a tag with a prefix may be another package's.
    const tag = newestOf(facts.tags.filter(({ name }) => /^v?\d+(\.\d+)+$/.test(name)))?.name;
    const behind = tag && judged.find(({ version }) => SEMANTIC.compareVersions(version!, tag) < 0);
    if (behind) return no(`${behind.file} states ${behind.version}, and the newest release is ${tag}.`);
    const release = tag ? [{ file: "the newest release", version: tag }] : [];
    const current = [...release, ...(cited.length ? manifests : [])];
    const matchOf = (version: string) => current.find((each) => SEMANTIC.compareVersions(each.version!, version) === 0);
    const { file, version } = judged.find((each) => !matchOf(each.version!)) ?? judged[0];
    const match = matchOf(version!);
    if (match) return yes(`${file} states ${version}, as does ${match.file}.`);
    return unknown(`${file} states ${version}, which no release confirms yet.`);
  },
});

type Identifiers = NonNullable<Facts["identifiers"]["value"]>;

function firstResolving(identifiers: Identifiers): Answer | undefined {
  const sound = identifiers.find(({ resolves }) => resolves.value);
  if (sound) return today(yes(`${sound.file} gives ${sound.id}, which resolves.`));
  const open = identifiers.find(({ resolves }) => resolves.why);
  if (open) return unknown(`${open.file} gives ${open.id}, which could not be looked up: ${open.resolves.why}.`);
  return identifiers[0] && today(no(`${identifiers[0].file} gives ${identifiers[0].id}, which does not resolve.`));
}

function noIdentifier(facts: LocalFacts, evidence: string) {
  const file = [...facts.texts].find(([path, text]) => /\bzenodo\.(org|json|\d)/.test(`${path} ${text}`))?.[0];
  return unknown(file ? `${file} points to Zenodo, but gives no DOI as the software's own.` : evidence);
}

const identifier = indicator({
  id: "persistent_and_unique_identifier",
  aliases: ["unique_identifier"],
  title: "Has a persistent identifier",
  process:
    "Takes the DOIs and SWHIDs that CITATION.cff, codemeta.json, .zenodo.json or a README badge gives for the " +
    "software, and asks doi.org or Software Heritage whether one resolves. It is false only if none of those does.",
  needs: ["identifiers"],
  check: (facts) =>
    firstResolving(facts.identifiers.value ?? []) ??
    noIdentifier(facts, "Neither the metadata nor a README badge gives a DOI or a SWHID; one may exist all the same."),
});

/** Zenodo, Figshare, Dryad, OSF, 4TU.ResearchData, Harvard Dataverse and Code Ocean. */
const DEPOSIT = /^10\.(5281|6084|5061|17605|4121|7910|24433)\//;

const scholarlyArchive = indicator({
  id: "archived_in_scholarly_repository",
  title: "Deposited in a scholarly repository",
  process:
    "Requires that one of the software's own DOIs resolves and belongs to Zenodo, Figshare, Dryad, OSF, " +
    "4TU.ResearchData, Harvard Dataverse or Code Ocean.",
  needs: ["identifiers"],
  check(facts) {
    const dois = facts.identifiers.value?.filter(({ id }) => id.startsWith("10.")) ?? [];
    const answer = firstResolving(dois.filter(({ id }) => DEPOSIT.test(id)));
    if (answer || !dois[0])
      return answer ?? noIdentifier(facts, "No metadata or README badge gives a DOI, and archives are not searched.");
    return unknown(`${dois[0].id} is not from a repository that upkeep knows, and may be a paper's.`);
  },
});

const heritage = indicator({
  id: "archived_in_software_heritage",
  title: "Archived in Software Heritage",
  process: "Asks Software Heritage for its latest snapshot of the repository's address.",
  needs: ["heritage"],
  check({ heritage: { value: at, why }, url }) {
    if (at === undefined) return notAsked("Software Heritage", why);
    if (at === null) return today(no(`Software Heritage has no snapshot of ${url}.`));
    return today(yes(`Last archived on ${day(at)}.`));
  },
});

export const metadataIndicators = [
  license,
  licensePerFile,
  citation,
  descriptiveMetadata,
  codemeta,
  upToDate,
  identifier,
  scholarlyArchive,
  heritage,
];
