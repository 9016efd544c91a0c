import type { Ecosystem } from "../contract.ts";
import { anaconda } from "./anaconda.ts";
import { channelsAround, PUBLIC_CHANNELS } from "./channels.ts";
import { environment } from "./environment.ts";
import { versioning } from "./match-spec.ts";
import { pixiLock } from "./pixi-lock.ts";
import { pixiToml } from "./pixi-toml.ts";

export const conda: Ecosystem = {
  id: "conda",
  aliases: ["pixi", "mamba"],
  purlType: "conda",
  formats: [pixiLock, pixiToml, environment],
  registry: anaconda,
  publicHosts: PUBLIC_CHANNELS,
  limits:
    "A name is matched to PyPI's by prefix.dev's list, never by its spelling; otherwise the main public channels give the repository. " +
    "There are no advisories. A package from any other channel counts as private.",
  repackages: "python",
  nameKey: (name) => name.toLowerCase(),
  normaliseName: (name) => name.toLowerCase(),
  defaultSource(context) {
    // The formats have each weighed the settings against their own list of channels.
    const source = /\.(ya?ml|toml)$/i.test(context.path) ? undefined : channelsAround(context).anyOf([]);
    return () => source;
  },
  ...versioning,
};
