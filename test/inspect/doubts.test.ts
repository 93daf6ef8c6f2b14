import { describe, expect, it } from "vitest";
import { inspect } from "../../src/entries/inspect.js";
import { encode } from "../../src/index.js";
import { seeded } from "../support/bytes.js";

describe("inspect", () => {
  it("finds the sign of a signal near full scale", () => {
    for (const bits of [16, 24, 32]) {
      const half = 2 ** (bits - 1);
      const sine = Array.from({ length: 3000 }, (_, index) => Math.round(0.95 * half * Math.sin(index / 20)));
      for (const [format, level] of [
        [`i${bits}le`, 0],
        [`u${bits}le`, half],
      ])
        expect(
          inspect(
            encode(
              sine.map((value) => value + level),
              format,
            ),
          ).guesses[0].format,
        ).toBe(format);
    }
  });

  it("is unsure of the sign of a loud square wave", () => {
    const random = seeded(2);
    const wave = Array.from(
      { length: 2000 },
      (_, index) => (index % 100 < 50 ? 1 : -1) * (30_000 + Math.floor(300 * random())),
    );
    expect(inspect(encode(wave, "i16le")).guesses[0].confidence).toBeLessThan(0.6);
  });

  it("is unsure of ids that are valid hex", () => {
    for (const [start, end] of [
      ["AC0", "B"],
      ["C1A0", ""],
      ["3F00", ""],
    ]) {
      const ids = Array.from({ length: 200 }, (_, row) => `${start}${`${row}`.padStart(4, "0")}${end}`);
      expect(inspect(ids).guesses[0].confidence).toBeLessThan(0.5);
    }
  });

  it("says that a first line which counts may be a heading, and suggests nothing", () => {
    const { guesses, warnings } = inspect(Buffer.from("0,1,2\n1.5,2.5,3.5\n4,5,6\n"));
    expect(guesses[0].confidence).toBeLessThan(0.5);
    expect(warnings).toEqual([{ code: "TEXT_ENCODED", message: expect.stringContaining("pandas") }]);
  });

  it("is unsure of small structs of integers", () => {
    const random = seeded(1);
    const fields = Array.from({ length: 2000 }, (_, id) => [
      id,
      Math.floor(4 * random()),
      30_000 + Math.floor(900 * random()),
    ]);
    expect(inspect(encode(fields.flat(), "u16le")).guesses[0].confidence).toBeLessThan(0.5);
  });

  it.each([
    [`${"II*\0".padEnd(128, "\0")}DICM\x02\0`, /DICOM/],
    [`${"0".padEnd(168)}24.12.2623.59.00`, /EDF/],
    ["PGCOPY\n\xff\r\n\0", /binary COPY.*decodeCopy/],
  ])("names the file that starts with %j", (start, name) => {
    expect(inspect(Buffer.from(start.padEnd(512, "\0\x01"), "latin1")).warnings[0].message).toMatch(name);
  });

  it("is unsure where a header ends, if a zero may belong to it or to the floats", () => {
    const random = seeded(5);
    for (const counts of [
      [500, 499, 164, 1001, 750],
      [500, 500, 500, 500, 500],
    ]) {
      const cells = counts.map((count) => {
        const floats = Array.from({ length: 2 * count }, (_, index) => index && Math.sin(index / 20) + random() / 9);
        return Buffer.concat([encode([count, 4, 4], "i64le"), encode(floats, "f32le")]);
      });
      const wrong = inspect(cells).guesses.find(({ format }) => format !== 'sliced("f32le", 24)');
      expect(wrong.confidence, wrong.format).toBeLessThan(0.5);
    }
  });

  it.each([7, 16, 64])("is unsure of %d int16 channels that follow two uint32, and sure of them alone", (channels) => {
    const random = seeded(3);
    const frames = Array.from({ length: 2000 }, (_, time) =>
      encode(
        Array.from({ length: channels }, (_, channel) =>
          Math.round(900 * Math.sin(time / (9 + channel)) + 40 * random()),
        ),
        "i16le",
      ),
    );
    const structs = frames.flatMap((frame, index) => [encode([index + 1, 4 * index], "u32le"), frame]);
    expect(inspect(Buffer.concat(structs)).guesses[0].confidence).toBeLessThan(0.5);
    const [alone] = inspect(Buffer.concat(frames)).guesses;
    expect([alone.format, alone.confidence > 0.5]).toEqual(["i16le", true]);
  });
});
