// The runtimes and operating systems among an SBOM's components.
import type { ParsedPurl } from "../purl.ts";
import type { Runtime } from "../runtimes/contract.ts";
import { IMAGE_PRODUCTS, readImage } from "../runtimes/images.ts";
import { leadingVersion } from "../runtimes/readings.ts";
import { TOOL_PRODUCTS } from "../runtimes/version-files.ts";
import type { Component } from "./bill.ts";

/** The Go toolchain, which scanners of binaries list as a module. */
export const isGoToolchain = ({ type, name }: ParsedPurl) => type === "golang" && /^(stdlib|std)$/.test(name);

const SYSTEMS = new Map(
  Object.entries({
    amzn: "amazonlinux",
    amazon: "amazonlinux",
    rocky: "rockylinux",
    alma: "almalinux",
    ol: "oraclelinux",
  }),
);

/** What a distribution packages, it also keeps patched, so only its own release counts and not that of its `python3`. */
export function runtimesOf(component: Component, purl: ParsedPurl | undefined): Runtime[] {
  const written = purl?.version ?? component.version ?? "";
  if (purl?.type === "docker") {
    const reading = readImage(`${purl.name}:${purl.qualifiers.tag ?? written}`);
    return typeof reading === "string" ? [] : reading;
  }
  if (purl && isGoToolchain(purl)) return productAt("go", written.replace(/^go/, ""));
  if (
    purl
      ? purl.type !== "generic" && component.kind !== "operating-system"
      : !/^(operating-system|platform|application)$/.test(component.kind ?? "")
  )
    return [];
  const name = (purl?.type === "generic" ? purl.name : (component.name ?? ""))
    .toLowerCase()
    .replace(/^php-(cli|fpm)$/, "php");
  // Which vendor built an `openjdk` decides its dates, and is not known.
  if (name === "openjdk") return [];
  return productAt(TOOL_PRODUCTS.get(name) ?? IMAGE_PRODUCTS.get(SYSTEMS.get(name) ?? name), written);
}

function productAt(product: string | undefined, written: string): Runtime[] {
  const version = leadingVersion(written);
  return product && version ? [{ product, version }] : [];
}
