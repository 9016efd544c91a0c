// The one result that every report renders. It is the JSON report as it stands: fields may be added, never renamed
// or removed. The published JSON Schema is generated from here.
import * as v from "valibot";
import { FINDING_CODES, STATUSES } from "./codes.ts";
import { ROLES } from "./roles.ts";
import { doc, Plan } from "./plan.ts";

const text = v.string();
const maybeText = v.nullable(v.string());
const maybeNumber = v.nullable(v.number());
const purls = v.array(text);

const Location = v.object({ file: doc(text, "From the working folder, with / between folders."), line: v.number() });
const Role = v.optional(doc(v.picklist(ROLES), "Its strongest use. Only reports of older releases lack it."));
const Problem = v.object({ file: text, line: v.optional(v.number()), message: text });

const Loosening = v.object({ file: text, change: text });

const Finding = v.object({
  code: v.picklist(FINDING_CODES),
  message: text,
  ignored: v.optional(doc(v.object({ reason: text, until: maybeText }), "An ignore in the config covers it.")),
  baselined: v.optional(doc(v.literal(true), "It would break the policy, but the baseline holds it.")),
});

const Lifecycle = v.object({
  product: text,
  cycle: maybeText,
  state: v.picklist(["red", "yellow", "green", "unknown"]),
  endsOn: maybeText,
  moveTo: maybeText,
  message: text,
});

const ListedPackage = v.object({
  ecosystem: text,
  name: text,
  version: maybeText,
  purl: doc(text, "Unique within a report."),
  direct: v.boolean(),
  dev: doc(v.boolean(), "True for every role but runtime."),
  role: Role,
  origin: v.picklist(["registry", "git", "private"]),
  dependsOn: doc(purls, "Purls of the packages that it needs, from lockfile edges."),
  locations: doc(v.array(Location), "Empty for a package named on the command line."),
});

const PackageResult = v.object({
  ...ListedPackage.entries,
  repository: v.nullable(v.object({ url: text, directory: maybeText, foundBy: text })),
  status: v.picklist(STATUSES),
  score: doc(maybeNumber, "0 to 100; null with too little evidence."),
  confidence: doc(v.number(), "The share of the profile's weight that had evidence."),
  thinEvidence: v.optional(
    doc(v.literal(true), "It is `healthy`, but no recent commits were seen, or the confidence is under 0.5."),
  ),
  successor: maybeText,
  successorRetired: v.optional(doc(v.literal(true), "Present if the successor is itself retired.")),
  reason: doc(text, "The status in one plain sentence."),
  findings: doc(v.array(Finding), "Gravest first."),
  metrics: v.array(v.object({ id: text, score: maybeNumber, weight: v.number(), evidence: text })),
  groups: doc(v.record(text, maybeNumber), "The five CHAOSS-aligned model scores, 0 to 100."),
  gaps: v.array(v.object({ source: text, reason: text })),
  sources: doc(
    v.array(v.object({ id: text, observedAt: text, stale: v.boolean() })),
    "What answered, and when its facts were true. Stale: served from the cache past its age.",
  ),
  via: doc(purls, "The shortest chain from a direct dependency to its parent. Empty if direct or unknown."),
  description: maybeText,
  latestVersion: maybeText,
  libyears: doc(maybeNumber, "Years between the locked release and the latest."),
  lifecycle: v.nullable(Lifecycle),
  maintainers: v.array(text),
  funding: v.array(text),
});

const RuntimeResult = v.object({
  ...Lifecycle.entries,
  version: text,
  purl: doc(text, "pkg:generic/PRODUCT@VERSION, by which violations name it."),
  role: Role,
  locations: v.array(Location),
  findings: v.array(Finding),
});

const envelope = {
  schemaVersion: v.literal(1),
  tool: v.object({ name: text, version: text }),
  asOf: text,
  profile: text,
  project: doc(text, "The name from the config, or the scanned folder's."),
  summary: v.object({
    packages: v.number(),
    byStatus: v.record(text, v.number()),
    libyears: v.optional(v.number()),
  }),
  gate: v.object({
    outcome: v.picklist(["passed", "failed", "incomplete"]),
    violations: v.array(v.object({ purl: text, code: text })),
    unchecked: doc(purls, "Gated packages and runtimes that a failed look-up left unjudged."),
    loosened: v.optional(
      doc(
        v.array(Loosening),
        "With --since or --staged: each way in which the change loosens the config or the baseline.",
      ),
    ),
    missing: v.optional(
      doc(
        v.array(v.object({ topic: text, reason: text, cure: text, count: v.number(), required: v.boolean() })),
        "What the policy reads and a look-up did not give, and for how many. If `required`, they are in `unchecked`.",
      ),
    ),
  }),
  errors: doc(v.array(Problem), "Files that could not be read. Any of them makes the exit code 2."),
  warnings: doc(v.array(Problem), "Parts of readable files that could not be known."),
  notes: doc(v.array(text), "What a reader should know about the run as a whole."),
};

export const Listing = v.object({
  ...envelope,
  runtimes: v.optional(v.array(v.pick(RuntimeResult, ["product", "version", "role", "locations"]))),
  packages: v.array(ListedPackage),
});

export const Result = v.object({
  ...envelope,
  since: doc(maybeText, "With --since or --staged: the ref against which alone the new packages are listed."),
  credits: doc(v.array(text), "Attribution that the data's licences ask for. Every report shows it."),
  leverage: doc(
    v.array(v.object({ purl: text, troubled: purls })),
    "Direct dependencies, ranked by the troubled transitive packages that would leave with each.",
  ),
  plan: v.optional(doc(Plan, "With --plan: what `upkeep plan` advises.")),
  runtimes: v.array(RuntimeResult),
  packages: doc(v.array(PackageResult), "Sorted by ecosystem, name and version."),
});

export type Location = v.InferOutput<typeof Location>;
export type Problem = v.InferOutput<typeof Problem>;
export type Loosening = v.InferOutput<typeof Loosening>;
export type Finding = v.InferOutput<typeof Finding>;
export type ListedPackage = v.InferOutput<typeof ListedPackage>;
export type PackageResult = v.InferOutput<typeof PackageResult>;
export type RuntimeResult = v.InferOutput<typeof RuntimeResult>;
export type Listing = v.InferOutput<typeof Listing>;
export type Result = v.InferOutput<typeof Result>;

/** The part of a package's result that its evidence alone decides. */
export type Verdict = Pick<
  PackageResult,
  | "status"
  | "score"
  | "confidence"
  | "thinEvidence"
  | "successor"
  | "successorRetired"
  | "reason"
  | "findings"
  | "metrics"
  | "groups"
>;
