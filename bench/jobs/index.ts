// The catalogue of jobs.
import type { Job } from "../job.js";
import { CHANNEL_JOBS } from "./channels.js";
import { COLUMN_KIND_JOBS } from "./column-kinds.js";
import { COLUMN_JOBS } from "./columns.js";
import { DECODE_JOBS } from "./decode.js";
import { ENCODE_JOBS } from "./encode.js";
import { ENCODE_KIND_JOBS } from "./encode-kinds.js";
import { FORMAT_JOBS } from "./formats.js";
import { INPUT_JOBS } from "./inputs.js";
import { NUMBER_LIST_JOBS } from "./number-lists.js";
import { OPTION_JOBS } from "./options.js";
import { POSTGRES_JOBS } from "./postgres.js";
import { REAL_TABLE_JOBS } from "./real-tables.js";
import { RECORD_COLUMN_JOBS } from "./record-columns.js";
import { RECORD_JOBS } from "./records.js";
import { SQLITE_JOBS } from "./sqlite.js";
import { SQLITE_FILE_JOBS } from "./sqlite-file.js";
import { SWAP_JOBS } from "./swap.js";
import { TEXT_JOBS } from "./text.js";

/** The jobs that need the drivers. */
export const DATABASE_JOBS: Job[] = [
  SQLITE_JOBS,
  REAL_TABLE_JOBS,
  SQLITE_FILE_JOBS,
  RECORD_COLUMN_JOBS,
  POSTGRES_JOBS,
].flat();

const KERNEL_JOBS = [DECODE_JOBS, ENCODE_JOBS, TEXT_JOBS, COLUMN_JOBS, RECORD_JOBS, CHANNEL_JOBS, SWAP_JOBS].flat();

/**
 * Each group runs in a process of its own, so that no group's optimised code depends on another's. The variants of a
 * call share one, as the calls of an application do.
 */
export const GROUPS: Job[][] = [
  ...[...KERNEL_JOBS, ...NUMBER_LIST_JOBS, ...DATABASE_JOBS].map((job) => [job]),
  INPUT_JOBS,
  FORMAT_JOBS,
  OPTION_JOBS,
  ENCODE_KIND_JOBS,
  COLUMN_KIND_JOBS,
];
