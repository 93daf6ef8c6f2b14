import { expect, it } from "vitest";
import { FIRST_LOAD, NUMPY } from "../../bench/job.js";
import { startupTable } from "../../bench/report/tables.js";

it("shows each first load beside NumPy's in the start-up table, in milliseconds", () => {
  const timings = { auto: [9e6, 5e6, 1e6], [NUMPY]: [2e6, 2e6, 2e6] };
  const rows = [`${FIRST_LOAD}short rows`, "another job"].map((job) => ({ job, size: 12e6, timings }));
  expect(
    startupTable({ startup: { import: 3 }, rows })
      .split("\n")
      .slice(2),
  ).toEqual(["| import | 3.00 | – |", "| first load by `sqliteFile`, 12 MB of short rows | 5.00 | 2.00 |"]);
});
