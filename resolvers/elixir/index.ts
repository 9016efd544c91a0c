import type { Ecosystem } from "../contract.ts";
import { forEveryName } from "../registry-settings/read.ts";
import { hex } from "./hex.ts";
import { hexMirror } from "./mirror.ts";
import { mixExs } from "./mix-exs.ts";
import { mixLock } from "./mix-lock.ts";
import { versioning } from "./requirement.ts";

export const elixir: Ecosystem = {
  id: "elixir",
  aliases: ["hex", "erlang"],
  purlType: "hex",
  formats: [mixLock, mixExs],
  registry: hex,
  publicHosts: ["hex.pm", "repo.hex.pm", "hexpm.upyun.com", "cdn.jsdelivr.net/hex"],
  limits:
    "Hex allows 100 requests a minute. A retired version counts as yanked; " +
    "a package is deprecated if its latest version is retired, unless only for a fault.",
  defaultSource: forEveryName(hexMirror),
  ...versioning,
};
