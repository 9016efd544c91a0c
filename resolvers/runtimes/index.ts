import { globalJson, gradleWrapper } from "./build-tools.ts";
import { compose, devContainer } from "./compose.ts";
import { containerFile } from "./container-file.ts";
import type { RuntimeFormat } from "./contract.ts";
import { targetFrameworks } from "./target-frameworks.ts";
import { versionFiles } from "./version-files.ts";

export type { RuntimeFormat };

export const runtimeFormats: RuntimeFormat[] = [
  ...versionFiles,
  targetFrameworks,
  containerFile,
  compose,
  devContainer,
  globalJson,
  gradleWrapper,
];
