// Whether this machine can reach and understand the services that a scan needs.
import { TOOL } from "../../model/version.ts";
import { dimLines, page } from "../../reports/page.ts";
import { grouped, hang, type Layout, plain, wrap } from "../../reports/text.ts";
import { inventoryOf } from "../../scan/scan.ts";
import type { Session } from "../../scan/session.ts";
import { examine, type HostCheck, type Status } from "./examine.ts";
import { questionsFor } from "./questions.ts";
import { checkSetup } from "./setup.ts";

const STYLES = { ok: "green", warning: "yellow", failed: "red", skipped: "dim" } as const;

function factsOf({ reachable, parsed, token, quota }: HostCheck) {
  return [
    reachable !== null && (reachable ? "reachable" : "not reachable"),
    parsed !== null && (parsed ? "reply parsed" : "reply not understood"),
    token && `token from ${token}`,
    quota && `quota left: ${grouped(quota.remaining)}${quota.limit ? ` of ${grouped(quota.limit)}` : ""}`,
  ].filter(Boolean);
}

function rowLines(status: Status, title: string, text: string, message: string | null, { width, paint }: Layout) {
  return [
    ...hang(paint(STYLES[status], status.padEnd(9)), `${paint("bold", plain(title))} ${plain(text)}`, width),
    ...(message ? hang(" ".repeat(11), plain(message), width) : []),
  ];
}

export async function diagnose(session: Session, all: boolean) {
  const { packages, errors } = await inventoryOf(session);
  const questions = await questionsFor(packages, session, all);
  const setup = await checkSetup(session.settings);
  const hosts = await Promise.all(questions.map((question) => examine(question, session)));
  const byStatus = Object.groupBy([...setup, ...hosts], ({ status }) => status);
  const json = { schemaVersion: 1, tool: TOOL, ok: !byStatus.failed, setup, hosts, errors };

  const counts = Object.entries(byStatus).map(([status, { length }]) => `${length} ${status}`);
  const scope = packages.length ? "These are the hosts that this project would use" : "No dependencies were found here";
  const blocks = (layout: Layout) => [
    setup.flatMap(({ status, name, value, message }) => rowLines(status, `${name}:`, value ?? "none", message, layout)),
    hosts.flatMap((each) => {
      const text = [`(${each.source})`, factsOf(each).join(", ")].filter(Boolean).join(": ");
      return rowLines(each.status, each.host, text, each.message, layout);
    }),
    [
      ...wrap(`${TOOL.name} ${TOOL.version}: ${counts.join(", ")}.`, layout.width),
      ...dimLines(all ? "" : `${scope}; --all asks every host.`, layout),
    ],
  ];
  return { json, page: (layout: Layout) => page(blocks(layout)) };
}
