import { expect, it } from "vitest";
import { GROUPS } from "../../bench/jobs/index.js";
import { LOSSES, USES } from "../../bench/report/published.js";
import { TARGETS } from "../../bench/targets.js";

it("measures each row that the docs show, and each that has a target", () => {
  const isMeasured = ({ job, size, mode }) =>
    GROUPS.flat().some(({ name, sizes, modes }) => name === job && sizes.includes(size) && modes.includes(mode));
  expect([...USES, ...LOSSES, ...TARGETS].filter((row) => !isMeasured(row))).toEqual([]);
});
