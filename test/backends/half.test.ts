import { decode, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { sameValues } from "../support/bytes.js";
import { halfValue, nearestHalf, referenceDecode } from "../support/reference.js";

const CODES = Uint16Array.from({ length: 65536 }, (_, code) => code);

eachBackend("16-bit floats", (o, test) => {
  for (const type of ["f16", "bf16"]) {
    const format = `${type}le`;
    const values = Float32Array.from(CODES, (code) => halfValue(code, type));

    test(`decode all 65,536 ${type} values, and encode them back`, () => {
      sameValues(decode(CODES, format, o), values);
      sameValues(decode(CODES, format, { ...o, as: "f64" }), Float64Array.from(values));
      sameValues(referenceDecode(encode(values, format, o), format), values);
    });

    test(`round once at, just below and just above every tie of ${type}`, () => {
      const finite = [...values.subarray(0, values.indexOf(Infinity))];
      const ties = finite.slice(1).map((value, code) => (value + finite[code]) / 2);
      const doubles = Float64Array.from(ties.flatMap((tie) => [tie, tie * (1 - 2 ** -52), -tie * (1 + 2 ** -52)]));
      const expected = Uint16Array.from(doubles, (value) => nearestHalf(value, type));
      sameValues(new Uint16Array(encode(doubles, format, o).buffer), expected);
    });
  }
});
