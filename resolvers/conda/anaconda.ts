// A conda package repackages someone's software, and it is that software which is judged. Uploads are often rebuilds,
// so their dates are not used.
import * as v from "valibot";
import type { Http, PackageFacts, Registry } from "../contract.ts";
import { pypi } from "../python/pypi.ts";
import { normaliseName } from "../python/requirement.ts";
import { firstRepository } from "../repository-url.ts";
import { table } from "../syntax/table.ts";
import { Text } from "../syntax/validate.ts";
import { keeping } from "../syntax/thin-json.ts";
import { CHANNELS } from "./channels.ts";

const MAPPING = "https://conda-mapping.prefix.dev/compressed-v0/conda-forge/compressed_mapping.json";
const MAPPING_MAX_AGE_SECONDS = 7 * 86_400;
const packageUrl = (channel: string, name: string) =>
  `https://api.anaconda.org/package/${channel}/${encodeURIComponent(name)}`;

const Mapping = table(v.nullable(v.union([v.string(), v.array(v.string())]), []));
const Package = v.object({
  name: v.string(),
  summary: Text,
  license: Text,
  latest_version: Text,
  dev_url: Text,
  source_git_url: Text,
  home: Text,
});

/** A package that holds several of PyPI's is the one of its own name, or none of them. */
const readMapping = (data: unknown): Record<string, string> =>
  Object.fromEntries(
    [...v.parse(Mapping, data)].flatMap(([name, mapped]) => {
      const held = [mapped].flat();
      const own = held.length === 1 ? held[0] : held.find((each) => each === normaliseName(name));
      return own ? [[name, own]] : [];
    }),
  );

async function fromPyPI(name: string, http: Http): Promise<PackageFacts | undefined> {
  const mapping = await http.remember("conda:pypi-names", MAPPING_MAX_AGE_SECONDS, (own) =>
    own.json(MAPPING, readMapping),
  );
  const facts =
    mapping && Object.hasOwn(mapping, name) && (await pypi.lookup({ name: mapping[name]!, versions: [] }, http));
  if (!facts) return undefined;
  // What PyPI has withdrawn says nothing of conda's own builds.
  return {
    ...facts,
    takenDown: undefined,
    releases: facts.releases?.map((release) => ({ ...release, yanked: undefined })),
  };
}

async function fromChannels(name: string, http: Http): Promise<PackageFacts | null> {
  for (const channel of CHANNELS) {
    // The reply lists every file ever uploaded, and is slow to come.
    const options = keeping({ files: [] }, { timeoutSeconds: 60 });
    const found = await http.json(packageUrl(channel, name), v.parser(Package), options);
    if (!found) continue;
    const links = (["dev_url", "source_git_url", "home"] as const)
      .filter((field) => !/-feedstock\b|\/bioconda-recipes\b/.test(found[field] ?? ""))
      .map((field) => ({ link: found[field], foundBy: `${channel} ${field}` }));
    return {
      repository: firstRepository(links),
      description: found.summary,
      latest: found.latest_version,
      license: found.license,
    };
  }
  return null;
}

export const anaconda: Registry = {
  id: "anaconda",
  hosts: [
    {
      host: "api.anaconda.org",
      probe: packageUrl("conda-forge", "six"),
      concurrency: 4,
      example: { name: "zlib" },
      sends: "package names",
    },
    { host: "conda-mapping.prefix.dev", example: { name: "six" }, sends: "nothing: one list is downloaded" },
    ...pypi.hosts,
  ],
  async lookup({ name }, http) {
    const upstream = await fromPyPI(name, http);
    if (upstream?.repository) return upstream;
    const own = await fromChannels(name, http);
    return upstream ? { ...upstream, repository: own?.repository } : own;
  },
};
