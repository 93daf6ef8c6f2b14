// Files whose header says where their numbers lie, so that nothing need be guessed.
import type { NumberFormat } from "blobcodec";
import { unlessRefused } from "../../core/errors.js";
import { npySize, readHeader } from "../../formats/npy/header.js";
import { tupleLiteral } from "../../formats/npy/python-literal.js";
import type { Container, Finding } from "../../recognition/finding.js";
import { recognise } from "../../recognition/recognise.js";
import { aiff, aiffHeaderSize, wav, wavHeaderSize } from "./audio.js";
import { type Contents, type Reader, truncated } from "./contents.js";
import { fits, fitsHeaderSize } from "./fits.js";

interface Layout {
  readonly name: string;
  readonly read: Reader;
  /** Known even where the data is of a kind that no format reads. */
  readonly headerSize: (head: Buffer) => number | undefined;
}

const LAYOUTS: Readonly<Partial<Record<Container, Layout>>> = {
  wav: { name: "WAV", read: wav, headerSize: wavHeaderSize },
  aiff: { name: "AIFF", read: aiff, headerSize: aiffHeaderSize },
  fits: { name: "FITS", read: fits, headerSize: fitsHeaderSize },
};

const layoutOf = (finding: Finding | undefined): Layout | undefined => finding?.container && LAYOUTS[finding.container];

/** Whether `headerSize` may need more of the file than it took to recognise it. */
export const isMeasurable = (finding: Finding): boolean => finding.stated?.family === "npy" || !!layoutOf(finding);

/** The bytes before a file's data, where its start `head` shows that. */
export function headerSize(finding: Finding, head: Buffer): number | undefined {
  if (finding.stated?.family === "npy") return unlessRefused(() => readHeader(head))?.start;
  return layoutOf(finding)?.headerSize(head) ?? finding.values?.start;
}

/** `head` is the start of a file of `size` bytes. A string says why no format reads it. Other files give nothing. */
export function findContents(head: Buffer, size: number): Contents | string | undefined {
  const finding = recognise(head, ["file", "format"], { size });
  if (head.length < size && finding?.stated?.family === "npy") return longNpy(head, size);
  const container = layoutOf(finding);
  if (!container) return undefined;
  const found = container.read(head, size);
  if (typeof found === "string") return found;
  if (found.end > size) return truncated(container.name);
  return found.start < found.end ? found : `This is a ${container.name} file whose header counts no values.`;
}

/** The library reads a whole .npy array, and would take the start of a long one for truncated. */
function longNpy(head: Buffer, size: number): Contents | string {
  const header = unlessRefused(() => readHeader(head));
  const { numbers, fortran } = header?.contents ?? {};
  if (!header || fortran || numbers?.name !== numbers?.element.type || !numbers)
    return "This is a .npy array that is too long to check here.";
  const end = npySize(header) as number;
  const notes = [`This is a .npy array of shape ${tupleLiteral(header.shape)}.`];
  return end > size
    ? truncated(".npy")
    : { format: numbers.element.name as NumberFormat, start: header.start, end, notes };
}
