// Generated signals whose format is known, written by the reference encoder.
import { seeded } from "../support/bytes.js";
import { referenceDecode, referenceEncode, traits } from "../support/reference.js";

export const gaussian = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const between = (random, low, high) => low * (high / low) ** random();

function accumulating(step, start = 0) {
  let sum = start;
  return () => {
    sum += step();
    return sum;
  };
}

/** Each gives a function from an index to a value of about 1 in size. */
const SHAPES = {
  sine(random) {
    const [step, phase] = [between(random, 0.01, 0.5), 6 * random()];
    return (index) => Math.sin(phase + index * step);
  },
  "noisy sine"(random) {
    const [wave, noise] = [SHAPES.sine(random), between(random, 0.01, 0.2)];
    return (index) => 0.7 * wave(index) + noise * gaussian(random);
  },
  stereo(random) {
    const channels = [SHAPES["noisy sine"](random), SHAPES.sine(random)];
    return (index) => channels[index % 2](index >> 1);
  },
  walk: (random) => accumulating(() => gaussian(random) / 60),
  gaussian: (random) => () => gaussian(random) / 5,
  "level with noise": (random) => () => 0.6 + gaussian(random) / 100,
  "sorted peaks": (random) => accumulating(() => -Math.log(1 - random()) / 3000, 0.05),
  "log-normal": (random) => () => Math.exp(gaussian(random)) / 50,
  sparse: (random) => () => (random() < 0.8 ? 0 : random()),
};

const TYPES = "f64 f32 f16 bf16 i16 u16 i24 u24 i32 u32 i64 u64".split(" ");

function valuesFor(type, variant, shape, count, random) {
  const { float, size, kind } = traits(`${type}le`);
  const signal = Array.from({ length: count }, (_, index) => shape(index));
  if (float) {
    const scale =
      variant === "whole"
        ? between(random, 100, 1e5)
        : size === 2
          ? between(random, 0.1, 100)
          : between(random, 1e-6, 1e6);
    return signal.map((x) =>
      variant === "widened" ? Math.fround(x * scale) : variant === "whole" ? Math.round(x * scale) : x * scale,
    );
  }
  const scale = between(random, 200, 2 ** Math.min(8 * size - 2, 44));
  return signal.map((x) => Math.round(scale * (kind === "u" ? x + 1.5 : x)));
}

/** Every type, order and shape at one length. Floats also come as whole numbers, and doubles as widened floats. */
export function* signals(count, seed) {
  const random = seeded(seed);
  const variants = [...TYPES.map((type) => [type, ""]), ["f64", "widened"], ["f64", "whole"], ["f32", "whole"]];
  for (const [type, variant] of variants) {
    for (const order of ["le", "be"]) {
      for (const [name, shape] of Object.entries(SHAPES)) {
        const format = type + order;
        const { bytes } = referenceEncode(valuesFor(type, variant, shape(random), count, random), format, {
          overflow: "clamp",
        });
        yield { group: `${type} ${variant}`.trim(), shape: name, format, bytes };
      }
    }
  }
}

/** A guess is right if it gives the same values, as `i32le` does for small `u32le` ones. */
export function isRight(guess, { format, bytes }) {
  if (guess === format) return true;
  if (!/^[ui]\d+[lb]e$/.test(guess) || guess.slice(1) !== format.slice(1) || traits(format).float) return false;
  return `${referenceDecode(bytes, guess)}` === `${referenceDecode(bytes, format)}`;
}
