// The facts in a repository's files, for every forge that can only list folders and read files.
import { once } from "../../model/once.ts";
import type { ObservedRepository } from "../contract.ts";
import { CARGO_MANIFEST, crateIn } from "./cargo-badge.ts";
import { COMMUNITY_FOLDERS, linkedReadme, onlyFound, readListing, readmeOpening } from "./community-files.ts";
import { fundingLinks } from "./funding-file.ts";
import { licenseOfText } from "./license-text.ts";

export interface Folder {
  entries: { name: string; isFolder: boolean }[];
  /** The listing was cut off. */
  more?: boolean;
}

/** Each gives undefined for what cannot be seen. The top folder is "". */
export interface Tree {
  list(folder: string): Promise<Folder | undefined>;
  read(path: string): Promise<string | undefined>;
}

export type TreeFacts = Pick<ObservedRepository, "readme" | "license" | "files" | "funding" | "crate"> & {
  /** The whole tree was seen, and nothing in it sets up a build. */
  noBuild: boolean;
};

export const EMPTY_TREE: Tree = {
  list: () => Promise.resolve({ entries: [] }),
  read: () => Promise.resolve(undefined),
};

async function listAll(tree: Tree) {
  const top = await tree.list("");
  const names = (top?.entries ?? []).filter(({ name, isFolder }) => isFolder && COMMUNITY_FOLDERS.includes(name));
  const below = await Promise.all(names.map(({ name }) => tree.list(name)));
  const paths = [
    ...(top?.entries ?? []).map(({ name }) => name),
    ...below.flatMap((folder, i) => (folder?.entries ?? []).map(({ name }) => `${names[i]!.name}/${name}`)),
  ];
  const folders = new Set(top?.entries.flatMap(({ name, isFolder }) => (isFolder ? [name] : [])));
  return { paths, folders, complete: [top, ...below].every((folder) => folder && !folder.more) };
}

/** The files that `readTree` will ask for, for a source that can fetch them all at once. */
export async function filesToRead(tree: Tree): Promise<string[]> {
  const { paths } = await listAll(tree);
  const { readme, license, funding } = readListing(paths);
  return [readme, license, funding, paths.find((path) => path === CARGO_MANIFEST)].filter((path) => path !== undefined);
}

async function readReadme(tree: Tree, path: string) {
  const text = await tree.read(path);
  const target = text && linkedReadme(path, text);
  const whole = target ? await tree.read(target) : text;
  return whole && readmeOpening(whole);
}

/** For a forge whose quota may run out: the README, with as few requests as can be, and later the rest. */
export function readmeFirst(source: Tree, known: { license?: string; readmePath?: string } = {}) {
  const [folders, files] = [new Map<string, ReturnType<Tree["list"]>>(), new Map<string, ReturnType<Tree["read"]>>()];
  const tree: Tree = {
    list: (folder) => once(folders, folder, () => source.list(folder)),
    read: (path) => once(files, path, () => source.read(path)),
  };
  async function readme() {
    if (known.readmePath) return readReadme(tree, known.readmePath);
    const { paths, folders: notFiles } = await listAll(tree);
    const path = readListing(paths).readme;
    return path && !notFiles.has(path) ? readReadme(tree, path) : undefined;
  }
  return { readme: readme(), rest: () => readTree(tree, known) };
}

/** `known` is what the forge has said already, which saves requests. */
export async function readTree(tree: Tree, known: { license?: string; readmePath?: string } = {}): Promise<TreeFacts> {
  const { paths, folders, complete } = await listAll(tree);
  const listing = readListing(known.readmePath ? [...paths, known.readmePath] : paths);
  const read = (path: string | undefined) =>
    path && !folders.has(path) ? tree.read(path) : Promise.resolve(undefined);
  const [readme, licenseText, fundingText, cargoText] = await Promise.all([
    listing.readme && !folders.has(listing.readme) ? readReadme(tree, listing.readme) : undefined,
    read(known.license ? undefined : listing.license),
    read(listing.funding),
    read(paths.find((path) => path === CARGO_MANIFEST)),
  ]);
  const noLicense = complete ? null : undefined;
  return {
    readme,
    license: known.license ?? (listing.license ? licenseOfText(licenseText ?? "") : noLicense),
    files: complete ? listing.files : onlyFound(listing.files),
    // The file is GitHub's custom, so elsewhere its absence says nothing.
    funding: fundingText === undefined ? undefined : fundingLinks(fundingText),
    crate: crateIn(cargoText),
    noBuild: complete && !listing.buildConfigured,
  };
}
