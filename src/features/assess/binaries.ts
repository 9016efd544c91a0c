// Finds compiled programs and libraries in a commit. Images and data are not artifacts.
import { type Entry, isReadable, readBlobs } from "./blobs.ts";

const COMPILED = /\.(exe|dll|so(\.\d+){0,3}|dylib|class|[jwea]ar|py[cod]|whl|egg|wasm|apk|dex|deb|rpm|msi|nupkg)$/i;
/** Text and data go by these names too, so the content decides. */
const DOUBTFUL = /(^|\/)[^./]+$|\.(o|a|obj|lib|bin|out|elf|x|ko|node|com|mex\w+)$/i;
/** ELF, Mach-O in three forms, a static library, WebAssembly, and Windows objects for two processors. */
const MAGIC = /^(7f454c46|c[ef]faedfe|feedfac[ef]|cafebabe|213c617263683e|0061736d|(6486|4c01)..00)/;
const MAX_BYTES = 2 ** 29;

function isCompiled(content: Buffer) {
  const isWindowsProgram = content.toString("latin1", 0, 2) === "MZ" && content.subarray(0, 1024).includes("PE\0\0");
  return isWindowsProgram || MAGIC.test(content.toString("hex", 0, 8));
}

export async function findBinaries(cwd: string, entries: Entry[]) {
  const [found, unread, toRead]: [string[], string[], Entry[]] = [[], [], []];
  let bytes = 0;
  for (const entry of entries.filter(({ mode, size }) => mode.startsWith("100") && size !== 0)) {
    if (COMPILED.test(entry.path)) found.push(entry.path);
    else if (entry.mode !== "100755" && !DOUBTFUL.test(entry.path)) continue;
    else if (isReadable(entry) && (bytes += entry.size!) <= MAX_BYTES) toRead.push(entry);
    else unread.push(entry.path);
  }
  for await (const [{ path }, content] of readBlobs(toRead, { cwd })) if (isCompiled(content)) found.push(path);
  return { found: found.sort(), unread };
}
