// The reference pages on ecosystems, hosts, registry settings and findings, written from the definitions.
import { ecosystems } from "../../resolvers/index.ts";
import { PLACES, type Places } from "../../resolvers/registry-settings/places.ts";
import { runtimeFormats } from "../../resolvers/runtimes/index.ts";
import { sbomFormat } from "../../resolvers/sbom/index.ts";
import { builtIns, registriesOf, servicesOf } from "../../src/plugins/extensions.ts";
import { DEFAULT_FAIL_ON, FINDINGS } from "../../src/model/codes.ts";
import { NPM_HOST } from "../../resolvers/javascript/npm.ts";
import { code, table } from "./markdown.ts";

export function ecosystemTables(): string {
  const overview = ecosystems.map((ecosystem) => [
    code(ecosystem.id),
    ecosystem.aliases.map(code).join(", "),
    ecosystem.formats.flatMap(({ files }) => files.map(code)).join(", "),
    registriesOf([ecosystem])
      .map(({ id }) => id)
      .join(", ") || "none",
  ]);
  const limits = [...ecosystems, { id: "SBOM", limits: undefined, formats: [sbomFormat(ecosystems)] }].flatMap(
    (ecosystem) => [
      ...ecosystem.formats.flatMap((format) =>
        format.limits ? [[ecosystem.id, code(format.files[0] ?? format.id), format.limits]] : [],
      ),
      ...(ecosystem.limits ? [[ecosystem.id, "registry", ecosystem.limits]] : []),
    ],
  );
  return [
    table(["Ecosystem", "Aliases", "Files", "Registry"], overview),
    `Runtime versions are read from ${runtimeFormats.flatMap(({ files }) => files.map(code)).join(", ")}.`,
    "## What each cannot tell",
    table(["Ecosystem", "Part", "Limit"], limits),
  ].join("\n\n");
}

export function hostsTable(): string {
  const rows = servicesOf(builtIns()).flatMap(({ id, hosts }) =>
    hosts.map(({ host, path = "", sends, concurrency, rate, anonymous }) => [
      code(id),
      host === NPM_HOST ? "the public npm registry" : code(host + path),
      sends,
      [
        concurrency && `${concurrency} at once`,
        rate && `${rate.requests} in ${rate.seconds} s`,
        anonymous && `${anonymous.perHour} an hour without a token`,
      ]
        .filter(Boolean)
        .join(", "),
    ]),
  );
  return table(
    ["Source", "Host", "What it is sent", "Our limit"],
    [...new Map(rows.map((row) => [row.join(), row])).values()],
  );
}

export function placesPage(): string {
  const listed = (places: string[] = []) => places.map(code).join(", ");
  const rows = Object.values<Places>(PLACES).map(({ tools, reads, project, variables, user }) => [
    tools,
    reads,
    ...[project, variables, user].map(listed),
  ]);
  const blocks = [
    "# Where a registry can be set",
    "<!-- Generated from resolvers/registry-settings/places.ts. Edit that, not this page. -->",
    "upkeep reads these settings, after the dependency files themselves, to tell which packages are " +
      "[private](../guides/private.md). A project's files win over the user's.",
    table(["Tool", "What is read", "In the project", "Variables", "User and system files"], rows),
  ];
  return `${blocks.join("\n\n")}\n`;
}

export function findingsTable(): string {
  const fails = (name: string) =>
    name === "malicious" ? "anywhere" : DEFAULT_FAIL_ON.some((each) => each === name) ? "if direct" : "no";
  const findings = table(
    ["Code", "Meaning", "Fails by default", "Needs"],
    Object.entries(FINDINGS).map(([name, { summary, needs }]) => [code(name), summary, fails(name), needs.join(", ")]),
  );
  return (
    `${findings}\n\n"Needs" lists the look-ups behind a finding: \`package\` is the registry's answer, \`history\` the ` +
    "commits, `threads` the issues and pull requests, `lifecycle` the end-of-life dates, and `notices` a third " +
    "party's report that a package is unmaintained."
  );
}
