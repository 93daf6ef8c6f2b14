import { mkdirSync, realpathSync } from "node:fs";
import { basename, format } from "node:path";
import { BlobError } from "blobcodec";
import type { Command } from "../arguments.js";
import { cannot, WrongCall } from "../failure.js";
import { Input } from "../files/input.js";
import { checkOutput, type Output, openOutput, refuseBinary, replaceFile, STANDARD_OUTPUT } from "../files/output.js";
import { checkWritable } from "../files/ownership.js";
import { clearProgress, progressBar } from "../progress.js";
import { readSwapping, type Swapping, sizeFault, swapped } from "../swapping.js";

export const swap: Command = {
  summary: "change the endianness of files, by reversing each group of WIDTH bytes, or each number of a record",
  usage: "WIDTH FILE... (--out DIR | --in-place)",
  flags: {
    out: ["DIR", "write each file to this folder, under its own name"],
    "in-place": ["replace each file, which loses its ACLs and extended attributes"],
    start: ["N", "leave the first N bytes as they are, such as a header"],
    end: ["N", "leave the bytes from N on as they are"],
    force: ["replace the files that exist in DIR"],
  },
  example: "blobcodec swap 8 a.bin b.bin --out swapped",

  async run(call) {
    const paths = call.words.slice(1);
    if (paths.length === 0) throw call.misuse();
    const swapping = await readSwapping(call);
    const folder = call.text("out");
    const inPlace = call.flags["in-place"] === true;
    const isFilter = paths.length === 1 && paths[0] === "-" && folder === undefined && !inPlace;
    if (!isFilter && inPlace === (folder !== undefined)) throw new WrongCall("Give either --out DIR or --in-place.");
    if (!isFilter && paths.includes("-"))
      throw new WrongCall("Standard input goes alone, and to standard output: blobcodec swap WIDTH -");
    if (isFilter) refuseBinary(STANDARD_OUTPUT);

    const given = eachOnce(paths.map((path) => new Input(path, { printing: isFilter })));
    const inputs: Input[] = [];
    for (const input of given) inputs.push(await checked(input, swapping, { inPlace, isFilter }));
    const force = call.flags.force === true;
    const places = folder === undefined ? [] : placesIn(folder, given, force);

    const total = inputs.reduce((sum, { size = 0 }) => sum + size, 0);
    const report = progressBar("bytes", () => total);
    const outputs: Output[] = [];
    let done = 0;
    for (const [index, input] of inputs.entries()) {
      const output = await (inPlace
        ? replaceFile(input.path, { needsGroup: true, lastCheck: () => input.checkUnchanged() })
        : openOutput(places[index], given, force));
      outputs.push(output);
      for await (const bytes of swapped(input, swapping)) {
        await output.write(bytes);
        done += bytes.length;
        report(done);
      }
      await output.close();
    }
    if (inPlace) for (const input of inputs) input.checkUnchanged();
    publishAll(outputs, inputs);
    clearProgress();
  },
};

/** Swapping a file again would undo it, so a failure must say which files are done. */
function publishAll(outputs: Output[], inputs: Input[]): void {
  for (const [index, output] of outputs.entries()) {
    try {
      output.publish();
    } catch (error) {
      const done = inputs.slice(0, index).map(({ name }) => JSON.stringify(name));
      if (done.length > 0) (error as Error).message += ` Only these files were swapped: ${done.join(", ")}.`;
      throw error;
    }
  }
}

/** A file may be named twice, also through a link. */
function eachOnce(inputs: Input[]): Input[] {
  const places = inputs.map(({ path, size }) => (size === undefined ? path : realpathSync.native(path)));
  return inputs.filter((_, index) => places.indexOf(places[index]) === index);
}

/** Gives what to read in place of `input`, once its size is known to fit. Only a filter reads a pipe as it arrives. */
async function checked(input: Input, swapping: Swapping, { inPlace = false, isFilter = false }): Promise<Input> {
  const { name, stats } = input;
  if (inPlace && input.size === undefined) throw new WrongCall(`${name} is not a plain file, and cannot be replaced.`);
  if (inPlace) checkWritable(input.path);
  // Where standard input is a file, another program may have read a part of it. Only a copy shows what is left.
  if (isFilter && !(stats.isFile() && sizeFault(name, stats.size, swapping))) return input;
  const file = await input.asFile();
  const fault = sizeFault(name, file.size ?? 0, swapping);
  if (fault) throw new BlobError("BAD_LENGTH", `${fault} No file was written.`);
  return file;
}

function placesIn(folder: string, inputs: Input[], force: boolean): string[] {
  // `join` would take `link/..` for this folder, and make a bare - of `./-`.
  const places = inputs.map(({ path }) => format({ dir: folder.replace(/(.)\/+$/s, "$1"), base: basename(path) }));
  for (const [index, place] of places.entries()) {
    const first = places.indexOf(place);
    if (first < index)
      throw new WrongCall(`${inputs[first].name} and ${inputs[index].name} would both become ${place}.`);
    checkOutput(place, inputs, force);
  }
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw cannot(`make the folder ${folder}`, error);
  }
  return places;
}
