// Whether the software is versioned, released and published.
import { day } from "../../../../metrics/words.ts";
import { SEMANTIC } from "../../../../resolvers/versioning.ts";
import { counted, some } from "../../../reports/text.ts";
import { type Facts, indicator, type LocalFacts } from "../contract.ts";
import { no, notAsked, readmesOf, scorecardSays, today, unknown, unlessMentioned, yes } from "./answers.ts";

/** The version in `v1.2`, `release-1.2.3`, `tool/v2` or `@scope/tool@1.0.0`. A bare number may count anything. */
const versionIn = (tag: string) =>
  /(?:^|[/@_-])(?:v(?=\d)|(?=\d{1,10}[._]\d|20\d\d-?\d\d-?\d\d$))(.{1,100})$/i.exec(tag)?.[1];

const releasesOf = ({ tags }: LocalFacts) => tags.filter(({ name }) => versionIn(name) && !/\.x$/i.test(name));

/** The highest version of the series that was tagged last, so that a backport is not the newest. */
export function newestOf(tags: LocalFacts["tags"]) {
  const numberOf = (tag: string) => versionIn(tag)!.replaceAll("_", ".");
  // Another prefix is another package, and a year does not compare with a major version.
  const seriesOf = (tag: string) =>
    `${tag.slice(0, -numberOf(tag).length).replace(/v$/i, "")} ${parseInt(numberOf(tag)) > 1900}`;
  return tags
    .filter(({ name }) => seriesOf(name) === seriesOf(tags[0]!.name))
    .sort((a, b) => SEMANTIC.compareVersions(numberOf(b.name), numberOf(a.name)))[0];
}

/** With pre-releases as SemVer or Python spells them. */
const SEMVER = /^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}(-[\da-z.-]+|(a|b|rc|\.post|\.dev)\d+)?(\+[\da-z.-]+)?$/i;
const CALVER = /^(20\d\d([.-]\d{1,2}){1,2}(\.\d+)?|20\d{6}|[12]\d\.(0[1-9]|1[0-2])(\.\d+)?)(-?[a-z][\da-z.]*)?$/i;
const SAMPLE = 10;

const FEW_TAGS = "This clone is shallow or was made without tags, and shows no release.";

const versionControl = indicator({
  id: "version_control_use",
  title: "Uses version control",
  process: "Requires a git repository with a commit, on any host or none.",
  check: ({ url }) => yes(url ? `It is kept in git, at ${url}.` : "It is kept in git; this checkout has no remote."),
});

const releases = indicator({
  id: "has_releases",
  title: "Has releases",
  process: "Looks for git tags that name a version; with --ref, only for those in that commit's history.",
  check(facts) {
    const [all, { tags, allTags }] = [releasesOf(facts), facts];
    const last = newestOf(all);
    if (last) return yes(`${counted(all.length, "release tag")}; the newest is ${last.name}, of ${day(last.at)}.`);
    if (!allTags) return unknown(FEW_TAGS);
    const names = tags.map(({ name }) => name);
    if (names.length) return unknown(`No tag names a version: ${some(names, 3)}.`);
    const versioned = facts.descriptions.find(({ version }) => version);
    if (versioned) return unknown(`There are no tags, but ${versioned.file} states version ${versioned.version}.`);
    return unlessMentioned(facts, /^(change(s|log)|news)\b|\breleases\b|pypi\.org|cran\.r-/i, "There are no tags.");
  },
});

const versioning = indicator({
  id: "versioning_standards_use",
  title: "Follows SemVer or CalVer",
  process:
    `Reads the ${SAMPLE} newest release tags as semantic or calendar versions, after any prefix. It is true if the ` +
    "newest five or three quarters of them conform, or all but one stray; and false if most do not.",
  check(facts) {
    const names = releasesOf(facts).flatMap(({ name }, i) => (i < SAMPLE ? name : []));
    if (!names.length) return unknown(facts.allTags ? "There is no release tag to judge by." : FEW_TAGS);
    const odd = names.filter((name) => ![SEMVER, CALVER].some((scheme) => scheme.test(versionIn(name)!)));
    const sound = names.filter((name) => !odd.includes(name));
    const hasAdopted = sound.length >= 5 && sound[4] === names[4];
    const evidence = `Newest release tags that conform: ${sound.length} of ${names.length}`;
    if (hasAdopted || odd.length <= names.length / 4 || (odd.length === 1 && sound.length > 1))
      return yes(`${evidence} (${some(sound, 5)}).`);
    return (odd.length > sound.length ? no : unknown)(`${evidence}. Neither SemVer nor CalVer: ${some(odd, 5)}.`);
  },
});

function published({ publications }: Pick<Facts, "publications">) {
  const ours = publications.value?.find(({ state }) => state.value === "ours");
  return ours && today(yes(`${ours.registry} has ${ours.name}, and links it to this repository.`));
}

const publishedPackage = indicator({
  id: "has_published_package",
  aliases: ["has_package"],
  title: "Is published as a package",
  process:
    "Asks the public registry for each package that a manifest names, and requires that it links to this " +
    "repository; a publishing workflow that Scorecard saw succeed counts too. Other registries are not " +
    "searched, so it is never false.",
  needs: ["publications", "scorecard"],
  check(facts) {
    const found = [published(facts), scorecardSays(facts, "Packaging", 1)].find((answer) => answer?.outcome);
    if (found) return found;
    const { value: all, why } = facts.publications;
    if (!all) return notAsked("A registry", why);
    const open = all.find(({ state }) => state.why);
    if (open) return unknown(`${open.name} could not be confirmed on ${open.registry}: ${open.state.why}.`);
    const told = all.map(({ name, registry, state }) =>
      state.value === "absent" ? `${name} is not on ${registry}` : `${name} on ${registry} links to another repository`,
    );
    return today(unknown(`${some(told, 3)}. Other registries, such as conda-forge, are not searched.`));
  },
});

const CATALOGUE = /\b(bio\.tools|ascl\.net|research-software-directory\.org|swmath\.org|scicrunch\.org)\//;

const listed = indicator({
  id: "listed_in_registry",
  title: "Is listed in a registry",
  process:
    "Passes when a language's package registry lists it with a link to this repository. Disciplinary registries " +
    "are not searched, so it is never false.",
  needs: ["publications"],
  check(facts) {
    const claimed = readmesOf(facts).flatMap(({ text }) => CATALOGUE.exec(text)?.[1] ?? [])[0];
    const rest = claimed ? `The README links to ${claimed}, which is not searched.` : "Others are not searched.";
    return published(facts) ?? unknown(`No package registry confirmed it. ${rest}`);
  },
});

export const releaseIndicators = [versionControl, releases, versioning, publishedPackage, listed];
