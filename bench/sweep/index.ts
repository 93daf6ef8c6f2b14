import type { Job } from "../job.js";
import { COLUMN_ROWS } from "./columns.js";
import { ENCODING_ROWS } from "./encoding.js";
import { FORMAT_ROWS } from "./formats.js";
import { INPUT_ROWS } from "./inputs.js";
import { OPTION_ROWS } from "./options.js";

/** The rows of a family share a process, as the calls of an application do. */
export const SWEEP_FAMILIES: Job[][] = [INPUT_ROWS, FORMAT_ROWS, OPTION_ROWS, ENCODING_ROWS, COLUMN_ROWS];
