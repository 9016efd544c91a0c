// What a project depends on, and what registries say of it. Times are epoch milliseconds.

/** Where a file says that a package comes from. */
export interface DependencySource {
  /** For a source that is only the default: other public hosts that the build would try, such as a mirror. */
  alsoAt?: string[];
  /**
   * `registry`: an index, or a download from one. `git`: a repository. `archive`: a file at some address.
   * The inventory turns this into an origin: a registry is private unless its host is public or a declared mirror.
   */
  kind: "registry" | "git" | "archive";
  /** As written. A registry known only by a name ("hexpm:acme") gives that name, and so counts as private. */
  url: string;
  /** The project sends this name here, apart from its main registry. A mirror on the same host does not cover it. */
  dedicated?: boolean;
  /**
   * The user's settings call this very name private, as GOPRIVATE does, so the registry is not taken for a mirror.
   * Of a repository: it may be private, so only its own host is asked about it.
   */
  declaredPrivate?: boolean;
}

/** What a package is used for: it ships, helps to develop, runs around the code (an action, a hook), or serves an example. */
export type Role = "runtime" | "dev" | "tooling" | "sample";

/** One third-party package as one file records it. Workspace and path packages are not dependencies. */
export interface Dependency {
  /** The registry's own name for it, never an alias. */
  name: string;
  /** The exact version, or null for a range, a git source or a value that the file cannot resolve. */
  version: string | null;
  /** Absent: the ecosystem's default registry. */
  source?: DependencySource;
  /** Absent where the file cannot tell. */
  direct?: boolean;
  /** True if only development needs it. Absent where the file cannot tell. */
  dev?: boolean;
  /** For a use that `dev` cannot express, such as `tooling`. Default: the format's. */
  role?: Role;
  /** A catalog offers it to a build's modules, so it is they that say what it is for. */
  offered?: boolean;
  /** Counted from 1. */
  line?: number;
  /** Set when the entry stands in an included file: its path from the parsed file's folder. */
  file?: string;
  /** What `dependsOn` calls this entry within the file. Default: its name. */
  key?: string;
  /** Keys of the entries that it needs. Keys that match no entry are passed over. */
  dependsOn?: string[];
  /** In a manifest: the range or source asked for, as written. */
  constraint?: string;
  /** In a lockfile: the manifest constraints that this entry answers, where the format records them. */
  answers?: string[];
  /** In a lockfile: other names by which a manifest may ask for it, such as a Perl distribution's modules. */
  provides?: string[];
  /** What the lockfile already knows. It serves when the registry cannot be asked. */
  recorded?: {
    repository?: string;
    /** About the whole package, as Composer's `abandoned` is. */
    deprecation?: Deprecation;
    /** About the locked version, as npm's `deprecated` is. It often says no more than "please update". */
    versionDeprecation?: string;
    /** A second index may supply it, and the file does not say which one does. */
    hasExtraIndex?: true;
  };
  /** Only in files that span ecosystems, as SBOMs do: the id of this entry's. */
  ecosystem?: string;
}

/** Another of the project's packages, by its name or by its folder from the manifest's. */
export interface Link extends Pick<Dependency, "dev" | "file"> {
  name?: string;
  folder?: string;
}

export interface ParsedFile {
  dependencies: Dependency[];
  /** What the file computes or hides, so that we could not read it. */
  warnings?: { message: string; line?: number }[];
  /** Workspace folders, as globs from this file's folder; `!` excludes. The lockfile here covers their manifests. */
  members?: string[];
  /**
   * Names of the project's own packages. A manifest of the same workspace that asks for one has no dependency.
   * A manifest gives those that it defines or replaces, and they hold for all projects of the tree.
   */
  localNames?: string[];
  /** It is never published, so its names mean nothing outside its workspace. */
  unpublished?: boolean;
  /** The project may have direct dependencies that its manifest does not name: its code or its build asks for them. */
  asksElsewhere?: boolean;
  /** In a manifest: the workspace and path packages that it depends on. */
  links?: Link[];
  /** In a manifest: packages whose version or source it overrides, each with the name that the lockfile has for it. */
  overrides?: { name: string; by?: string }[];
  /** Ids of the formats beside it that it takes dependencies from, as a Gemfile does from a gemspec. */
  companions?: string[];
  /** Other files that were read as part of this one, from its folder. They are not scanned a second time. */
  includes?: string[];
}

/** A parser's only view of the world. Paths are relative to the parsed file's folder and use `/`. */
export interface ParseContext {
  /** The parsed file's path from the top of the project. */
  path: string;
  /** Decoded text with LF line ends, or undefined if there is no such file. Throws InputError outside the project. */
  read(path: string): string | undefined;
  /**
   * Files of this name in this folder and each one above it within the project, nearest first. With `untracked`, a
   * file on disk counts even when a git revision is being read.
   */
  readUpward(name: string, options?: { untracked?: boolean }): { path: string; text: string }[];
  /** One of the user's own settings files, by its path from the home folder. */
  readHome(path: string): string | undefined;
  /**
   * The user's own files at a path that starts with `~/` or is absolute, and may have a `*` in its last part.
   * The path may come from `env`, and never from a scanned file.
   */
  readUserFiles(path: string): { path: string; text: string }[];
  /** The names of the files on disk in the parsed file's folder, or in another from it. */
  namesBeside(folder?: string): string[];
  env: Record<string, string | undefined>;
}

export interface Format {
  /** Unique among all ecosystems, such as `package-lock`. */
  id: string;
  /** Globs on the end of a path, in any letter case: `Cargo.lock`, `*.csproj`, `requirements/*.txt`. */
  files: string[];
  /** Present on lockfiles: the ids of the manifest formats that it wins over, in its folder and its workspace. */
  locks?: string[];
  /** The role of all its entries, such as `tooling` for a workflow's actions. */
  role?: Role;
  /** A lockfile that leaves out some of its manifests' entries by design, so that their absence is no warning. */
  partial?: boolean;
  /** A lockfile that may hold a newer version than a manifest pins, because a pin is only a minimum. */
  raises?: boolean;
  /** A manifest that names every git source itself, so that an entry with none comes from a registry. */
  statesSources?: boolean;
  /** It gathers projects: each of its `includes` is one, and has the entries and links that name it as their `file`. */
  joins?: boolean;
  /** People write this file by hand, and an empty one is no sign of damage. */
  mayBeEmpty?: boolean;
  /** We cannot read it. Unless a lockfile of its ecosystem is beside it, `parse` gets empty text, to say what to do. */
  binary?: boolean;
  /** For names that other tools use too (`DESCRIPTION`): whether a file found by the walker is really ours. */
  recognises?(text: string): boolean;
  /** What it cannot tell, in a sentence, for the docs. */
  limits?: string;
  /** Gets text that is decoded, has LF line ends and no conflict markers. Throws only InputError. */
  parse(text: string, context: ParseContext): ParsedFile;
}

export interface Deprecation {
  message: string;
  /** Only where the registry has a field for it. Successors named in prose are read when judging. */
  successor?: string;
  /** Where a registry marks single versions, and this is the latest's mark: the versions that have none. */
  spares?: string[];
}

export interface Release {
  version: string;
  at?: number;
  yanked?: true;
  prerelease?: true;
}

/** What a registry says of a package. An absent field is unknown; an empty list means none. */
export interface PackageFacts {
  /** As the registry spells it, from one that sets `respells`. */
  name?: string;
  /** From `firstRepository`. `foundBy` names the field, such as "npm repository field". */
  repository?: RepositoryLink;
  description?: string;
  keywords?: string[];
  /** The README as of the last release. Only what it says of the project's status is kept. */
  readme?: string;
  /** The version that a new user would get. */
  latest?: string;
  /** In any order. It may be partial. */
  releases?: Release[];
  /** True if `releases` lists only some of them, so that gaps between dates prove nothing. */
  partialReleases?: true;
  /** About the whole package, not an old version. */
  deprecation?: Deprecation;
  /** The package goes on under another name without being deprecated, as a Go module can. */
  movedTo?: string;
  /** The registry took it down as malware, in these words. */
  takenDown?: string;
  license?: string;
  /** Account names, never e-mail addresses. */
  maintainers?: string[];
  funding?: string[];
  downloads?: { count: number; period: "week" | "month" | "quarter" | "total" };
}

export interface RepositoryLink {
  /** `https://host/owner/name` */
  url: string;
  /** The package's folder in a monorepo. */
  directory?: string;
  foundBy: string;
}

export interface PackageQuery {
  name: string;
  /** The locked versions. Empty unless the registry sets `usesVersions`. */
  versions: string[];
  /** From the dependency's source. The facts must not depend on it. */
  alsoAt?: string[];
}

/** One package of a named package's graph. */
export interface Resolved {
  version: string;
  requires: Requirement[];
}

export interface Requirement {
  name: string;
  /** In the ecosystem's own syntax; an exact version is one too. Absent: the latest. */
  constraint?: string;
  extras?: string[];
}

/** A requirement as a lockfile has to meet it: on every platform, and with any extra. */
export interface Need extends Requirement {
  /** Only these extras or features bring it in. Empty: none does, but the constraint binds if it is there. */
  when?: string[];
  /** Only some platforms or runtimes need it. */
  conditional?: boolean;
  /** In npm: it is shared with the package's own parent. */
  peer?: boolean;
  /** In npm: the folder's name, where that is not the package's. */
  alias?: string;
}

/** One version, as a package manager sees it when it chooses. */
export interface Published {
  version: string;
  /** Absent where they cost a request of their own. */
  needs?: Need[];
  /** The names of its extras or features. */
  extras?: string[];
  /** The versions of the language's runtime that it asks for. */
  runtime?: string;
  latest?: boolean;
  yanked?: boolean;
  deprecated?: boolean;
  /** Its archive holds packages, or a lockfile, that the registry does not list. */
  bundles?: boolean;
  /** No other version of it can be in the same build. */
  exclusive?: boolean;
}

export interface Registry {
  /** Names the source in reports, such as `npm`. */
  id: string;
  /** The hosts that it asks, with their limits. */
  hosts: HostLimit[];
  /** Null if there is no such package. A failed request throws, and must not be caught. The caller caches the facts. */
  lookup(query: PackageQuery, http: Http): Promise<PackageFacts | null>;
  /** For a package that it lacks, and that may be on a host of `alsoAt`. It asks nobody, and throws if it cannot tell. */
  whenMissing?(query: PackageQuery): PackageFacts | null;
  /** Used in place of `lookup` where present. Answers are in the order of the queries, and an Error fails that one. */
  batch?: { size: number; lookup(queries: PackageQuery[], http: Http): Promise<(PackageFacts | null | Error)[]> };
  /** The facts depend on the locked versions, so these are passed and become part of the cache key. */
  usesVersions?: boolean;
  /** Files may spell a name in any letter case, so other sources wait for the `name` in its facts. */
  respells?: boolean;
  /** Picks the newest fitting version and gives its runtime requirements; null if none fits. */
  resolve?(wanted: Requirement, http: Http, target: { pythonVersion: string }): Promise<Resolved | null>;
  /** For a plan: every version. Without it, the releases of `lookup` serve. */
  published?(name: string, http: Http): Promise<Published[] | null>;
  /** For a plan: a version that was listed without its `needs`. Without it, `resolve` serves. */
  needsOf?(name: string, version: string, http: Http, target: { pythonVersion: string }): Promise<Published | null>;
}

/** How an ecosystem orders versions and reads constraints. These never throw, whatever text they get. */
export interface Versioning {
  /** Below 0 if `a` is older, above 0 if it is newer, and 0 for two spellings of one version. */
  compareVersions: (a: string, b: string) => number;
  isPrerelease: (version: string) => boolean;
  /** Whether a version fits a manifest's or a registry's constraint. */
  satisfies: (version: string, constraint: string) => boolean;
}

export interface Ecosystem extends Versioning {
  id: string;
  aliases: string[];
  purlType: string;
  formats: Format[];
  /** Absent where the name is the repository, as in Swift. */
  registry?: Registry;
  /** Further public registries, by the host in a dependency's source, as JSR is for JavaScript. */
  otherRegistries?: Record<string, Registry>;
  /** Hosts by which files name the public registry. A path may follow the host: `github.com/rust-lang/crates.io-index`. */
  publicHosts: string[];
  /** What the registry cannot tell, in a sentence, for the docs. */
  limits?: string;
  /** The form in which two spellings of one name are equal. It is used for matching; the name is shown as written. */
  nameKey?: (name: string) => string;
  /** The id of an ecosystem whose packages it publishes under the same names, so that a project's own name holds here too. */
  repackages?: string;
  /** The name to use for one typed on the command line or taken from a purl. */
  normaliseName?(name: string): string;
  /** Reads settings such as .npmrc or GOPRIVATE, and gives the source of entries that record none. */
  defaultSource?(context: ParseContext): (name: string) => DependencySource | undefined;
  /** The repository, where the name alone gives it. */
  repositoryOf?(name: string): RepositoryLink | undefined;
}

/**
 * What a look-up can tell: the registry's facts; a repository's state, README and commits; its issues and pull
 * requests; vulnerabilities and malware; a third party's word that a package is unmaintained; release cycles;
 * Scorecard's result; and anything else. Where only a repository's state arrived, `readme` and `history` name the rest.
 */
export type Topic =
  | "package"
  | "repository"
  | "readme"
  | "history"
  | "threads"
  | "advisories"
  | "notices"
  | "lifecycle"
  | "scorecard"
  | "extra";

export interface HostLimit {
  host: string;
  /** For a part of the host that has limits of its own: how its paths start. */
  path?: string;
  /** Requests in flight at once. */
  concurrency?: number;
  /** At most `requests` start in any span of `seconds`. */
  rate?: { requests: number; seconds: number };
  /** How many requests it allows in an hour without credentials, and how to get more. */
  anonymous?: { perHour: number; cure: string };
  /** It blocks a whole address, for longer if asked again, so a refusal binds later runs too: this long, unless it says. */
  blockSeconds?: number;
  /** It is asked only about packages whose `alsoAt` has it. */
  onlyIfNamed?: boolean;
  /** An address that always exists. A 404 from the host is believed only if this, or any other, is found. */
  probe?: string;
  /** What `upkeep doctor` asks it about. */
  example?: Example;
  /** What it is sent, for the docs. */
  sends: string;
}

/** Something well known, small and long-lived, whose look-up goes to one host. */
export interface Example {
  /** For a registry. */
  name?: string;
  /** For a source, with a version. */
  purl?: string;
  /** For a forge, and for a source that needs one. */
  repository?: string;
  /** For a host that only unusual look-ups reach. It is fetched, and not parsed. */
  address?: string;
}

export interface RequestOptions {
  headers?: Record<string, string>;
  /** Sent as JSON, which makes the request a POST. */
  body?: unknown;
  /** Headers that hold a secret. They go to the address's own host only, across redirects too. */
  credentials?: Record<string, string>;
  /** A scanned file or a registry chose the host: no private or loopback address, across redirects too. */
  untrusted?: boolean;
  /** How long the server may stay silent in one try. Default: 20. */
  timeoutSeconds?: number;
  /** Fewer tries than the client would make, for a caller that has a better cure, such as halving a batch. */
  tries?: number;
  /** A try that fails after this long was too much work for the server, and is the last. */
  overloadSeconds?: number;
  /** The answer can do without it. It leaves half of a small quota to other requests, and gets `timeoutSeconds` only once. */
  optional?: boolean;
}

export interface Reply {
  status: number;
  headers: Headers;
  text: string;
}

/**
 * The shared client: host limits, retries, merged duplicates, the gateway. Addresses are https.
 * `read` turns a body into a value. If it throws, the body counts as damaged and is asked for again.
 * Every failure that remains is a LookupError.
 */
export interface Http {
  /** Null for 404 and 410. `v.parser(Schema)` makes a good `read`. */
  json<T>(url: string, read: (data: unknown) => T, options?: RequestOptions): Promise<T | null>;
  /** Null for 404 and 410. */
  text<T>(url: string, read: (text: string) => T, options?: RequestOptions): Promise<T | null>;
  /** `read` sees every reply but redirects, 5xx and rate limits. A LookupError that it throws keeps its kind. */
  request<T>(url: string, read: (reply: Reply) => T, options?: RequestOptions): Promise<T>;
  /** Computes a small JSON value once and keeps it in the cache: for what many look-ups share, such as a parent POM. */
  remember<T>(key: string, maxAgeSeconds: number, compute: (http: Http) => Promise<T>): Promise<T>;
}
