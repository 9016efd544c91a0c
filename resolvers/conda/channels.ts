// Which channel a conda package comes from. conda downloads whole indexes, so it tells nobody a private name.
import * as v from "valibot";
import type { DependencySource, ParseContext } from "../contract.ts";
import { isAmong, registryAt, settingsAt } from "../registry-settings/read.ts";
import { inFile } from "../syntax/nearby.ts";
import { table } from "../syntax/table.ts";
import { Text, Texts } from "../syntax/validate.ts";
import { parseYamlDocuments } from "../syntax/yaml.ts";

const ANACONDA = "conda.anaconda.org";
/** The channels of anaconda.org that are asked for a name, in this order. */
export const CHANNELS = ["conda-forge", "bioconda", "main", "pytorch", "nvidia", "r"];
const MIRRORS = ["mirrors.tuna.tsinghua.edu.cn", "mirrors.ustc.edu.cn", "mirrors.bfsu.edu.cn", "mirrors.aliyun.com"];

export const PUBLIC_CHANNELS = [
  ...[ANACONDA, "prefix.dev", "repo.prefix.dev", "fast.prefix.dev"].flatMap((host) =>
    [...CHANNELS, "anaconda", "defaults"].map((channel) => `${host}/${channel}`),
  ),
  "repo.anaconda.com/pkgs",
  "repo.continuum.io/pkgs",
  ...MIRRORS.map((host) => `${host}/anaconda`),
];

const isAddress = (channel: string) => /:\/\/|^[./~$]/.test(channel);

/** For a package that is known to come from this channel or address. Another owner's channel is never a mirror. */
export function channelSource(url: string): DependencySource {
  const source = registryAt(url.replace(/\/t\/[^/]+/, "/t"));
  return isAmong([ANACONDA, "prefix.dev", "repo.prefix.dev"], url) ? { ...source, declaredPrivate: true } : source;
}

const Condarc = v.nullable(
  v.object({ channels: Texts, default_channels: Texts, channel_alias: Text, custom_channels: table(Text) }),
  {},
);

/** Reads the user's settings, which give the names of channels their addresses. */
export function channelsAround(context: ParseContext) {
  const files = settingsAt(context, "condarc").flatMap(({ path, text }) =>
    inFile(path, () => parseYamlDocuments(text, Condarc)).map(({ data }) => data),
  );
  const variable = (id: "condaAlias" | "condaChannels") => settingsAt(context, id)[0]?.text;
  const alias = variable("condaAlias") ?? files.find((file) => file.channel_alias)?.channel_alias;
  const configured = [
    ...(variable("condaChannels")?.split(",") ?? []),
    ...files.flatMap((file) => file.channels ?? []),
  ];

  function addressOf(channel: string) {
    if (isAddress(channel)) return channel;
    const server = files.map((file) => file.custom_channels.get(channel)).find(Boolean) ?? alias;
    return `${server?.replace(/\/$/, "") ?? `https://${ANACONDA}`}/${channel}`;
  }

  return {
    named: (channel: string) => channelSource(addressOf(channel)),
    /** Any of them may serve any name. One that anaconda.org serves by name is no secret there, where we ask. */
    anyOf(listed: string[]): DependencySource | undefined {
      const defaults = files.find((file) => file.default_channels)?.default_channels ?? [];
      const all = [...listed, ...(listed.includes("nodefaults") ? [] : configured)];
      const hidden = (all.length ? all : ["defaults"])
        .flatMap((channel) => (channel === "defaults" ? defaults : channel === "nodefaults" ? [] : channel.trim()))
        .map(addressOf)
        .find((url) => !isAmong([ANACONDA, ...PUBLIC_CHANNELS], url) || url.includes("/t/"));
      return hidden ? channelSource(hidden) : undefined;
    },
  };
}
