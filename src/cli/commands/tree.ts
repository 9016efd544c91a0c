import { defineCommand } from "citty";
import { DEFAULT_PYTHON } from "../../../resolvers/python/versions.ts";
import { drawTree } from "../../features/graph/tree.ts";
import { UsageError } from "../../model/errors.ts";
import { invocationOf } from "../command.ts";
import { LOOKUP_FLAGS, number, outputFlags, shared, single, TARGETS, toggle, valued } from "../flags.ts";
import { inform } from "../session.ts";

const pythonVersion = single((value, name) => {
  if (/^\d+\.\d+(\.\d+)?$/.test(value)) return value;
  throw new UsageError(`--${name} takes a version such as 3.13, not "${value}"`);
});

export const tree = defineCommand({
  meta: {
    description: "Show the dependency graph, coloured by status",
    examples: [
      ["upkeep tree --max-depth 2", "two levels of this folder's graph"],
      ["upkeep tree --troubled", "only the paths to trouble"],
      ["upkeep tree npm:express", "what a package would bring in"],
      ["upkeep tree 'pypi:celery[redis]'", "with an extra"],
    ],
    details: `A project's tree comes from its lockfiles, and its direct dependencies are
level 1. A named package is level 0, and its tree comes from the registry:
nothing is installed. The default --python-version is ${DEFAULT_PYTHON}.`,
  },
  args: {
    target: TARGETS,
    ...outputFlags(),
    troubled: toggle("Show only the paths to troubled packages"),
    "max-depth": valued("N", "Show only the first N levels", number(0, 1000, true)),
    "python-version": valued("X.Y", "Resolve a named PyPI package for this Python", pythonVersion),
    ...shared("prod", "allow-incomplete", "allow-empty", "depth"),
    ...LOOKUP_FLAGS,
  },
  run(context) {
    const { flags, operands: targets, outputs } = invocationOf(context);
    const { "max-depth": maxDepth = Infinity, "python-version": python = DEFAULT_PYTHON } = flags;
    return inform({ flags, targets, outputs }, (session) => drawTree(session, maxDepth, python, flags.troubled));
  },
});
