// Every place where a package manager lets its registry be set, outside the dependency files themselves. The readers
// get their files and variables from this table alone, the docs print it, and each entry is a test.

export interface Places {
  tools: string;
  /** What is read there, for the docs. */
  reads: string;
  /** In the folder of a dependency file and in each folder above it, within the project. */
  project?: string[];
  /** Variables that hold the setting itself, in any letter case. `*` stands for any text. */
  variables?: string[];
  /** The user's and the system's files, written as in a shell. One that needs an unset variable is passed over. */
  user?: string[];
}

const XDG = "${XDG_CONFIG_HOME:-~/.config}";
const XDG_SYSTEM = "${XDG_CONFIG_DIRS:-/etc/xdg}";
const MAC = "~/Library/Application Support";
const MAC_SYSTEM = "/Library/Application Support";
const GRADLE = "${GRADLE_USER_HOME:-~/.gradle}";

const inEach = (folders: string[], ...names: string[]) =>
  folders.flatMap((folder) => names.map((name) => `${folder}/${name}`));
const PNPM = [`${XDG}/pnpm`, "~/Library/Preferences/pnpm", "$LOCALAPPDATA/pnpm/config"];
const NPM_PREFIXES = ["${NPM_CONFIG_PREFIX:-/usr/local}", "$PREFIX", "$NVM_BIN/..", "$APPDATA/npm", "/opt/homebrew"];

/** In each list, an earlier place wins over a later one. */
export const PLACES = {
  npmrc: {
    tools: "npm, Yarn 1, pnpm, Bun, Deno",
    reads: "`registry`, `@scope:registry`",
    project: [".npmrc"],
    variables: ["NPM_CONFIG_REGISTRY", "NPM_CONFIG_@*:REGISTRY"],
    user: [
      "${NPM_CONFIG_USERCONFIG:-~/.npmrc}",
      "$NPM_CONFIG_GLOBALCONFIG",
      ...inEach([...NPM_PREFIXES, "/usr"], "etc/npmrc"),
      "/etc/npmrc",
    ],
  },
  yarnrc: {
    tools: "Yarn 1",
    reads: "`registry`, `@scope:registry`",
    project: [".yarnrc"],
    variables: ["YARN_REGISTRY"],
    user: ["~/.yarnrc", "/usr/local/share/.yarnrc", "${PREFIX:-/usr/local}/etc/yarnrc"],
  },
  berry: {
    tools: "Yarn 2 and later",
    reads: "`npmRegistryServer`, `npmScopes`",
    project: ["${YARN_RC_FILENAME:-.yarnrc.yml}"],
    variables: ["YARN_NPM_REGISTRY_SERVER"],
    user: ["~/${YARN_RC_FILENAME:-.yarnrc.yml}"],
  },
  pnpm: {
    tools: "pnpm",
    reads: "`registry`, `registries`",
    project: ["pnpm-workspace.yaml"],
    variables: ["PNPM_CONFIG_REGISTRY", "PNPM_CONFIG_@*:REGISTRY"],
    user: inEach(PNPM, "config.yaml"),
  },
  pnpmRc: { tools: "pnpm", reads: "`registry`, `@scope:registry`", user: inEach(PNPM, "auth.ini", "rc") },
  bunfig: {
    tools: "Bun",
    reads: "`install.registry`, `install.scopes`",
    project: ["bunfig.toml"],
    variables: ["BUN_CONFIG_REGISTRY"],
    user: ["$XDG_CONFIG_HOME/.bunfig.toml", "~/.bunfig.toml"],
  },
  jsr: { tools: "Deno", reads: "what stands in for JSR", variables: ["JSR_URL"] },
  pip: {
    tools: "pip",
    reads: "`index-url`, `no-index`",
    project: ["pip.conf", "pip.ini", ...inEach([".venv", "venv"], "pip.conf", "pip.ini")],
    variables: ["PIP_INDEX_URL", "PIP_NO_INDEX"],
    user: [
      "$PIP_CONFIG_FILE",
      ...inEach(["$VIRTUAL_ENV", "$CONDA_PREFIX"], "pip.conf", "pip.ini"),
      ...inEach([`${XDG}/pip`, `${MAC}/pip`, "~/.pip", "/etc", `${XDG_SYSTEM}/pip`, `${MAC_SYSTEM}/pip`], "pip.conf"),
      ...inEach(["$APPDATA", "~", "$PROGRAMDATA"], "pip/pip.ini"),
    ],
  },
  uv: {
    tools: "uv",
    reads: "`index`, `index-url`, `extra-index-url`, `no-index`",
    project: ["uv.toml", "pyproject.toml"],
    variables: ["UV_INDEX", "UV_EXTRA_INDEX_URL", "UV_DEFAULT_INDEX", "UV_INDEX_URL"],
    user: ["$UV_CONFIG_FILE", ...inEach([XDG, "$APPDATA", XDG_SYSTEM, "/etc", "$PROGRAMDATA"], "uv/uv.toml")],
  },
  pdm: {
    tools: "PDM",
    reads: "`pypi.url`, and `include_packages` of other indexes",
    project: ["pdm.toml"],
    variables: ["PDM_PYPI_URL"],
    user: [
      "$PDM_CONFIG_FILE",
      ...inEach([XDG, MAC, "$LOCALAPPDATA/pdm", XDG_SYSTEM, MAC_SYSTEM, "$PROGRAMDATA/pdm"], "pdm/config.toml"),
    ],
  },
  poetry: {
    tools: "Poetry",
    reads: "`plugins.pypi_mirror.url`",
    project: ["poetry.toml"],
    variables: ["POETRY_PYPI_MIRROR_URL"],
    user: ["$POETRY_CONFIG_DIR/config.toml", ...inEach([XDG, MAC, "$APPDATA"], "pypoetry/config.toml")],
  },
  pipenv: { tools: "Pipenv", reads: "what stands in for PyPI", variables: ["PIPENV_PYPI_MIRROR"] },
  cargo: {
    tools: "Cargo",
    reads: "`source`, `registries`",
    project: [".cargo/config", ".cargo/config.toml"],
    variables: ["CARGO_REGISTRIES_*_INDEX"],
    user: inEach(["${CARGO_HOME:-~/.cargo}"], "config", "config.toml"),
  },
  go: {
    tools: "Go",
    reads: "the same variables; `GOPROXY` counts only with `GOSUMDB=off`",
    variables: ["GOPRIVATE", "GONOPROXY", "GONOSUMDB", "GOPROXY", "GOSUMDB"],
    user: ["$GOENV", ...inEach([XDG, MAC, "$APPDATA"], "go/env"), "${GOROOT:-/usr/local/go}/go.env"],
  },
  mavenOptions: {
    tools: "Maven",
    reads: "the settings that `-s` and `-gs` name; `-P`",
    project: [".mvn/maven.config"],
    variables: ["MAVEN_ARGS", "MAVEN_CLI_OPTS"],
  },
  maven: {
    tools: "Maven",
    reads: "`mirrors`, and the repositories of profiles that may be active",
    project: [".mvn/settings.xml"],
    user: [
      "~/.m2/settings.xml",
      ...inEach(["${MAVEN_HOME:-/usr/share/maven}", "$M2_HOME"], "conf/settings.xml"),
      "/etc/maven/settings.xml",
    ],
  },
  gradleInit: {
    tools: "Gradle",
    reads: "`repositories`, with their content filters",
    user: [
      ...inEach([GRADLE], "init.gradle", "init.gradle.kts"),
      ...inEach([`${GRADLE}/init.d`, "$GRADLE_HOME/init.d"], "*.gradle", "*.gradle.kts"),
    ],
  },
  gradleProperties: {
    tools: "Gradle",
    reads: "addresses that a build takes from a property",
    variables: ["ORG_GRADLE_PROJECT_*"],
    user: [`${GRADLE}/gradle.properties`],
  },
  sbtOptions: {
    tools: "sbt",
    reads: "the file that `-Dsbt.repository.config` names",
    project: [".sbtopts", ".jvmopts"],
    variables: ["SBT_OPTS", "JAVA_OPTS"],
  },
  sbt: {
    tools: "sbt",
    reads: "`[repositories]`",
    variables: ["COURSIER_REPOSITORIES"],
    user: ["~/.sbt/repositories"],
  },
  sbtGlobal: { tools: "sbt", reads: "`resolvers`", user: ["~/.sbt/1.0/*.sbt", "~/.sbt/2/*.sbt"] },
  nuget: {
    tools: "NuGet",
    reads: "`packageSources`, `disabledPackageSources`, `packageSourceMapping`",
    project: ["Nuget.Config", "Nuget.config", "NuGet.Config", "NuGet.config", "nuget.config"],
    user: [
      ...inEach(["$APPDATA", "${DOTNET_CLI_HOME:-~}/.nuget", XDG], "NuGet/NuGet.Config", "NuGet/config/*.config"),
      "~/.nuget/config/*.config",
      ...inEach(
        ["${NUGET_COMMON_APPLICATION_DATA:-/etc/opt}", MAC_SYSTEM, "${ProgramFiles(x86)}"],
        "NuGet/Config/*.config",
      ),
    ],
  },
  msbuild: {
    tools: "MSBuild",
    reads:
      "`RestoreSources`, `RestoreAdditionalProjectSources` and `RestoreConfigFile`, also in a project or its imports",
    variables: ["RestoreSources"],
  },
  bundler: {
    tools: "Bundler",
    reads: "`mirror.all`, and the mirror of rubygems.org",
    project: [".bundle/config"],
    variables: ["BUNDLE_MIRROR__*"],
    user: ["$BUNDLE_APP_CONFIG/config", "$BUNDLE_USER_CONFIG", "${BUNDLE_USER_HOME:-~/.bundle}/config"],
  },
  composer: {
    tools: "Composer",
    reads: "`repositories`",
    user: inEach(["${COMPOSER_HOME:-~/.composer}", `${XDG}/composer`, "$APPDATA/Composer"], "config.json"),
  },
  pub: { tools: "pub", reads: "what stands in for pub.dev", variables: ["PUB_HOSTED_URL"] },
  hex: {
    tools: "Hex",
    reads: "`mirror_url`, and the address of the `hexpm` repository",
    variables: ["HEX_MIRROR", "HEX_MIRROR_URL"],
    user: inEach(["${HEX_HOME:-~/.hex}", `${XDG}/hex`], "hex.config"),
  },
  cabal: {
    tools: "cabal",
    reads: "`repository`",
    project: ["cabal.project", "cabal.project.local"],
    user: ["$CABAL_CONFIG", ...inEach(["${CABAL_DIR:-~/.cabal}", `${XDG}/cabal`, "$APPDATA/cabal"], "config")],
  },
  stack: {
    tools: "Stack",
    reads: "`download-prefix` of the package index",
    project: ["stack.yaml"],
    user: [
      "$STACK_YAML",
      "$STACK_CONFIG",
      ...inEach(["${STACK_ROOT:-~/.stack}", `${XDG}/stack`, "$APPDATA/stack"], "config.yaml"),
      "${STACK_GLOBAL_CONFIG:-/etc/stack/config.yaml}",
    ],
  },
  cpan: {
    tools: "cpanm, Carton",
    reads: "`mirror`; `--mirror`, `--from` and `-M`",
    project: ["cpanfile"],
    variables: ["PERL_CARTON_MIRROR", "PERL_CPANM_OPT"],
  },
  rProfile: {
    tools: "R",
    reads: "the first of `repos`",
    project: [".Rprofile"],
    user: ["${R_PROFILE_USER:-~/.Rprofile}", "$R_PROFILE", "$R_HOME/etc/Rprofile.site", "/etc/R/Rprofile.site"],
  },
  renv: {
    tools: "renv",
    reads: "the same variable",
    project: [".Renviron"],
    variables: ["RENV_CONFIG_REPOS_OVERRIDE"],
    user: ["${R_ENVIRON_USER:-~/.Renviron}"],
  },
  cocoapods: { tools: "CocoaPods", reads: "`source`", project: ["Podfile"] },
  condarc: {
    tools: "conda, mamba",
    reads: "`channels`, `default_channels`, `channel_alias`, `custom_channels`",
    project: [".condarc"],
    user: [
      "$CONDARC",
      "$MAMBARC",
      "$CONDA_PREFIX/.condarc",
      "~/.mambarc",
      "~/.condarc",
      ...inEach(["~/.conda", `${XDG}/conda`, "$CONDA_ROOT", "/etc/conda"], ".condarc", "condarc"),
    ],
  },
  condaChannels: { tools: "conda, mamba", reads: "`channels`", variables: ["CONDA_CHANNELS"] },
  condaAlias: { tools: "conda, mamba", reads: "`channel_alias`", variables: ["CONDA_CHANNEL_ALIAS"] },
} satisfies Record<string, Places>;

export type PlaceId = keyof typeof PLACES;
