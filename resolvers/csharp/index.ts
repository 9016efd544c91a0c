import type { Ecosystem } from "../contract.ts";
import { dotnetTools } from "./dotnet-tools.ts";
import { centralPackages, msbuildProject } from "./msbuild.ts";
import { nugetSources, PUBLIC_HOSTS } from "./nuget-config.ts";
import { nuget } from "./nuget.ts";
import { packagesConfig } from "./packages-config.ts";
import { packagesLock } from "./packages-lock.ts";
import { versioning } from "./versions.ts";

export const csharp: Ecosystem = {
  id: "csharp",
  aliases: ["nuget", "dotnet", "fsharp"],
  purlType: "nuget",
  formats: [packagesLock, packagesConfig, msbuildProject, centralPackages, dotnetTools],
  registry: nuget,
  publicHosts: PUBLIC_HOSTS,
  limits:
    "An unlisted version counts as yanked; owners and downloads are not read. Where NuGet.config lists both nuget.org and a private feed, only source mapping marks a package as private.",
  nameKey: (name) => name.toLowerCase(),
  defaultSource: nugetSources,
  ...versioning,
};
