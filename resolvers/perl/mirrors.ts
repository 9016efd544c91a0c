import type { ParseContext } from "../contract.ts";
import { type Setting, settingsAt } from "../registry-settings/read.ts";
import { hostOf } from "../repository-url.ts";

export const CPAN_HOSTS = ["cpan.org", "www.cpan.org", "cpan.metacpan.org", "backpan.perl.org", "cpan.perl.org"];

function mirrorsIn({ level, path, text }: Setting) {
  if (/carton_mirror$/i.test(path)) return [text];
  const option =
    level === "project" ? /^[ \t]*mirror[ (]+["']([^"'\n]+)/gm : /(?:--mirror|--from|-M)[ =]+["']?([^\s"']+)/g;
  return [...text.matchAll(option)].map(([, url]) => url!);
}

/** A mirror of one's own may hold private distributions, and a snapshot does not say which those are. */
export const configuredMirror = (context: ParseContext) =>
  settingsAt(context, "cpan")
    .flatMap(mirrorsIn)
    .find((url) => !CPAN_HOSTS.includes(hostOf(url)));
