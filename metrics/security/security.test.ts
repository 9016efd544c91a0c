import { expect, test } from "bun:test";
import { daysAgo, evidence, repository } from "../../fixtures/evidence.ts";
import type { Evidence, Metric } from "../contract.ts";
import { funding } from "./funding.ts";
import { posture } from "./posture.ts";

const careful = repository({ files: { securityPolicy: true, dependencyUpdates: true } });
const bare = repository({ files: { securityPolicy: false, dependencyUpdates: false } });
const scorecard = (days: number, score: number) => ({ at: daysAgo(days), score, checks: {} });

const cases: [string, Metric, Partial<Evidence>, number | null][] = [
  ["both practices", posture, { repository: careful }, 10],
  ["neither practice", posture, { repository: bare }, 5],
  ["updates that the source cannot see", posture, { repository: repository({ files: { securityPolicy: true } }) }, 8],
  ["a good Scorecard", posture, { repository: bare, scorecard: scorecard(5, 8.2) }, 8.2],
  ["an old Scorecard", posture, { repository: bare, scorecard: scorecard(500, 8.2) }, 5],
  [
    "a fixed advisory",
    posture,
    { repository: careful, advisories: [{ id: "A", kind: "vulnerability", fixedIn: "2.0.0" }] },
    10,
  ],
  [
    "an unfixed advisory",
    posture,
    { repository: careful, advisories: [{ id: "A", kind: "vulnerability", fixedIn: null }] },
    1,
  ],
  ["a funding link in the registry", funding, { package: { funding: ["https://fund.example/ann"] } }, 10],
  ["a person without one", funding, { repository: repository({ funding: [], ownerKind: "person" }) }, 4],
  [
    "an organisation without one",
    funding,
    { repository: repository({ funding: [], ownerKind: "organisation" }) },
    null,
  ],
];

test.each(cases)("%s", (_, metric, facts, score) => expect(metric.measure(evidence(facts)).score).toBe(score));
