import { expect } from "vitest";
import { array, record } from "../../src/entries/records.js";
import { codec, decodeColumn, encodeColumn, toColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex } from "../support/bytes.js";

const CELLS = [fromHex("0001 0002"), null, fromHex("0003 0004")];

eachBackend("a Column", (o, test) => {
  test("maps its rows to a plain array, and counts negative rows from the end", () => {
    const column = decodeColumn(CELLS, "i16be", o);
    expect(column.map((values, row) => [row, values && [...values]])).toEqual([
      [0, [1, 2]],
      [1, null],
      [2, [3, 4]],
    ]);
    expect([column.at(-1), column.at(-2), column.at(-3)]).toEqual([Int16Array.of(3, 4), null, Int16Array.of(1, 2)]);
    expect(() => column.at(-4)).toThrow(RangeError);
  });

  test("is made again from its parts, which are checked", () => {
    const parts = structuredClone(decodeColumn(CELLS, "i16be", o));
    expect([...toColumn(parts)]).toEqual([Int16Array.of(1, 2), null, Int16Array.of(3, 4)]);
    expect(toColumn({ ...parts, validity: undefined }).at(1)).toEqual(new Int16Array(0));
    for (const wrong of [
      { values: [1, 2, 3, 4] },
      { offsets: [0, 4] },
      { offsets: Uint32Array.of(0, 4) },
      { validity: [1] },
    ]) {
      fails(() => toColumn({ ...parts, ...wrong }), "BAD_INPUT");
    }
    for (const offsets of [[], [1, 4], [0, 3], [0, 5], [0, 3, 2, 4], [0, -1, 4], [0, 0, 0, 0, 0, 0, 0, 0, 0, 4]]) {
      fails(() => toColumn({ ...parts, offsets: Int32Array.from(offsets) }), "BAD_LENGTH");
    }
  });

  const transfer = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });

  test("is refused once any of its buffers was transferred", () => {
    for (const parts of [["values"], ["offsets"], ["validity"], ["values", "offsets", "validity"]]) {
      const column = decodeColumn(CELLS, "i16be", o);
      for (const part of parts) transfer(column[part]);
      for (const use of [
        () => column.at(0),
        () => [...column],
        () => column.map(String),
        () => toColumn(column),
        () => encodeColumn(column, "i16be", o),
        () => codec("i16be", o).encodeColumn(column),
      ])
        fails(use, "BAD_INPUT", { message: /detached/ });
    }
  });

  test("of records is refused once a field's buffer was transferred", () => {
    const layout = record({ x: "i16be", pair: array("u8", 2) }, { layout: "packed" });
    for (const partOf of [({ x }) => x, ({ pair }) => pair.values, ({ pair }) => pair.offsets]) {
      const column = decodeColumn(CELLS, layout, o);
      transfer(partOf(column.values));
      for (const use of [() => column.at(0), () => toColumn(column), () => codec(layout, o).encode(column.values)])
        fails(use, "BAD_INPUT", { message: /detached/ });
    }
  });
});

eachBackend("the option nullRows", (o, test) => {
  for (const [kind, from] of Object.entries({
    "an array": (cells) => cells,
    "an iterator": (cells) => cells.values(),
  })) {
    test(`makes a matrix of ${kind}, in which validity still marks the NULL rows`, () => {
      for (const into of [undefined, new Float32Array(9)]) {
        const column = decodeColumn(from([undefined, ...CELLS]), "i16be", {
          ...o,
          into,
          as: "f32",
          length: 2,
          nullRows: "nan",
        });
        expect(column.values).toEqual(Float32Array.of(NaN, NaN, 1, 2, NaN, NaN, 3, 4));
        expect([[...column.offsets], column.validity[0], column.at(2)]).toEqual([[0, 2, 4, 6, 8], 0b1010, null]);
      }
    });

    test(`refuses a NULL row of ${kind}, after any earlier fault`, () => {
      fails(() => decodeColumn(from(CELLS), "i16be", { ...o, nullRows: "throw" }), "NULL_ELEMENT", { row: 1 });
      const cells = [fromHex("7fffffffffffffff"), null];
      fails(() => decodeColumn(from(cells), "i64be", { ...o, as: "f64", nullRows: "throw" }), "OUT_OF_RANGE", {
        row: 0,
      });
    });
  }
});
