// What `upkeep init` prints. The docs show the same text, and a test holds them to it.
import { TOOL } from "../../model/version.ts";
import { downloadUrl, REPOSITORY_URL } from "./address.ts";

export interface Snippet {
  title: string;
  /** Where it goes. */
  file: string;
  text: string;
}

const TAG = `v${TOOL.version}`;
const HOOK = "upkeep --staged";

export const SNIPPETS = {
  preCommit: {
    title: "pre-commit",
    file: ".pre-commit-config.yaml",
    text: `repos:
  - repo: ${REPOSITORY_URL}
    rev: ${TAG}
    hooks:
      - id: upkeep`,
  },
  lefthook: {
    title: "lefthook",
    file: "lefthook.yml",
    text: `pre-commit:
  commands:
    upkeep:
      run: ${HOOK}`,
  },
  husky: { title: "husky", file: ".husky/pre-commit", text: HOOK },
  git: {
    title: "A plain git hook (make it executable)",
    file: ".git/hooks/pre-commit",
    text: `#!/bin/sh\nexec ${HOOK}`,
  },
  github: {
    title: "GitHub Actions",
    file: ".github/workflows/upkeep.yml",
    text: `name: upkeep
on:
  pull_request:
  schedule:
    - cron: "17 6 * * 1"
permissions:
  contents: read
jobs:
  upkeep:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: ${new URL(REPOSITORY_URL).pathname.slice(1)}@${TAG}`,
  },
  gitlab: {
    title: "GitLab CI",
    file: ".gitlab-ci.yml",
    text: `include:
  - remote: ${downloadUrl(REPOSITORY_URL, TOOL.version)}/upkeep.gitlab-ci.yml`,
  },
} satisfies Record<string, Snippet>;
