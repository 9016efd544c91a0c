import { inventoryOf, scanInventory } from "../../scan/scan.ts";
import type { Session } from "../../scan/session.ts";
import type { Answer } from "../answer.ts";
import { rankFunding } from "./funding.ts";
import { fundingPage } from "./page.ts";

export async function findFunding(session: Session, all = false): Promise<Answer> {
  const { result, inDoubt } = await scanInventory(session, await inventoryOf(session));
  const json = rankFunding(result, inDoubt.length);
  return { json, page: (layout) => fundingPage(json, all, layout), unchecked: result.gate.unchecked };
}
