// Fetches version lists and POMs from Maven Central and Google's Maven.
import type { Http } from "../contract.ts";
import { InputError, LookupError } from "../errors.ts";
import { timeOf } from "../syntax/validate.ts";
import { elementsAt, parseXml, textAt } from "../syntax/xml.ts";
import { CENTRAL } from "./other-hosts.ts";
import { type Coordinates, expanderOf, MAX_ANCESTORS, nameOf, type Pom, readPom } from "./pom-model.ts";
import { isCoordinate, pinnedVersion } from "./versions.ts";

export const GOOGLE = "https://dl.google.com/dl/android/maven2";
/** A released POM never changes. */
const FOR_GOOD = 100 * 365 * 86_400;

/** Where to ask, likeliest first. Google publishes to both. */
function basesOf(name: string) {
  if (/^(androidx|android\.arch|com\.android|com\.google\.(android|firebase|gms|mlkit|ar))[.:]/.test(name))
    return [GOOGLE, CENTRAL];
  return /^(com\.google|org\.chromium)[.:]/.test(name) ? [CENTRAL, GOOGLE] : [CENTRAL];
}

/** The first answer for a file in the artifact's folder. A name that could lead out of its folder has none. */
async function fetchFile<T>(http: Http, name: string, bases: string[], file: string[], read: (text: string) => T) {
  const [group = "", artifact = ""] = name.split(":");
  const path = [...group.split("."), artifact, ...file];
  if (!isCoordinate(name) || path.some((part) => /^\.*$/.test(part))) return null;
  for (const base of bases) {
    const value = await http.text(
      [base, ...path.map((part) => encodeURIComponent(part.toWellFormed()))].join("/"),
      read,
    );
    if (value) return { base, value };
  }
  return null;
}

function readMetadata(text: string) {
  const metadata = parseXml(text, "metadata");
  const listed = elementsAt(metadata, "versioning", "versions", "version");
  const stamp = textAt(metadata, "versioning", "lastUpdated");
  return {
    versions: (listed.length ? listed : elementsAt(metadata, "version")).map((each) => each.text),
    lastPublished: textAt(metadata, "versioning", "release") ?? listed.at(-1)?.text,
    updatedAt: timeOf(stamp?.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, "$1-$2-$3T$4:$5:$6")),
  };
}

export async function fetchMetadata(http: Http, name: string) {
  const found = await fetchFile(http, name, basesOf(name), ["maven-metadata.xml"], readMetadata);
  return found && { base: found.base, ...found.value };
}

/** Some old POMs are whole but not well-formed, and asking again will not mend them: keep the parts that matter. */
function readPublishedPom(text: string): Pom {
  try {
    return readPom(text);
  } catch (error) {
    if (!(error instanceof InputError) || !text.includes("</project>")) throw error;
    const parts = ["parent", "scm", "issueManagement"].map((tag) => {
      const [start, end] = [text.indexOf(`<${tag}>`), text.indexOf(`</${tag}>`)];
      const part = start >= 0 && end > start ? `${text.slice(start, end)}</${tag}>` : "";
      return /^<\w+>(\s*<(\w+)>[^<]*<\/\2>)*\s*<\/\w+>$/.test(part) ? part : "";
    });
    return readPom(`<project>${parts.join("")}</project>`);
  }
}

/** It is fetched once and kept. That there is none is not kept, since the file may be on its way. */
export function fetchPom(http: Http, name: string, version: string, bases = basesOf(name)): Promise<Pom | null> {
  const file = [version, `${name.split(":")[1]}-${version}.pom`];
  const fetch = async (shared: Http) => {
    const found = await fetchFile(shared, name, bases, file, readPublishedPom);
    if (!found) throw new LookupError("unavailable", `${name} ${version} has no POM`, { status: 404 });
    return { ...found.value, profiles: [] };
  };
  return http.remember(`maven-pom:${name}:${version}`, FOR_GOOD, fetch).catch((error: unknown) => {
    if (error instanceof LookupError && error.kind === "unavailable" && error.detail.status === 404) return null;
    throw error;
  });
}

/** A parent or a bill of materials, which many artifacts share. */
export async function sharedPom(http: Http, coordinates: Coordinates, expand = expanderOf([])): Promise<Pom | null> {
  const [name, version] = [nameOf(coordinates, expand), pinnedVersion(expand(coordinates.version))];
  return version ? fetchPom(http, name, version) : null;
}

/** A POM and its ancestors, nearest first, for as long as `wantsMore` says. */
export async function fetchLineage(http: Http, pom: Pom, wantsMore: (lineage: Pom[]) => boolean = () => true) {
  const lineage = [pom];
  for (const { parent } of lineage) {
    const next = parent && lineage.length <= MAX_ANCESTORS && wantsMore(lineage) && (await sharedPom(http, parent));
    if (next) lineage.push(next);
  }
  return lineage;
}
