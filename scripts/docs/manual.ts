// Reads the written manual: its pages, their links and headings, and its length.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT } from "../compile.ts";

/** What a user reads must be short enough to finish. */
export const MOST_WORDS = 9000;

export const textOf = (path: string) => readFileSync(join(PROJECT, path), "utf8");
export const filesMatching = (pattern: string) =>
  [...new Bun.Glob(pattern).scanSync({ cwd: PROJECT, dot: true })].map((path) => path.replaceAll("\\", "/")).sort();

export const allPages = () => ["README.md", ...filesMatching("docs/**/*.md")];
export const userPages = () => allPages().filter((path) => !path.startsWith("docs/development/"));

/** Code counts. Generated text does not, nor do marks that stand alone, such as a table's bars. */
export function writtenWords(page: string): number {
  if (page.includes("<!-- Generated from")) return 0;
  const written = page.replace(/<!-- generated: .*?<!-- end of generated -->/gs, "");
  return written.split(/\s+/).filter((word) => /[\p{L}\p{N}]/u.test(word)).length;
}

/** The targets of a page's links and images, and the anchors that GitHub gives its headings. */
export function outlineOf(page: string) {
  const links: string[] = [];
  const anchors = new Set<string>();
  Bun.markdown.render(page, {
    link: (text, { href }) => (links.push(href), text),
    image: (text, { src }) => (links.push(src), text),
    heading(text) {
      const slug = text
        .toLowerCase()
        .replace(/[^\p{L}\p{N}_ -]/gu, "")
        .replaceAll(" ", "-");
      let anchor = slug;
      for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
      anchors.add(anchor);
      return text;
    },
  });
  return { links, anchors };
}
