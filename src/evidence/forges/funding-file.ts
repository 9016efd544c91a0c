// The links in a FUNDING.yml, for forges that do not read it themselves.
import * as v from "valibot";
import { unlessFaulty } from "../../../resolvers/errors.ts";
import { lenient } from "../../../resolvers/syntax/validate.ts";
import { parseYaml } from "../../../resolvers/syntax/yaml.ts";

const PLATFORMS = {
  github: "github.com/sponsors/",
  open_collective: "opencollective.com/",
  liberapay: "liberapay.com/",
  patreon: "www.patreon.com/",
  ko_fi: "ko-fi.com/",
  buy_me_a_coffee: "buymeacoffee.com/",
  polar: "polar.sh/",
  thanks_dev: "thanks.dev/",
  tidelift: "tidelift.com/funding/github/",
  custom: "",
};

const Funding = v.fallback(v.record(v.string(), lenient(v.union([v.string(), v.array(v.string())]))), {});

/** Undefined for a file that is not YAML: someone else's typo is no reason to fail a scan. */
export function fundingLinks(text: string): string[] | undefined {
  return unlessFaulty(() => {
    const accounts = parseYaml(text, Funding).data;
    return Object.entries(PLATFORMS).flatMap(([platform, prefix]) =>
      [accounts[platform] ?? []]
        .flat()
        .filter((account) => /^\S+$/.test(account))
        .map((account) => (/^https?:\/\//.test(account) ? account : `https://${prefix}${account}`)),
    );
  });
}
