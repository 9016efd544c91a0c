import assert from "node:assert/strict";
import { fakeHttp } from "../../../fixtures/fake-http.ts";
import type { Subject } from "../../../src/evidence/contract.ts";
import { depsDevProjects, depsDevVersions } from "../../../src/evidence/sources/depsdev.ts";
import { allAnswered, type Replay } from "../recordings.ts";

interface VersionItem {
  version?: { publishedAt: string; links: { label: string; url: string }[] };
}
interface Project {
  projectKey: { id: string };
  scorecard: { date: string; overallScore: number; checks: { name: string; score: number }[] };
}

/** Replies are matched by position, so any subject does. */
const subject: Subject = { ecosystem: "javascript", name: "a", version: "1", purl: "pkg:npm/a@1", origin: "registry" };
const serving = (reply: unknown) => ({ http: fakeHttp(() => reply).http, now: 0 });

async function checkVersions(reply: { responses: VersionItem[] }) {
  const answers = allAnswered(
    await depsDevVersions.fetch(
      reply.responses.map(() => subject),
      serving(reply),
    ),
  );
  const expected = reply.responses.map(({ version }) => [
    version && Date.parse(version.publishedAt),
    version?.links.find(({ label }) => label === "SOURCE_REPO")?.url.replace(/^git\+|\.git$/g, ""),
  ]);
  assert.deepEqual(
    answers.map(({ releasedAt, repository }) => [releasedAt, repository?.url]),
    expected,
  );
}

async function checkProject(project: Project) {
  const asked = { ...subject, repository: `https://${project.projectKey.id}` };
  const [answer] = allAnswered(await depsDevProjects.fetch([asked], serving({ responses: [{ project }] })));
  const { date, overallScore, checks } = project.scorecard;
  assert.deepEqual([answer?.scorecard?.at, answer?.scorecard?.score], [Date.parse(date), overallScore]);
  for (const { name, score } of checks) assert.equal(answer?.scorecard?.checks[name], score < 0 ? undefined : score);
}

/** The batch endpoints wrap the same objects that the single ones give. */
const replay: Replay = async ({ url, body }) => {
  if (url.endsWith("/versionbatch")) return checkVersions(JSON.parse(body) as { responses: VersionItem[] });
  if (url.includes("/versions/"))
    return checkVersions({ responses: [{ version: JSON.parse(body) as VersionItem["version"] }] });
  if (url.includes("/projects/")) return checkProject(JSON.parse(body) as Project);
  return "unused";
};
export default replay;
