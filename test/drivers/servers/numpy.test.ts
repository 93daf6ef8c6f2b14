import { execFileSync } from "node:child_process";
import { expect } from "vitest";
import { npy } from "../../../src/formats/index.js";
import { decode, encode, shapeOf } from "../../../src/index.js";
import { eachBackend } from "../../support/backends.js";
import { fromHex, hex } from "../../support/bytes.js";
import { FORMATS, traits } from "../../support/reference.js";

const SCRIPT = `
import io, json, sys, numpy
def save(array, version):
    file = io.BytesIO()
    numpy.lib.format.write_array(file, array, version)
    return file.getvalue().hex()
def answer(blob):
    array = numpy.load(io.BytesIO(bytes.fromhex(blob)))
    files = [save(array.copy(order), (major, 0)) for order in "CF" for major in (1, 2, 3)]
    return {"values": array.ravel().tolist(), "shape": array.shape, "files": files}
print(json.dumps([answer(blob) for blob in json.load(sys.stdin)]))`;

const SHAPES = [[], [0], [5], [2, 3], [3, 0, 2], [2, 3, 4], [...Array(20).fill(1), 2, 2]];

eachBackend("NumPy", (o, test) => {
  test("loads what we write and saves the same bytes, and we read each way that it saves", () => {
    const cases = FORMATS.filter((format) => !/24|bf/.test(format)).flatMap((format) =>
      SHAPES.map((shape) => {
        const values = Array.from({ length: shape.reduce((a, b) => a * b, 1) }, (_, index) => 3 * index + 1);
        return { type: traits(format).type, shape, values, blob: hex(encode(values, npy(format), { ...o, shape })) };
      }),
    );
    const input = JSON.stringify(cases.map(({ blob }) => blob));
    const answers = JSON.parse(execFileSync("/usr/bin/python3", ["-c", SCRIPT], { input, encoding: "utf8" }));
    cases.forEach(({ type, shape, values, blob }, index) => {
      expect([answers[index].values, answers[index].shape, answers[index].files[0]]).toEqual([values, shape, blob]);
      for (const file of answers[index].files.map(fromHex)) {
        expect([Array.from(decode(file, npy(type), o), Number), shapeOf(file, npy(type))]).toEqual([values, shape]);
      }
    });
  });
});
