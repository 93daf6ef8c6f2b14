// npm run fuzz [-- CASES [FIRST_SEED]]: each parser on damaged input, each fast path against the careful one, and
// wasm against JS on all of it.
// A case passes if every backend gives the same value or the same BlobError. A failure names its seed.
import { checkAgreement } from "./agree.js";
import { CASES as PARSERS } from "./cases.js";
import { FAST_PATHS } from "./fast-paths.js";
import { NUMBER_LISTS } from "./number-lists.js";
import { DAMAGED_DATABASES } from "./sqlite-damage.js";
import { checkSqliteFiles } from "./sqlite-files.js";
import { STRUCTS } from "./structs.js";
import "../support/dirty-memory.js";

const CASES = { ...PARSERS, ...FAST_PATHS, ...NUMBER_LISTS, ...STRUCTS, ...DAMAGED_DATABASES };
const [count = 20_000, firstSeed = 0] = process.argv.slice(2).map(Number);

const names = Object.keys(CASES) as (keyof typeof CASES)[];
let refused = 0;
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const name = names[seed % names.length];
  try {
    if (await checkAgreement(CASES[name], seed)) refused++;
  } catch (error) {
    console.error(`${name} failed. To repeat it: npm run fuzz -- 1 ${seed}`);
    throw error;
  }
}
console.log(`${count} cases from seed ${firstSeed} agree: ${count - refused} gave values, ${refused} a BlobError.`);

const files = Math.floor(count / 100);
if (files > 0) await checkSqliteFiles(files, firstSeed);
console.log(`${files} generated databases read as SQLite reads them.`);
