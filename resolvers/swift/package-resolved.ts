import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { parseJson } from "../syntax/json.ts";
import { validate } from "../syntax/validate.ts";
import { checkFormat } from "../syntax/faults.ts";
import { gitPackage, registryPackage } from "./location.ts";

const text = v.nullish(v.string());
const Pins = v.optional(
  v.array(
    v.object({
      identity: text,
      kind: text,
      location: text,
      repositoryURL: text,
      state: v.nullish(v.object({ version: text })),
    }),
  ),
);
/** Version 1 wraps the pins in `object`. */
const Resolved = v.object({ pins: Pins, object: v.optional(v.object({ pins: Pins })) });
const NEWEST_VERSION = 3;

export const packageResolved: Format = {
  id: "package-resolved",
  files: ["Package.resolved"],
  locks: ["package-swift", "xcode-project"],
  limits: "It records no edges, and needs Package.swift or the Xcode project to tell direct from transitive.",
  parse(source, context) {
    const document = parseJson(source, v.looseObject({ version: v.optional(v.number()) }));
    checkFormat("Package.resolved version", document.data.version, NEWEST_VERSION, document.lineOf("version"));
    const { data, lineOf } = validate(Resolved, document);
    const pins = data.pins ?? data.object?.pins;
    if (!pins) throw new InputError('not a Package.resolved: it has no "pins"', { line: 1 });

    // Flutter's plugins bring these in, through a package that it generates and nobody commits.
    const isFlutter = /(^|\/)Runner\.xc\w+\//.test(context.path) && context.readUpward("pubspec.yaml").length > 0;
    const dependencies = pins.flatMap((pin, index): Dependency[] => {
      const line = lineOf(...(data.pins ? [] : ["object"]), "pins", index);
      const where = pin.kind === "registry" ? pin.identity : (pin.location ?? pin.repositoryURL);
      if (!where) throw new InputError("a pin does not say where its package is", { line });
      const found = pin.kind === "registry" ? registryPackage(where) : gitPackage(where);
      return found
        ? [{ ...found, version: pin.state?.version ?? null, line, ...(isFlutter && { direct: false }) }]
        : [];
    });
    return { dependencies };
  },
};
