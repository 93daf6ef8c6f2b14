// A FITS file is made of blocks of 2,880 bytes:
//
//   cards of 80 bytes, `KEYWORD = value / comment`, up to `END` | the first image, if any | extensions, laid out alike
import { damaged, formatOf, type Reader, truncated } from "./contents.js";

const CARD = 80;
const BLOCK = 2880;

const wholeBlocks = (size: number): number => BLOCK * Math.ceil(size / BLOCK);

/** The numbers in the header at byte `from`, and where its data starts. Nothing if `head` ends before the header. */
function readCards(head: Buffer, from: number): { cards: Map<string, number>; start: number } | undefined {
  const cards = new Map<string, number>();
  for (let at = from; at + CARD <= head.length; at += CARD) {
    const card = head.toString("latin1", at, at + CARD);
    if (card.trimEnd() === "END") return { cards, start: wholeBlocks(at + CARD) };
    cards.set(card.slice(0, 8).trim(), Number(card.slice(10).split("/")[0].replace(/D/i, "E")));
  }
  return undefined;
}

/** A header with no data is followed at once by that of an extension, which then counts too. */
export function fitsHeaderSize(head: Buffer): number | undefined {
  let header = readCards(head, 0);
  while (header?.cards.get("NAXIS") === 0 && head.toString("latin1", header.start, header.start + 9) === "XTENSION=")
    header = readCards(head, header.start);
  return header?.start;
}

export const fits: Reader = (head, size) => {
  const header = readCards(head, 0);
  if (!header) return truncated("FITS");
  const { cards, start } = header;
  const bits = cards.get("BITPIX") ?? 0;
  const axes = cards.get("NAXIS") ?? -1;
  const scale = cards.get("BSCALE") ?? 1;
  const bias = cards.get("BZERO") ?? 0;
  const blank = cards.get("BLANK");
  const format = bits === 8 ? "u8" : formatOf(bits < 0 ? "f" : "i", Math.abs(bits) / 8, "be");
  if (!format || !(axes >= 0 && axes <= 999 && Number.isFinite(scale + bias))) return damaged("FITS");
  const lengths = Array.from({ length: axes }, (_, axis) => cards.get(`NAXIS${axis + 1}`) ?? -1);
  if (!lengths.every((length) => Number.isInteger(length) && length >= 0)) return damaged("FITS");
  if (lengths[0] === 0 && cards.has("GROUPS")) {
    return "This is a FITS file of random groups, which blobcodec does not read.";
  }

  const end = start + (axes === 0 ? 0 : lengths.reduce((product, length) => product * length, Math.abs(bits) / 8));
  const next = wholeBlocks(end);
  const extension = /^XTENSION= *'(\w+)/.exec(head.toString("latin1", next, next + CARD))?.[1];
  const extensions = `extensions, which blobcodec does not read. The first is of type ${extension}.`;
  if (start === end && extension) return `This is a FITS file whose data is all in ${extensions}`;
  if (start === end && start <= size) return "This is a FITS file that holds no image.";

  const notes = [`This is a FITS file, whose first image is ${lengths.join(" × ")}.`];
  if (bits === 64 && bias === 2 ** 63 && scale === 1 && end <= size) {
    const recipe = `Decode it as sliced("i64be", ${start}, ${end}), and add 2n ** 63n to each value.`;
    return `${notes[0]} Its pixels are unsigned 64-bit integers, which a bias would round. ${recipe}`;
  }
  // A float has NaN for that, and BLANK means nothing there.
  if (blank !== undefined && bits > 0) {
    notes.push(`Its BLANK marks missing pixels. They are read as ${blank * scale + bias}, which is no measurement.`);
  }
  if (extension) notes.push(`It also has ${extensions}`);
  const options = { ...(scale !== 1 && { scale }), ...(bias !== 0 && { bias }) };
  return { format, start, end, notes, ...(Object.keys(options).length > 0 && { options }) };
};
