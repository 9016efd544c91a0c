// CRAN has no API. R-hub's database holds the DESCRIPTION of each of its releases.
import * as v from "valibot";
import type { Http, PackageFacts, Registry } from "../contract.ts";
import { Flag, lenient, Text, timeOf } from "../syntax/validate.ts";
import { isPartOfR, repositoryIn, RUNTIME_FIELDS } from "./package-fields.ts";

const Needs = lenient(v.record(v.string(), v.unknown()));
const Description = v.object({
  Title: Text,
  License: Text,
  URL: Text,
  BugReports: Text,
  Depends: Needs,
  Imports: Needs,
  LinkingTo: Needs,
});

const History = v.object({
  name: v.string(),
  latest: Text,
  archived: Flag,
  timeline: v.optional(v.record(v.string(), Text), {}),
  versions: v.record(v.string(), v.unknown()),
});
type History = v.InferOutput<typeof History>;

const historyOf = (name: string, http: Http) =>
  http.json(`https://crandb.r-pkg.org/${encodeURIComponent(name)}/all`, v.parser(History));

const latestOf = (history: History) => history.latest ?? Object.keys(history.versions).at(-1);
const descriptionOf = ({ versions }: History, version = "") =>
  Object.hasOwn(versions, version) ? v.parse(v.fallback(Description, {}), versions[version]) : undefined;

/** The database writes the line breaks of older entries as `<U+000a>`. */
const oneLine = (text?: string) => text?.replace(/<U\+000a>|\n/gi, " ");

function toFacts(history: History): PackageFacts {
  const { name, archived, timeline, versions } = history;
  const latest = latestOf(history);
  const { Title, License, URL, BugReports } = descriptionOf(history, latest) ?? {};
  const since = timeline.archived ? ` on ${timeline.archived.slice(0, 10)}` : "";
  return {
    repository: repositoryIn(name, { URL: oneLine(URL), BugReports: oneLine(BugReports) }),
    description: oneLine(Title),
    latest,
    releases: Object.keys(versions).map((version) => ({ version, at: timeOf(timeline[version]) })),
    deprecation: archived ? { message: `Removed from CRAN and archived${since}.` } : undefined,
    license: oneLine(License),
  };
}

export const cran: Registry = {
  id: "cran",
  hosts: [
    {
      host: "crandb.r-pkg.org",
      probe: "https://crandb.r-pkg.org/jsonlite/all",
      concurrency: 6,
      example: { name: "jsonlite" },
      sends: "package names",
    },
  ],
  async lookup({ name }, http) {
    const history = await historyOf(name, http);
    return history && toFacts(history);
  },
  // R installs the latest release of whatever a package needs, so requirements carry no constraint.
  async resolve({ name, constraint }, http) {
    const history = await historyOf(name, http);
    const version = history && (constraint ?? latestOf(history));
    const fields = version && descriptionOf(history, version);
    if (!fields) return null;
    const names = new Set(RUNTIME_FIELDS.flatMap((field) => Object.keys(fields[field] ?? {})));
    return { version, requires: [...names].filter((each) => !isPartOfR(each)).map((each) => ({ name: each })) };
  },
};
