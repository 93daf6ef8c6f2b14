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
const ALL_BYTES = /* @__PURE__ */ String.fromCharCode(...Array(256).keys());
/** One byte of an opening, with the number of times that it comes. */
const ATOM = /(\\x..|\\.|\[(?:\\.|[^\]])+\]|.)(?:\{(\d+)\})?/gs;

interface Opening {
  /** The bytes that each place allows, one character each. */
  readonly places: readonly string[];
  readonly glance: Glance | undefined;
}

/** Whether many real cells start like it. On a shared bit, it would let them pass for the others too. */
const isCommon = ({ places, glance }: Opening): boolean => glance !== undefined || places[0].includes("\0");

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
    for (let place = 0; place < PLACES; place++) {
      // Most openings end before most places, so the bits are gathered for each set of bytes first.
      const bitsOf = new Map<string, number>();
      for (const [bit, sharers] of byBit.entries())
        for (const { places } of sharers) bitsOf.set(places[place], (bitsOf.get(places[place]) ?? 0) | (1 << bit));
      for (const [bytes, bits] of bitsOf)
        for (let at = 0; at < bytes.length; at++) this.#allowed[256 * place + bytes.charCodeAt(at)] |= bits;
    }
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
    openings.some(({ places }) => places.every((allowed, place) => allowed.includes(ALL_BYTES[bytes[start + place]])));

function placesOf(opening: string): string[] {
  const places: string[] = [];
  for (const [, atom, times = 1] of opening.matchAll(ATOM))
    for (let time = 0; time < Number(times); time++) places.push(bytesMatching(atom));
  while (places.length < PLACES) places.push(ALL_BYTES);
  return places.slice(0, PLACES);
}

const matching = new Map<string, string>([[".", ALL_BYTES]]);

function bytesMatching(atom: string): string {
  if (atom.length === 1 && atom !== ".") return atom;
  if (!matching.has(atom)) matching.set(atom, ALL_BYTES.match(new RegExp(atom, "g"))?.join("") ?? "");
  return matching.get(atom) as string;
}
