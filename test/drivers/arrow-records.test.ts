import { Field, Float32, Float64, List, makeData, makeVector, Struct } from "apache-arrow";
import { expect } from "vitest";
import { record } from "../../src/entries/records.js";
import { codec } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";

bothBackends("a column of records", (o, test) => {
  test("has the layout of Arrow's List of Struct", () => {
    const peaks = codec(record({ mz: "f64le", height: "f32le" }, { layout: "packed" }), o);
    const cell = Buffer.alloc(12);
    cell.writeDoubleLE(53.5);
    cell.writeFloatLE(9, 8);
    const { values, offsets, validity, length } = peaks.decodeColumn([null, cell]);
    const children = [
      makeData({ type: new Float64(), data: values.mz }),
      makeData({ type: new Float32(), data: values.height }),
    ];
    const struct = new Struct(Object.keys(values).map((name, place) => new Field(name, children[place].type)));
    const child = makeData({ type: struct, length: values.mz.length, children });
    const type = new List(new Field("item", struct));
    const vector = makeVector(makeData({ type, length, valueOffsets: offsets, nullBitmap: validity, child }));
    expect([vector.get(0), vector.get(1).get(0).toJSON()]).toEqual([null, { mz: 53.5, height: 9 }]);
  });
});
