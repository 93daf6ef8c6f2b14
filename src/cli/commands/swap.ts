import { mkdirSync, realpathSync } from "node:fs";
import { basename, format } from "node:path";
import { BlobError, swapBytes } from "blobcodec";
import type { Command } from "../arguments.js";
import { cannot, WrongCall } from "../failure.js";
import { Input } from "../io/input.js";
import { checkOutput, type Output, openOutput, refuseBinary, replaceFile, STANDARD_OUTPUT } from "../io/output.js";
import { checkWritable } from "../io/ownership.js";
import { clearProgress, progressBar } from "../io/progress.js";
import { readWidth } from "../width.js";

export const swap: Command = {
  summary: "change the endianness of files, by reversing each group of WIDTH bytes",
  usage: "WIDTH FILE... (--out DIR | --in-place)",
  flags: {
    out: ["DIR", "write each file to this folder, under its own name"],
    "in-place": ["replace each file, which loses its ACLs and extended attributes"],
    force: ["replace the files that exist in DIR"],
  },
  example: "blobcodec swap 8 a.bin b.bin --out swapped",

  async run(call) {
    const [widthText, ...paths] = call.words;
    if (paths.length === 0) throw call.misuse();
    const width = readWidth(widthText);
    const folder = call.text("out");
    const inPlace = call.flags["in-place"] === true;
    const isFilter = paths.length === 1 && paths[0] === "-" && folder === undefined && !inPlace;
    if (!isFilter && inPlace === (folder !== undefined)) throw new WrongCall("Give either --out DIR or --in-place.");
    if (!isFilter && paths.includes("-"))
      throw new WrongCall("Standard input goes alone, and to standard output: blobcodec swap WIDTH -");
    if (isFilter) refuseBinary(STANDARD_OUTPUT);

    const given = eachOnce(paths.map((path) => new Input(path, { printing: isFilter })));
    const inputs: Input[] = [];
    for (const input of given) inputs.push(await checked(input, width, inPlace));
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
      for await (const bytes of input.groups(width)) {
        await output.write(swapBytes(bytes, width));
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

async function checked(input: Input, width: number, inPlace: boolean): Promise<Input> {
  if (inPlace && input.size === undefined)
    throw new WrongCall(`${input.name} is not a plain file, and cannot be replaced.`);
  if (inPlace) checkWritable(input.path);
  const file = await input.asFile();
  const extra = (file.size ?? 0) % width;
  if (extra === 0) return file;
  throw new BlobError(
    "BAD_LENGTH",
    `${input.name} has ${file.size} bytes, ${extra} more than whole groups of ${width}. No file was written.`,
  );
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
