import { expect, test } from "bun:test";
import fc from "fast-check";
import { firstRepository, parseRepository } from "./repository-url.ts";

test.each([
  "https://github.com/acme/kite.js",
  "http://www.github.com/acme/kite.js/",
  "HTTPS://GitHub.com/acme/kite.js#readme",
  " git+https://github.com/acme/kite.js.git ",
  "git+https://user:secret@github.com/acme/kite.js.git#abc123",
  "git+https://github.com/acme/kite.js.git@v1.0#egg=kite",
  "git+ssh://git@github.com/acme/kite.js.git",
  "git+ssh://git@github.com:acme/kite.js.git",
  "ssh://git@ssh.github.com:443/acme/kite.js.git",
  "git://github.com/acme/kite.js.git",
  "git@github.com:acme/kite.js.git",
  "github.com:acme/kite.js",
  "github.com/acme/kite.js",
  "github:acme/kite.js#main",
  "scm:git:https://github.com/acme/kite.js.git",
  "scm:git:git://github.com/acme/kite.js.git",
  "scm:git:git@github.com:acme/kite.js.git",
  "scm:git://github.com/acme/kite.js",
  "git:git@github.com:acme/kite.js",
  "https://github.com/acme/kite.js/issues?q=is:open",
  "https://github.com/acme/kite.js/wiki",
  "https://github.com/acme/kite.js/blob/main/README.md",
  "https://github.com/acme/kite.js/service/s3",
  "https://codeload.github.com/acme/kite.js/tar.gz/abc123",
])("%s is the same repository", (link) => {
  expect(parseRepository(link)).toEqual({
    url: "https://github.com/acme/kite.js",
    host: "github.com",
    path: "acme/kite.js",
  });
});

test.each([
  ["https://github.com/acme/sky/tree/main/packages/kite", "https://github.com/acme/sky", "packages/kite"],
  ["https://gitlab.com/acme/air/sky/-/tree/main/kite", "https://gitlab.com/acme/air/sky", "kite"],
  ["https://gitlab.com/acme/sky/repository/archive.tar.gz?ref=abc", "https://gitlab.com/acme/sky", undefined],
  ["https://gitlab.com/acme/air/sky/issues", "https://gitlab.com/acme/air/sky", undefined],
  ["https://salsa.debian.org/team/kite", "https://salsa.debian.org/team/kite", undefined],
  ["https://codeberg.org/acme/sky/src/branch/main/kite", "https://codeberg.org/acme/sky", "kite"],
  ["https://bitbucket.org/acme/sky/src/master/", "https://bitbucket.org/acme/sky", undefined],
  ["https://git.sr.ht/~ada/kite", "https://git.sr.ht/~ada/kite", undefined],
  ["https://git.acme.example:8443/pub/scm/kite.git", "https://git.acme.example:8443/pub/scm/kite", undefined],
  ["ssh://git@git.acme.example:2222/air/kite", "https://git.acme.example/air/kite", undefined],
])("%s", (link, url, directory) => {
  const address = parseRepository(link);
  expect([address.url, address.directory]).toEqual([url, directory]);
});

test.each([
  "https://github.com/sponsors/ada",
  "https://github.com/orgs/acme/people",
  "https://github.com/ada",
  "https://github.com/npm/security-holder",
  "https://github.com/acme/${project.name}",
  "https://github.com.evil.example/acme/kite",
  "https://kite.example/docs/start",
  "https://opencollective.com/kite",
  "scm:svn:https://svn.acme.example/repos/kite",
  "svn://github.com/acme/kite",
  "file:///home/ada/kite.git",
  "ext::sh -c touch% pwned",
  "javascript:alert(1)//github.com/a/b",
  "--upload-pack=x",
  "acme/kite",
  "",
])("%s is refused", (link) => {
  expect(parseRepository(link)).toBeUndefined();
});

test("an unknown host is believed only in a field meant for the source", () => {
  const link = "https://code.acme.example/air/kite";
  expect(firstRepository([{ link, foundBy: "homepage" }])).toBeUndefined();
  expect(firstRepository([{ link, foundBy: "source", declared: true }])).toEqual({ url: link, foundBy: "source" });
});

test("a link to a known forge beats a doubtful one in an earlier field", () => {
  const source = { link: "https://kite.example/download/source", foundBy: "source", declared: true };
  expect(firstRepository([source, { link: "https://github.com/acme/kite/issues", foundBy: "tracker" }]).foundBy).toBe(
    "tracker",
  );
});

test("whatever comes out is a plain https address with no credentials", () => {
  const parts = [
    "git+",
    "https://",
    "git@",
    "u:p@",
    "github.com",
    "a.example",
    "/",
    ":",
    "..",
    ".git",
    "#",
    "@",
    "-",
    "a",
    "%2F",
    "\\",
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...parts), { maxLength: 10 }), (pieces) => {
      const address = parseRepository(pieces.join(""), { declared: true });
      if (address) expect(address.url).toMatch(/^https:\/\/[\w.-]+(:\d+)?(\/(?!\.+(\/|$))[\w.~+-]+)+$/);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
