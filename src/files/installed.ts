// Folders that hold other people's code, or a build's output. `packages/` is not one: workspaces live there.
const ALWAYS = new Set(
  `.git .hg .svn .jj node_modules bower_components jspm_packages .yarn .pnpm-store .next .nuxt .svelte-kit
   vendor vendored _vendor third_party third-party thirdparty .venv site-packages __pypackages__ __pycache__ .tox .nox
   .eggs .mypy_cache .bundle .gradle .m2 .nuget pods carthage .build .swiftpm deriveddata .dart_tool .pub-cache _build
   dist-newstyle .stack-work .terraform .cache .direnv`.split(/\s+/),
);

/** Names that people use for their own code too. They are installed trees only beside the file that makes them so. */
const BESIDE = new Map([
  ["target", /^(cargo\.toml|pom\.xml|build\.sbt)$/i],
  ["build", /^(build\.gradle(\.kts)?|pubspec\.yaml)$/i],
  ["deps", /^(mix\.exs|rebar\.config)$/i],
  ["local", /^cpanfile$/i],
  ["obj", /\.(cs|fs|vb)proj$/i],
  ["bin", /\.(cs|fs|vb)proj$/i],
  ["renv", /^renv\.lock$/i],
  ["packrat", /^description$/i],
]);

export function isInstalledFolder(name: string, siblings: () => string[]): boolean {
  const lower = name.toLowerCase();
  const marker = BESIDE.get(lower);
  return ALWAYS.has(lower) || (!!marker && siblings().some((sibling) => marker.test(sibling)));
}

/** A Python or conda environment can have any name, but always holds one of these. */
export const marksEnvironment = (name: string) => name === "pyvenv.cfg" || name === "conda-meta";
