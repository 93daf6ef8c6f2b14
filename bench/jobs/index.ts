import type { Job } from "../job.js";
import { CHANNEL_JOBS } from "./channels.js";
import { COLUMN_JOBS } from "./columns.js";
import { DECODE_JOBS } from "./decode.js";
import { ENCODE_JOBS } from "./encode.js";
import { NUMBER_LIST_JOBS } from "./number-lists.js";
import { RECORD_JOBS } from "./records.js";
import { SWAP_JOBS } from "./swap.js";
import { TEXT_JOBS } from "./text.js";

/** The jobs that need no driver. `allocate` comes last, because V8 slows all typed arrays a little once a memory grows. */
export const JOBS: Job[] = [
  ...DECODE_JOBS,
  ...ENCODE_JOBS,
  ...TEXT_JOBS,
  ...NUMBER_LIST_JOBS,
  ...COLUMN_JOBS,
  ...RECORD_JOBS,
  ...CHANNEL_JOBS,
  ...SWAP_JOBS,
];
