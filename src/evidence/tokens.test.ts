import { describe, expect, test } from "bun:test";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../fixtures/cli.ts";
import { createTokens } from "./tokens.ts";

const HOSTS = ["github.com", "gitlab.com", "codeberg.org", "git.company.example", "github.com.other.example"];

/** The hosts that would be given a token, and which. */
async function offered(env, hosts = {}) {
  const tokens = createTokens(hosts, env);
  const values = await Promise.all(HOSTS.map(async (host) => [host, (await tokens.of(host))?.value]));
  return Object.fromEntries(values.filter(([, value]) => value));
}

test.each([
  [{}, {}],
  [
    { GITHUB_TOKEN: "a", GH_TOKEN: "b", GITLAB_TOKEN: "c" },
    { "github.com": "a", "gitlab.com": "c" },
  ],
  [{ GITHUB_TOKEN: " ", GH_TOKEN: "b\n" }, { "github.com": "b" }],
  [{ GITHUB_TOKEN: "a", GITHUB_SERVER_URL: "https://github.com" }, { "github.com": "a" }],
  [{ GITHUB_TOKEN: "a", GITHUB_SERVER_URL: "https://git.company.example" }, { "git.company.example": "a" }],
  [
    { GITHUB_TOKEN: "a", GITHUB_COM_TOKEN: "p", GITHUB_SERVER_URL: "https://git.company.example" },
    { "git.company.example": "a", "github.com": "p" },
  ],
  [{ GITHUB_TOKEN: "a", GITHUB_COM_TOKEN: "p" }, { "github.com": "a" }],
  [{ GITLAB_TOKEN: "c", CI_SERVER_URL: "https://git.company.example/" }, { "git.company.example": "c" }],
])("each token of %j goes to its own host alone", async (env, expected) => {
  expect(await offered(env)).toEqual(expected);
});

test("the user's config wins over the usual variables, and its variable over its own token", async () => {
  const hosts = {
    "GitHub.com": { token: "own" },
    "codeberg.org": { "token-env": "BERG", token: "unused" },
    "git.company.example": { "token-env": "UNSET", token: "spare" },
  };
  expect(await offered({ GITHUB_TOKEN: "usual", BERG: "berg" }, hosts)).toEqual({
    "github.com": "own",
    "codeberg.org": "berg",
    "git.company.example": "spare",
  });
});

test("a token that could not be a header is refused, and not shown", () => {
  expect(() => createTokens({}, { GITHUB_TOKEN: "sec\nret" })).toThrow(
    /^GITHUB_TOKEN holds characters that no token has$/,
  );
});

test("a rejected token is not offered again, and the cure names where it came from", async () => {
  const tokens = createTokens({}, { GH_TOKEN: "secret", GITLAB_TOKEN: "other" });
  tokens.reject("github.com", await tokens.of("github.com"));
  expect([await tokens.of("github.com"), tokens.rejection("gitlab.com")]).toEqual([undefined, undefined]);
  expect(tokens.rejection("github.com")).toMatchObject({
    kind: "unauthorized",
    detail: { cure: expect.stringContaining("GH_TOKEN") },
  });
  expect(await tokens.of("gitlab.com")).toMatchObject({ value: "other" });
});

describe("gh", () => {
  /** Like the real one, it repeats GITHUB_TOKEN if that is set. */
  function fakeGh(ending = "") {
    const PATH = scratch({ gh: `#!/bin/sh\necho "$*" >> "$0.calls"\necho "\${GITHUB_TOKEN:-from-gh}"\n${ending}` });
    chmodSync(join(PATH, "gh"), 0o755);
    return { PATH, calls: () => readFileSync(join(PATH, "gh.calls"), "utf8") };
  }

  test("its token goes to github.com alone", async () => {
    expect(await offered({ PATH: fakeGh().PATH })).toEqual({ "github.com": "from-gh" });
  });

  test("it is asked once, for github.com's token", async () => {
    const { PATH, calls } = fakeGh();
    const tokens = createTokens({}, { PATH });
    await Promise.all([tokens.of("github.com"), tokens.of("github.com")]);
    expect(calls()).toBe("auth token --hostname github.com\n");
  });

  test("it cannot carry a company's token to github.com", async () => {
    const env = { PATH: fakeGh().PATH, GITHUB_TOKEN: "company", GITHUB_SERVER_URL: "https://git.company.example" };
    expect(await offered(env)).toEqual({ "github.com": "from-gh", "git.company.example": "company" });
  });

  test("what it prints while failing is no token", async () => {
    expect(await offered({ PATH: fakeGh("exit 1").PATH })).toEqual({});
  });
});
