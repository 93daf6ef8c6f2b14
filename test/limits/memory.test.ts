import { describe, expect, it } from "vitest";
import { inChild, PEAK } from "../support/child.js";

const MIB = 2 ** 20;

describe.each(["wasm", "js"])("memory on %s", (backend) => {
  const prelude = `import * as codec from "blobcodec";
    import { npy } from "blobcodec/formats";
    import { decodeCopy, encodeCopy } from "blobcodec/postgres";
    const o = { backend: "${backend}" };
    ${PEAK}
    const settle = async () => { for (let round = 0; round < 3; round++) await new Promise((done) => setTimeout(done, 10)).then(gc); };
    const held = () => process.memoryUsage().heapUsed + process.memoryUsage().external;`;
  // V8 may put short-lived objects straight in its old space, where some 80 MB of them then await a full collection.
  const measure = (source) =>
    inChild(prelude + source, ["--expose-gc", "--max-semi-space-size=2", "--no-allocation-site-pretenuring"]);

  it("is flat over a million calls, good and bad", () => {
    const growth = measure(`
      const blob = new Uint8Array(2400);
      const work = (calls) => {
        for (let call = 0; call < calls; call += 5) {
          const part = blob.subarray(0, 24 * (call % 97));
          codec.encode(codec.decode(part, "i24be", { ...o, scale: 1 + call }), npy("f32"), o);
          codec.decodeColumn([part, null], "f64be", o);
          codec.swapBytes(part, 8, o);
          try { codec.decode(blob.subarray(0, call % 500 ? 8 : 7), "f64le", o); } catch {}
        }
      };
      work(50_000);
      await settle();
      const before = held();
      work(1_000_000);
      await settle();
      console.log(held() - before);`);
    expect(growth).toBeLessThan(MIB);
  });

  it.each([
    ["an array", 1.1, `const rows = Array(count).fill(row);`, `codec.decodeColumn(rows, "f64be", o)`],
    [
      "an array of .npy cells",
      1.1,
      `const rows = Array(count).fill(codec.encode(values, npy("f64"), o));`,
      `codec.decodeColumn(rows, npy("f64"), o)`,
    ],
    [
      "an iterator",
      2.2,
      `function* rows() { for (let at = 0; at < count; at++) yield row; }`,
      `codec.decodeColumn(rows(), "f64be", o)`,
    ],
    [
      "a COPY stream",
      2.2,
      `const [bytes] = encodeCopy({ v: Array(25).fill(values) }, { v: "f64be" });
      function* chunks() { yield bytes.subarray(0, 19); for (let at = 0; at < count; at += 25) yield bytes.subarray(19, -2); yield bytes.subarray(-2); }`,
      `(await decodeCopy(chunks(), { v: "f64be" }, o)).v`,
    ],
  ])("peaks, for a column from %s, within %f times its result", (_, bound, prepare, call) => {
    for (const width of [8, 200]) {
      const ratio = measure(`
        const [values, row, count] = [new Float64Array(${width}).fill(1), new Uint8Array(8 * ${width}).fill(1), 25e6 / ${width}];
        ${prepare}
        await settle();
        const before = process.memoryUsage().rss;
        const column = ${call};
        console.log((peak() - before) / (column.values.byteLength + column.offsets.byteLength));`);
      expect(ratio, `${width} values a row`).toBeLessThan(bound);
    }
  });

  it.each([
    ["a truncated cell", "row.subarray(3)", "length: 200"],
    ["a cell of another length", "row.subarray(8)", "length: 200"],
    ["what is no blob", "7", ""],
    ["what the guard refuses", `Buffer.from(JSON.stringify(Array(399).fill(1.5)).padEnd(1600))`, "guard: true"],
    ["what is no blob, with into", "7", "into: new Float64Array(25e6)"],
  ])("needs no second copy of a column for %s under onBadRow", (_, bad, options) => {
    const [ratio, told] = measure(`
      const row = new Uint8Array(1600).fill(1);
      const rows = Array(125_000).fill(row).with(100_000, ${bad});
      const told = [];
      await settle();
      const before = process.memoryUsage().rss;
      const { values } = codec.decodeColumn(rows, "f64be", { ...o, onBadRow: ({ row }) => told.push(row), ${options} });
      console.log(JSON.stringify([(peak() - before) / values.byteLength, told]));`);
    expect(told).toEqual([100_000]);
    expect(ratio).toBeLessThan(1.2);
  });

  it("allocates under 2.2 times the result when short and long rows alternate", () => {
    const ratio = measure(`
      const [short, long] = [new Uint8Array(8), new Uint8Array(8 * 16384)];
      function* rows() { for (let at = 0; at < 1000; at++) yield at % 2 ? long : short; }
      const before = process.memoryUsage().arrayBuffers;
      const { values } = codec.decodeColumn(rows(), "f64be", o);
      console.log((process.memoryUsage().arrayBuffers - before) / values.byteLength);`);
    expect(ratio).toBeLessThan(2.2);
  });

  it("stays small while a stream decodes a gigabyte", () => {
    const [values, growth] = measure(`
      let [left, values] = [2 ** 14, 0];
      const chunk = new Uint8Array(2 ** 16 + 1);
      const before = peak();
      const source = new ReadableStream({ pull: (controller) => (left-- ? controller.enqueue(chunk) : controller.close()) });
      for await (const part of source.pipeThrough(codec.createDecodeStream("f64be", o))) values += part.length;
      console.log(JSON.stringify([values, peak() - before]));`);
    expect(values).toBe(2 ** 27 + 2 ** 11);
    expect(growth).toBeLessThan(150 * MIB);
  });
});
