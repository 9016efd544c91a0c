// Which modules Go itself keeps from the public proxy and checksum database.
import type { DependencySource, ParseContext } from "../contract.ts";
import { isAmong, registryAt, settingsAt } from "../registry-settings/read.ts";
import { PROXY_HOST } from "./proxy.ts";

export const PUBLIC_HOSTS = [PROXY_HOST, "goproxy.cn", "goproxy.io", "mirrors.aliyun.com/goproxy"];
const PATTERN_SETTINGS = ["GOPRIVATE", "GONOPROXY", "GONOSUMDB"];

/** A pattern matches any path whose first segments it matches. */
function prefixMatcher(pattern: string) {
  const trimmed = pattern.trim().replace(/\/$/, "");
  const [glob, depth] = [new Bun.Glob(trimmed), trimmed.split("/").length];
  return (path: string) => glob.match(path.split("/", depth).join("/"));
}

export function privateModules(context: ParseContext): (path: string) => DependencySource | undefined {
  const lines = settingsAt(context, "go").flatMap(({ level, path, text }) =>
    level === "variable" ? `${path}=${text}` : context.env.GOENV === "off" ? [] : text.split("\n").toReversed(),
  );
  const setting = (name: string) => lines.find((line) => line.startsWith(`${name}=`))?.slice(name.length + 1) ?? "";
  // Whatever the proxy, Go sends every other path to the public checksum database, unless that is switched off.
  const proxies = setting("GOPROXY")
    .split(/[,|]/)
    .filter((each) => !/^(direct|off|file:.*|)$/.test(each.trim()));
  const isClosed = setting("GOSUMDB") === "off" && !proxies.some((url) => isAmong(PUBLIC_HOSTS, url));
  const proxy = isClosed && proxies[0] ? registryAt(proxies[0]) : undefined;
  const rules = PATTERN_SETTINGS.flatMap((name) =>
    setting(name)
      .split(",")
      .filter(Boolean)
      .map((pattern) => ({ name, matches: prefixMatcher(pattern), declaredPrivate: /\w/.test(pattern) })),
  );
  return (path) => {
    const rule = rules.find(({ matches }) => matches(path));
    return rule ? { ...registryAt(rule.name), declaredPrivate: rule.declaredPrivate } : proxy;
  };
}
