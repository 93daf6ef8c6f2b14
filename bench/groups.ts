import type { Job } from "./job.js";
import { JOBS } from "./jobs/index.js";
import { POSTGRES_JOBS } from "./jobs/postgres.js";
import { REAL_TABLE_JOBS } from "./jobs/real-tables.js";
import { RECORD_COLUMN_JOBS } from "./jobs/record-columns.js";
import { SQLITE_JOBS } from "./jobs/sqlite.js";
import { SQLITE_FILE_JOBS } from "./jobs/sqlite-file.js";
import { SWEEP_FAMILIES } from "./sweep/index.js";

/** The jobs that need the drivers. */
export const DATABASE_JOBS: Job[] = [
  ...SQLITE_JOBS,
  ...REAL_TABLE_JOBS,
  ...SQLITE_FILE_JOBS,
  ...RECORD_COLUMN_JOBS,
  ...POSTGRES_JOBS,
];

/** Each group runs in a process of its own, so that no group's optimised code depends on another's. */
export const GROUPS: Job[][] = [...[...JOBS, ...DATABASE_JOBS].map((job) => [job]), ...SWEEP_FAMILIES];
