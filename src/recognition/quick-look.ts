// The guard's first look at a cell, made from the recognisers' openings.
//
// Each opening has a bit. For each of the first eight places, a table gives the openings that allow each byte there, so
// a cell can match only those whose bit is left after all eight.
import type { Element } from "../core/elements.js";
import type { Glance, Recogniser } from "./finding.js";

const PLACES = 8;
/** One byte of an opening, with the number of times that it comes. */
const ATOM = /(\\x..|\\.|\[(?:\\.|[^\]])+\]|.)(?:\{(\d+)\})?/gs;

/** Up to 32 openings. */
class Group {
  readonly allowed = new Int32Array(256 * PLACES);
  readonly glances: (Glance | undefined)[] = [];

  add(opening: string, glance: Glance | undefined): void {
    const mask = 1 << (this.glances.push(glance) - 1);
    const atoms = [...opening.matchAll(ATOM)].flatMap(([, atom, times = 1]) => Array<string>(Number(times)).fill(atom));
    for (let place = 0; place < PLACES; place++)
      for (const byte of bytesMatching(atoms[place] ?? ".")) this.allowed[256 * place + byte] |= mask;
  }
}

export class QuickLook {
  readonly #groups: Group[] = [];

  constructor(recognisers: readonly Recogniser[]) {
    // Those with a glance fit many cells. Kept together, they let the other groups end after two places.
    const sorted = [...recognisers].sort((a, b) => Number(!a.glance) - Number(!b.glance));
    const openings = sorted.flatMap(({ opening, glance }) => opening.split("|").map((one) => ({ one, glance })));
    for (const [place, { one, glance }] of openings.entries()) {
      if (place % 32 === 0) this.#groups.push(new Group());
      this.#groups[place >> 5].add(one, glance);
    }
  }

  /** Whether the cell from `start` to `end` needs the guard's full look. */
  isSuspect(bytes: Uint8Array, start: number, end: number, element: Element): boolean {
    if (end - start < PLACES) return false;
    const groups = this.#groups;
    for (let group = 0; group < groups.length; group++) {
      const { allowed, glances } = groups[group];
      let left = allowed[bytes[start]] & allowed[256 + bytes[start + 1]];
      if (left === 0) continue;
      for (let place = 2; place < PLACES; place++) left &= allowed[256 * place + bytes[start + place]];
      for (; left !== 0; left &= left - 1) {
        const glance = glances[31 - Math.clz32(left & -left)];
        if (!glance || glance(bytes, start, end, element)) return true;
      }
    }
    return false;
  }
}

const matching = new Map<string, number[]>();

function bytesMatching(atom: string): number[] {
  if (!matching.has(atom)) {
    const all = String.fromCharCode(...Array(256).keys());
    matching.set(
      atom,
      Array.from(all.matchAll(new RegExp(atom, "gs")), ({ index }) => index),
    );
  }
  return matching.get(atom) as number[];
}
