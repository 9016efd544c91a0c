// What a scan would send to whom, worked out with no network.
import { byText } from "../../inventory/graph.ts";
import { assembleListing } from "../../judge/assemble.ts";
import { envelopeFrom } from "../../model/envelope.ts";
import { closingLines, page, titleLines } from "../../reports/page.ts";
import { grouped, hang, type Layout, plain } from "../../reports/text.ts";
import { inventoryOf } from "../../scan/scan.ts";
import type { Session } from "../../scan/session.ts";
import type { Answer } from "../answer.ts";
import { createRehearsal, type Disclosure } from "./rehearse.ts";

const WHAT_FOLLOWS =
  "Repository addresses that the registries give are then sent to their own hosts and to the other sources. So are " +
  "other names that an answer leads to, such as a parent POM, an advisory or a product with an end of life.";

const sorted = (texts: string[]) => [...new Set(texts)].sort();

function byHost(disclosures: Disclosure[]) {
  return [...Map.groupBy(disclosures, ({ host }) => host)]
    .map(([host, all]) => {
      const sent = new Set(all.flatMap(({ text, isCertain }) => (isCertain ? text : [])));
      return { host, sent: sorted([...sent]), maybe: sorted(all.flatMap(({ text }) => (sent.has(text) ? [] : text))) };
    })
    .sort((a, b) => Number(!a.sent.length) - Number(!b.sent.length) || byText(a.host, b.host));
}

export async function showSends(session: Session): Promise<Answer> {
  const inventory = await inventoryOf(session);
  const rehearse = createRehearsal(session);
  const disclosures: Disclosure[] = [];
  for (const pkg of inventory.packages) disclosures.push(...(await rehearse(pkg)));
  const hosts = byHost(disclosures);
  const hidden = inventory.packages.filter(({ origin }) => origin === "private");
  const keptBack = [...Map.groupBy(hidden, ({ privateHost }) => privateHost!)].map(([source, all]) => ({
    source,
    names: sorted(all.map(({ name }) => name)),
  }));
  const envelope = envelopeFrom(assembleListing(inventory, session.heading));
  const json = { ...envelope, notes: [...envelope.notes, WHAT_FOLLOWS], hosts, keptBack };

  function blocks(layout: Layout) {
    const listed = (label: string, texts: string[]) =>
      texts.length ? hang("  ", plain(`${label} (${grouped(texts.length)}): ${texts.join(", ")}`), layout.width) : [];
    return [
      ...hosts.map(({ host, sent, maybe }) => [
        ...titleLines(host, "", layout),
        ...listed("Is sent", sent),
        ...listed("May be sent, depending on answers and tokens", maybe),
      ]),
      ...keptBack.map(({ source, names }) => [
        ...titleLines("Private", `from ${source}`, layout),
        ...listed("Kept back", names),
      ]),
      closingLines(json, layout),
    ];
  }
  return { json, page: (layout) => page(blocks(layout)) };
}
