// Where upkeep is published. A release build defines it; any other build shows a placeholder.
declare const UPKEEP_REPOSITORY_URL: string | undefined;

export const PLACEHOLDER = "OWNER/upkeep";

export const REPOSITORY_URL =
  typeof UPKEEP_REPOSITORY_URL === "string" ? UPKEEP_REPOSITORY_URL : `https://github.com/${PLACEHOLDER}`;

/** The folder that holds a release's files. */
export const downloadUrl = (repositoryUrl: string, version: string) => `${repositoryUrl}/releases/download/v${version}`;
