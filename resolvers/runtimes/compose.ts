// The images of Compose files and development containers.
import * as v from "valibot";
import { parseJson } from "../syntax/json.ts";
import { table } from "../syntax/table.ts";
import { lenient, Text, Texts } from "../syntax/validate.ts";
import { parseYamlDocuments } from "../syntax/yaml.ts";
import { expand } from "./container-file.ts";
import type { RuntimeFormat } from "./contract.ts";
import { isKnownImage, readOpenImage } from "./images.ts";
import { gatherParsed, type Reading } from "./readings.ts";
import { readJava, readVersion, TOOL_PRODUCTS } from "./version-files.ts";

const DEVELOPMENT =
  /(^|[^a-z])(dev|devel|development|local|override|tests?|testing|ci|e2e|debug|devcontainer)([^a-z]|$)/i;

const Service = v.object({ image: Text, build: v.optional(v.unknown()), profiles: Texts });
const Compose = v.nullable(v.object({ services: table(lenient(Service)) }), {});
/** The first version of the format had its services at the top. */
const OldCompose = v.pipe(
  table(lenient(Service)),
  v.transform((services) => ({ services })),
);

/** A variable counts by its default. */
function readReference(written: string): Reading {
  const image = expand(written.replace(/\$\{(\w+):?\?[^}]*\}/g, "$$$1"), new Map());
  // The project's own images, whose tags its CI sets, are not worth a warning.
  const path = image.replace(/:[^/]*$/, "").replace(/^\$\{?\w+\}?\/?/, "");
  return image.includes("$") && path && !isKnownImage(path) ? [] : readOpenImage(image, "a variable");
}

export const compose: RuntimeFormat = {
  id: "compose",
  files: ["compose", "compose.*", "compose-*", "docker-compose*", "*.compose", "*-compose"].flatMap((stem) => [
    `${stem}.yml`,
    `${stem}.yaml`,
  ]),
  parse: (text, path = "") =>
    gatherParsed(() => {
      const top = /^["']?services["']?\s*:/m.test(text) ? ["services"] : [];
      const isForDevelopment = DEVELOPMENT.test(path.split(/[/\\]/).at(-1)!);
      return parseYamlDocuments(text, top.length ? Compose : OldCompose).flatMap(({ data, lineOf }) =>
        [...data.services].flatMap(([name, service]) => {
          // With `build`, the image's name is only what the result is called.
          if (!service?.image || service.build) return [];
          const isOptional = service.profiles?.length && service.profiles.every((each) => DEVELOPMENT.test(each));
          const role = isForDevelopment || isOptional || DEVELOPMENT.test(name) ? "tooling" : undefined;
          return { reading: readReference(service.image), line: lineOf(...top, name, "image") ?? 1, role };
        }),
      );
    }),
};

const DevContainer = v.object({ image: Text, features: v.fallback(table(v.unknown()), () => new Map()) });
const Feature = v.union([
  v.pipe(
    v.string(),
    v.transform((version) => ({ version, jdkDistro: undefined })),
  ),
  v.object({ version: Text, jdkDistro: Text }),
]);
const JDK_VENDORS: Record<string, string> = { ms: "microsoft", tem: "temurin", amzn: "corretto", open: "openjdk" };

/** One of the standard features, which install a language. */
function readFeature(id: string, options: unknown): Reading {
  const tool = /^ghcr\.io\/devcontainers\/features\/([\w-]+)/.exec(id)?.[1] ?? "";
  const { version, jdkDistro = "ms" } = v.parse(lenient(Feature), options) ?? {};
  if (!version || !/^\d/.test(version)) return [];
  if (tool === "java") return readJava(`${JDK_VENDORS[jdkDistro] ?? jdkDistro}-${version}`);
  return TOOL_PRODUCTS.has(tool) ? readVersion(TOOL_PRODUCTS.get(tool)!, version) : [];
}

export const devContainer: RuntimeFormat = {
  id: "devcontainer",
  files: ["devcontainer.json", ".devcontainer.json"],
  role: "tooling",
  parse: (text) =>
    gatherParsed(() => {
      const { data, lineOf } = parseJson(text, DevContainer, { comments: true });
      return [
        { reading: data.image ? readReference(data.image) : [], line: lineOf("image")! },
        ...[...data.features].map(([id, options]) => ({
          reading: readFeature(id, options),
          line: lineOf("features", id)!,
        })),
      ];
    }),
};
