export { type ComparedCalls, type CompareOptions, type Comparison, compare } from "../compare/compare.js";
export type { Verdict } from "../compare/race.js";
