// The archives that only an assessment asks: whether an identifier resolves, and whether the source is preserved.
import * as v from "valibot";
import type { HostLimit, Http } from "../../../resolvers/contract.ts";
import { timeOf } from "../../../resolvers/syntax/validate.ts";

export interface Archive {
  /** Switches it off under `[sources]` in the config. */
  id: string;
  hosts: HostLimit[];
  /** For `upkeep doctor`: whether it has its example. */
  find: (name: string, http: Http) => Promise<unknown>;
}

export const doiResolver: Archive = {
  id: "doi.org",
  find: doiResolves,
  hosts: [
    {
      host: "doi.org",
      concurrency: 2,
      example: { name: "10.1000/182" },
      sends: "the DOIs that an assessed repository gives as its own",
    },
  ],
};

export const softwareHeritage: Archive = {
  id: "software-heritage",
  find: lastSnapshot,
  hosts: [
    {
      host: "archive.softwareheritage.org",
      concurrency: 2,
      example: { name: "https://github.com/git/git" },
      sends: "the address and the SWHIDs of an assessed public repository",
    },
  ],
};

export const archives = [doiResolver, softwareHeritage];

const HERITAGE_API = "https://archive.softwareheritage.org/api/1";

/** 1 is a handle with values; one that is not registered comes as HTTP 404. */
const Handle = v.object({ responseCode: v.number() });
const Visit = v.object({ date: v.string(), snapshot: v.string() });

export async function doiResolves(doi: string, http: Http): Promise<boolean> {
  const [prefix, ...suffix] = doi.split("/");
  const url = `https://doi.org/api/handles/${prefix}/${encodeURIComponent(suffix.join("/"))}`;
  return (await http.json(url, v.parser(Handle)))?.responseCode === 1;
}

export async function swhidResolves(swhid: string, http: Http): Promise<boolean> {
  return (await http.json(`${HERITAGE_API}/resolve/${swhid}/`, v.parser(v.object({ object_id: v.string() })))) !== null;
}

/** When the archive last took a snapshot, or null if it has none. It keeps an address with `.git` apart. */
export async function lastSnapshot(repository: string, http: Http): Promise<number | null> {
  for (const origin of [repository, `${repository}.git`]) {
    const url = `${HERITAGE_API}/origin/${origin}/visit/latest/?require_snapshot=true`;
    const at = await http.json(url, (data) => v.parse(v.number(), timeOf(v.parse(Visit, data).date)));
    if (at !== null) return at;
  }
  return null;
}
