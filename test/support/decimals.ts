// Decimal texts that are hard to round, for the comparison with C and for the fuzz.
import { below, pick } from "../fuzz/draw.js";

const digits = (random, count) => Array.from({ length: count }, () => below(random, 10)).join("");

/** A point halfway between two floats, exactly: an odd number of `bits` + 1 bits, times a power of two. */
function tie(random, bits, least, most) {
  const isSubnormal = random() < 0.1;
  const twos = isSubnormal ? least : pick(random, [most, least + below(random, most - least), below(random, 70) - 70]);
  const drawn = random() < 0.1 ? -1n : BigInt(digits(random, 20));
  const odd =
    BigInt.asUintN(isSubnormal ? 1 + below(random, bits) : bits, drawn) | 1n | (isSubnormal ? 0n : 1n << BigInt(bits));
  return twos < 0 ? [odd * 5n ** BigInt(-twos), twos] : [odd << BigInt(twos), 0];
}

/** A tie itself, cut short, or a hair to either side. */
function nearTie(random) {
  const [whole, tens] = random() < 0.5 ? tie(random, 24, -150, 103) : tie(random, 53, -1075, 970);
  const more = pick(random, [0, 1, 30, 900]);
  const all = `${whole * 10n ** BigInt(more) + BigInt(below(random, 3) - 1)}`;
  const kept = random() < 0.5 ? all : all.slice(0, 8 + below(random, 13));
  return `${BigInt(kept) + BigInt(kept === all ? 0 : below(random, 2))}e${tens - more + all.length - kept.length}`;
}

const KINDS = [
  nearTie,
  nearTie,
  nearTie,
  (random) => `${random() * 10 ** (below(random, 12) - 8)}`,
  (random) => Math.fround(random()).toPrecision(pick(random, [7, 9, 17])),
  (random) => (random() * 10 ** (below(random, 90) - 50)).toExponential(below(random, 20)),
  (random) => `${digits(random, below(random, 12))}.${digits(random, 1 + below(random, 14))}`,
  (random) => `${digits(random, 1 + below(random, 22))}${pick(random, ["", ".", "E+2", "e-22", "e22"])}`,
  (random) =>
    `${digits(random, 1 + below(random, 3))}e${pick(random, ["", "-"])}${digits(random, 1 + below(random, 25))}`,
  (random) => {
    const zeros = below(random, 500);
    return `0.${"0".repeat(zeros)}${digits(random, 1 + below(random, 500))}e${zeros}`;
  },
];

export const hardDecimal = (random) => pick(random, ["", "", "-", "-", "-", "+"]) + pick(random, KINDS)(random);
