// The trunk was to become read-only in December 2026. Its dates would make every pod look abandoned, so none is
// fetched, and the tags of the pod's repository stand in for releases.
import * as v from "valibot";
import type { Registry } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { versioning } from "../ruby/version.ts";
import { Flag, lenient, Text } from "../syntax/validate.ts";
import { newestFitting, releaseOf } from "../versioning.ts";

const CDN = "https://cdn.cocoapods.org";

const Podspec = v.object({
  name: v.string(),
  summary: Text,
  homepage: Text,
  source: lenient(v.object({ git: Text, http: Text })),
  license: lenient(v.union([v.string(), v.object({ type: Text })])),
  deprecated: Flag,
  deprecated_in_favor_of: Text,
});

/** Each line is `Name/VERSION/VERSION`. */
function versionsIn(text: string, name: string) {
  if (/^\s*</.test(text)) throw new Error("not a list of pods");
  const line = text.split("\n").find((each) => each.startsWith(`${name}/`));
  return line?.trim().split("/").slice(1) ?? [];
}

export const cdn: Registry = {
  id: "cocoapods",
  hosts: [
    {
      host: "cdn.cocoapods.org",
      probe: `${CDN}/CocoaPods-version.yml`,
      concurrency: 8,
      example: { name: "Alamofire" },
      sends: "pod names",
    },
  ],
  async lookup({ name }, http) {
    const shard = new Bun.CryptoHasher("md5").update(name).digest("hex").slice(0, 3).split("");
    const versions = await http.text(`${CDN}/all_pods_versions_${shard.join("_")}.txt`, (text) =>
      versionsIn(text, name),
    );
    const latest = newestFitting(versioning, versions ?? []);
    if (!versions || !latest) return null;
    const path = [...shard, name, latest, `${name}.podspec.json`].map(encodeURIComponent).join("/");
    const spec = await http.json(`${CDN}/Specs/${path}`, v.parser(Podspec));
    const successor = spec?.deprecated_in_favor_of || undefined;
    return {
      repository: firstRepository([
        { link: spec?.source?.git, foundBy: "podspec source", declared: true },
        { link: spec?.source?.http, foundBy: "podspec source" },
        { link: spec?.homepage, foundBy: "podspec homepage" },
      ]),
      description: spec?.summary,
      latest,
      releases: versions.map((version) =>
        releaseOf(version, undefined, { prerelease: versioning.isPrerelease(version) }),
      ),
      license: typeof spec?.license === "string" ? spec.license : spec?.license?.type,
      deprecation: spec?.deprecated || successor ? { message: "Deprecated on CocoaPods.", successor } : undefined,
    };
  },
};
