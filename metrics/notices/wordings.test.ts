import { expect, test } from "bun:test";
import { excerptReadme } from "./excerpt.ts";
import { noticeOf } from "./index.ts";

const base = { now: 0, ecosystem: "javascript", name: "tidy-queue", version: null };
const read = (text) =>
  noticeOf({ ...base, repository: { url: "https://github.com/acme/tidy-queue", readme: excerptReadme(text) } });
const described = (description) => noticeOf({ ...base, package: { description } });
const afterIntro = (text) => read(`# tidy-queue\n\nA queue.\n\n${text}`);
const NEAT = "[neat](https://github.com/o/neat)";

test.each([
  "Deprecated client for the Acme queue.",
  "Unmaintained fork of slow-queue",
  "A deprecated package. Sorry.",
  "Experimental, and unmaintained.",
  "A queue (deprecated in favour of neat-queue)",
  "A queue - DEPRECATED: please install neat-queue",
  "A queue -- UNMAINTAINED",
  "A queue (renamed to neat-queue)",
  "@deprecated - A queue",
  "Package has been deprecated",
  "Project renamed to neat-queue",
  "Moved to neat-queue.",
  "Renamed: tidy-queue is now neat.",
  "Deprecated - This SDK has moved to https://example.com/a/-/b",
  "This package has moved to 'neat'.",
  "RENAMED: this package is now 'neat'.",
  "The 'tidy-queue' npm package is deprecated.",
  "DEPRECATION: use neat-queue instead.",
])("a description ends the project: %s", (text) => expect(described(text)?.code).toBe("unmaintained"));

test.each([
  "Deprecated import detection library for Python",
  "Abandoned cart plugin for shops",
  "Deprecated components from slow-queue",
  "Deprecation: a decorator",
  "Follows cluster redirects (`MOVED`).",
  "Drop-in for slow-queue (archived).",
])("a description is no notice: %s", (text) => expect(described(text)).toBeUndefined());

test.each([
  "I don't use or maintain this library any longer.",
  "We are no longer able to maintain this gem.",
  "I have no time to keep maintaining this project.",
  "We have no plans to maintain this package going forward.",
  "We made the decision to end development and support of tidy-queue.",
  "Archiving this repository, as nobody uses it.",
  "This library is not tested, updated or maintained.",
  "This project won't receive any more releases.",
  "Acme Tidy Queue is deprecated.",
  "This gem is no longer needed. Use neat-queue instead.",
  `All ongoing development has moved to ${NEAT}.`,
  `This crate has been absorbed into ${NEAT}.`,
  "This library hasn't been maintained for years.",
  "This repository is kept for historical purposes only.",
  "Please consider this project abandoned.",
  "There will be no further development.",
  "Please be advised this project is deprecated.",
  "Do not use this library, it is deprecated.",
  "This client for Acme is deprecated.",
  "- NOTE: This project is deprecated.",
  "Development continues at https://github.com/o/neat.",
  `The functionality of this crate has been merged into ${NEAT}.`,
  "## Discontinued\n\nThank you all.",
  "## Warning\n\nNo longer maintained.",
  `## Deprecation notice\n\nThe queue is part of ${NEAT} now.`,
])("a README ends the project: %s", (text) => expect(afterIntro(text)?.code).toBe("unmaintained"));

test.each([
  "Install with Bower (deprecated)",
  "Bower was handy once. It is deprecated.",
  "We will never stop maintaining this library.",
  "We have no plans to stop maintaining this library.",
  "This project was abandoned. We took it over in 2020.",
  "This project is no longer maintained by Acme and is now maintained by its users.",
  `This library is integrated with ${NEAT}.`,
  `This crate has been migrated to ${NEAT}.`,
  "This project has moved to semantic-release.",
  "This gem is no longer needed on Rails 7. Use neat-queue instead.",
  "This project is not in maintenance mode.",
  "## Deprecation notice\n\nThe `drain` method goes soon. Use `flush` instead.",
  "On Windows, this library is unsupported.",
  "If you are on Node 4, this package is no longer supported.",
  "I liked slow-queue a lot. Sadly, it is no longer maintained.",
  "Passing a string still works. This is deprecated.",
  "**v1**\n\nNo longer maintained.",
  "**Deprecated:** `drain` will be removed soon.",
  "This package has been moved out of the main repo.",
  "This project is now part of the [Neat Foundation](https://github.com/neat/council).",
  "Its README says:\n\n> This repository is no longer maintained.",
  "## Debian\n\nWe do not maintain this package.",
  "## Unmaintained\n\n- slow-queue",
  `## Why\n\nWe once used ${NEAT}. This library is no longer maintained.`,
])("a README has no notice: %s", (text) => expect(afterIntro(text)).toBeUndefined());

const ALL = "https://github.com/acme/all";

test.each([
  "> [!WARNING]\n> Deprecated because browsers now do this.",
  "## From the author\n\n> It was fun. I no longer have the energy to continue this work.",
  "I am pausing my work on this library.",
  "I don't work on this any more.",
  "We are sunsetting tidy-queue.",
  "This repository/crate is no longer maintained.",
  "This crate is being merged into Neat.",
  "This repository and its npm package are deprecated.",
  "This library is stable but no longer maintained.",
  "This is a small library that is no longer maintained.",
  "This gem is out of support.",
  "`tidy-queue` has been deprecated with 5.1 as its last release.",
  "Development has been suspended on this project.",
  `This repo is no longer the home of the queue. See ${NEAT}.`,
  "We have moved to https://github.com/o/tidy-queue",
  "Future development is at https://github.com/o/neat.",
  `Don't use this library. Use ${NEAT} instead.`,
  `## Deprecated in favour of ${NEAT}`,
  "## Not maintained\n\nSorry.",
  `This project is abandoned. It was revived in a fork, ${NEAT}.`,
  `tidy-queue is deprecated. You can use the ${NEAT} fork of tidy-queue.`,
  "This project is abandoned. We encourage you to fork it.",
  "Please don't use this tool any more.",
  "| Warning |\n|---|\n| This library is obsolete. |",
  "This project is unmaintained. It may be revived one day.",
  `This is a mirror of ${ALL}. This library is deprecated.`,
])("an end: %s", (text) => expect(afterIntro(text)?.code).toBe("unmaintained"));

test.each([
  `This repository is a read-only mirror. Development now happens in ${ALL}.`,
  `This repo is now read-only, and is synced from ${ALL}.`,
  `[READ ONLY] Subtree split. This package is now developed in ${ALL}.`,
  `Development happens in ${ALL}.`,
  "This project was unmaintained for years, and is now back.",
  "This project was dormant.",
  "This library was archived in 2022.\n\nIn 2024 it was revived.",
  "This project is no longer maintained by Initech; it is now run by volunteers.",
  "This project is no longer maintained by its original author.",
  "I no longer maintain this project. Ada has taken over.",
  "This package has moved to ESM. See https://github.com/acme/esm-guide for help.",
  "This project has moved to [Vite](https://github.com/vitejs/vite).",
  "This project has moved to GitHub Actions. See https://github.com/actions/checkout.",
  "This project has been migrated to a monorepo.",
  "We have moved the docs to https://github.com/acme/docs.",
  "The tidy-queue CLI is deprecated.",
  "This project originates from slow-queue. Initech no longer maintains this project.",
  "Initech no longer maintains this project, so we decided to fork it.",
  "tidy-queue is a friendly fork of its namesake.\n\ntidy-queue is unmaintained.",
  "You no longer have to maintain this.",
  `Don't use this library for passwords. Use ${NEAT} instead.`,
  "## Deprecated\n\n`drain` goes soon.",
])("no end: %s", (text) => expect(afterIntro(text)).toBeUndefined());

test.each([
  "This library is no longer maintained, except for security fixes.",
  "This project is not under active development, but it is maintained.",
])("fixes go on: %s", (text) => expect(afterIntro(text)?.code).toBe("maintenance-only"));

test.each([
  ["This is the old queue repository, see the monorepo acme/all for releases.", "acme/all"],
  [`Deprecated. It is now maintained by [a team](https://github.com/o) at ${NEAT}.`, "https://github.com/o/neat"],
])("%s names %s", (text, successor) => expect(afterIntro(text)?.successor).toBe(successor));

test.each([
  ["This repo is now read-only.", "unmaintained"],
  ["This repository is read-only and kept for reference.", "unmaintained"],
  ["Neat supersedes this library.", "unmaintained"],
  ["These bindings are no longer maintained.", "unmaintained"],
  ["It is time to retire this project.", "unmaintained"],
  ["tidy-queue will stop being maintained next month.", "unmaintained"],
  ["This repository is read-only.", undefined],
  ["This repository is now read-only for guests.", undefined],
  ["We hope that nothing ever supersedes this library's speed.", undefined],
  ["These options are deprecated.", undefined],
  ["This library is now part of [Acme Group](https://github.com/acme/acme).", undefined],
])("%s is %s", (text, code) => expect(afterIntro(text)?.code).toBe(code));

test("a successor is not taken from a section on something else", () => {
  expect(
    afterIntro(`This library is abandoned.\n\n## Stores\n\nOne keeps files using ${NEAT}.`)?.successor,
  ).toBeUndefined();
});

test.each([
  "This gem no longer maintained.",
  "Sorry, this plugin is not maintain anymore",
  "This crate is not longer supported.",
  "This package is not actively maintained or developed.",
  "This project is no longer maintained for lack of funds.",
  "This repository will be archived next week.",
  "We are sorry to say that this library is discontinued.",
  "I don't have time to work on this library any more.",
  "Today we announce the retirement of tidy-queue.",
  "There won't be any more releases of tidy-queue.",
  `This package lives on as ${NEAT}.`,
  `This library is outdated. Use ${NEAT} instead.`,
  "Acme no longer publishes releases of this package.",
  `The tidy-queue gem was merged into ${NEAT} and is developed there.`,
  `**DEPRECATION NOTICE** Users should move onto ${NEAT}.`,
  "This Ansible role is deprecated.",
  "Archived on 2021-03-04.",
  "## Important update (June 2022)\n\nThis plugin is deprecated.",
  "| Deprecated |\n|---|\n| This library is obsolete. |",
  "![](https://img.shields.io/static/v1?label=status&message=archived)",
])("loose grammar, a farewell or an odd layout ends the project: %s", (text) =>
  expect(afterIntro(text)?.code).toBe("unmaintained"),
);

test.each([
  "This plugin is inactive by default.",
  "This app is paused while a job runs.",
  "This project is closed source.",
  "This library is no longer supported below Node 20.",
  "This package is deprecated only on Windows.",
  "This repository will be archived once Node ships a queue.",
  "It may seem that this project is dead.",
  `Built on ${NEAT}. It is no longer maintained.`,
  "There is an AUR package. We do not maintain this package.",
  "I cannot maintain this library, and keep it free, without sponsors.",
  "Development has moved to the next branch of this repository.",
  "Deprecated since 3.1: passing a string.",
  "It adds a banner like this:\n\n> This project is deprecated.",
  "## Why not slow-queue?\n\nThis library is no longer maintained.",
  "## Migrating from slow-queue\n\nThis library is deprecated.",
])("a running state, a limit or another project is no end: %s", (text) => expect(afterIntro(text)).toBeUndefined());

test("a status badge that says only maintenance, before its colour, is maintenance-only", () => {
  expect(afterIntro("![](https://img.shields.io/badge/status-maintenance-orange.svg)")?.code).toBe("maintenance-only");
});

test("a slogan under the title opens no section", () => {
  expect(read("# tidy-queue\n\n## A queue for small jobs\n\n**Deprecated.**")?.code).toBe("unmaintained");
});

test("a status in the owner's name does not hide a banner, but one in the package's name is no banner", () => {
  const codeAt = (path, title) =>
    noticeOf({
      ...base,
      name: path.split("/")[1],
      repository: { url: `https://github.com/${path}`, readme: `# ${title}` },
    })?.code;
  expect(codeAt("acme-deprecated/queue", "DEPRECATED")).toBe("unmaintained");
  expect(codeAt("acme/deprecated", "Deprecated")).toBeUndefined();
});

test.each([
  ["Deprecated: `push` - use `add`", undefined],
  ["Deprecated: `tidy-queue` - use `neat`", "unmaintained"],
  ["Deprecated: `neat` does this better.", "unmaintained"],
  ["Archived: 2,000 pages", undefined],
  ["Archived: 3 years without a release", "unmaintained"],
  ["Initech no longer maintains tidy-queue. We do.", undefined],
  ["We no longer maintain tidy-queue. We do not take patches.", "unmaintained"],
  ["We are sunsetting this gem on 1 March.", "unmaintained"],
  ["We no longer support this gem on MariaDB.", undefined],
])("one word tells an end from its look-alike: %s", (text, code) => {
  expect(read(`# tidy-queue\n\n${text}`)?.code).toBe(code);
});

test.each([
  "This queue runner is deprecated.",
  "For the moment this package is unmaintained.",
  "On 2 June 2024 the repo will be archived.",
  "This library is (mostly) abandoned.",
  "This gem has no active maintainers.",
  "Nobody is maintaining this crate.",
  "The team has decided to stop development.",
  "I have marked this package as deprecated.",
  "Tidy Queue support has ended.",
  "The Tidy Queue Python SDK has been retired.",
  "This crate has joined a larger one and now lives at https://github.com/o/neat.",
  "This client will be deprecated on 1 March 2025.",
  "A queue based on slow-queue.\n\n**This is no longer maintained.**",
  "A fork of [slow-queue](https://github.com/o/slow-queue).\n\ntidy-queue is deprecated.",
])("a sign counts however its sentence is built: %s", (text) => expect(afterIntro(text)?.code).toBe("unmaintained"));

test.each([
  "The service that feeds this library is deprecated.",
  "Some features of this package are deprecated.",
  "Paid support for tidy-queue has ended.",
  "tidy-queue for Windows is no longer supported.",
  "It grew out of slow-queue and old-queue. Both are unmaintained.",
  "This library does not maintain state.",
  "tidy-queue 2 had a good run and is no longer supported.",
  "The tidy-queue docs are old and are no longer maintained.",
  "This plugin has deprecated options.",
  "This project is young and unsupported.",
  "The 1.x line is archived. No further updates will be made.",
  "I also made a GUI. I no longer maintain it.",
  "Once browsers catch up, this library will be archived.",
  "We don't support this anymore: `drain()`",
  "A job can be:\n\nArchived",
  "## FAQ\n\n### This project is dead\n\nIt is only finished.",
  "## Original README\n\nThis project is no longer maintained.",
  "## Usage\n\nPress q and tidy-queue is shut down.",
  "## Clients\n\n### Native\n\nThis package is deprecated.",
])("a sign is given to something else: %s", (text) => expect(afterIntro(text)).toBeUndefined());

test.each([
  [`Please use ${NEAT} instead.`, "unmaintained"],
  [`If you need streams, please use ${NEAT} instead.`, undefined],
  [`Do not call the constructor.\n\nPlease use \`makeQueue\` instead.`, undefined],
  ["3.0 is the final release of tidy-queue.", undefined],
  ["3.0 is the final release of tidy-queue. Thank you for all the years.", "unmaintained"],
  ["This library is outdated. We no longer accept pull requests for it.", "unmaintained"],
  [`This is a legacy project. Use ${NEAT} instead.`, "unmaintained"],
  [`This is a legacy project. Use ${NEAT} instead. This library is in maintenance mode.`, "maintenance-only"],
  ["tidy-queue is now `@acme/neat`.", "unmaintained"],
  ["tidy-queue is now `async`.", undefined],
])("a hint needs a second sign: %s", (text, code) => expect(afterIntro(text)?.code).toBe(code));

test.each([
  "Sunset: a colour theme",
  "Obsolete, unused and duplicate file finder",
  "Mark functions as deprecated",
  "Finds the line ending (EOL)",
])("a description names what the package handles: %s", (text) => expect(described(text)).toBeUndefined());

test.each([
  [`This library is deprecated. ${NEAT} does the same job.`, "https://github.com/o/neat"],
  [`A maintained fork is at ${NEAT}. This one is abandoned.`, "https://github.com/o/neat"],
  ["This project has moved!\n\nFind it at https://git.example.org/queue", "https://git.example.org/queue"],
  [`This library is deprecated because ${NEAT} is gone.`, undefined],
])("with no word such as use, %s names %s", (text, successor) => {
  expect(afterIntro(text)).toMatchObject({ code: "unmaintained" });
  expect(afterIntro(text).successor).toBe(successor);
});

test("a package's name that is an ordinary word is not the package after an article", () => {
  const codeOf = (readme) => noticeOf({ ...base, name: "session", repository: { url: "file:///src", readme } })?.code;
  expect(codeOf("After logout the session is abandoned.")).toBeUndefined();
  expect(codeOf("The session package is abandoned.")).toBe("unmaintained");
});

test.each([
  [`Please migrate to ${NEAT}.`, "unmaintained"],
  [`Users are encouraged to switch to ${NEAT}, which does more.`, "unmaintained"],
  [`You probably want ${NEAT} instead.`, "unmaintained"],
  [`Please use Ann's ${NEAT} instead of tidy-queue now.`, "unmaintained"],
  [`${NEAT} is the successor of tidy-queue.`, "unmaintained"],
  [`The new home of this project is ${NEAT}.`, "unmaintained"],
  [`For an actively maintained fork, see ${NEAT}.`, "unmaintained"],
  [`If you need streams, please switch to ${NEAT}.`, undefined],
  [`Version 1 has ended. Please migrate to ${NEAT}.`, undefined],
  [`We recommend using ${NEAT} instead for big files.`, undefined],
  [`tidy-queue is the successor of ${NEAT}.`, undefined],
  [`${NEAT} is a replacement for tidy-queue's logger.`, undefined],
  ["Please migrate to `drainAll`.", undefined],
  [`## Contributing\n\nPlease use ${NEAT} instead.`, undefined],
])("advice to leave counts if it is for every reader: %s", (text, code) => expect(afterIntro(text)?.code).toBe(code));

test.each([
  [`tidy-queue is superseded by ${NEAT}. It is still supported.`, "maintenance-only"],
  ["tidy-queue is retired: only changes needed to keep it building will be made.", "maintenance-only"],
  ["Development is on hold, but security issues will still be fixed.", "maintenance-only"],
  [`${NEAT} is the successor to tidy-queue. Both are maintained.`, undefined],
  [`Please migrate to ${NEAT}. This library gets security fixes until 2030.`, undefined],
  ["tidy-queue has been soft-deprecated. We will continue maintaining it.", "maintenance-only"],
  ["I am semi-retiring this project.", undefined],
  [`tidy-queue is superseded by ${NEAT}.`, "unmaintained"],
  ["tidy-queue is deprecated. We will still fix security bugs.", "unmaintained"],
])("a promise of fixes outweighs all but a plain end: %s", (text, code) => expect(afterIntro(text)?.code).toBe(code));

test.each([
  ["This gem is no longer necessary now that the language has queues.", "unmaintained"],
  ["If you are on Node 22, this package is no longer needed.", undefined],
  ["# DEPRECATED\n\n### Use `neat --fix` instead\n\nThis package is no longer maintained.", "unmaintained"],
  ["## Plugins\n\n### Use `neat` instead\n\nThis package is no longer maintained.", undefined],
  ["Development of this project is over.", "unmaintained"],
  ["This project is on indefinite pause while I travel.", "unmaintained"],
  ["The tidy-queue NuGet package is deprecated.", "unmaintained"],
  ["Warning: don't use this piece of software anymore.", "unmaintained"],
  ["Node may add queues, potentially making this project obsolete.", undefined],
  ["I wouldn't consider this project abandoned.", undefined],
  ["This repository has moved from `acme/tidy-queue` to `crew/tidy-queue`.", "unmaintained"],
  ["This repository has moved from `crew/tidy-queue` to `acme/tidy-queue`.", undefined],
  [`This project has been merged upstream to ${NEAT}.`, "unmaintained"],
  [`This repository has been merged with ${NEAT}. Its images were added to this repository.`, undefined],
])("an end or its look-alike: %s", (text, code) => expect(afterIntro(text)?.code).toBe(code));

test("an RDoc link names a successor", () => {
  const readme = "= tidy-queue\n\nThis gem is deprecated. Use {Neat}[https://github.com/o/neat] instead.";
  expect(read(readme).successor).toBe("https://github.com/o/neat");
});
