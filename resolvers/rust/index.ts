import type { Ecosystem } from "../contract.ts";
import { allSettings, PUBLIC_INDEXES } from "./cargo-config.ts";
import { cargoLock } from "./cargo-lock.ts";
import { cargoToml } from "./cargo-toml.ts";
import { crateKey, cratesIo } from "./crates-io.ts";
import { versioning } from "./requirement.ts";

export const rust: Ecosystem = {
  id: "rust",
  aliases: ["cargo", "crates"],
  purlType: "cargo",
  formats: [cargoLock, cargoToml],
  registry: cratesIo,
  publicHosts: [
    ...PUBLIC_INDEXES,
    "crates.io",
    "static.crates.io",
    "rsproxy.cn",
    "mirrors.tuna.tsinghua.edu.cn",
    "mirrors.ustc.edu.cn",
  ],
  limits:
    "crates.io has no deprecation flag, so a crate's description is read for one; its batch replies name no owners or licence.",
  nameKey: crateKey,
  defaultSource(context) {
    const { replacement } = allSettings(context);
    return () => replacement;
  },
  ...versioning,
};
