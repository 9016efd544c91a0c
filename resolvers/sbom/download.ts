// What an SBOM's download address says of where a component comes from.
import type { DependencySource } from "../contract.ts";
import type { ParsedPurl } from "../purl.ts";
import { registryAt } from "../registry-settings/read.ts";
import { parseRepository } from "../repository-url.ts";
import type { Component } from "./bill.ts";

const LOCAL = /^(path\+)?file:|^\.\.?\//i;
/** GitLab, Gitea and Forgejo serve packages on the same host as repositories. */
const FORGE_REGISTRY = /\/api\/(v4\/.*)?packages\//;
/** Cargo's way to name an index. */
const INDEX = /^(sparse|registry)\+\w+:\/\//i;
const PACKAGE_FILE = /\.(tgz|whl|nupkg|gem|crate)$/i;

const letters = (text: string) => text.toLowerCase().replace(/%[\da-f]{2}|[^a-z\d]/g, "");

/**
 * Tools also put a home page, a repository or the place where the authors publish in these fields, so one counts only
 * if it names the package, with its version, as a package file or in a Python index. The purl's own qualifier and a
 * Cargo index need no such proof.
 */
export function downloadSource(component: Component, purl: ParsedPurl): DependencySource | "local" | undefined {
  const [stated, version] = [purl.qualifiers.download_url, purl.version ?? component.version];
  const name = letters(purl.name.split(/[/:]/).at(-1)!);
  const namesPackage = (url: string) =>
    letters(url).includes(name) &&
    (/\/\+?simple\//.test(url) || PACKAGE_FILE.test(url) || (!!version && url.includes(version)));
  const addresses = [...(stated ? [stated] : []), ...(component.downloads ?? [])];
  if (component.id.startsWith("path+file:") || LOCAL.test(addresses[0] ?? "")) return "local";
  const url = addresses.find(
    (each) =>
      INDEX.test(each) ||
      (/^(https?|s3|gs):\/\//i.test(each) &&
        (each === stated || namesPackage(each)) &&
        (FORGE_REGISTRY.test(each) || !parseRepository(each))),
  );
  return url ? registryAt(url) : undefined;
}
