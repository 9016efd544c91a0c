// The repository behind a path on its owner's own domain.
import * as v from "valibot";
import type { Http, RepositoryLink } from "../contract.ts";
import { LookupError } from "../errors.ts";
import { firstRepository } from "../repository-url.ts";
import { Text } from "../syntax/validate.ts";
import { folderUnder } from "./module-path.ts";

/** The tags whose prefix covers the path, longest prefix first. A page may speak for no other module. */
function metaTags(html: string, path: string) {
  const tags: { name: string | null; prefix: string; fields: string[] }[] = [];
  new HTMLRewriter()
    .on("meta", {
      element(meta) {
        const [prefix = "", ...fields] = (meta.getAttribute("content") ?? "").trim().split(/\s+/);
        if (`${path}/`.startsWith(`${prefix}/`)) tags.push({ name: meta.getAttribute("name"), prefix, fields });
      },
    })
    .transform(html);
  return tags.sort((a, b) => b.prefix.length - a.prefix.length);
}

function repositoryIn(html: string, path: string) {
  const tags = metaTags(html, path);
  const imported = tags.find(({ name, fields }) => name === "go-import" && fields[0] !== "mod");
  if (!imported) return undefined;
  const [system, link, subfolder] = imported.fields;
  const [home, folderPage] = tags.find(({ name }) => name === "go-source")?.fields ?? [];
  const directory = [subfolder, folderUnder(imported.prefix, path)].filter(Boolean).join("/");
  // A forge that go-source names tells us more than a bare git server that go-import names.
  const found = firstRepository([
    { link, foundBy: "go-import tag" },
    { link: home, foundBy: "go-source tag" },
    { link: folderPage?.split("{")[0], foundBy: "go-source tag" },
    { link, foundBy: "go-import tag", declared: system === "git" },
  ]);
  return found && { url: found.url, ...(directory && { directory }), foundBy: found.foundBy };
}

/** The scanned file chose this host. As Go does, it reads the tags of an error page too. */
export function askVanityHost(path: string, http: Http): Promise<RepositoryLink | undefined> {
  const options = { untrusted: true, timeoutSeconds: 10, tries: 3 };
  return http.request(`https://${path}?go-get=1`, ({ text }) => repositoryIn(text, path), options);
}

export async function askPkgsite(path: string, http: Http): Promise<RepositoryLink | undefined> {
  const Module = v.object({ path: v.string(), repoUrl: Text });
  const module = await http.json(`https://pkg.go.dev/v1beta/module/${path}`, v.parser(Module));
  return firstRepository([{ link: module?.repoUrl, foundBy: "pkg.go.dev", declared: true }]);
}

/**
 * Vanity domains lapse while the proxy goes on serving their modules, so a silent one is no failure if the proxy
 * (`known`) or pkg.go.dev remembers the repository.
 */
export async function discoverRepository(path: string, known: RepositoryLink | undefined, http: Http) {
  let failure: LookupError | undefined;
  const declared = await askVanityHost(path, http).catch((error: unknown) => {
    if (!(error instanceof LookupError)) throw error;
    failure = error;
    return undefined;
  });
  const found = declared ?? known ?? (await askPkgsite(path, http));
  if (!found && failure && failure.kind !== "unavailable") throw failure;
  return found;
}
