// The guard's first look at a cell, made from the recognisers' openings. Every cell pays for it, so it has no branch that
// depends on one byte.
//
// Each opening has one of 32 bits. For each of the first eight places, a table gives the bits of the openings that allow
// each byte there, so a cell can match only those whose bit is left after all eight. Signatures, which real numbers
// hardly ever show, share bits, and are told apart afterwards.
import type { Element } from "../core/elements.js";
import type { Glance, Recogniser } from "./finding.js";

const PLACES = 8;
const BITS = 32;
/** One byte of an opening, with the number of times that it comes. */
const ATOM = /(\\x..|\\.|\[(?:\\.|[^\]])+\]|.)(?:\{(\d+)\})?/gs;

interface Opening {
  /** The bytes that each place allows. */
  readonly places: readonly ReadonlySet<number>[];
  readonly glance: Glance | undefined;
}

/** Whether many real cells start like it. On a shared bit, it would let them pass for the others too. */
const isCommon = ({ places, glance }: Opening): boolean => glance !== undefined || places[0].has(0);

export class QuickLook {
  readonly #allowed = new Int32Array(256 * PLACES);
  readonly #glances: Glance[];

  constructor(recognisers: readonly Pick<Recogniser, "opening" | "glance">[]) {
    const openings = recognisers.flatMap(({ opening, glance }) =>
      opening.split("|").map((one): Opening => ({ places: placesOf(one), glance })),
    );
    const common = openings.filter(isCommon);
    const rare = openings.filter((opening) => !isCommon(opening));
    const sharedBits = BITS - common.length;
    const shared = Array.from({ length: sharedBits }, (_, bit) => rare.filter((_, at) => at % sharedBits === bit));
    const byBit = [...common.map((opening) => [opening]), ...shared];
    for (const [bit, sharers] of byBit.entries())
      for (const { places } of sharers)
        for (const [place, bytes] of places.entries())
          for (const byte of bytes) this.#allowed[256 * place + byte] |= 1 << bit;
    this.#glances = byBit.map((sharers) => sharers[0]?.glance ?? startsAsOneOf(sharers));
  }

  /** Whether the cell from `start` to `end` needs the guard's full look. */
  isSuspect(bytes: Uint8Array, start: number, end: number, element: Element): boolean {
    if (end - start < PLACES) return false;
    const allowed = this.#allowed;
    const left =
      allowed[bytes[start]] &
      allowed[0x100 + bytes[start + 1]] &
      allowed[0x200 + bytes[start + 2]] &
      allowed[0x300 + bytes[start + 3]] &
      allowed[0x400 + bytes[start + 4]] &
      allowed[0x500 + bytes[start + 5]] &
      allowed[0x600 + bytes[start + 6]] &
      allowed[0x700 + bytes[start + 7]];
    return left !== 0 && this.#passesGlance(left, bytes, start, end, element);
  }

  #passesGlance(bits: number, bytes: Uint8Array, start: number, end: number, element: Element): boolean {
    for (let left = bits; left !== 0; left &= left - 1) {
      const lowestBit = 31 - Math.clz32(left & -left);
      if (this.#glances[lowestBit](bytes, start, end, element)) return true;
    }
    return false;
  }
}

const startsAsOneOf =
  (openings: readonly Opening[]): Glance =>
  (bytes, start) =>
    openings.some(({ places }) => places.every((allowed, place) => allowed.has(bytes[start + place])));

function placesOf(opening: string): ReadonlySet<number>[] {
  const atoms = [...opening.matchAll(ATOM)].flatMap(([, atom, times = 1]) => Array<string>(Number(times)).fill(atom));
  return Array.from({ length: PLACES }, (_, place) => bytesMatching(atoms[place] ?? "."));
}

const matching = new Map<string, ReadonlySet<number>>();

function bytesMatching(atom: string): ReadonlySet<number> {
  if (!matching.has(atom)) {
    const all = String.fromCharCode(...Array(256).keys());
    matching.set(atom, new Set(Array.from(all.matchAll(new RegExp(atom, "gs")), ({ index }) => index)));
  }
  return matching.get(atom) as ReadonlySet<number>;
}
