import type { Ecosystem } from "./contract.ts";
import { cocoapods } from "./cocoapods/index.ts";
import { conda } from "./conda/index.ts";
import { csharp } from "./csharp/index.ts";
import { dart } from "./dart/index.ts";
import { elixir } from "./elixir/index.ts";
import { go } from "./go/index.ts";
import { haskell } from "./haskell/index.ts";
import { java } from "./java/index.ts";
import { javascript } from "./javascript/index.ts";
import { perl } from "./perl/index.ts";
import { php } from "./php/index.ts";
import { python } from "./python/index.ts";
import { r } from "./r/index.ts";
import { actions, repository } from "./repositories/index.ts";
import { ruby } from "./ruby/index.ts";
import { rust } from "./rust/index.ts";
import { swift } from "./swift/index.ts";

export const ecosystems: Ecosystem[] = [
  python,
  javascript,
  java,
  csharp,
  go,
  rust,
  ruby,
  php,
  swift,
  dart,
  elixir,
  haskell,
  perl,
  r,
  cocoapods,
  conda,
  actions,
  repository,
];
