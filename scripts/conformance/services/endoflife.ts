import assert from "node:assert/strict";
import { fakeHttp } from "../../../fixtures/fake-http.ts";
import { ecosystems } from "../../../resolvers/index.ts";
import { parsePurl } from "../../../resolvers/purl.ts";
import { FRAMEWORKS } from "../../../resolvers/java/frameworks.ts";
import { IMAGE_PRODUCTS } from "../../../resolvers/runtimes/images.ts";
import { JAVA_PRODUCTS, TOOL_PRODUCTS } from "../../../resolvers/runtimes/version-files.ts";
import type { Subject } from "../../../src/evidence/contract.ts";
import { endOfLifeSources, lifecycleOf, UNINDEXED_PACKAGES } from "../../../src/evidence/sources/endoflife.ts";
import { allAnswered, type Recording, type Replay, replyOf } from "../recordings.ts";

interface Release {
  name: string;
  isEol: boolean;
  eolFrom: string | null;
  latest: { name: string };
}

/** Every purl of our ecosystems must lead to its product. */
async function checkIndex(recording: Recording) {
  const { result } = JSON.parse(recording.body) as { result: { identifier: string; product: { name: string } }[] };
  const ours = result.flatMap(({ identifier, product }) => {
    const purl = parsePurl(identifier);
    const ecosystem = ecosystems.find(({ purlType }) => purlType === purl?.type)?.id;
    if (!purl || !ecosystem) return [];
    const subject: Subject = { ecosystem, name: purl.name, version: "1", purl: identifier, origin: "registry" };
    return { subject, product: product.name };
  });
  const { http } = fakeHttp({ [recording.url]: replyOf(recording) });
  const answers = allAnswered(
    await endOfLifeSources({})[0]!.fetch(
      ours.map(({ subject }) => subject),
      { http, now: 0 },
    ),
  );
  assert.ok(ours.length > 0);
  assert.deepEqual(
    answers.map(({ lifecycle }) => lifecycle?.product),
    ours.map(({ product }) => product),
  );
}

/** Every product that our tables name must exist. */
function checkProductNames({ body }: Recording) {
  const listed = new Set((JSON.parse(body) as { result: { name: string }[] }).result.map(({ name }) => name));
  const tables = [IMAGE_PRODUCTS, JAVA_PRODUCTS, TOOL_PRODUCTS].flatMap((table) => [...table.values()]);
  const named = [...tables, ...Object.values(UNINDEXED_PACKAGES), ...Object.keys(FRAMEWORKS), "dotnetfx"];
  assert.deepEqual(
    named.filter((name) => !listed.has(name)),
    [],
  );
}

/** On the day of the reply, our verdict from the dates must agree with its flags. */
async function checkProduct(recording: Recording) {
  const reply = JSON.parse(recording.body) as { generated_at: string; result: { name: string; releases: Release[] } };
  const context = { http: fakeHttp({ [recording.url]: replyOf(recording) }).http, now: Date.parse(reply.generated_at) };
  for (const { name, isEol, eolFrom, latest } of reply.result.releases) {
    const { cycle, state, endsOn, moveTo } = await lifecycleOf(reply.result.name, latest.name, context);
    const expected = isEol ? ["red", reply.result.releases[0]!.name] : ["green", null];
    assert.deepEqual([cycle, endsOn, state, moveTo], [name, eolFrom, ...expected]);
  }
}

const replay: Replay = async (recording) => {
  if (recording.url.endsWith("/identifiers/purl")) return checkIndex(recording);
  if (recording.url.endsWith("/products")) return checkProductNames(recording);
  return /\/products\/[^/]+$/.test(recording.url) ? checkProduct(recording) : "unused";
};
export default replay;
