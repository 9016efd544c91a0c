// The real pipeline, on a fictional project and with made-up replies. Nothing of the user's machine has a say.
import { join } from "node:path";
import { demoTree } from "../../../fixtures/demo/project.ts";
import { demoTransport } from "../../../fixtures/demo/replies.ts";
import { takeInventory } from "../../inventory/inventory.ts";
import { memoryStore } from "../../net/store.ts";
import { builtIns, partsOf } from "../../plugins/extensions.ts";
import { scanInventory } from "../../scan/scan.ts";
import { type Session, withSession } from "../../scan/session.ts";
import { NO_CONFIG } from "../../settings/config-files.ts";
import { NO_INPUTS } from "../../settings/inputs.ts";
import { resolveSettings } from "../../settings/settings.ts";

const LABEL =
  "This is a demo: the project is fictional and every reply is synthetic. It exits 0 whatever its gate says. " +
  "Run upkeep in a project of your own next.";

export function inDemoSession<T>(profile: string | undefined, work: (session: Session) => Promise<T>): Promise<T> {
  const project = { ...NO_CONFIG, values: { name: "tearoom (demo, synthetic data)" } };
  const inputs = { ...NO_INPUTS, flags: { profile }, env: { GITHUB_TOKEN: "demo" }, project };
  const settings = resolveSettings(inputs, partsOf(builtIns()));
  return withSession(settings, { store: memoryStore(), transport: demoTransport }, work);
}

export async function scanDemo(session: Session) {
  const base = join(process.cwd(), "tearoom");
  const { ecosystems } = session.extensions;
  const inventory = await takeInventory([{ kind: "folder", path: base }], { ecosystems, tree: demoTree(base), base });
  session.notes.add(LABEL);
  return (await scanInventory(session, inventory)).result;
}
