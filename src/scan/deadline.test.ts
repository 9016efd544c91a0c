import { expect, test } from "bun:test";
import { npmProject, scratch } from "../../fixtures/cli.ts";
import { createRepository } from "../../fixtures/git-repository.ts";
import { settingsOf } from "../../fixtures/settings.ts";
import { memoryStore } from "../net/store.ts";
import { scan } from "./scan.ts";
import { withSession } from "./session.ts";

test("reading the files uses none of the hook's time, however little it has", async () => {
  const { folder, write, git } = createRepository([], scratch());
  write(npmProject(["kite"]));
  git(["add", "--all"]);
  const settings = settingsOf({ targets: [folder], flags: { staged: true, timeout: 0.001, offline: true } });
  const afterReading = [];
  await withSession(settings, { store: memoryStore() }, async (session) => {
    const { signal } = session.deadline;
    await Bun.sleep(5);
    await scan({ ...session, onProblems: () => afterReading.push(signal.aborted) });
    await Bun.sleep(5);
    expect([afterReading, signal.aborted]).toEqual([[false], true]);
  });
});
