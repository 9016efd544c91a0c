// Dependency files of kinds that we know and do not read. A format that takes one of these names comes first.
import { some } from "../../metrics/words.ts";
import { depthOf } from "../files/file-tree.ts";
import { createFinder } from "./path-globs.ts";

const KINDS = Object.entries({
  Bazel: "MODULE.bazel WORKSPACE.bazel WORKSPACE.bzlmod",
  Carthage: "Cartfile Cartfile.resolved",
  Clojure: "deps.edn project.clj",
  Conan: "conanfile.txt conanfile.py conan.lock",
  conda: "conda-lock.yml",
  Crystal: "shard.yml shard.lock",
  D: "dub.json dub.sdl",
  Elm: "elm.json",
  Gleam: "gleam.toml",
  "Go, before modules": "Gopkg.toml Gopkg.lock glide.yaml Godeps.json",
  Helm: "Chart.lock",
  Ivy: "ivy.xml",
  Julia: "Project.toml",
  LuaRocks: "*.rockspec",
  Meson: "subprojects/*.wrap",
  Mill: "build.mill build.sc",
  Nimble: "*.nimble",
  Nix: "flake.nix flake.lock default.nix shell.nix",
  opam: "*.opam",
  Paket: "paket.dependencies paket.lock",
  rebar: "rebar.config rebar.lock",
  Bower: "bower.json",
  Terraform: ".terraform.lock.hcl versions.tf main.tf",
  vcpkg: "vcpkg.json",
  Zig: "build.zig.zon",
});

const find = createFinder(KINDS, ([, files]) => files.split(" "));
export const unreadKindOf = (posixPath: string) => find(posixPath)?.[0];

/** Names the topmost file of each kind. */
export function unreadFiles(files: string[]): string {
  const topFirst = files.toSorted((a, b) => depthOf(a) - depthOf(b));
  const kinds = [...Map.groupBy(topFirst, unreadKindOf)].map(([kind, ofKind]) => `${some(ofKind, 1)} (${kind})`);
  return `upkeep does not read ${kinds.join(", ")}`;
}

export const unreadNote = (files: string[]) => (files.length ? [`Not checked: ${unreadFiles(files)}.`] : []);
