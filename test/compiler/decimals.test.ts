// Has C's strtof and strtod read hard decimal texts, and compares the bits.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { numberList } from "../../src/entries/formats.js";
import { codec, decode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, randomBytes, sameValues, seeded } from "../support/bytes.js";
import { hardDecimal } from "../support/decimals.js";

const SOURCE = `
  #include <stdio.h>
  #include <stdlib.h>
  int main(int count, char **arguments) {
    static char line[4096];
    while (fgets(line, sizeof line, stdin)) {
      float single = strtof(line, NULL);
      double full = strtod(line, NULL);
      if (arguments[1][1] == '3') fwrite(&single, sizeof single, 1, stdout);
      else fwrite(&full, sizeof full, 1, stdout);
    }
  }`;
const ARRAYS = { f32: Float32Array, f64: Float64Array };

function readByC(texts, type) {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  try {
    const program = join(folder, "read");
    execFileSync("gcc", ["-x", "c", "-", "-o", program], { input: SOURCE });
    const output = execFileSync(program, [type], { input: `${texts.join("\n")}\n`, maxBuffer: 2 ** 26 });
    return new ARRAYS[type](Uint8Array.from(output).buffer);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const random = seeded(19);
const texts = Array.from({ length: 200_000 }, () => hardDecimal(random));

for (const type of ["f32", "f64"]) {
  const expected = readByC(texts, type);
  const finite = texts.filter((_, index) => Number.isFinite(expected[index]));

  eachBackend(`numberList("${type}") against C`, (o, test) => {
    test("reads each text to the same bits", () => {
      const values = decode(`[${finite}]`, numberList(type), o);
      const wanted = expected.filter(Number.isFinite);
      expect(finite.filter((_, index) => !Object.is(values[index], wanted[index])).slice(0, 5)).toEqual([]);
      // An array's strings never reach the kernel.
      sameValues(decode(finite, numberList(type), o), wanted);
    });

    test("refuses each text that overflows", () => {
      const overflowing = texts.filter((_, index) => !Number.isFinite(expected[index]));
      expect(overflowing.length).toBeGreaterThan(1000);
      for (const text of overflowing)
        fails(() => decode(`0,${text}`, numberList(type), o), "OUT_OF_RANGE", { index: 1 });
    });

    test("writes text that C reads back", () => {
      const values = new ARRAYS[type](randomBytes(400_000).buffer).filter(Number.isFinite);
      const text = codec(numberList(type), o).encode(values);
      sameValues(readByC(text.slice(1, -1).split(","), type), values);
      sameValues(decode(text, numberList(type), o), values);
    });
  });
}
