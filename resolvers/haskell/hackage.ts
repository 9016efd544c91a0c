import * as v from "valibot";
import type { Deprecation, Http, PackageFacts, Registry } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { timeOf } from "../syntax/validate.ts";
import { newestFitting, releaseOf } from "../versioning.ts";
import { runtimeRequirements } from "./cabal-file.ts";
import { readSections, valueOf } from "./cabal-syntax.ts";
import { readPackagePage } from "./hackage-page.ts";
import { versioning } from "./version.ts";

const HOST = "hackage.haskell.org";
const DAY_IN_SECONDS = 86_400;

const Statuses = v.record(v.pipe(v.string(), v.regex(/^[\d.]+$/)), v.string());
const Deprecated = v.array(v.object({ "deprecated-package": v.string(), "in-favour-of": v.array(v.string()) }));

const packageUrl = (name: string) => `https://${HOST}/package/${encodeURIComponent(name)}`;

async function deprecationOf(name: string, http: Http): Promise<Deprecation | undefined> {
  const all = await http.remember("hackage:deprecated", DAY_IN_SECONDS, (shared) =>
    shared.json(`https://${HOST}/packages/deprecated.json`, v.parser(Deprecated)),
  );
  const successors = all?.find((entry) => entry["deprecated-package"] === name)?.["in-favour-of"];
  if (!successors) return undefined;
  const advice = successors.length ? ` in favour of ${successors.join(", ")}` : "";
  return { message: `Deprecated on Hackage${advice}.`, successor: successors[0] };
}

/** The newest fitting version, with its .cabal file. As in Cabal's solver, a deprecated version is the last resort. */
async function choose(name: string, constraint: string, http: Http) {
  const statuses = await http.json(`${packageUrl(name)}.json`, v.parser(Statuses));
  const all = Object.keys(statuses ?? {});
  const normal = all.filter((each) => statuses?.[each] === "normal");
  const version = newestFitting(versioning, normal, constraint) ?? newestFitting(versioning, all, constraint);
  if (!statuses || !version) return null;
  const sections = await http.text(`${packageUrl(name)}-${version}/${encodeURIComponent(name)}.cabal`, (text) => {
    const read = readSections(text);
    if (!valueOf(read[0], "name")) throw new Error("not a .cabal file");
    return read;
  });
  return { statuses, version, sections };
}

function readUploadTime(text: string) {
  const time = text.length < 50 ? timeOf(text.trim()) : undefined;
  if (time === undefined) throw new Error("not a time");
  return time;
}

async function factsFromApi(name: string, http: Http): Promise<PackageFacts | null> {
  const chosen = await choose(name, "", http);
  if (!chosen) return null;
  const { statuses, version: latest, sections } = chosen;
  const uploaded = await http.text(`${packageUrl(name)}-${latest}/upload-time`, readUploadTime);
  const field = (wanted: string) => (sections ? valueOf(sections[0], wanted) : undefined);
  const sources = sections?.filter(({ kind }) => kind === "source-repository") ?? [];
  return {
    repository: firstRepository([
      ...sources.map((source) => ({
        link: valueOf(source, "location"),
        directory: valueOf(source, "subdir"),
        foundBy: "Hackage source-repository",
        declared: valueOf(source, "type") === "git",
      })),
      { link: field("bug-reports"), foundBy: "Hackage bug-reports" },
      { link: field("homepage"), foundBy: "Hackage homepage" },
    ]),
    description: field("synopsis"),
    latest,
    releases: Object.entries(statuses).map(([version, status]) =>
      releaseOf(version, (version === latest && uploaded) || undefined, { yanked: status === "deprecated" }),
    ),
    partialReleases: true,
    license: field("license"),
  };
}

export const hackage: Registry = {
  id: "hackage",
  hosts: [
    {
      host: HOST,
      probe: `${packageUrl("base")}.json`,
      concurrency: 6,
      example: { name: "aeson" },
      sends: "package names",
    },
  ],
  async lookup({ name }, http) {
    const page = await http.text(packageUrl(name), readPackagePage, { headers: { accept: "text/html" } });
    // The page's layout is no promise, so the API has the last word on what it fails to tell.
    const facts = page ?? (await factsFromApi(name, http));
    return facts && { ...facts, deprecation: await deprecationOf(name, http) };
  },
  async resolve({ name, constraint = "" }, http) {
    const chosen = await choose(name, constraint, http);
    return chosen?.sections ? { version: chosen.version, requires: runtimeRequirements(chosen.sections) } : null;
  },
};
