// Every byte that the command writes passes through here. A write may take only a part, as on a disk that fills.
import { write } from "node:fs";
import { Socket } from "node:net";
import { setImmediate } from "node:timers/promises";
import { promisify } from "node:util";
import { cannot } from "../failure.js";

const writePart = promisify(write);

/** `name` is for the message. Without a `position`, the bytes go where the last ones ended. */
export async function writeAll(
  descriptor: number,
  name: string,
  data: string | Uint8Array,
  position?: number,
): Promise<void> {
  try {
    // Node's stream waits for a pipe or a terminal. For a file, it would not notice a short write.
    if (descriptor === 1 && process.stdout instanceof Socket) return await writeToStream(process.stdout, data);
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    for (let done = 0; done < bytes.length; ) {
      const at = position === undefined ? null : position + done;
      done += (await writePart(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), at)).bytesWritten;
    }
  } catch (error) {
    throw cannot(`write ${name}`, error);
  }
}

async function writeToStream(stream: Socket, data: string | Uint8Array): Promise<void> {
  await new Promise<void>((resolve, reject) => stream.write(data, (error) => (error ? reject(error) : resolve())));
  // The write may not have waited, and a signal is handled only when something does.
  await setImmediate();
}

export const print = (data: string | Uint8Array): Promise<void> => writeAll(1, "the output", data);
