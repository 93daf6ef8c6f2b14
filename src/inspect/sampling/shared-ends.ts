/** Rows that agree for longer than this are alike, and have no header. */
const LONGEST_END = 128;
/** Fewer rows agree too often by chance. */
export const FEWEST_ROWS = 3;

/** How many bytes at the start and at the end are the same in all rows, where the rows differ between them. */
export function sharedEnds(rows: readonly Uint8Array[]): { head: number; tail: number } {
  if (rows.length < FEWEST_ROWS) return { head: 0, tail: 0 };
  const most = Math.min(LONGEST_END, ...rows.map(({ length }) => length));
  const countShared = (indexOf: (count: number) => number): number => {
    let count = 0;
    while (count < most && rows.every((row) => row.at(indexOf(count)) === rows[0].at(indexOf(count)))) count++;
    return count === most ? 0 : count;
  };
  return { head: countShared((count) => count), tail: countShared((count) => -1 - count) };
}
