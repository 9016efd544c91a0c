import { join } from "node:path";
import { demoTree } from "../../../fixtures/demo/project.ts";
import { demoTransport } from "../../../fixtures/demo/replies.ts";
import { takeInventory } from "../../inventory/inventory.ts";
import { memoryStore } from "../../net/store.ts";
import { type Command, EXIT } from "../command.ts";
import { noConfig } from "../../settings/config-files.ts";
import { planReports } from "../report.ts";
import { scanInventory } from "../../scan/scan.ts";
import { withSession } from "../../scan/session.ts";
import { check } from "./check.ts";

const LABEL =
  "This is a demo: the project is fictional and every reply is synthetic. It exits 0 whatever its gate says. " +
  "Run upkeep in a project of your own next.";

export const demo: Command = {
  summary: "Scan a fictional project, with no network",
  operands: "",
  arity: [0, 0],
  flags: ["format", "output", "all", "profile", "offline"],
  formats: check.formats,
  examples: [
    ["upkeep demo", "see a report"],
    ["upkeep demo --output demo.html", "see it as a page"],
  ],
  run({ flags, outputs }) {
    const folder = join(process.cwd(), "tearoom");
    const config = { ...noConfig(folder), settings: { name: "tearoom (demo, synthetic data)" } };
    const surroundings = {
      config,
      user: noConfig(folder),
      env: { GITHUB_TOKEN: "demo" },
      store: memoryStore(),
      transport: demoTransport,
    };
    return withSession(
      { ...flags, offline: false },
      [],
      async (session) => {
        const report = planReports(session, outputs);
        // The user's own registry settings would make the demo's packages private.
        const ecosystems = session.extensions.ecosystems.map((ecosystem) => ({
          ...ecosystem,
          defaultSource: undefined,
        }));
        const inventory = await takeInventory([{ kind: "folder", path: folder }], {
          ecosystems,
          tree: demoTree(folder),
          base: folder,
        });
        session.notes.add(LABEL);
        await report((await scanInventory(session, inventory)).result);
        return EXIT.passed;
      },
      surroundings,
    );
  },
};
