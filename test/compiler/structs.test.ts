// Generates structs, has gcc lay them out and fill them, and compares bytes and values.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { array, decodeRecords, encodeRecords, padding, record, text } from "../../src/entries/records.js";
import { hostOrder, swapBytes } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fromHex, hex, seeded } from "../support/bytes.js";

const random = seeded(5);
const below = (limit) => Math.floor(random() * limit);
const pick = (list) => list[below(list.length)];
const ROWS = [0, 1, 2];

const NUMBERS = [
  ...[8, 16, 32, 64].flatMap((bits) => [
    [`uint${bits}_t`, `u${bits}`],
    [`int${bits}_t`, `i${bits}`],
  ]),
  ["_Float16", "f16"],
  ["float", "f32"],
  ["double", "f64"],
];

function number() {
  const [c, type] = pick(NUMBERS);
  const value = () => (type[0] === "f" ? below(999) / 4 - 99 : below(128) - (type[0] === "i" ? 64 : 0));
  return {
    c,
    format: type.endsWith("8") ? type : type + hostOrder,
    value: () => (/[ui]64/.test(type) ? BigInt(value()) : value()),
  };
}

/** Each gives a member's C declaration, our field type, a maker of values, and C that stores one. */
const MEMBERS = [
  ...Array(4).fill((name) => {
    const { c, format, value } = number();
    return [`${c} ${name}`, format, value, (place, x) => `${place} = ${x};`];
  }),
  (name) => {
    const [{ c, format, value }, length] = [number(), 1 + below(4)];
    const store = (place, values) => values.map((x, index) => `${place}[${index}] = ${x};`).join(" ");
    return [`${c} ${name}[${length}]`, array(format, length), () => Array.from({ length }, value), store];
  },
  (name) => {
    const size = 1 + below(9);
    return [
      `char ${name}[${size}]`,
      text(size),
      () => "blobcodec".slice(0, below(size + 1)),
      (place, x) => `memcpy(${place}, "${x}", ${x.length});`,
    ];
  },
  (name) => [`_Bool ${name}`, "bool", () => random() < 0.5, (place, x) => `${place} = ${Number(x)};`],
  (name) => [
    `__int128 ${name}`,
    `i128${hostOrder}`,
    () => BigInt(below(99) - 50) * 2n ** 90n,
    (place, x) => `${place} = ${x / 2n ** 90n} * ((__int128)1 << 90);`,
  ],
  (name) => {
    const size = 1 + below(5);
    return [`char ${name}[${size}]`, padding(size)];
  },
];

function generate(id) {
  const options = pick([
    { layout: "c" },
    { layout: "c" },
    { layout: "packed" },
    { layout: "c", pack: pick([1, 2, 4, 8, 16]) },
  ]);
  const members = Array.from({ length: 1 + below(8) }, (_, index) => [
    `m${index}`,
    ...pick(index ? MEMBERS : MEMBERS.slice(0, -1))(`m${index}`),
  ]);
  const stored = members.filter(([, , , value]) => value);
  const columns = Object.fromEntries(stored.map(([name, , , value]) => [name, ROWS.map(value)]));
  const stores = ROWS.flatMap((row) =>
    stored.map(([name, , , , store]) => store(`s${id}[${row}].${name}`, columns[name][row])),
  );
  const declaration = `#pragma pack(${options.pack ?? ""})
    static struct ORDER ${options.layout === "packed" ? "__attribute__((packed))" : ""} { ${members.map(([, c]) => `${c};`).join(" ")} } s${id}[${ROWS.length}];`;
  const layout = record(Object.fromEntries(members.map(([name, , type]) => [name, type])), options);
  return { layout, columns, declaration, statements: `${stores.join("\n")} show(s${id}, sizeof s${id});` };
}

/** gcc stores the structs' numbers in the byte order given. */
function compileAndRun(structs, order) {
  const source = `#include <stdint.h>\n#include <stdio.h>\n#include <string.h>
    #define ORDER __attribute__((scalar_storage_order("${order === "le" ? "little" : "big"}-endian")))
    ${structs.map(({ declaration }) => declaration).join("\n")}
    static void show(const void *start, size_t size) {
      for (size_t at = 0; at < size; at++) printf("%02x", ((const unsigned char *)start)[at]);
      puts("");
    }
    int main(void) { ${structs.map(({ statements }) => statements).join("\n")} }`;
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  try {
    execFileSync("gcc", ["-w", "-x", "c", "-", "-o", join(folder, "structs")], { input: source });
    return execFileSync(join(folder, "structs"), { encoding: "utf8" }).trim().split("\n");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const structs = Array.from({ length: 400 }, (_, id) => generate(id));
const dumps = compileAndRun(structs, hostOrder);
const foreignDumps = compileAndRun(structs, hostOrder === "le" ? "be" : "le");

eachBackend("structs that gcc laid out", (o, test) => {
  test("are swapped to what it writes in the other byte order", () => {
    structs.forEach(({ layout, declaration }, id) => {
      expect(hex(swapBytes(fromHex(dumps[id]), layout, o)), declaration).toBe(foreignDumps[id]);
    });
  });

  test("have our size, decode to their values, and encode to their bytes", () => {
    structs.forEach(({ layout, columns, declaration }, id) => {
      expect(layout.size * ROWS.length, declaration).toBe(dumps[id].length / 2);
      const decoded = Object.entries(decodeRecords(fromHex(dumps[id]), layout, o));
      const plain = decoded.map(([name, rows]) => [name, Array.from(rows, (row) => (row.buffer ? [...row] : row))]);
      expect(Object.fromEntries(plain), declaration).toEqual(columns);
      expect(hex(encodeRecords(columns, layout, o)), declaration).toBe(dumps[id]);
    });
  });
});
