import { deflateSync } from "node:zlib";
import type { Command } from "../arguments.js";
import { WrongCall, warn } from "../failure.js";
import { Input } from "../files/input.js";
import { LINE_FLAGS } from "../files/lines.js";
import { checkOutput, openOutput } from "../files/output.js";
import { print } from "../files/write.js";
import { examine, type Finding } from "../report/examine.js";
import { htmlPage } from "../report/page.js";
import { type Sample, sampleColumns } from "../report/sample.js";
import { sampleFile } from "../report/sample-file.js";
import { terminalReport } from "../report/terminal.js";
import { Database } from "../sources/database.js";
import { json } from "../text.js";

export const inspect: Command = {
  summary: "guess the format of each column of a SQLite file that holds blobs or lists, or of any other file",
  usage: "FILE [OPTIONS]",
  flags: {
    ...LINE_FLAGS,
    json: ["print the findings as JSON"],
    html: ["OUT", "also write a page with a plot of each likely guess"],
    force: ["replace OUT if it exists"],
  },
  example: "blobcodec inspect spectra.db --html spectra.html",

  async run(call) {
    if (call.words.length !== 1) throw call.misuse();
    const pagePath = call.text("html");
    if (pagePath === "-" && call.flags.json)
      throw new WrongCall("Only one of --json and --html can go to standard output.");
    const input = new Input(call.words[0]);
    const force = call.flags.force === true;
    checkOutput(pagePath, [input], force);

    const findings: Finding[] = [];
    const faults: string[] = [];
    const report = (sample: Sample): void => {
      const finding = examine(sample, input.path);
      if (finding) findings.push(finding);
    };
    const given = {
      lines: call.flags.lines === true,
      skip: call.wholeNumber("skip"),
    };
    if (await input.isSqlite()) {
      if (given.lines || given.skip !== undefined)
        throw new WrongCall("--lines and --skip are for a file of text, not a database.");
      const onFault = (name: string, { message }: Error) => faults.push(`${name} (${message})`);
      for (const sample of sampleColumns(await Database.open(input), { onFault, onUnusable })) report(sample);
    } else {
      await refuseEncrypted(input);
      report(await sampleFile(input, given));
    }

    if (pagePath !== undefined) {
      const page = await openOutput(pagePath, [input], force);
      await page.write(htmlPage(input.name, findings));
      await page.close();
      page.publish();
    }
    if (call.flags.json) await print(`${json(findings.map(({ plots, ...finding }) => finding))}\n`);
    else if (pagePath !== "-") await print(terminalReport(input.name, findings));
    if (faults.length > 0) throw new Error(`Cannot read ${faults.join(", ")}.`);
  },
};

const onUnusable = (name: string): void => warn(`${name} is left out, as its name is not valid UTF-8.`);

/** SQLCipher leaves no header. All that shows is the name, whole pages, and bytes that do not compress. */
async function refuseEncrypted(input: Input): Promise<void> {
  const head = await input.head(4096);
  const isPaged = input.size !== undefined && input.size >= 1024 && input.size % 512 === 0;
  if (isPaged && /\.(s?db3?|sqlite3?|sqlcipher|gpkg)$/i.test(input.path) && deflateSync(head).length >= head.length) {
    throw new Error(`${input.name} has no SQLite header and looks encrypted. Decrypt it first.`);
  }
}
