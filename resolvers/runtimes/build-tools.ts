// The versions of the .NET SDK and of Gradle that a project builds with.
import * as v from "valibot";
import { parseJson } from "../syntax/json.ts";
import { lenient, Text } from "../syntax/validate.ts";
import type { RuntimeFormat } from "./contract.ts";
import { gather, gatherParsed, quoted } from "./readings.ts";
import { readVersion } from "./version-files.ts";

const GlobalJson = v.object({ sdk: lenient(v.object({ version: Text, rollForward: Text })) });

export const globalJson: RuntimeFormat = {
  id: "global-json",
  files: ["global.json"],
  role: "dev",
  parse: (text) =>
    gatherParsed(() => {
      // Translations and themes go by this name too.
      if (!text.includes('"sdk"')) return [];
      const { data, lineOf } = parseJson(text, GlobalJson, { comments: true });
      const { version, rollForward = "" } = data.sdk ?? {};
      // With these, the version is only the oldest that will do.
      if (!version || /^(latest)?major$/i.test(rollForward)) return [];
      return [{ reading: readVersion("dotnet", version), line: lineOf("sdk", "version")! }];
    }),
};

export const gradleWrapper: RuntimeFormat = {
  id: "gradle-wrapper",
  files: ["gradle-wrapper.properties"],
  role: "dev",
  parse: (text) =>
    gather(
      text.split("\n").flatMap((content, index) => {
        if (!/^\s*distributionUrl\s*[=:]/.test(content)) return [];
        const file = content.split(/[?#]/, 1)[0]!.trim().split("/").at(-1)!;
        const version = /^gradle-(\d+(?:\.\d+)+)/.exec(file)?.[1];
        return {
          reading: version ? [{ product: "gradle", version }] : `${quoted(file)} names no version of Gradle`,
          line: index + 1,
        };
      }),
    ),
};
