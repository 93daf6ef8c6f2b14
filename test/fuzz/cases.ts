// The cases of run.ts. Each draws its input from `random`, and so repeats exactly on each backend.
import assert from "node:assert/strict";
import {
  bits,
  bsonVector,
  libsqlVector,
  npy,
  parseFormat,
  pgvector,
  postgresArray,
} from "../../src/entries/formats.js";
import { hexdump, inspect } from "../../src/entries/inspect.js";
import { decodeCopy, encodeCopy } from "../../src/entries/postgres.js";
import {
  array,
  cstring,
  decodeRecords,
  encodeRecords,
  padding,
  prefixedText,
  record,
  text,
} from "../../src/entries/records.js";
import {
  allocate,
  codec,
  decode,
  decodeColumn,
  decodeRows,
  encode,
  shapeOf,
  swapBytes,
  toText,
} from "../../src/index.js";
import { randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { mutate } from "../support/damage.js";
import {
  FORMATS,
  referenceDecode,
  referenceEncode,
  referenceSwap,
  TYPED_ARRAYS,
  traits,
} from "../support/reference.js";
import { below, maybe, pick } from "./draw.js";
import { RECORD_TEXTS } from "./record-texts.js";
import { someWrapping } from "./wrappings.js";

const someCount = (random) => below(random, pick(random, [4, 4, 40, 40, 300, 300, 300, 7000]));
const damaged = (random, bytes) => (random() < 0.7 ? mutate(bytes, random) : bytes);
const smallValues = (random, count) => Array.from({ length: count }, () => below(random, 2));

const HEADED = [
  ...["f64", "f32", "i64", "i32", "i16"].map(postgresArray),
  ...["f32", "f16"].map(pgvector),
  ...["f32", "i8", "bit"].map(bsonVector),
  ...["f64", "f32", "f16", "bf16"].map(libsqlVector),
  ...["u8", "i16be", "u64", "f16", "f64be"].map(npy),
];

const someBits = (random) =>
  bits(1 + below(random, 64), {
    order: pick(random, ["msb", "lsb"]),
    signed: random() < 0.5,
    skip: maybe(random, below(random, 20)),
  });
const anyFormat = (random) => pick(random, [pick(random, FORMATS), pick(random, HEADED), someBits(random)]);

const scaling = (random) => ({
  scale: maybe(random, pick(random, [1, -1, 0.1, 2 ** -23, 3, 1e30, 1e-300, 2 ** -140])),
  bias: maybe(random, pick(random, [0, -0, 0.5, -32768, 1e38])),
});
const converting = (random) => ({
  ...scaling(random),
  as: maybe(random, pick(random, ["f32", "f64"])),
  nulls: maybe(random, "nan"),
});

/** Noise in which zeros and ff bytes are more or less common, so that conversions both pass and fail. */
function someBytes(random, size) {
  const plainness = pick(random, [0, 200, 254]);
  const filler = pick(random, [0, 0, 255]);
  return randomBytes(size, below(random, 1e9)).map((byte) => (byte < plainness ? filler : byte * 37));
}

const RESIDENT = allocate(2 ** 21);

/** The same bytes at some offset, in ordinary memory or in wasm's. */
function placed(random, bytes) {
  const offset = below(random, 17);
  const view = (random() < 0.3 ? RESIDENT : new Uint8Array(offset + bytes.length)).subarray(
    offset,
    offset + bytes.length,
  );
  view.set(bytes);
  return view;
}

function headedBlob(random, format) {
  const shape =
    /npy|postgres/.test(format.name) && random() < 0.5 ? [2, 1 + below(random, 3), 2] : [1 + below(random, 20)];
  const blob = encode(
    smallValues(
      random,
      shape.reduce((a, b) => a * b),
    ),
    format,
    { shape, backend: "js" },
  );
  const fortran = Buffer.from(Buffer.from(blob).toString("latin1").replace("False", "True "), "latin1");
  return random() < 0.3 ? fortran : blob;
}

function someLayout(random) {
  const layout = pick(random, ["c", "packed"]);
  const fixed = () => [
    pick(random, FORMATS),
    array(pick(random, FORMATS), 1 + below(random, 4)),
    "bool",
    "i128be",
    text(3),
    padding(2),
  ];
  const varying = () => (layout === "c" ? [] : [cstring(), prefixedText(pick(random, ["u8", "i16be", "u64le"]))]);
  const fields = Array.from({ length: 1 + below(random, 5) }, (_, index) => [
    `f${index}`,
    pick(random, [...fixed(), ...varying()]),
  ]);
  return record(Object.fromEntries(fields), { layout });
}

export const CASES = {
  ...RECORD_TEXTS,
  numbers(random, o) {
    const format = pick(random, FORMATS);
    const stride = traits(format).size + (maybe(random, below(random, 140)) ?? 0);
    const blob = placed(random, someBytes(random, someCount(random) * stride));
    sameValues(decode(blob, format, { ...o, stride }), referenceDecode(blob, format, stride));
    return decode(blob, format, { ...o, stride, ...converting(random) });
  },

  encoding(random, o) {
    const [Type, format] = [pick(random, TYPED_ARRAYS), anyFormat(random)];
    const typed = new Type(someBytes(random, someCount(random) * Type.BYTES_PER_ELEMENT).buffer);
    const values = random() < 0.3 ? [...typed] : typed;
    const options = {
      ...o,
      ...scaling(random),
      overflow: pick(random, ["throw", "clamp"]),
      into: maybe(random, RESIDENT.subarray(5)),
    };
    const stored = decode(encode(values, format, options), format, o);
    if (typeof format === "string")
      sameValues(stored, referenceDecode(referenceEncode(values, format, options).bytes, format));
    return stored;
  },

  overlap(random, o) {
    const [format, count] = [pick(random, FORMATS), someCount(random)];
    const memory = random() < 0.5 ? RESIDENT : new Uint8Array(20 * count + 16);
    const bytes = someBytes(random, count * traits(format).size);
    const start = below(random, 10 * count);
    memory.set(bytes, start);
    const into = new (traits(format).Natural)(memory.buffer, memory.byteOffset + 8 * below(random, count), count);
    sameValues(
      decode(memory.subarray(start, start + bytes.length), format, { ...o, into }),
      referenceDecode(bytes, format),
    );
  },

  swaps(random, o) {
    const width = pick(random, [2, 3, 4, 8, 16]);
    const bytes = someBytes(random, someCount(random) * width);
    sameBytes(swapBytes(placed(random, bytes), width, o), referenceSwap(bytes, width));
  },

  bitFields: (random, o) =>
    decode(placed(random, someBytes(random, someCount(random))), someBits(random), { ...o, ...converting(random) }),

  headers(random, o) {
    const format = pick(random, HEADED);
    const blob = damaged(random, headedBlob(random, maybe(random, pick(random, HEADED)) ?? format));
    if (random() < 0.005) assert(inspect(blob).guesses.every(({ confidence }) => confidence >= 0 && confidence <= 1));
    return random() < 0.2
      ? shapeOf(blob, format)
      : decode(placed(random, blob), format, { ...o, ...converting(random) });
  },

  texts(random, o) {
    const encoding = pick(random, ["hex", "base64", "bytea", "latin1", "base2"]);
    const spelled = Buffer.from(toText(someBytes(random, 8 * below(random, 30)), encoding), "latin1");
    const blob = Buffer.from(damaged(random, spelled)).toString(pick(random, ["latin1", "utf8"]));
    return decode(blob, pick(random, FORMATS), {
      ...o,
      encoding: maybe(random, pick(random, ["hex", "bytea"])) ?? encoding,
    });
  },

  columns(random, o) {
    const [format, options] = [anyFormat(random), { ...o, ...converting(random) }];
    const row = () =>
      HEADED.includes(format)
        ? headedBlob(random, format)
        : someBytes(random, 24 * below(random, pick(random, [3, 3, 500])));
    const rows = Array.from({ length: below(random, 12) }, () =>
      random() < 0.2 ? null : random() < 0.05 ? mutate(row(), random) : row(),
    );
    const column = decodeColumn(random() < 0.5 ? rows : rows.values(), format, options);
    const table = rows.map((v, id) => (random() < 0.5 ? { id, v } : [id, v]));
    const { v } = decodeRows(random() < 0.5 ? table : table.values(), {
      id: "value",
      v: codec(format, { ...options, guard: false }),
    });
    sameValues(v.values, column.values);
    rows.forEach((blob, index) => {
      if (blob) sameValues(column.at(index), decode(blob, format, options));
      else assert.equal(column.at(index), null);
    });
    return column.offsets;
  },

  wrappers(random, o) {
    const { format, cellOf, plain } = someWrapping(random);
    const contents = Array.from({ length: 1 + below(random, 4) }, () => someBytes(random, 24 * below(random, 200)));
    const cells = contents.map(cellOf);
    const expected = referenceDecode(Buffer.concat(contents), plain);
    sameValues(decodeColumn(cells, format, o).values, expected);
    const options = { ...o, ...converting(random), guard: random() < 0.5 };
    return decodeColumn(
      cells.map((cell) => placed(random, damaged(random, cell))),
      format,
      options,
    ).values;
  },

  formatTexts(random) {
    const text = Buffer.from(damaged(random, Buffer.from(someWrapping(random).format.name))).toString("latin1");
    try {
      const { name = text } = parseFormat(text);
      assert.equal(parseFormat(name).name ?? name, name);
      return name;
    } catch (error) {
      if (!(error instanceof TypeError && /at character \d+/.test(error.message))) throw error;
      return error.message;
    }
  },

  guarded(random, o) {
    const values = Float32Array.from({ length: someCount(random) }, () => random() - 0.5);
    const bytes = Buffer.from(values.buffer);
    const cell = pick(random, [`[${values}]`, [...bytes].join(), bytes.toString("hex"), bytes.toString("base64")]);
    const options = { ...o, encoding: maybe(random, pick(random, ["hex", "base64", "bytea", "base2"])) };
    sameValues(decode(bytes, "f32le", o), values);
    return decode(
      damaged(random, Buffer.from(cell, pick(random, ["utf8", "utf16le"]))),
      pick(random, FORMATS),
      options,
    );
  },

  copy(random, o) {
    const fields = { id: "i32be", name: "text", skipped: null, v: pick(random, HEADED) };
    const id = smallValues(random, below(random, 5));
    const columns = {
      id,
      name: id.map((flag) => (flag ? "é" : null)),
      v: id.map(() => smallValues(random, 1 + below(random, 4))),
    };
    const stream = damaged(random, Buffer.concat(encodeCopy(columns, fields, o)));
    const size = 1 + below(random, 60);
    const chunks = Array.from({ length: Math.ceil(stream.length / size) }, (_, index) =>
      stream.subarray(index * size, (index + 1) * size),
    );
    return decodeCopy(chunks, fields, { ...o, as: maybe(random, "f32"), nulls: maybe(random, "nan") });
  },

  records(random, o) {
    const layout = someLayout(random);
    const blob = damaged(random, someBytes(random, below(random, 40) * (layout.size ?? 1)));
    assert.doesNotThrow(() => hexdump(blob, { record: layout }));
    const columns = decodeRecords(blob, layout, o);
    let again: unknown;
    assert.doesNotThrow(() => {
      again = decodeRecords(encodeRecords(columns, layout, o), layout, o);
    });
    for (const [name, rows] of Object.entries(columns))
      assert.deepEqual(
        [...(rows.offsets ? again[name].values : again[name])],
        [...(rows.offsets ? rows.values : rows)],
      );
    return columns;
  },
};
