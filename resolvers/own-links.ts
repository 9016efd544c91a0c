// Picks a package's repository from links under free labels, some of which lead to other people's projects.
import type { RepositoryLink } from "./contract.ts";
import { firstRepository, parseRepository } from "./repository-url.ts";

// Labels are compared in lower case and without punctuation, as PEP 753 says.
const SOURCE = "sources?|code|repo(?:sitory)?|git(?:hub|lab)?|bitbucket|codeberg|sourcehut|vcs|scm";
const TRACKER = "issues?|bugs?|track(?:er|ing)|reports?|reporting";
const HOME = "home|page|web|site|project";
const OTHER_OWN =
  "doc(?:s|umentation)?|changes?|log|releases?|notes|news|history|downloads?|readme|wiki|licen[cs]e|discussions?|ci|actions|dev(?:elopment)?|contribut(?:e|ing)|url|link|on|the";
const madeOf = (...words: string[]) => new RegExp(`^(?:${words.join("|")})+$`);

const IS_SOURCE = madeOf(SOURCE);
const IS_OWN = madeOf(SOURCE, TRACKER, HOME, OTHER_OWN);
const BEST_FIRST = [IS_SOURCE, new RegExp(TRACKER), new RegExp(SOURCE), /^home/, /(?:)/];
/** A fork or a port often keeps its original's name. */
const OF_ANOTHER =
  /origin|inspir|based|fork(?!me|us|it|on)|^port|ported|upstream|related|similar|seealso|alternativ|predecess/;
const PAGES = /^https?:\/\/([\w-]+)\.(github|gitlab)\.io\/([\w.-]+)/i;

/** In lower case, and with nothing but letters and digits. */
export const squash = (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, "");

/** `acme/python-kite` may hold `kite`. `acme/kite` is more likely what `pykite` wraps. */
export const isNamedAfter = (link: string | null | undefined, name: string) =>
  squash(
    parseRepository(link ?? "")
      ?.path.split("/")
      .at(-1) ?? "",
  ).includes(squash(name));

/** A link counts if its label says that it is the package's own, or its repository bears the package's name. */
export function ownRepository(
  links: { label: string; link: string | null | undefined; foundBy: string }[],
  name: string,
): RepositoryLink | undefined {
  const own = links
    .map((each) => ({ ...each, label: squash(each.label.slice(0, 40)) }))
    .filter(({ label, link }) => IS_OWN.test(label) || (!OF_ANOTHER.test(label) && isNamedAfter(link, name)));
  const ranked = BEST_FIRST.flatMap((wanted) => own.filter(({ label }) => wanted.test(label)));
  const behindPages = ranked.flatMap(({ link, foundBy }) => {
    const [, owner, forge, folder] = PAGES.exec(link ?? "") ?? [];
    const guess = `https://${forge}.com/${owner}/${folder}`;
    return owner && isNamedAfter(guess, name) ? { link: guess, foundBy } : [];
  });
  return (
    firstRepository(ranked.map((each) => ({ ...each, declared: IS_SOURCE.test(each.label) }))) ??
    firstRepository(behindPages)
  );
}
