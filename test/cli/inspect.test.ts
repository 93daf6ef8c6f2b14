import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { launchChromium } from "../browser/chromium.js";
import { bytesOf, f64be, newFolder, quoted, wave } from "./folder.js";

const SIGNAL = wave(300);
const NAMES = [
  "it's $(touch run) `touch run` *",
  "--force",
  '<img src=x onerror="a">&',
  "\x1b[2J\u202e\x9b%s\\",
  "a\nb\n",
];
const commandIn = (report) => /^ {2}(blobcodec decode .*)/m.exec(report)[1];

function withNames(names) {
  const folder = newFolder();
  for (const name of names.map(quoted)) {
    folder.database(
      "-a b.db",
      `create table ${name} (${name})`,
      [[f64be(...SIGNAL)]],
      `insert into ${name} values (?)`,
    );
  }
  return folder;
}

describe("inspect", () => {
  it("reports each column that holds blobs, whatever its declared type", () => {
    const { database, run } = newFolder();
    const rows = [1, 2, 3].map((id) => [id, deflateSync(f64be(...SIGNAL)), bytesOf(BigInt64Array.of(1n, 2n, 3n, 5n))]);
    database("a.db", "create table t (id blob, packed text, counts)", rows, "insert into t values (?, ?, ?)");
    const [packed, counts, ...rest] = JSON.parse(run("inspect", "a.db", "--json").stdout);
    expect(packed).toMatchObject({ table: "t", column: "packed", rows: 3, warnings: [{ code: "COMPRESSED" }] });
    expect([packed.guesses[0].format, rest]).toEqual(['zlib("f64be")', []]);
    expect(counts.guesses.find(({ format }) => format === "i64le").preview).toEqual(["1", "2", "3", "5"]);
  });

  it("draws a ramp as a ramp", () => {
    const { run } = newFolder({ "a.bin": f64be(...SIGNAL.map((_, index) => 1.1 * index)) });
    expect(run("inspect", "a.bin").stdout).toMatch(/f64be, confidence .*\[0, 1\.1, .*\n {4}▁+▂+▃+▄+▅+▆+▇+█+\n/);
  });

  it("finds blobs that only the end of a long table has", () => {
    const { database, run } = newFolder();
    const count = "with recursive n(i) as (select 1 union all select i + 1 from n where i < 300000)";
    const blob = `x'${f64be(...SIGNAL.subarray(0, 20)).toString("hex")}'`;
    database("a.db", `create table t (v); ${count} insert into t select iif(i > 299990, ${blob}, null) from n`);
    expect(run("inspect", "a.db").stdout).toMatch(/300,000 rows, 160 bytes a blob in a sample of .*\n {2}f64be/);
  });

  it("offers no command for what it knows to be something else", () => {
    const { stdout } = newFolder({ "a.txt": "There are no numbers in these words.\n" }).run("inspect", "a.txt");
    expect(stdout).toBe("a.txt: 37 bytes\n  This is plain text, not raw bytes.\n");
  });
});

describe("the command that inspect prints", () => {
  it.each(NAMES)("runs as pasted, and the terminal gets no control character, for the name %j", (name) => {
    const { shell, list } = withNames([name]);
    const { stdout } = shell("blobcodec inspect -- '-a b.db'");
    expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(shell("blobcodec inspect --json -- '-a b.db'").stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(shell(commandIn(stdout), name.endsWith("\n") ? "bash" : "sh").stdout).toBe(`1,${SIGNAL}\n`);
    expect(list()).toEqual(["-a b.db"]);
  });

  it("passes over the text in a column of blobs, and reads text that spells bytes", () => {
    const { database, shell } = newFolder({
      "a.txt": Buffer.from(`\ufeff${f64be(...SIGNAL).toString("base64")}\r\n`, "utf16le"),
    });
    database("a.db", "create table t (id, v)", [...["words", f64be(...SIGNAL)].entries()]);
    const pasted = (name) => shell(commandIn(shell(`blobcodec inspect ${name}`).stdout)).stdout;
    expect([pasted("a.db"), pasted("a.txt")]).toEqual([`2,${SIGNAL}\n`, `${SIGNAL.join("\n")}\n`]);
  });

  it("reads the samples of WAV, AIFF and FITS files where their headers put them", () => {
    const samples = Buffer.from("0001fffe0300", "hex");
    const hex = (text) =>
      Buffer.from(
        text
          .replace(/[A-Za-z_]{4}:/g, (name) => Buffer.from(name.slice(0, 4).replace("_", " ")).toString("hex"))
          .replaceAll(" ", ""),
        "hex",
      );
    const cards = ["SIMPLE  = T", "BITPIX  = 16", "NAXIS   = 1", "NAXIS1  = 3 / width", "BZERO   = -1.0D1", "END"];
    const wav = hex(
      "RIFF: 36000000 WAVE: fmt_: 10000000 0100 0100 44ac0000 cc040200 0300 1800 JUNK: 03000000 00000000 data: 06000000",
    );
    const { shell } = newFolder({
      wav: Buffer.concat([wav, samples]),
      aiff: Buffer.concat([
        hex(
          "FORM: 00000034 AIFF: COMM: 00000012 0001 00000003 0010 400eac44000000000000 SSND: 0000000e 00000000 00000000",
        ),
        samples,
      ]),
      fits: Buffer.concat(
        [
          Buffer.from(
            cards
              .map((card) => card.padEnd(80))
              .join("")
              .padEnd(2880),
          ),
          samples,
        ],
        5760,
      ),
      cut: Buffer.concat([wav, samples.subarray(3)]),
    });
    const pasted = (name) =>
      shell(commandIn(shell(`blobcodec inspect ${name}`).stdout))
        .stdout.trim()
        .split("\n")
        .map(Number);
    const words = [0, 2, 4].map((at) => samples.readInt16BE(at));
    expect(["wav", "aiff", "fits"].map(pasted)).toEqual([
      [samples.readIntLE(0, 3), samples.readIntLE(3, 3)],
      words,
      words.map((word) => word - 10),
    ]);
    expect(shell("blobcodec inspect cut").stdout).toMatch(
      /^cut: .*\n {2}This starts as WAV does, but is truncated.*\n$/,
    );
  });
});

describe("the page of inspect", () => {
  it("shows a labelled plot for each column in Chromium, keeps names as text, and loads nothing", async () => {
    const { run, path } = withNames(NAMES);
    run("inspect", "--html", "page.html", "--", "-a b.db");
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(`${pathToFileURL(path("page.html"))}`);
    expect([requests.length, await page.locator("img, script").count()]).toEqual([1, 0]);
    expect(await page.locator("h2").allTextContents()).toContain(`${NAMES[2]}.${NAMES[2]}`);
    expect(await page.locator("svg").first().locator("text").allTextContents()).toEqual([
      "21",
      "19",
      "value",
      "0",
      "239",
      "index",
    ]);
    const boxes = await page
      .locator("svg path")
      .evaluateAll((paths) => paths.map((line) => line.getBoundingClientRect()));
    expect(boxes.map(({ width, height }) => width > 250 && height > 80)).toEqual(NAMES.map(() => true));
  });
});
