import { truncateSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { failure, newFolder } from "../cli/folder.js";
import { PEAK } from "../support/child.js";

const REPORT_PEAK = `${PEAK} process.on("exit", () => console.error(peak()));`;
const ROW_BYTES = 4000;

/** The most memory that the command had resident. All of the input must come out. */
function peak({ shell }, words, size) {
  const { stdout, stderr } = shell(`"$NODE" --require ./peak.cjs "$COMMAND" ${words} | wc -c`);
  expect(Number(stdout)).toBe(size);
  return Number(stderr);
}

describe("the command's memory at 400 MB of text is that at 40 MB", () => {
  /** Each line has 20 characters, and gives 8 bytes. */
  it.each([
    ["lines", "yes '\\x000000000000f83f ' | head -n COUNT", "--lines --format f64le"],
    ["a CSV", "yes 0.1234567,-0.765432 | head -n COUNT", "--format 'numberList(f32)'"],
    [
      "JSON on one line",
      "echo [[; yes 0.1234567,-0.765432, | head -n $((COUNT - 1)) | tr -d '\\n'; echo 1,2]]",
      "--format 'numberList(f32)'",
    ],
  ])("for %s", (name, source, flags) => {
    const [small, large] = [2e6, 2e7].map((count) => {
      const folder = newFolder({ "peak.cjs": REPORT_PEAK });
      folder.shell(`(${source.replace("COUNT", `${count}`)}) > a.txt`);
      return peak(folder, `decode a.txt ${flags} --to ${name === "lines" ? "f64le" : "f32le"}`, 8 * count);
    });
    expect(large).toBeLessThan(1.6 * small);
  });
});

describe("the command's memory at 1 GB is that at 100 MB", () => {
  const expectFlat = (measure) => {
    const [small, large] = [1e8, 1e9].map(measure);
    // The peak includes garbage that awaits collection, which varies by a quarter. Holding the input would triple it.
    expect(large).toBeLessThan(1.6 * small);
  };

  it.each(["decode a.bin --format f64be --to f64le", "swap 8 - < a.bin"])("for a file: %s", (words) => {
    expectFlat((size) => {
      const folder = newFolder({ "a.bin": "", "peak.cjs": REPORT_PEAK });
      truncateSync(folder.path("a.bin"), size);
      return peak(folder, words, size);
    });
  });

  it("for a swap between pipes, which uses no temporary file", () => {
    expectFlat((size) => {
      const { shell } = newFolder({ "peak.cjs": REPORT_PEAK });
      const line = `head -c ${size} /dev/zero | TMPDIR=/absent "$NODE" --require ./peak.cjs "$COMMAND" swap 2 - | wc -c`;
      const { stdout, stderr } = shell(line);
      expect(Number(stdout)).toBe(size);
      return Number(stderr);
    });
  });

  it("for a table whose long cells lie together", () => {
    expectFlat((size) => {
      const folder = newFolder({ "peak.cjs": REPORT_PEAK });
      const count = `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${size / 1000})`;
      folder.database(
        "a.db",
        `create table t (v); ${count} insert into t select zeroblob(iif(i <= ${size / 1e6}, 1000000, 0)) from n`,
      );
      return peak(folder, "decode a.db t v --format f64be --to f64le", size);
    });
  });

  it.each(["a.db t v", "a.txt --lines"])("for sparse zlib cells that follow short ones: %s", (source) => {
    const [short, sparse] = [0, 1e6].map((size) => deflateSync(Buffer.alloc(size)));
    expectFlat((size) => {
      const cells = [...Array(500).fill(short), ...Array(size / 1e6).fill(sparse)];
      const lines = cells.map((cell) => `\\x${cell.toString("hex")}\n`);
      const folder = newFolder({ "peak.cjs": REPORT_PEAK, "a.txt": lines.join("") });
      folder.database("a.db", "create table t (id, v)", [...cells.entries()]);
      const most = peak(folder, `decode ${source} --format 'zlib(f64be)' --to f64le`, size);
      expect(most).toBeLessThan(250e6);
      return most;
    });
  });

  it("for a table", () => {
    expectFlat((size) => {
      const folder = newFolder({ "peak.cjs": REPORT_PEAK });
      const count = `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${size / ROW_BYTES})`;
      folder.database("a.db", `create table t (v); ${count} insert into t select zeroblob(${ROW_BYTES}) from n`);
      return peak(folder, "decode a.db t v --format f64be --to f64le", size);
    });
  });
});

it.each([
  ["a line", "head -c 510000000 /dev/zero | tr '\\0' 1 | blobcodec decode - --lines --format u8 --encoding hex"],
  ["a text", "truncate -s 600M a; blobcodec decode a --format u8 --encoding hex"],
  ["a file that is held whole", "truncate -s 5G a; blobcodec decode a --format 'zlib(u8)'"],
])("the command names the limit on %s", (_, line) => {
  expect(newFolder().shell(line)).toMatchObject(failure(1, /past the limit/));
});
