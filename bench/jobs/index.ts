import type { Job } from "../job.js";
import { DECODE_JOBS } from "./decode.js";
import { ENCODE_JOBS } from "./encode.js";
import { SWAP_JOBS } from "./swap.js";

export const JOBS: Job[] = [...DECODE_JOBS, ...ENCODE_JOBS, ...SWAP_JOBS];
