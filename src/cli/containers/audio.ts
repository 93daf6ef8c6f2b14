// WAV and AIFF. After 12 bytes, both are a list of chunks:
//
//   a name of 4 bytes | uint32 size | the data, padded to an even length
import type { NumberFormat } from "blobcodec";
import { counted } from "../text.js";
import { damaged, formatOf, type Reader, truncated, valueSize } from "./contents.js";

type Order = "le" | "be";

/** The size of a chunk that is too long for 32 bits, or was written to a pipe. */
const UNKNOWN_SIZE = 0xffffffff;
/** In a pipe, SoX claims as many whole frames as fit these sizes. */
const SOX_SIZES = { WAV: 0x7ffff000, AIFF: 0x7f000000 };
const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const WAV_CODINGS: Record<number, string> = { 2: "ADPCM", 6: "A-law", 7: "µ-law", 17: "ADPCM", 49: "GSM", 85: "MP3" };
const AIFF_CODINGS = new Map(Object.entries({ ulaw: "µ-law", alaw: "A-law", ima4: "ADPCM" }));

const unsigned = (bytes: Buffer, at: number, size: number, order: Order): number =>
  order === "le" ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);

function findChunk(
  head: Buffer,
  name: string,
  order: Order,
): { start: number; data: Buffer; size: number } | undefined {
  for (let start = 20; start <= head.length; ) {
    const size = unsigned(head, start - 4, 4, order);
    if (head.toString("latin1", start - 8, start - 4) === name) {
      return { start, size, data: head.subarray(start, start + size) };
    }
    start += size + (size % 2) + 8;
  }
  return undefined;
}

/** For a file that lacks a chunk. The size at byte 4 tells whether it once had more. */
function incomplete(name: string, head: Buffer, size: number, order: Order): string {
  if (head.length < size) return `This is ${name} audio, whose header does not lie in the part that was read.`;
  return 8 + unsigned(head, 4, 4, order) > size ? truncated(name) : damaged(name);
}

const audioNote = (kind: string, channels: number): string =>
  `This is ${kind} audio, with ${counted(channels, "channel")}${channels > 1 ? " interleaved" : ""}.`;
const coded = (kind: string, coding: string): string =>
  `This is ${kind} audio in ${coding}. Its samples need an audio decoder.`;
const oddSize = (kind: string, size: number): string =>
  `This is ${kind} audio with samples of ${counted(size, "byte")}, which blobcodec does not read.`;

const wholeFrames = (size: number, frame: number): number => size - (size % frame);

/** A writer that could not go back to its header may still have padded the samples to an even size. */
function unsizedNote(length: number, frame: number): string {
  const padding = frame === 1 && length % 2 === 0 ? " The last one may be padding." : "";
  return `Its header has no true length, so the samples are read to the end of the file.${padding}`;
}

/** Both formats put a sample in the top bits of its bytes. */
function paddingNotes(bits: number, size: number): string[] {
  const spare = 8 * size - bits;
  if (spare <= 0 || bits === 0) return [];
  return [`Each sample has ${bits} bits at the top of ${8 * size}, so the values are ${2 ** spare} times as large.`];
}

const wavOrder = (head: Buffer): Order => (head.toString("latin1", 0, 4) === "RIFX" ? "be" : "le");

export const wavHeaderSize = (head: Buffer): number | undefined => findChunk(head, "data", wavOrder(head))?.start;

/**
 *   fmt   u16 coding | u16 channels | 8 bytes | u16 bytes a frame | u16 bits
 *         with coding fffe, then: 2 bytes | u16 valid bits | 4 bytes | u32 the true coding
 *   ds64  u64 size of the file | u64 size of the data. RF64 has it, in place of the sizes of 32 bits
 *
 * RIFX is the same, big-endian.
 */
export const wav: Reader = (head, fileSize) => {
  const order = wavOrder(head);
  const fmt = findChunk(head, "fmt ", order)?.data;
  const sound = findChunk(head, "data", order);
  if (!fmt || fmt.length < 16 || !sound) return incomplete("WAV", head, fileSize, order);
  const [tag, channels, frame, bits] = [0, 2, 12, 14].map((at) => unsigned(fmt, at, 2, order));
  const isExtensible = tag === EXTENSIBLE && fmt.length >= 28;
  const coding = isExtensible ? unsigned(fmt, 24, 4, order) : tag;
  const validBits = (isExtensible && coding === PCM && unsigned(fmt, 18, 2, order)) || bits;
  if (coding !== PCM && coding !== FLOAT) return coded("WAV", WAV_CODINGS[coding] ?? `coding ${coding}`);
  const size = frame / channels;
  if (!Number.isInteger(size) || size === 0 || 8 * size < bits) return damaged("WAV");
  const format = coding === PCM && size === 1 ? "u8" : formatOf(coding === PCM ? "i" : "f", size, order);
  if (!format) return oddSize("WAV", size);

  const { start } = sound;
  const sizes = findChunk(head, "ds64", order)?.data;
  const longSize = sizes && sizes.length >= 16 ? Number(sizes.readBigUInt64LE(8)) : 0;
  const stated = sound.size === UNKNOWN_SIZE && longSize > 0 ? longSize : sound.size;
  const isUnsized = stated === UNKNOWN_SIZE || stated === wholeFrames(SOX_SIZES.WAV, frame);
  const end = start + (isUnsized ? wholeFrames(fileSize - start, frame) : wholeFrames(stated, size));
  const notes = [audioNote("WAV", channels), ...(isUnsized ? [unsizedNote(end - start, frame)] : [])];
  const first = head.subarray(start, Math.min(end, start + 2 ** 20));
  // ALSA puts 24 bits at the bottom of 4 bytes instead, and the top byte need not repeat the sign.
  if (format === "i32le" && bits === 24 && first.some((byte, at) => at % 4 === 0 && byte !== 0)) {
    const isExtended = first.every((byte, at) => at % 4 !== 3 || byte === (first[at - 1] < 128 ? 0 : 255));
    if (isExtended) return { format, start, end, notes };
    return { format: "i24le", start, end, notes, options: { stride: 4 } };
  }
  return { format, start, end, notes: [...notes, ...paddingNotes(validBits, size)] };
};

export function aiffHeaderSize(head: Buffer): number | undefined {
  const sound = findChunk(head, "SSND", "be");
  return sound && sound.data.length >= 8 ? sound.start + 8 + sound.data.readUInt32BE(0) : undefined;
}

/**
 *   COMM  u16 channels | u32 frames | u16 bits | a rate of 10 bytes | in AIFC, the coding's name
 *   SSND  u32 offset | 4 bytes | the data, after that offset
 */
export const aiff: Reader = (head, fileSize) => {
  const common = findChunk(head, "COMM", "be")?.data;
  const sound = findChunk(head, "SSND", "be");
  const start = aiffHeaderSize(head);
  if (!common || common.length < 18 || !sound || start === undefined) return incomplete("AIFF", head, fileSize, "be");
  const channels = common.readUInt16BE(0);
  const bits = common.readUInt16BE(6);
  const size = Math.ceil(bits / 8);
  const isCompressible = head.toString("latin1", 8, 12) === "AIFC";
  const coding = (isCompressible && common.toString("latin1", 18, 22).toLowerCase()) || "none";
  const formats = new Map<string, NumberFormat | undefined>([
    ["none", formatOf("i", size, "be")],
    ["twos", formatOf("i", size, "be")],
    ["sowt", formatOf("i", size, "le")],
    ["raw ", size === 1 ? "u8" : undefined],
    ["in24", "i24be"],
    ["in32", "i32be"],
    // libsndfile spells the first with a digit 1.
    ["42n1", "i24le"],
    ["42ni", "i24le"],
    ["23ni", "i32le"],
    ["fl32", "f32be"],
    ["fl64", "f64be"],
  ]);
  if (!formats.has(coding)) return coded("AIFF", AIFF_CODINGS.get(coding) ?? `coding ${JSON.stringify(coding)}`);
  const format = formats.get(coding);
  if (!format) return oddSize("AIFF", size);
  const frame = channels * valueSize(format);
  const stated = frame * common.readUInt32BE(2);
  const isUnsized = stated === wholeFrames(SOX_SIZES.AIFF, frame);
  const end = start + (isUnsized ? wholeFrames(fileSize - start, frame) : stated);
  if (!isUnsized && end <= fileSize && end > sound.start + sound.size) return damaged("AIFF");
  const notes = [audioNote("AIFF", channels), ...(isUnsized ? [unsizedNote(end - start, frame)] : [])];
  return { format, start, end, notes: [...notes, ...paddingNotes(bits, size)] };
};
