import { execFileSync } from "node:child_process";
import { expect } from "vitest";
import { npy, parseFormat } from "../../../src/entries/formats.js";
import { array, record, text } from "../../../src/entries/records.js";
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

const python = (script, input) =>
  JSON.parse(execFileSync("/usr/bin/python3", ["-W", "ignore", "-c", script], { input, encoding: "utf8" }));

/** For each [dtype, values, shape], the array as NumPy saves it in both orders. */
const SAVE = `
import io, json, sys, numpy
def save(array):
    file = io.BytesIO()
    numpy.save(file, array)
    return file.getvalue().hex()
def answer(dtype, values, shape):
    array = numpy.zeros(len(eval(values)), eval(dtype))
    for index, value in enumerate(eval(values)): array[index] = value
    array = array.reshape(shape)
    return [save(array), save(numpy.asfortranarray(array))]
print(json.dumps([answer(*case) for case in json.load(sys.stdin)]))`;

eachBackend("NumPy's other types", (o, test) => {
  test("are written as NumPy writes them, and read from its files", () => {
    const name = `it's "é\\\\ 中\n`;
    const structs = [false, true].flatMap((align) =>
      ["<", ">"].map((mark) => {
        const order = mark === "<" ? "le" : "be";
        const fields = { "pz.z": "u8", [name]: `f64${order}`, v: array(`i16${order}`, 3), ok: "bool", s: text(2) };
        const types = `[('pz.z', 'u1'), (${JSON.stringify(name)}, '${mark}f8'), ('v', '${mark}i2', (3,)), ('ok', '?'), ('s', 'S2')]`;
        return {
          format: npy(record(fields, { layout: align ? "c" : "packed" })),
          values: {
            "pz.z": [0, 1, 2, 3],
            [name]: [0, 0.5, 1, 1.5],
            v: [0, 1, 2, 3].map((n) => [n, 0 - n, 7]),
            ok: [false, true, false, true],
            s: ["", "a", "aa", ""],
          },
          shape: [2, 2],
          made: [
            `numpy.dtype(${types}, align=${align ? "True" : "False"})`,
            "[(n, n / 2, (n, -n, 7), n % 2, b'a' * (n % 3)) for n in range(4)]",
            [2, 2],
          ],
        };
      }),
    );
    const pairs = [1, 2, 3, -4, 0.5, 0, 0, 1];
    const cases = [
      ...structs,
      ...Object.entries({ c64: "<c8", c128: "<c16", c64be: ">c8" }).map(([type, dtype]) => ({
        format: npy(type),
        values: pairs,
        shape: [2, 2, 2],
        made: [`'${dtype}'`, "[1+2j, 3-4j, 0.5, 1j]", [2, 2]],
      })),
      { format: npy("bool"), values: [1, 1, 0, 1], shape: [2, 2], made: ["'?'", "[True, True, False, True]", [2, 2]] },
    ];
    const files = python(SAVE, JSON.stringify(cases.map(({ made }) => made)));
    const plain = (values) =>
      Symbol.iterator in values
        ? Array.from(values, (value) => (typeof value === "object" ? [...value] : value))
        : Object.fromEntries(Object.entries(values).map(([field, items]) => [field, plain(items)]));
    for (const [index, { format, values, shape }] of cases.entries()) {
      expect(hex(encode(values, format, { ...o, shape }))).toBe(files[index][0]);
      for (const file of files[index].map(fromHex)) {
        expect([plain(decode(file, parseFormat(format.name), o)), shapeOf(file, format)]).toEqual([values, shape]);
      }
    }
  });

  test("give a sub-array of any shape, and a complex field, as flat arrays", () => {
    const [[file]] = python(
      SAVE,
      JSON.stringify([["[('m', '<f4', (2, 2)), ('z', '<c8')]", "[([[1, 2], [3, 4]], 5+6j)]", [1]]]),
    );
    const { m, z } = decode(
      fromHex(file),
      npy(record({ m: array("f32le", 4), z: array("f32le", 2) }, { layout: "packed" })),
      o,
    );
    expect([...m.values, ...z.values]).toEqual([1, 2, 3, 4, 5, 6]);
  });
});
