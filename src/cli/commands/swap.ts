import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { BlobError } from "blobcodec";
import type { Command } from "../arguments.js";
import { WrongCall, warn } from "../failure.js";
import { lookUpAcls } from "../files/acl.js";
import { Input } from "../files/input.js";
import { realPath } from "../files/names.js";
import { type Output, openOutput, refuseBinary, replaceFile, STANDARD_OUTPUT } from "../files/output.js";
import { checkWritable } from "../files/ownership.js";
import { unfinished } from "../files/unfinished.js";
import { clearProgress, progressBar } from "../progress.js";
import { checkHeader, refuseColumn } from "../swap/header.js";
import { Notes } from "../swap/notes.js";
import { checkOutside, findSources, makeFolders, placesUnder, type Source } from "../swap/sources.js";
import { readSwapping, type Swapping, sizeFault, swapped } from "../swap/swapping.js";
import { counted } from "../text.js";

export const swap: Command = {
  summary: "change the endianness of files, by reversing each group of WIDTH bytes, or each number of a record",
  usage: "WIDTH (FILE | FOLDER)... (--out DIR | --in-place)",
  flags: {
    out: ["DIR", "write each file to this folder, under its own name or its path from FOLDER"],
    "in-place": ["replace each file, which loses its extended attributes"],
    start: ["N", "leave the first N bytes as they are, such as a header. 0 swaps even a known header"],
    end: ["N", "leave the bytes from N on as they are"],
    force: ["replace the files that exist in DIR"],
  },
  example: "blobcodec swap 8 a.bin b.bin --out swapped",

  async run(call) {
    const paths = call.words.slice(1);
    if (paths.length === 0) throw call.misuse();
    const swapping = await readSwapping(call);
    if (paths.length === 3 && !existsSync(paths[1]) && statSync(paths[0], { throwIfNoEntry: false })?.isFile())
      await refuseColumn(new Input(paths[0]));
    const folder = call.text("out");
    const inPlace = call.flags["in-place"] === true;
    const isFilter = paths.length === 1 && paths[0] === "-" && folder === undefined && !inPlace;
    if (!isFilter && inPlace === (folder !== undefined)) throw new WrongCall("Give either --out DIR or --in-place.");
    if (!isFilter && paths.includes("-"))
      throw new WrongCall("Standard input goes alone, and to standard output: blobcodec swap WIDTH -");
    if (isFilter) refuseBinary(STANDARD_OUTPUT);

    if (folder !== undefined) checkOutside(folder, paths);

    const sources = findSources(paths, isFilter);
    const plainFiles = sources.filter(({ input }) => input.size !== undefined).map(({ real }) => real);
    // Even --out must not mix the files of a stopped run that are done with those that are not.
    const notes = new Notes(plainFiles, [call.words[0], swapping.start, swapping.end, inPlace]);
    if (isFilter)
      await writeSwapped([await checked(sources[0].input, swapping, { isFilter })], swapping, () => STANDARD_OUTPUT);
    else if (folder === undefined) await swapInPlace(sources, swapping, notes);
    else await swapInto(folder, sources, swapping, call.flags.force === true);
    clearProgress();
  },
};

async function swapInPlace(sources: readonly Source[], swapping: Swapping, notes: Notes): Promise<void> {
  const left = sources.filter(({ real }) => !notes.isDone(real));
  const inputs = left.map(({ input }) => input);
  for (const input of inputs) await checked(input, swapping, { inPlace: true });
  const doneBefore = sources.length - left.length;
  if (doneBefore > 0)
    warn(`An earlier run was stopped after ${counted(doneBefore, "file")}. This one swaps only the rest.`);

  lookUpAcls(left.flatMap(({ real }) => [real, dirname(real)]));
  const outputs = await writeSwapped(inputs, swapping, (index) =>
    replaceFile(inputs[index].path, { needsGroup: true, lastCheck: () => inputs[index].checkUnchanged() }),
  );
  for (const input of inputs) input.checkUnchanged();
  await notes.write(new Map(left.map(({ real }, index) => [real, outputs[index].temporary as string])));
  publishAll(outputs, inputs);
  notes.remove();
}

async function swapInto(folder: string, sources: readonly Source[], swapping: Swapping, force: boolean): Promise<void> {
  const given = sources.map(({ input }) => input);
  const inputs: Input[] = [];
  for (const input of given) inputs.push(await checked(input, swapping, {}));
  const places = placesUnder(folder, sources, given, force);

  const replaced = places.filter((place) => statSync(place, { throwIfNoEntry: false })?.isFile()).map(realPath);
  lookUpAcls([
    ...sources.flatMap(({ input, folders }) => [input.path, ...folders]),
    ...replaced.flatMap((real) => [real, dirname(real)]),
  ]);
  makeFolders(folder, sources);
  for (const place of places) if (!existsSync(place)) unfinished.set(place, true);
  publishAll(
    await writeSwapped(inputs, swapping, (index) => openOutput(places[index], given, force, [given[index]])),
    inputs,
  );
}

/** Gives the outputs, closed but still without their names. */
async function writeSwapped(
  inputs: readonly Input[],
  swapping: Swapping,
  open: (index: number) => Output | Promise<Output>,
): Promise<Output[]> {
  const report = progressBar("bytes", () => inputs.reduce((sum, { size = 0 }) => sum + size, 0));
  const outputs: Output[] = [];
  let done = 0;
  for (const [index, input] of inputs.entries()) {
    const output = await open(index);
    outputs.push(output);
    for await (const bytes of swapped(input, swapping)) {
      await output.write(bytes);
      done += bytes.length;
      report(done);
    }
    await output.close();
  }
  return outputs;
}

/** Swapping a file again would undo it, so a failure must say which files are done. */
function publishAll(outputs: Output[], inputs: Input[]): void {
  for (const [index, output] of outputs.entries()) {
    try {
      output.publish();
    } catch (error) {
      const done = inputs.slice(0, index).map(({ name }) => JSON.stringify(name));
      if (done.length > 0) (error as Error).message += ` This run swapped only these files: ${done.join(", ")}.`;
      throw error;
    }
  }
}

/** Gives what to read in place of `input`, once its header and size are known to fit. Only a filter reads a pipe as it arrives. */
async function checked(input: Input, swapping: Swapping, { inPlace = false, isFilter = false }): Promise<Input> {
  const { name, stats } = input;
  if (inPlace && input.size === undefined) throw new WrongCall(`${name} is not a plain file, and cannot be replaced.`);
  if (inPlace) checkWritable(input.path);
  // Where standard input is a file, another program may have read a part of it. Only a copy shows what is left.
  const isStreamed = isFilter && !(stats.isFile() && sizeFault(name, stats.size, swapping));
  const file = isStreamed ? input : await input.asFile();
  await checkHeader(file, swapping.start);
  if (isStreamed) return input;
  const fault = sizeFault(name, file.size ?? 0, swapping);
  if (fault) throw new BlobError("BAD_LENGTH", `${fault} No file was written.`);
  return file;
}
