// Finds tests and fuzz targets by what source files say, since their names often do not tell.
import { filesMatching } from "./blobs.ts";
import type { Checkout } from "./checkout.ts";
import { isOwn, SOURCE } from "./layout.ts";

/** Extended regular expressions for the start of a line, so that comments and prose do not count. */
const MARKS = {
  tests: String.raw`(async )?def test|class .*TestCase|func Test|#\[(\w+::)?test\]|@[Tt]est|\[(Fact|Test)|test_that\(|(describe|it|test)[ (]+["']|TEST(_F|_CASE)?\(|use Test::`,
  fuzzing: String.raw`func Fuzz\w*\(\w+ (\*testing\.F|\[\]byte)|[a-zA-Z" ]*LLVMFuzzerTestOneInput|(fuzz_target|proptest|quickcheck)!|FUZZ_TEST\(|@FuzzTest|(import|from) (atheris|hypothesis)\b`,
};

/** The project's own source files in which a line matches, for each kind of mark. */
export async function findMarks({ top, commit }: Checkout) {
  const filesWith = async (mark: string) =>
    (await filesMatching(top, commit, `^[[:space:]]*(${mark})`)).filter((path) => isOwn(path) && SOURCE.test(path));
  return { tests: await filesWith(MARKS.tests), fuzzing: await filesWith(MARKS.fuzzing) };
}
