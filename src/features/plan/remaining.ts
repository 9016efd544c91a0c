// Who holds a package that no step removes, and why nothing was promised.
import { some } from "../../reports/text.ts";
import { asDoubt, edgesInto, type Lock, type Node, Unsure } from "./lock.ts";
import { isAboutVersion, type Task } from "./task.ts";

export async function whyItStays({ site, row, goal, doubts, alternatives }: Task, lock: Lock) {
  const { catalog } = site;
  const keys = await goal(lock);
  if (!keys.length) return { heldBy: [], reason: "The lockfile is out of date, and any install replaces it." };
  const users = keys.flatMap((key) => edgesInto(lock, key));
  const parents = [
    ...new Map(users.flatMap(({ parent }) => (parent.kind === "own" ? [] : [[parent.purl, parent]]))).values(),
  ];

  async function stanceOf({ kind, name }: Node) {
    const describeNewest = async () => catalog.describe(name, await catalog.newest(name, []));
    const newest = kind === "public" ? await describeNewest().catch(asDoubt) : new Unsure();
    if (newest instanceof Unsure) return "unknown";
    const needs = newest.needs.filter((need) => site.isNamed(need, row.name));
    return needs.some(({ constraint }) => !isAboutVersion(row) || catalog.fits(row.version, constraint))
      ? "needs"
      : "drops";
  }
  const stances = await Promise.all(parents.map(stanceOf));
  const { needs = [], unknown = [], drops = [] } = Object.groupBy(parents, (_, i) => stances[i]!);
  const namesOf = (nodes: Node[]) => some([...new Set(nodes.map(({ name }) => name))], 3);
  /** Its latest release is not the one that the manager would take. */
  async function outrunsRuntime({ name }: Node) {
    const [all, taken] = [await catalog.versions(name), await catalog.newest(name, [])];
    const latest =
      all.find((each) => each.latest) ?? all.find((each) => !each.yanked && !site.ecosystem.isPrerelease(each.version));
    return latest?.runtime && latest.version !== taken
      ? `${name} ${latest.version} needs a runtime of ${latest.runtime}.`
      : [];
  }
  const tooNew = (await Promise.all(needs.map(outrunsRuntime))).flat().at(0);
  const holding = [...needs, ...unknown];
  const isDirect = users.some(({ parent }) => parent.kind === "own") && row.direct;
  const leads = [...(alternatives?.successor ? [alternatives.successor.name] : []), ...(alternatives?.leads ?? [])];
  const [doubt] = needs.length ? [] : doubts;
  const sentences = [
    isDirect && `The project itself asks for it${isAboutVersion(row) ? ", and no step reaches a sound release" : ""}.`,
    ...(isDirect && alternatives
      ? [...alternatives.notes, leads.length ? `Look at ${leads.join("; ")}.` : "No replacement is known."]
      : []),
    isDirect &&
      !users.some(({ edge }) => edge.declared) &&
      `No manifest beside ${site.file} declares it, so no step can change that.`,
    !isDirect && !parents.length && `Nothing in ${site.file} or its manifests shows what needs it.`,
    keys.some((key) => lock.get(key)!.bundled) && "It is bundled, and moves only with the package that bundles it.",
    site.pinned.has(row.name) && "An override decides its version.",
    needs.length && `The newest ${tooNew ? "usable " : ""}release of ${namesOf(needs)} still needs it.`,
    tooNew,
    unknown.length && `What other releases of ${namesOf(unknown)} need is not known.`,
    !holding.length &&
      !isDirect &&
      drops.length &&
      `The newest release of ${namesOf(drops)} can do without it, but no step gets there.`,
    doubt && `No promise could be made for the step to ${doubt}.`,
  ];
  const heldBy = (holding.length ? holding : parents).map(({ purl }) => purl).sort();
  return { heldBy, reason: sentences.filter(Boolean).join(" ") };
}
