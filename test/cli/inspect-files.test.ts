import { describe, expect, it } from "vitest";
import { npy } from "../../src/entries/formats.js";
import { encode } from "../../src/index.js";
import { cat, pack, sources } from "../inspect/rows.js";
import { bytesOf, newFolder, wave } from "./folder.js";

const ascii = (text) => Buffer.from(text, "latin1");
const commandIn = (report) => /^ {2}(blobcodec decode .*)/m.exec(report)?.[1];

/** The report on the file `a`, and what the command in it prints. */
function follow({ shell }) {
  const report = shell("blobcodec inspect a").stdout;
  const command = commandIn(report);
  return { report, lines: command && shell(command).stdout.trim().split("\n") };
}

function onFile(file) {
  const { report, lines } = follow(newFolder({ a: file }));
  return { report, values: lines?.map(Number) };
}

/** One channel. */
function wav(data, { magic = "RIFF", coding = 1, frame = 2, bits = 16, size = data.length, before = [], after = [] }) {
  const order = magic === "RIFX" ? "be" : "le";
  const [short, long] = [16, 32].map((width) => (values) => pack(`u${width}${order}`, values));
  const fmt = [ascii("fmt "), long([16]), short([coding, 1]), long([8000, 8000 * frame]), short([frame, bits])];
  const rest = cat(ascii("WAVE"), before, fmt, ascii("data"), long([size]), data, after);
  return cat(ascii(magic), long([rest.length]), rest);
}

const cards = (...texts) =>
  ascii(
    [...texts, "END"]
      .map((text) => text.padEnd(80))
      .join("")
      .padEnd(2880),
  );

describe("inspect on a WAV file", () => {
  const SAMPLES = [1, -2, 300, -32768];
  const ds64 = [ascii("ds64"), pack("u32le", [28]), pack("u64le", [92n, 8n, 4n]), pack("u32le", [0])];
  const list = [ascii("LIST"), pack("u32le", [4]), ascii("INFO")];

  it.each([
    ["RIFX", "i16be", { magic: "RIFX" }],
    ["RF64", "i16le", { magic: "RF64", size: 0xffffffff, before: ds64, after: list }],
    ["one that was written to a pipe", "i16le", { size: 0xffffffff }],
  ])("reads %s", (_, format, header) => {
    expect(onFile(wav(pack(format, SAMPLES), header)).values).toEqual(SAMPLES);
  });

  it("reads 24 bits at the top or at the bottom of 4 bytes", () => {
    const inBlocks = (values) => onFile(wav(pack("i32le", values), { frame: 4, bits: 24 }));
    const high = SAMPLES.map((sample) => 256 * sample);
    expect(inBlocks(high)).toEqual({ values: high, report: expect.stringContaining("256 times as large") });
    expect(inBlocks(SAMPLES)).toEqual({ values: SAMPLES, report: expect.not.stringContaining("times as large") });
    expect(inBlocks(SAMPLES.map((sample) => sample & 0xffffff)).values).toEqual(SAMPLES);
  });

  it("warns of 24 valid bits in 32", () => {
    const folder = newFolder({ raw: pack("i32le", [256, -512]) });
    const file = folder.shell("sox -t s32 -r 8000 raw -t wav a && cat a").bytes;
    expect([file.readUInt16LE(20), onFile(file).report.includes("times as large")]).toEqual([0xfffe, false]);
    file.writeUInt16LE(24, 38);
    expect(onFile(file)).toEqual({ values: [256, -512], report: expect.stringContaining("256 times as large") });
  });

  it("names µ-law, and does not call it truncated", () => {
    const { report } = onFile(wav(cat("ff7f0080"), { coding: 7, frame: 1, bits: 8 }));
    expect(report).toBe("a: 48 bytes\n  This is WAV audio in µ-law. Its samples need an audio decoder.\n");
  });
});

describe("inspect on what SoX wrote to a pipe", () => {
  it.each(["wav", "aiff", "aifc"])("reads %s to its end", (type) => {
    const samples = [1, -2, 300, -32768, 5, 6];
    for (const [bits, channels] of [
      [16, 1],
      [24, 2],
      [32, 3],
    ]) {
      const folder = newFolder({ raw: pack("i16le", samples) });
      folder.shell(`cat raw | sox -t s16 -r 8000 -c ${channels} - -b ${bits} -t ${type} - | cat > a`);
      const { report, lines } = follow(folder);
      expect(report).toContain("no true length");
      expect(lines.map(Number)).toEqual(samples.map((sample) => sample * 2 ** (bits - 16)));
    }
  });
});

describe("inspect on an AIFF-C file", () => {
  it.each([
    ["42n1", 24],
    ["23ni", 32],
  ])("reads %s as little-endian", (coding, bits) => {
    const data = pack(`i${bits}le`, [1, -70000]);
    const common = [pack("u16be", [1]), pack("u32be", [2]), pack("u16be", [bits]), Buffer.alloc(10), ascii(coding)];
    const sound = [ascii("SSND"), pack("u32be", [8 + data.length, 0, 0]), data];
    const rest = cat(ascii("AIFCCOMM"), pack("u32be", [22]), common, sound);
    expect(onFile(cat(ascii("FORM"), pack("u32be", [rest.length]), rest)).values).toEqual([1, -70000]);
  });
});

describe("inspect on a FITS file", () => {
  it.each([
    ["9223372036854775808", /unsigned 64-bit.*sliced\("i64be", 2880, 2888\), and add 2n \*\* 63n/],
    ["1", /float64 cannot hold/],
  ])("reports 64-bit pixels that a BZERO of %s would round, and gives no command", (zero, words) => {
    const header = cards("SIMPLE  = T", "BITPIX  = 64", "NAXIS   = 1", "NAXIS1  = 1", `BZERO   = ${zero}`);
    const { report, values } = onFile(Buffer.concat([header, pack("i64be", [5n - 2n ** 63n])], 5760));
    expect([report, values]).toEqual([expect.stringMatching(words), undefined]);
  });

  it("previews with the scale, and warns of BLANK", () => {
    const image = ["SIMPLE  = T", "BITPIX  = 16", "NAXIS   = 1", "NAXIS1  = 3"];
    const header = cards(...image, "BSCALE  = 0.5", "BZERO   = 100", "BLANK   = -8");
    const { report, values } = onFile(Buffer.concat([header, pack("i16be", [1, 4, -8])], 5760));
    expect(values).toEqual([100.5, 102, 96]);
    expect(report).toMatch(/\[100\.5, 102, 96\].*BLANK .* read as 96/s);
  });

  it("says that the data is in extensions", () => {
    const { report } = onFile(cat(cards("SIMPLE  = T", "BITPIX  = 8", "NAXIS   = 0"), cards("XTENSION= 'BINTABLE'")));
    expect(report).toMatch(/^a: .*\n {2}This is a FITS file whose data is all in extensions.*BINTABLE\.\n$/);
  });
});

describe("inspect's report", () => {
  it("has neither a plot nor a command for noise", () => {
    expect(onFile(sources(1).noise(4800)).report).toMatch(/^a: 4,800 bytes\n {2}The bytes do not settle.*\n$/);
  });

  it("gives --as for .npy rows of several types", () => {
    const folder = newFolder();
    const rows = [encode([1.5, 2], npy("f32")), encode([3, -4], npy("i16"))].map((row) => Buffer.from(row));
    folder.database("a", "create table t (id, v)", [...rows.entries()]);
    expect(follow(folder)).toEqual({ report: expect.stringContaining("with --as f64."), lines: ["1,1.5,2", "2,3,-4"] });
  });

  it("leaves out the tables of R-trees, full-text and vector indexes, and no others of such names", () => {
    const { database, run } = newFolder();
    database(
      "a",
      `create virtual table r using rtree(id, x0, x1); insert into r values (1, 2, 3);
      create virtual table f using fts5(words); insert into f values ('some words');
      create table e (v f32_blob(2)); create index i on e (libsql_vector_idx(v)); insert into e values (vector('[1,2]'));
      create table t (v); create table t_data (v); insert into t_data values (x'0102');
      create index t_v on t (v); create table t_v_shadow as select * from t_data`,
    );
    expect(JSON.parse(run("inspect", "a", "--json").stdout).map(({ table }) => table)).toEqual([
      "e",
      "t_data",
      "t_v_shadow",
    ]);
  });
});

describe("inspect on TEXT cells", () => {
  const VECTOR = wave(64, Float32Array);
  const findings = ({ run }) => JSON.parse(run("inspect", "a", "--json").stdout);
  const asText = (bytes) => `cast(x'${bytes.toString("hex")}' as text)`;

  it("guesses from raw bytes, and leaves words alone", () => {
    const folder = newFolder();
    const row = `(${asText(bytesOf(VECTOR))}, ${asText(pack("i32le", [1, 2, 3]))}, 'café')`;
    folder.database("a", `create table t (v text, ids text, words text); insert into t values ${row}, ${row}`);
    const [vectors, ids, ...rest] = findings(folder);
    expect(vectors.guesses[0]).toMatchObject({ format: "f32le", preview: [...VECTOR.subarray(0, 8)] });
    expect([vectors.command, ids.column, rest]).toEqual(["blobcodec decode a t v --format f32le", "ids", []]);
    const [line] = follow(folder).lines;
    expect(Float32Array.from(line.split(",").slice(1), Number)).toEqual(VECTOR);
  });

  it("finds none in a UTF-16 database, where all ASCII has NULs", () => {
    const folder = newFolder();
    folder.database("a", "pragma encoding = 'UTF-16le'; create table t (v text); insert into t values ('words')");
    expect(findings(folder)).toEqual([]);
  });
});
