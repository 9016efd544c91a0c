// Searches every version of every file for credentials, with secretlint's recommended rules.
import { posix } from "node:path";
import type { SecretLintRuleContext, SecretLintSourceCode } from "@secretlint/types";
import { decodeText } from "../../files/decode.ts";
import { counted } from "../../reports/text.ts";
import { type Blob, gitOutput, isReadable, MAX_BLOB_BYTES, readBlobs, withSizes } from "./blobs.ts";
import type { Leak } from "./contract.ts";

/** Amounts of work, never a time: a busy machine must give the same answer as an idle one. */
const LIMITS = { bytes: 2 ** 30, versions: 200_000 };
/** Windows overlap by more than the longest secret that a rule matches. */
const WINDOW = 256 * 1024;
const OVERLAP = 16 * 1024;
/** Too large to read, these are still known to hold no text. */
const NEVER_TEXT =
  /\.(png|jpe?g|gif|tiff?|mp[34]|mov|pdf|zip|t?gz|bz2|xz|zst|7z|jar|h5|hdf5|nc|npy|npz|fits|parquet)$/i;
/** In an address, secretlint takes "password" for a placeholder. Manuals and tests write these words there too. */
const PLACEHOLDER = /^\w+:\/\/[^:]*:(secret|pass|passwd|token)@/i;

/**
 * The rules are called without secretlint's engine, which would read disable-comments, put the secret in a message,
 * and keep a timing record of every file.
 */
async function loadRules() {
  const { rules } = await import("@secretlint/secretlint-rule-preset-recommend");
  const matched = new Set<string>();
  let searching = "";
  const scanners = rules
    .filter(({ meta }) => meta.type === "scanner" && !meta.id.endsWith("filter-comments"))
    .map((rule) => {
      function report({ range: [from, to] }: { range: [number, number] }) {
        if (!PLACEHOLDER.test(searching.slice(from, to))) matched.add(rule.meta.id.replace(/^.*secretlint-rule-/, ""));
      }
      const context = { report, createTranslator: () => () => "", sharedOptions: {} };
      return rule.create(context as unknown as SecretLintRuleContext, {});
    });
  return async (filePath: string, content: string) => {
    matched.clear();
    searching = content;
    // Told of a .p12 file, one rule would open that path on this machine.
    const source = { filePath, content, ext: filePath.endsWith(".json") ? ".json" : "", contentType: "text" };
    for (const scanner of scanners) await scanner.file?.(source as SecretLintSourceCode);
    return [...matched];
  };
}

interface Search {
  signal: AbortSignal;
  /** Whether the project says that this file holds test keys. */
  accepts: (path: string) => boolean;
}

/** Each content once for each name it has had, since some rules go by the name. The newest come first. */
async function versionsUpTo(commit: string, cwd: string, { signal, accepts }: Search) {
  const git = { cwd, signal };
  const input = (await gitOutput(["rev-list", "--topo-order", "--reverse", commit, "--"], git)).toString();
  const args = ["diff-tree", "--stdin", "-r", "-m", "--root", "--no-renames", "--diff-filter=d", "-z"];
  const fields = (await gitOutput(args, { ...git, input })).toString().split("\0");
  const versions = new Map<string, Blob & { commit: string }>();
  for (let [i, current] = [0, commit]; i < fields.length; i++) {
    if (!fields[i]!.startsWith(":")) {
      current = fields[i]!;
      continue;
    }
    const [[, mode, , id = ""], path] = [fields[i]!.split(" "), fields[++i]!];
    // A copy among the test keys must not hide the same content elsewhere.
    const key = `${id} ${posix.basename(path)} ${accepts(path)}`;
    if (mode!.startsWith("100") && !versions.has(key)) versions.set(key, { id, path, commit: current });
  }
  return { commits: input.split("\n").length - 1, versions: await withSizes([...versions.values()].reverse(), git) };
}

export async function searchHistory(cwd: string, commit: string, search: Search, limits = LIMITS) {
  const [rulesMatching, { commits, versions }] = await Promise.all([loadRules(), versionsUpTo(commit, cwd, search)]);
  const [leaks, accepted] = [new Map<string, Leak>(), new Set<string>()];
  let [searched, bytes] = [0, 0];
  const found = () => ({ leaks: [...leaks.values()], accepted: [...accepted] });
  const result = (gap?: string) => ({ ...found(), commits, versions: searched, gap });

  for await (const [{ path, commit: addedIn }, content] of readBlobs(versions.filter(isReadable), { cwd })) {
    if (decodeText(content.subarray(0, 8000)).includes("\0")) continue;
    if ((bytes += content.length) > limits.bytes) return result(`the search stops at ${limits.bytes / 2 ** 20} MiB`);
    if (searched >= limits.versions) return result(`the search stops at ${counted(searched, "file version")}`);
    const text = decodeText(content);
    for (let start = 0; start < text.length; start += WINDOW) {
      if (search.signal.aborted) return result("the run's --timeout ended the search");
      // An older version takes the place of a newer one, which leaves the commit that brought the secret in.
      for (const rule of await rulesMatching(path, text.slice(start, start + WINDOW + OVERLAP)))
        if (search.accepts(path)) accepted.add(path);
        else leaks.set(`${rule} ${path}`, { file: path, commit: addedIn, rule });
    }
    searched++;
  }
  const absent = versions.filter(({ size }) => size === undefined).length;
  if (absent) return result(`this partial clone lacks ${counted(absent, "file version")}`);
  const large = versions.find((version) => !isReadable(version) && !NEVER_TEXT.test(version.path));
  return result(large && `${large.path} is over the limit of ${MAX_BLOB_BYTES / 2 ** 20} MiB`);
}
