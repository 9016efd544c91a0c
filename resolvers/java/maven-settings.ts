// The repositories that Maven would ask, by its settings files.
import { posix } from "node:path";
import type { ParseContext } from "../contract.ts";
import { fileNamedBy, type Setting, settingsAt } from "../registry-settings/read.ts";
import { inFile } from "../syntax/nearby.ts";
import { elementsAt, parseXml, textAt, type XmlElement } from "../syntax/xml.ts";
import { CENTRAL } from "./other-hosts.ts";
import type { Repository } from "./repositories.ts";

const SETTINGS_OPTION = /(?:^|\s)(?:--(?:global-|project-|install-)?settings[=\s]|-[gpi]?s=?)\s*["']?([^\s"']+)/g;
const PROFILES_OPTION = /(?:^|\s)(?:--activate-profiles[=\s]|-P)\s*(\S+)/g;
const TOP = /^\$\{(session\.rootDirectory|maven\.multiModuleProjectDirectory)\}\//;

const valuesOf = (option: RegExp, { text }: Setting) =>
  [...text.replace(/^#.*/gm, "").matchAll(option)].map(([, value]) => value!);

function readSettings(setting: Setting, { env }: ParseContext) {
  const root = inFile(setting.path, () => parseXml(setting.text, "settings"));
  // A project's own file could name any secret, so it gets no variable's value.
  const urlIn = (element: XmlElement) =>
    textAt(element, "url")?.replace(
      /\$\{env\.(\w+)\}/g,
      (written, name: string) => (setting.level !== "project" && env[name]) || written,
    );
  return { root, urlIn };
}

/** Those of the POMs and of the settings, each replaced by its mirror. */
export function mavenRepositories(declared: { id?: string; url?: string }[], context: ParseContext): Repository[] {
  const options = settingsAt(context, "mavenOptions");
  const named = options.flatMap((option) =>
    valuesOf(SETTINGS_OPTION, option).map((path) => ({
      path,
      file: fileNamedBy(option, path.replace(TOP, ""), context, posix.join(option.path, "../..")),
    })),
  );
  // Settings that we may not read could send every request anywhere.
  const unread = named.find(({ file }) => !file);
  if (unread) return [{ url: `the settings in ${posix.basename(unread.path)}` }];
  const files = [...named.map(({ file }) => file!), ...settingsAt(context, "maven")]
    .filter(({ text }) => text.trim())
    .map((setting) => readSettings(setting, context));

  const active = [
    ...options.flatMap((option) => valuesOf(PROFILES_OPTION, option)).flatMap((ids) => ids.split(",")),
    ...files.flatMap(({ root }) => elementsAt(root, "activeProfiles", "activeProfile").map(({ text }) => text)),
  ];
  const mayBeActive = (profile: XmlElement) =>
    active.includes(textAt(profile, "id") ?? "") ||
    elementsAt(profile, "activation").some(({ children }) => children.some(({ text }) => text !== "false"));
  const added = files.flatMap(({ root, urlIn }) =>
    elementsAt(root, "profiles", "profile")
      .filter(mayBeActive)
      .concat(root)
      .flatMap((profile) => elementsAt(profile, "repositories", "repository"))
      .map((each) => ({ id: textAt(each, "id"), url: urlIn(each) })),
  );
  const mirrors = files.flatMap(({ root, urlIn }) =>
    elementsAt(root, "mirrors", "mirror").map((mirror) => ({
      url: urlIn(mirror),
      of: (textAt(mirror, "mirrorOf") ?? "").split(",").map((id) => id.trim()),
    })),
  );
  const byId = Map.groupBy([...added, ...declared, { id: "central", url: CENTRAL }], ({ id }) => id ?? "");
  return [...byId].flatMap(([id, [first]]) => {
    const mirror =
      mirrors.find(({ of }) => of.includes(id)) ??
      mirrors.find(({ of }) => !of.includes(`!${id}`) && (of.includes("*") || of.includes("external:*")));
    const url = mirror?.url ?? first!.url;
    return url && !/^\$\{(project\.)?basedir/.test(url) ? [{ url }] : [];
  });
}
