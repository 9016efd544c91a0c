import type { Ecosystem } from "../contract.ts";
import { forEveryName, settingsAt } from "../registry-settings/read.ts";
import { versioning } from "./constraint.ts";
import { pub } from "./pub.ts";
import { pubspecLock } from "./pubspec-lock.ts";
import { pubspecYaml } from "./pubspec-yaml.ts";

export const dart: Ecosystem = {
  id: "dart",
  aliases: ["pub", "flutter"],
  purlType: "pub",
  formats: [pubspecLock, pubspecYaml],
  registry: pub,
  // The last is the mirror that Flutter's documentation gives for China.
  publicHosts: ["pub.dev", "pub.dartlang.org", "pub.flutter-io.cn"],
  limits: "pub.dev's package reply names no licence or maintainers.",
  defaultSource: forEveryName((context) => settingsAt(context, "pub")[0]?.text),
  ...versioning,
};
