import { expect, test } from "bun:test";
import { testRobustness } from "../../fixtures/format-checks.ts";
import { dotnetTools } from "./dotnet-tools.ts";

const TOOLS = '{\n"version": 1,\n"tools": {\n"Acme.Tool": { "version": "1.10.0", "commands": ["acme"] }\n}\n}\n';

test("local tools serve development", () => {
  expect(dotnetTools.parse(TOOLS).dependencies).toEqual([{ name: "Acme.Tool", version: "1.10.0", dev: true, line: 4 }]);
  expect(() => dotnetTools.parse(TOOLS.replace(": 1,", ": 2,"))).toThrow("newer than");
});

testRobustness(dotnetTools, TOOLS);
