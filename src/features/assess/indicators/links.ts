// The addresses that a project gives for reaching its people, under any host.
import type { LocalFacts } from "../contract.ts";
import { contactFiles } from "../layout.ts";

const ADDRESS = /\b(?:(?:https?|ircs?):\/\/|mailto:)[^\s"'`<>()[\]{}|\\,]{3,300}/gi;
const PICTURE = /\.(svg|png|gif|jpe?g)\b|shields\.io|\/badges?\b/i;
/** One thread or ticket is a reference, and may be about any project. */
const THREAD = /\/(discussions|issues|pull|t\/[^/]+)\/\d|\/(c|d\/msg|topic|pipermail|thread)\/.*\d|show_bug|viewtopic/i;

/** `label` is the text that leads up to the address: a manifest's key, or a link's words. */
export function linksOf({ paths, texts }: LocalFacts) {
  return contactFiles(paths).flatMap((file) => {
    const text = texts.get(file) ?? "";
    return [...text.matchAll(ADDRESS)]
      .filter(([address]) => !PICTURE.test(address) && !THREAD.test(address))
      .map(({ 0: address, index }) => ({
        file,
        // A password or a token in an address must not reach a report.
        link: address.replace(/(?<=:\/\/)[^/]*@|\?.*|[.:;*_]+$/g, ""),
        label: text.slice(Math.max(0, index - 150), index),
      }));
  });
}

/** Matches a label that ends in one of these words, as a key, a link's text or an element around `<url>`. */
export const labelled = (words: string) =>
  new RegExp(`(?<![a-z])(${words})([_ -]?ur[il])?[^\\w.,]{1,20}((system>[^<]*</system>\\W*)?(url|web)\\W{1,9})?$`, "i");

export const isUnder = (link: string, home: string | undefined) =>
  !!home && `${link}/`.toLowerCase().startsWith(`${home}/`.toLowerCase());
