import assert from "node:assert/strict";
import { fakeHttp } from "../../../fixtures/fake-http.ts";
import type { Subject } from "../../../src/evidence/contract.ts";
import type { OsvQuery } from "../../../src/evidence/sources/osv-advisories.ts";
import { osv } from "../../../src/evidence/sources/osv.ts";
import { allAnswered, type Recording, type Replay, replyOf } from "../recordings.ts";

const ECOSYSTEMS: Record<string, string> = {
  npm: "javascript",
  PyPI: "python",
  Hackage: "haskell",
  SwiftURL: "swift",
  "crates.io": "rust",
};

function subjectOf({ package: { name, ecosystem }, version = "0.1.0" }: OsvQuery): Subject {
  return { ecosystem: ECOSYSTEMS[ecosystem]!, name, version, purl: "", origin: "registry" };
}

async function checkBatch(recording: Recording) {
  const { queries } = recording.request as { queries: OsvQuery[] };
  const { results } = JSON.parse(recording.body) as { results: { vulns?: { id: string }[] }[] };
  // The records behind these ids were not recorded, so each gets an empty one.
  const { http, requests } = fakeHttp(({ url, method }) =>
    method === "POST" ? replyOf(recording) : { id: url.split("/").at(-1) },
  );
  const answers = allAnswered(await osv.fetch(queries.map(subjectOf), { http, now: 0 }));
  assert.deepEqual(requests[0]?.body, recording.request);
  assert.deepEqual(
    answers.map(({ advisories }) => advisories?.map(({ id, kind }) => [id, kind])),
    results.map(({ vulns = [] }) => vulns.map(({ id }) => [id, id.startsWith("MAL-") ? "malware" : "vulnerability"])),
  );
}

async function checkRecord(recording: Recording) {
  type Affected = OsvQuery & { database_specific: { informational: string } };
  const { id, details, affected } = JSON.parse(recording.body) as { id: string; details: string; affected: [Affected] };
  const { http } = fakeHttp(({ method }) =>
    method === "POST" ? { results: [{ vulns: [{ id }] }] } : replyOf(recording),
  );
  const [answer] = allAnswered(await osv.fetch([subjectOf(affected[0])], { http, now: 0 }));
  assert.deepEqual(
    answer?.advisories?.map((advisory) => [advisory.id, advisory.kind, advisory.fixedIn, advisory.details]),
    affected[0].database_specific.informational === "unmaintained" ? [[id, "unmaintained", null, details]] : [],
  );
}

const replay: Replay = (recording) => (recording.method === "POST" ? checkBatch(recording) : checkRecord(recording));
export default replay;
