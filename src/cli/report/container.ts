// Audio and image files whose header says where their numbers lie, so that nothing need be guessed.
import type { NumberFormat } from "blobcodec";
import { counted } from "../text.js";

export interface Contents {
  readonly format: NumberFormat;
  readonly start: number;
  readonly end: number;
  readonly note: string;
  /** Flags of `decode` that the header calls for. */
  readonly flags: readonly string[];
}

const FITS_CARD = 80;
const FITS_BLOCK = 2880;

const CONTAINERS = [
  { name: "WAV", magic: /^RIFF.{4}WAVE/s, read: wav },
  { name: "AIFF", magic: /^FORM.{4}AIF[FC]/s, read: aiff },
  { name: "FITS", magic: /^SIMPLE {2}=/, read: fits },
];

export function containerOf(head: Buffer): (typeof CONTAINERS)[number] | undefined {
  return CONTAINERS.find(({ magic }) => magic.test(head.toString("latin1", 0, 12)));
}

/** `head` is the start of a file of `size` bytes. A header that does not fit the file gives nothing. */
export function findContents(head: Buffer, size: number): Contents | undefined {
  const found = containerOf(head)?.read(head);
  if (!found || !/^([iu]8|(i(16|24|32|64)|f(32|64))[lb]e)$/.test(found.format)) return undefined;
  const { start, end, format } = found;
  return start < end && end <= size && (end - start) % valueSize(format) === 0 ? found : undefined;
}

export const valueSize = (format: NumberFormat): number => Number.parseInt(format.slice(1), 10) / 8;

/** Each chunk is a name of 4 bytes, a size of 4, and its data, padded to an even length. */
function findChunk(head: Buffer, name: string, order: "LE" | "BE"): { start: number; data: Buffer; size: number } {
  for (let start = 20; start <= head.length; ) {
    const size = head[`readUInt32${order}`](start - 4);
    if (head.toString("latin1", start - 8, start - 4) === name) {
      return { start, size, data: head.subarray(start, start + size) };
    }
    start += size + (size % 2) + 8;
  }
  return { start: 0, size: 0, data: Buffer.alloc(0) };
}

const audioNote = (kind: string, channels: number): string =>
  `This is ${kind} audio, with ${counted(channels, "channel")}${channels > 1 ? " interleaved" : ""}.`;

/** `fmt `: u16 coding, u16 channels, 10 bytes, u16 bits. Coding fffe has the true one at byte 24. */
function wav(head: Buffer): Contents | undefined {
  const { data } = findChunk(head, "fmt ", "LE");
  if (data.length < 16) return undefined;
  const coding = data.readUInt16LE(data.readUInt16LE(0) === 0xfffe && data.length >= 26 ? 24 : 0);
  const bits = data.readUInt16LE(14);
  if (coding !== 1 && coding !== 3) return undefined;
  const { start, size } = findChunk(head, "data", "LE");
  const format = (bits === 8 ? "u8" : `${coding === 1 ? "i" : "f"}${bits}le`) as NumberFormat;
  return { format, start, end: start + size, note: audioNote("WAV", data.readUInt16LE(2)), flags: [] };
}

/** `COMM`: u16 channels, u32 frames, u16 bits, a rate of 10 bytes, and in AIFC a coding. `SSND`: u32 offset, 4 bytes, data. */
function aiff(head: Buffer): Contents | undefined {
  const { data } = findChunk(head, "COMM", "BE");
  const sound = findChunk(head, "SSND", "BE");
  if (data.length < 18 || sound.data.length < 8) return undefined;
  const channels = data.readUInt16BE(0);
  const bits = data.readUInt16BE(6);
  const integers = (order: string): string => (bits === 8 ? "i8" : `i${bits}${order}`);
  const codings = new Map(Object.entries({ none: integers("be"), sowt: integers("le"), fl32: "f32be", fl64: "f64be" }));
  const format = codings.get(data.toString("latin1", 18, 22).toLowerCase() || "none") as NumberFormat | undefined;
  if (!format) return undefined;
  const start = sound.start + 8 + sound.data.readUInt32BE(0);
  const end = start + channels * data.readUInt32BE(2) * valueSize(format);
  return { format, start, end, note: audioNote("AIFF", channels), flags: [] };
}

/** Cards of `KEYWORD = value / comment` run up to `END`, and the first image starts at the next block. */
function fits(head: Buffer): Contents | undefined {
  const cards = new Map<string, number>();
  let at = 0;
  for (; at < head.length; at += FITS_CARD) {
    const card = head.toString("latin1", at, at + FITS_CARD);
    if (card.trimEnd() === "END") break;
    cards.set(card.slice(0, 8).trim(), Number(card.slice(10).split("/")[0].replace("D", "E")));
  }
  const bits = cards.get("BITPIX") ?? 0;
  const axes = cards.get("NAXIS") ?? 0;
  const scale = cards.get("BSCALE") ?? 1;
  const bias = cards.get("BZERO") ?? 0;
  if (!(axes >= 1 && axes <= 999 && Number.isFinite(scale + bias))) return undefined;
  const sizes = Array.from({ length: axes }, (_, axis) => cards.get(`NAXIS${axis + 1}`) ?? 0);
  const start = FITS_BLOCK * Math.ceil((at + FITS_CARD) / FITS_BLOCK);
  return {
    format: (bits === 8 ? "u8" : bits < 0 ? `f${-bits}be` : `i${bits}be`) as NumberFormat,
    start,
    end: start + sizes.reduce((product, length) => product * length, Math.abs(bits) / 8),
    note: `This is a FITS file, whose first image is ${sizes.join(" × ")}.`,
    flags: [...(scale === 1 ? [] : ["--scale", `${scale}`]), ...(bias === 0 ? [] : ["--bias", `${bias}`])],
  };
}
