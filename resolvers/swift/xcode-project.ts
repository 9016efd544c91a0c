// An Xcode project names the Swift packages that it asks for, each in an object of its property list.
import type { Dependency, Format } from "../contract.ts";
import { truncated } from "../syntax/faults.ts";
import { lastLineOf } from "../syntax/lines.ts";
import { gitPackage } from "./location.ts";

const KIND = "XCRemoteSwiftPackageReference";
/** An object up to its closing brace. Its `requirement` is the only object inside it. */
const REFERENCE = new RegExp(`isa = "?${KIND}"?;(?:[^{}]|\\{[^{}]*\\}){0,2000}`, "g");

const fieldOf = (object: string, name: string) => new RegExp(`\\b${name} = "?([^";\\n]+)"?;`).exec(object)?.[1];

export const xcodeProject: Format = {
  id: "xcode-project",
  files: ["project.pbxproj"],
  recognises: (text) => text.includes(KIND),
  limits: "Only its Swift packages are read, and all count as runtime.",
  parse(text) {
    if (!text.trimEnd().endsWith("}")) throw truncated("its closing brace is missing", lastLineOf(text));
    let [line, counted] = [1, 0];
    const dependencies = [...text.matchAll(REFERENCE)].flatMap(({ 0: object, index }): Dependency | [] => {
      line += text.slice(counted, index).split("\n").length - 1;
      counted = index;
      const found = gitPackage(fieldOf(object, "repositoryURL") ?? "");
      const version = fieldOf(object, "kind") === "exactVersion" ? fieldOf(object, "version") : undefined;
      return found ? { ...found, version: version ?? null, line } : [];
    });
    return { dependencies };
  },
};
