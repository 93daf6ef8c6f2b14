// Every kind of cell that the library can name. The first that fits is the finding, and a new kind is one entry here.
//
// Any bytes can be numbers, so a sign is sure only if real numbers show it less than once in 10^9 cells: five fixed
// bytes, or fewer with a size that agrees with the cell's. Control characters are written as escapes in strings, since a
// regular expression literal would hide them.
import { latin1 } from "../core/arrays.js";
import type { FormatDefinition } from "../formats/definition.js";
import { hexByte } from "../formats/header.js";
import { MAGIC } from "../formats/npy/header.js";
import { looksCompressed, mayBeStream } from "../formats/zlib/stream-start.js";
import type { Container, Finder, Recogniser } from "./finding.js";
import * as headers from "./headers.js";
import * as texts from "./texts.js";

const IMAGE = "Its pixels need an image decoder.";
const AUDIO = "Its samples need an audio decoder.";
const LIBRARY = "Read it with a library for that format.";
const PYTHON = "Load it in Python.";
const PACKED = "Decompress it and inspect again, then read it with transformed(format, { read }).";
const HEADED = "Its header says where the values lie.";

// Where the guard looks for a sign.
const ALWAYS = (): boolean => true;
const ANY_FLOATS = ({ element }: FormatDefinition): boolean => element.float;
const FLOATS = ({ kind, element }: FormatDefinition): boolean => kind === "bare" && element.float;
const BIG_ENDIAN_FLOATS = (definition: FormatDefinition): boolean =>
  FLOATS(definition) && definition.element.order === "be" && !definition.element.wrapping;
/** The sign is sure, but lies too far in for the guard. */
const INNER = "inner";
const WEAK = "weak";

/** A file that starts with `opening`, and goes on as the regular expression `rest`. */
function file(
  opening: string,
  rest: string,
  name: string,
  advice = LIBRARY,
  sign?: typeof INNER | typeof WEAK,
): Recogniser {
  const pattern = new RegExp(`^(?:${opening})(?:${rest})`, "s");
  const find: Finder = ({ head }) => (pattern.test(head) ? { name, advice, weak: sign === WEAK } : undefined);
  return { kind: "file", opening, find, guards: sign ? undefined : ALWAYS };
}

/** The same recogniser, whose finding says which container it is. */
function container(container: Container, recogniser: Recogniser): Recogniser {
  const find: Finder = (cell) => {
    const found = recogniser.find(cell);
    return found && { ...found, container };
  };
  return { ...recogniser, find };
}

/** In protocols 0 and 1, a list, a dictionary or a tuple has a short opening. A pickle's last byte is a dot. */
const oldPickle: Finder = ({ bytes, head, size }) => {
  const tail = latin1(bytes.subarray(size - 4, size));
  // A tuple opens with no more than a mark and a float, so a second float must follow, and in protocol 1 its end too.
  const isTuple = /^\((F[-+.\de]+\n){2}/.test(head) || (/^\((G.{8}){2}/s.test(head) && /t(q.)?\.$/s.test(tail));
  const isPickle = tail.endsWith(".") && (isTuple || !/^\([FG]/.test(head));
  return isPickle ? { name: "a Python pickle", advice: PYTHON } : undefined;
};

const ZLIB_METHODS = [0x08, 0x18, 0x28, 0x38, 0x48, 0x58, 0x68, 0x78];
const anyOf = (bytes: readonly number[]): string => `[${bytes.map((byte) => `\\x${hexByte(byte)}`).join("")}]`;

/** How zlib or gzip opens, `after` some bytes. */
function stream(after = ""): string {
  const isFlags = (flags: number): boolean =>
    ZLIB_METHODS.some((method) => looksCompressed(Uint8Array.of(method, flags)));
  return `${after}${anyOf(ZLIB_METHODS)}${anyOf([...Array(256).keys()].filter(isFlags))}|${after}\\x1f\\x8b\\x08`;
}

/** The first byte that is not ASCII, if there is one, starts a character. */
const utf8 = (): string =>
  [...[0, 1, 2, 3, 4, 5, 6].map((ascii) => `[\\0-\\x7f]{${ascii}}[\\xc2-\\xf4][\\x80-\\xbf]`), "[\\0-\\x7f]{7}"].join(
    "|",
  );
const LIST = '[-\\d\\s"[{iInN]';
const TEXT = "[\\t-~]{8}";

let table: readonly Recogniser[] | undefined;

/** The table is made on first use, so that importing costs nothing and a bundle that never asks can drop it. */
export function recognisers(): readonly Recogniser[] {
  table ??= makeTable();
  return table;
}

// biome-ignore format: one line for each
const makeTable = (): Recogniser[] => [
  { kind: "damage", opening: utf8(), find: texts.utf8Damage, guards: FLOATS, glance: texts.mayBeDamaged },
  { kind: "list", opening: `${LIST}[\\t-~]{7}|\\xef\\xbb\\xbf`, find: texts.list, guards: ALWAYS, glance: texts.mayBeList },
  // A list that is too short for the guard can still explain an error.
  { kind: "list", opening: `${LIST}[\\t-~]{2}`, find: texts.list },
  { kind: "format", opening: MAGIC, find: headers.npyFile, guards: ALWAYS },
  { kind: "stream", opening: stream(), find: headers.streamFrom(0), guards: ALWAYS, glance: mayBeStream },
  // Qt and MySQL put a 4-byte size first.
  { kind: "stream", opening: stream(".{4}"), find: headers.streamFrom(4), guards: ALWAYS, glance: (bytes, start) => mayBeStream(bytes, start + 4) },
  { kind: "file", opening: "\\xa9\\x01..[\\0\\x01]\\0{3}", find: headers.sqlServerVector, guards: ALWAYS },
  { kind: "file", opening: "#[1-9]\\d", find: headers.instrumentBlock, guards: ALWAYS },
  // Its first 128 bytes are free, and may be those of a TIFF.
  file("", ".{128}DICM\\x02\\0", "a DICOM file", LIBRARY, INNER),
  file("\\x89PNG\\r\\n\\x1a\\n", "", "a PNG image", IMAGE),
  file("\\xff\\xd8\\xff", "\\xe0..JFIF|\\xe1..Exif", "a JPEG image", IMAGE),
  file("\\xff\\xd8\\xff[\\xc4\\xdb\\xe0-\\xef\\xfe]", "", "a JPEG image", IMAGE, WEAK),
  file("RIFF", ".{4}WEBP", "a WebP image", IMAGE),
  file("GIF8[79]a", "", "a GIF image", IMAGE),
  file("II[*+]\\0|MM\\0[*+]", "", "a TIFF image", "Its tags say where the pixels lie, and whether they are compressed.", WEAK),
  file("GP\\0[\\0-\\x3f]", ".{9}", "a GeoPackage geometry", "Its coordinates are one run of doubles only in a point, a line or a polygon of one ring.", WEAK),
  // 80 | protocol | from protocol 4 on, a frame: 95 and its size as a uint64 | opcodes, from "(" to 98 | "."
  file("\\x80[\\x02-\\x05][\\x95c]", "(?<=\\x95)....\\0{4}[(-\\x98]|(?<=c)[\\w.]{3,}\\n", "a Python pickle", PYTHON),
  file("\\x80[\\x02\\x03][}\\]]q\\0[(KMJGX]", "", "a Python pickle", PYTHON),
  file("\\x80[\\x02-\\x05]", "[}\\]](q\\0|\\x94)|c[\\w.]+\\n", "a Python pickle", PYTHON, WEAK),
  // A class, by the names of its module and of itself.
  file("c[a-z_][\\w.]{3}", "[\\w.]*\\n[A-Z_a-z]\\w+\\n[(pq]|\\w*\\.[\\w.]+\\n[A-Z_a-z]\\w+\\n", "a Python pickle", PYTHON),
  { kind: "file", opening: "\\([ld]p[01]\\n|[}\\]]q[\\0\\x01][(GKXU]|\\(F[-\\d]|\\(G[\\x3c-\\x43\\xbc-\\xc3\\0]", find: oldPickle, guards: ALWAYS },
  // The first block of metadata is always STREAMINFO, of 34 bytes.
  file("fLaC[\\0\\x80]\\0\\0\\x22", "", "FLAC audio", AUDIO),
  container("wav", file("RIF[FX]|RF64|BW64", ".{4}WAVE", "WAV audio", HEADED)),
  container("aiff", file("FORM", ".{4}AIF[FC]", "AIFF audio", HEADED)),
  container("fits", file("SIMPLE {2}", "=", "a FITS file", HEADED)),
  file("\\.snd\\0\\0", "", "Sun AU audio", HEADED),
  file("caff\\0\\x01\\0\\0", "", "CAF audio", HEADED),
  file("\\xac\\xed\\0\\x05[\\x70-\\x7e]", "", "a Java object stream", "Read it with ObjectInputStream."),
  file("RIF[FX]|FORM", ".{4}[A-Z\\d]{3}[A-Z\\d ]", "a RIFF or IFF file", LIBRARY, WEAK),
  file("BM", ".{4}\\0{4}..\\0\\0[\\x0c\\x28\\x38\\x6c\\x7c]\\0{3}", "a BMP image", HEADED, WEAK),
  file("P[4-6fF]\\s", "(#[^\\n]*\\n)*\\d+\\s+\\d+\\s", "a Netpbm image", HEADED, WEAK),
  file("0 {7}|\\xffBIOSEMI", ".{160}(\\d\\d\\.\\d\\d\\.\\d\\d){2}", "an EDF or BDF recording"),
  file("PGCOPY\\n\\xff", "\\r\\n\\0", "the output of a binary COPY", "Read it with decodeCopy."),
  file("\\x59\\xa6\\x6a\\x95\\0\\0", "", "a Sun raster image", IMAGE),
  file("\\x01\\xda[\\0\\x01][\\x01\\x02]\\0[\\x01-\\x03]", "", "an SGI image", IMAGE, WEAK),
  file("v/1\\x01\\x02", "", "an OpenEXR image", IMAGE),
  file("OggS\\0\\x02", "", "an Ogg stream", AUDIO),
  file("ID3[\\x02-\\x04]\\0", "", "MP3 audio", AUDIO),
  file("\\0{3}.ftyp", "", "an MP4, HEIF or QuickTime file"),
  file("PK\\x03\\x04[\\x0a-\\x3f]\\0", "", "a ZIP archive", "Unpack it first. NumPy's .npz is one, of .npy files."),
  file("\\x89HDF\\r\\n\\x1a\\n", "", "an HDF5 file"),
  file("\\x0e\\x03\\x13\\x01", "", "an HDF4 file", LIBRARY, WEAK),
  file("CDF[\\x01\\x02\\x05]", "", "a NetCDF file", LIBRARY, WEAK),
  file("SR\\0[\\x04\\x06]\\0{3}", "", "an IDL save file"),
  file("MATLAB ", "\\d\\.\\d MAT-file", "a MATLAB file"),
  file("PAR1\\x15", "", "a Parquet file"),
  file("ARROW1\\0\\0", "", "an Arrow file"),
  container("sqlite", file("SQLite format 3\\0", "", "a SQLite database")),
  file("GGUF[\\x01-\\x03]\\0{3}", "", "a GGUF file"),
  file(".{4}\\0{4}\\{\"", "__metadata__|[^\"]+\":\\s*\\{\"(dtype|shape|data_offsets)", "a safetensors file", LIBRARY, INNER),
  file("LASF", ".{20}\\x01[\\0-\\x04]", "a LAS point cloud"),
  file("ply[\\r\\n]", "\\n?format ", "a PLY file"),
  file("NRRD000", "", "an NRRD file"),
  file("%PDF-\\d", "", "a PDF document"),
  file("<![dD][oO][cC][tT][yY][pP][eE] [hH]|<html[\\s>]|<HTML[\\s>]", "", "an HTML page", "A download may have failed."),
  file("<\\?xml ", "", "an XML document"),
  file("MZ\\x90\\0\\x03|MZ\\x78\\0\\x01|MZP\\0\\x02", "\\0{3}", "a compiled program"),
  file("\\0\\x01\\0{3}[\\x01-\\x3f]|OTTO\\0.", ".{6}(BASE|CFF |DSIG|FFTM|GDEF|GPOS|GSUB|OS/2|cmap)", "a font"),
  file("\\x7fELF[\\x01\\x02][\\x01\\x02]\\x01", "", "a compiled program"),
  file("\\x5c\\x01\\0\\0|\\0\\0\\x01\\x5c", ".{340}n[+i]1\\0", "a NIfTI-1 image", LIBRARY, INNER),
  file("\\x1c\\x02\\0\\0n[+i]2\\0|\\0\\0\\x02\\x1cn[+i]2\\0", "", "a NIfTI-2 image"),
  file("", ".{208}MAP [\\x44\\x11][\\x44\\x41\\x11\\0]\\0\\0", "an MRC or CCP4 map", LIBRARY, INNER),
  file("", ".{208}MAP[ \\0]", "an MRC or CCP4 map", LIBRARY, WEAK),
  file("", ".{257}ustar[\\0 ]", "a tar archive", "Unpack it first.", INNER),
  file("\\x28\\xb5\\x2f\\xfd", "", "zstd data", PACKED, WEAK),
  file("\\x04\\x22\\x4d\\x18", "", "LZ4 data", PACKED, WEAK),
  file("\\xfd7zXZ\\0", "", "xz data", PACKED),
  file("BZh[1-9]1AY&SY", "", "bzip2 data", PACKED),
  { kind: "format", opening: "\\0{3}[\\x01-\\x06]\\0{3}[\\0\\x01]", find: headers.postgresArray, guards: ALWAYS, glance: headers.mayBePostgresArray },
  // An empty array is two zeros and a small number, which integers may well be.
  { kind: "format", opening: "\\0{7}[\\0\\x01]", find: headers.postgresArray, guards: BIG_ENDIAN_FLOATS, glance: headers.mayBePostgresArray },
  { kind: "format", opening: "[\\x01-\\x3e].\\0\\0|\\0[^\\0]\\0\\0", find: headers.pgvector, guards: BIG_ENDIAN_FLOATS, glance: headers.mayBePgvector },
  { kind: "text", opening: 'base64:t|"base64:', find: texts.mysqlJson, guards: ALWAYS },
  { kind: "text", opening: TEXT, find: texts.printedBytes, guards: FLOATS, glance: texts.mayBePrinted },
  { kind: "digits", opening: TEXT, find: texts.digits, guards: ANY_FLOATS, glance: texts.mayBeVariedText },
  { kind: "text", opening: TEXT, find: texts.plainText, guards: ANY_FLOATS, glance: texts.mayBeVariedText },
];
