// What a cell is, where it starts as a known kind of file or message does. The guard and `inspect` both go by this.
// Any bytes can be numbers, so a sign counts only if real numbers show it less than once in 10^9 cells: five fixed
// bytes, or fewer with a size that agrees with the cell's.
import { latin1 } from "../core/arrays.js";
import type { NumberFormat } from "../core/types.js";

/** The bytes of a cell that a signature may look at. NIfTI-1 has its mark at 344. */
const HEAD_BYTES = 352;

export interface Signature {
  /** With its article, as in "This is …". */
  readonly name: string;
  /** A sentence on what to do, if there is one. */
  readonly advice?: string;
  /** Where the sign says that the values lie: from `start`, up to `tail` bytes before the end. */
  readonly values?: { readonly start: number; readonly tail: number; readonly format?: NumberFormat };
  /** Whether the sign is weaker than the rule above asks. Only `inspect` goes by it, and the diagnosis of a failure. */
  readonly weak?: boolean;
}

/** `head` is the start of the cell, one character a byte. */
type Finder = (head: string, cell: Uint8Array) => Signature | undefined;

const IMAGE = "Its pixels need an image decoder.";
const AUDIO = "Its samples need an audio decoder.";
const LIBRARY = "Read it with a library for that format.";
const PYTHON = "Load it in Python.";
const PACKED = "Decompress it and inspect again, then read it with transformed(format, { read }).";
const HEADED = "Its header says where the values lie.";
const WEAK = true;

/** `head` as a pattern sees it. Control characters are written as escapes, which a regular expression literal hides. */
function matching(pattern: string, name: string, advice = LIBRARY, weak = false): Finder {
  const expression = new RegExp(`^(?:${pattern})`, "s");
  return (head) => (expression.test(head) ? { name, advice, weak } : undefined);
}

/** a9 | version 01 | uint16 count, little-endian | 00 for float32, 01 for float16 | 00 00 00 | the values */
const sqlServerVector: Finder = (head, { 2: low, 3: high, 4: type, length }) => {
  const fits = head.startsWith("\xa9\x01") && head.startsWith("\0\0\0", 5) && type <= 1;
  if (!fits || length === 8 || length !== 8 + (low + 256 * high) * (type ? 2 : 4)) return undefined;
  return {
    name: "a SQL Server VECTOR, with a header",
    values: { start: 8, tail: 0, format: type ? "f16le" : "f32le" },
  };
};

/** "#" | one digit n | the size in bytes, in n digits | the data | nothing, LF or CR LF */
const instrumentBlock: Finder = (head, cell) => {
  const start = 2 + Number(/^#([1-9])/.exec(head)?.[1]);
  const size = head.slice(2, start);
  const tail = cell.length - start - Number(size);
  if (!/^\d+$/.test(size) || !(tail >= 0 && tail <= 2)) return undefined;
  if (!"\r\n".endsWith(latin1(cell.subarray(cell.length - tail)))) return undefined;
  // The cell's size fixes every byte of the header, and of the line end.
  return { name: "an IEEE 488.2 block, as instruments send", values: { start, tail }, weak: start + tail < 4 };
};

/** 80 | protocol | from protocol 4 on, a frame: 95 and its size as a uint64 | … | "." */
const PICKLE = "\\x80[\\x02-\\x05](\\x95....\\0{4}|c[\\w.]{3,}\\n)";
/** A list, a dictionary or bytes, and the note that the pickle keeps of it. */
const SHORT_PICKLE = "\\x80[\\x02-\\x05]([}\\]](q\\0|\\x94)|c[\\w.]+\\n)";

const FINDERS: readonly Finder[] = [
  sqlServerVector,
  instrumentBlock,
  matching("\\x89PNG\\r\\n\\x1a\\n", "a PNG image", IMAGE),
  matching("\\xff\\xd8\\xff(\\xe0..JFIF|\\xe1..Exif)", "a JPEG image", IMAGE),
  matching("\\xff\\xd8\\xff[\\xc4\\xdb\\xe0-\\xef\\xfe]", "a JPEG image", IMAGE, WEAK),
  matching("RIFF.{4}WEBP", "a WebP image", IMAGE),
  matching("GIF8[79]a", "a GIF image", IMAGE),
  matching(
    "II[*+]\\0|MM\\0[*+]",
    "a TIFF image",
    "Its tags say where the pixels lie, and whether they are compressed.",
    WEAK,
  ),
  matching(
    "GP\\0[\\0-\\x3f].{9}",
    "a GeoPackage geometry",
    "Its coordinates are one run of doubles only in a point, a line or a polygon of one ring.",
    WEAK,
  ),
  matching(PICKLE, "a Python pickle", PYTHON),
  matching("\\x80[\\x02\\x03][}\\]]q\\0[(KMJGX]", "a Python pickle", PYTHON),
  matching(SHORT_PICKLE, "a Python pickle", PYTHON, WEAK),
  matching(
    "\\x93NUMPY.*?descr['\"]\\s*:\\s*\\[",
    "a structured .npy array",
    "Its header lists the fields of the records that follow.",
  ),
  matching("\\x93NUMPY.*?descr['\"]\\s*:\\s*['\"]\\|O", "a .npy array of pickled objects", PYTHON),
  // The first block of metadata is always STREAMINFO, of 34 bytes.
  matching("fLaC[\\0\\x80]\\0\\0\\x22", "FLAC audio", AUDIO),
  // Programs read these with an offset, which the guard has always let pass. So they count as weak, however long.
  matching("(RIFF|RIFX|RF64|BW64).{4}WAVE", "WAV audio", HEADED, WEAK),
  matching("FORM.{4}AIF[FC]", "AIFF audio", HEADED, WEAK),
  matching("SIMPLE {2}= ", "a FITS file", HEADED, WEAK),
  matching("\\.snd\\0\\0", "Sun AU audio", HEADED, WEAK),
  matching("caff\\0\\x01\\0\\0", "CAF audio", HEADED, WEAK),
  matching("(RIFF|RIFX|FORM).{4}[A-Z\\d]{3}[A-Z\\d ]", "a RIFF or IFF file", LIBRARY, WEAK),
  matching("BM.{4}\\0{4}..\\0\\0[\\x0c\\x28\\x38\\x6c\\x7c]\\0{3}", "a BMP image", HEADED, WEAK),
  matching("P[4-6fF]\\s(#[^\\n]*\\n)*\\d+\\s+\\d+\\s", "a Netpbm image", HEADED, WEAK),
  matching("\\x59\\xa6\\x6a\\x95\\0\\0", "a Sun raster image", IMAGE),
  matching("\\x01\\xda[\\0\\x01][\\x01\\x02]\\0[\\x01-\\x03]", "an SGI image", IMAGE, WEAK),
  matching("v/1\\x01\\x02", "an OpenEXR image", IMAGE),
  matching("OggS\\0\\x02", "an Ogg stream", AUDIO),
  matching("ID3[\\x02-\\x04]\\0", "MP3 audio", AUDIO),
  matching("\\0\\0\\0.ftyp", "an MP4, HEIF or QuickTime file"),
  matching("PK\\x03\\x04[\\x0a-\\x3f]\\0", "a ZIP archive", "Unpack it first. NumPy's .npz is one, of .npy files."),
  matching("\\x89HDF\\r\\n\\x1a\\n", "an HDF5 file"),
  matching("\\x0e\\x03\\x13\\x01", "an HDF4 file", LIBRARY, WEAK),
  matching("CDF[\\x01\\x02\\x05]", "a NetCDF file", LIBRARY, WEAK),
  matching("SR\\0[\\x04\\x06]\\0\\0\\0", "an IDL save file"),
  matching("MATLAB \\d\\.\\d MAT-file", "a MATLAB file"),
  matching("PAR1\\x15", "a Parquet file"),
  matching("ARROW1\\0\\0", "an Arrow file"),
  matching("SQLite format 3\\0", "a SQLite database"),
  matching("GGUF[\\x01-\\x03]\\0\\0\\0", "a GGUF file"),
  matching('.{4}\\0{4}\\{"(__metadata__|[^"]+":\\s*\\{"(dtype|shape|data_offsets))', "a safetensors file"),
  matching("LASF.{20}\\x01[\\0-\\x04]", "a LAS point cloud"),
  matching("ply\\r?\\nformat ", "a PLY file"),
  matching("NRRD000", "an NRRD file"),
  matching("%PDF-\\d", "a PDF document"),
  matching("MZ(\\x90\\0\\x03|\\x78\\0\\x01|P\\0\\x02)\\0{3}", "a compiled program"),
  matching("(\\0\\x01\\0\\0|OTTO)\\0.{7}(BASE|CFF |DSIG|FFTM|GDEF|GPOS|GSUB|OS/2|cmap)", "a font"),
  matching("\\x7fELF[\\x01\\x02][\\x01\\x02]\\x01", "a compiled program"),
  matching("(\\x5c\\x01\\0\\0|\\0\\0\\x01\\x5c).{340}n[+i]1\\0", "a NIfTI-1 image"),
  matching("(\\x1c\\x02\\0\\0|\\0\\0\\x02\\x1c)n[+i]2\\0", "a NIfTI-2 image"),
  matching(".{208}MAP [\\x44\\x11][\\x44\\x41\\x11\\0]\\0\\0", "an MRC or CCP4 map"),
  matching(".{208}MAP[ \\0]", "an MRC or CCP4 map", LIBRARY, WEAK),
  matching(".{128}DICM\\x02\\0", "a DICOM file"),
  matching(".{257}ustar[\\0 ]", "a tar archive", "Unpack it first."),
  matching("\\x28\\xb5\\x2f\\xfd", "zstd data", PACKED, WEAK),
  matching("\\x04\\x22\\x4d\\x18", "LZ4 data", PACKED, WEAK),
  matching("\\xfd7zXZ\\0", "xz data", PACKED),
  matching("BZh[1-9]1AY&SY", "bzip2 data", PACKED),
];

export function signatureOf(cell: Uint8Array): Signature | undefined {
  const head = latin1(cell.subarray(0, HEAD_BYTES));
  for (const find of FINDERS) {
    const signature = find(head, cell);
    if (signature) return signature;
  }
  return undefined;
}
