// The whole load of a column: from the file with no driver, against the driver's fetch and decoding by hand.
import type { Codec } from "blobcodec";
import { type Comparison, compare } from "blobcodec/compare";
import { readColumn } from "blobcodec/sqlite";
import { fetching } from "../../compare/fetching.js";
import type { StoredColumn } from "../sources/rows.js";

/** `inMemory` is the result for the cells that `fetch` gives. Nothing, where only a driver can read the column. */
export async function compareLoad(
  { open, ...place }: StoredColumn,
  format: Codec,
  fetch: () => unknown[],
  { times, rows }: Comparison,
): Promise<Comparison | undefined> {
  const [hand] = (["loop", "builtIn"] as const).filter((name) => name in times).sort((a, b) => times[a] - times[b]);
  const options = { ...place, format };
  const file = attempt(open);
  // Another program may have written since the driver took its snapshot.
  const isReadable = (): boolean => attempt(() => file && readColumn(file, options).length) === rows;
  const driver = isReadable() && attempt(() => fetching(fetch, format, hand));
  if (!file || !driver) return undefined;
  try {
    return await compare("readColumn", file, { ...options, against: { driver } });
  } catch (error) {
    if (isReadable()) throw error;
    return undefined;
  }
}

/** The driver has already read these cells, so a failure here is no fault of the user's data. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
