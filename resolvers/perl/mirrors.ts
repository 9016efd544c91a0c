import type { DependencySource, ParseContext } from "../contract.ts";
import { hostOf } from "../repository-url.ts";

export const CPAN_HOSTS = ["cpan.org", "www.cpan.org", "cpan.metacpan.org", "backpan.perl.org", "cpan.perl.org"];

/** A mirror of one's own may hold private distributions, and a snapshot does not say which those are. */
export function configuredMirror(context: ParseContext) {
  const declared = (context.read("cpanfile") ?? "").matchAll(/^[ \t]*mirror[ (]+["']([^"'\n]+)/gm);
  const mirrors = [...declared.map(([, url]) => url), context.env.PERL_CARTON_MIRROR];
  const url = mirrors.find((each) => each && !CPAN_HOSTS.includes(hostOf(each)));
  return (): DependencySource | undefined => (url ? { kind: "registry", url } : undefined);
}
