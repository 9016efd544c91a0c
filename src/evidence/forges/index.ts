import type { Forge } from "../contract.ts";
import { bitbucket } from "./bitbucket.ts";
import { git } from "./git.ts";
import { gitea } from "./gitea/index.ts";
import { githubRest, githubSearch } from "./github/anonymous.ts";
import { github } from "./github/index.ts";
import { gitlab } from "./gitlab/index.ts";

/** Where the links of most registries lead. */
export const USUAL_HOST = "github.com";

/** The first that serves a host is asked. Plain git serves any, so it comes last. */
export const forges: Forge[] = [github, githubSearch, githubRest, gitlab, gitea, bitbucket, git];
