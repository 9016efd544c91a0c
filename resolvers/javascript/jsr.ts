import * as v from "valibot";
import type { Registry } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { Flag, lenient, Text, timeOf } from "../syntax/validate.ts";
import { releaseOf, SEMANTIC } from "../versioning.ts";
import { JSR_HOST } from "./specifier.ts";
import { table } from "../syntax/table.ts";

const API_HOST = "api.jsr.io";

const Package = v.object({
  name: v.string(),
  description: Text,
  githubRepository: lenient(v.object({ owner: v.string(), name: v.string() })),
  latestVersion: Text,
  isArchived: Flag,
});

const Versions = v.object({
  name: v.string(),
  versions: table(v.object({ yanked: Flag, createdAt: Text })),
});

export const jsr: Registry = {
  id: "jsr",
  hosts: [API_HOST, JSR_HOST].map((host) => ({
    host,
    concurrency: 4,
    probe: `https://${API_HOST}/scopes/std/packages/path`,
    example: { name: "@std/path" },
    sends: "JSR package names",
  })),
  async lookup({ name }, http) {
    const [, scope, base] = /^@([\w-]+)\/([\w-]+)$/.exec(name) ?? [];
    const about = scope && (await http.json(`https://${API_HOST}/scopes/${scope}/packages/${base}`, v.parser(Package)));
    if (!about) return null;
    // JSR asks that versions be read from the registry, not from the API.
    const listing = await http.json(`https://${JSR_HOST}/${name}/meta.json`, v.parser(Versions), {
      headers: { accept: "application/json" },
    });
    const { githubRepository: github } = about;
    const link = github && `https://github.com/${github.owner}/${github.name}`;
    return {
      repository: firstRepository([{ link, foundBy: "JSR linked repository" }]),
      description: about.description || undefined,
      latest: about.latestVersion,
      releases: [...(listing?.versions ?? [])].map(([version, { yanked, createdAt }]) =>
        releaseOf(version, timeOf(createdAt), { yanked, prerelease: SEMANTIC.isPrerelease(version) }),
      ),
      deprecation: about.isArchived ? { message: "Archived on JSR." } : undefined,
    };
  },
};
