// Files whose header says where their numbers lie, so that nothing need be guessed.
import type { NumberFormat } from "blobcodec";
import { aiff, wav } from "./audio.js";
import { type Contents, type Reader, truncated } from "./contents.js";
import { fits } from "./fits.js";

const CONTAINERS: readonly { name: string; magic: RegExp; read: Reader }[] = [
  { name: "WAV", magic: /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s, read: wav },
  { name: "AIFF", magic: /^FORM.{4}AIF[FC]/s, read: aiff },
  { name: "FITS", magic: /^SIMPLE {2}=/, read: fits },
];

/** `head` is the start of a file of `size` bytes. A string says why no format reads it. Other files give nothing. */
export function findContents(head: Buffer, size: number): Contents | string | undefined {
  const start = head.toString("latin1", 0, 12);
  if (head.length < size && start.startsWith("\x93NUMPY")) return longNpy(head, size);
  const container = CONTAINERS.find(({ magic }) => magic.test(start));
  if (!container) return undefined;
  const found = container.read(head, size);
  if (typeof found === "string") return found;
  if (found.end > size) return truncated(container.name);
  return found.start < found.end ? found : `This is a ${container.name} file whose header counts no values.`;
}

/** The library reads a whole .npy array, and would take the start of a long one for truncated. */
function longNpy(head: Buffer, size: number): Contents | string {
  const start = head.indexOf("\n", 10) + 1;
  const header = /'descr': '([<>|])([uif])([1248])', 'fortran_order': False, 'shape': \(([\d, ]+)\)/;
  const [, mark, kind, bytes, shape] = header.exec(head.toString("latin1", 0, Math.min(start, 1024))) ?? [];
  if (!shape) return "This is a .npy array that is too long to check here.";
  const end = start + (shape.match(/\d+/g) ?? []).reduce((product, length) => product * Number(length), Number(bytes));
  const format = `${kind}${8 * Number(bytes)}${bytes === "1" ? "" : mark === "<" ? "le" : "be"}` as NumberFormat;
  return end > size ? truncated(".npy") : { format, start, end, notes: [`This is a .npy array of shape (${shape}).`] };
}
