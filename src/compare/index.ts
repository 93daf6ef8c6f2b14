export { type ComparedCalls, type CompareOptions, type Comparison, compare } from "./compare.js";
export type { Verdict } from "./race.js";
