import type { Ecosystem } from "../contract.ts";
import { SEMANTIC } from "../versioning.ts";
import { nameOf, repositoryOf } from "./location.ts";
import { packageResolved } from "./package-resolved.ts";
import { packageSwift } from "./package-swift.ts";
import { xcodeProject } from "./xcode-project.ts";

export const swift: Ecosystem = {
  id: "swift",
  aliases: ["spm"],
  purlType: "swift",
  formats: [packageResolved, packageSwift, xcodeProject],
  publicHosts: [],
  limits: "A package is its repository, so all evidence comes from there. Packages from a registry count as private.",
  nameKey: (name) => name.toLowerCase(),
  normaliseName: nameOf,
  repositoryOf,
  ...SEMANTIC,
};
