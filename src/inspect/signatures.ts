// File formats that a cell can hold whole, known by how they start.
import { latin1 } from "../core/arrays.js";

const IMAGE = "Its pixels need an image decoder.";

const SIGNATURES: readonly (readonly [name: string, matches: (head: string) => boolean, advice: string])[] = [
  ["a PNG image", (head) => head.startsWith("\x89PNG\r\n\x1a\n"), IMAGE],
  ["a JPEG image", (head) => /^\xff\xd8\xff[\xc4\xdb\xe0-\xef\xfe]/.test(head), IMAGE],
  ["a WebP image", (head) => /^RIFF.{4}WEBP/s.test(head), IMAGE],
  [
    "a TIFF image",
    (head) => /^(II[*+]\0|MM\0[*+])/.test(head),
    "Its tags say where the pixels lie, and whether they are compressed.",
  ],
  [
    "a GeoPackage geometry",
    (head) => head.startsWith("GP\0") && head.charCodeAt(3) < 64 && head.length >= 13,
    "Its coordinates are one run of doubles only in a point, a line or a polygon of one ring.",
  ],
  [
    "a Python pickle",
    // A protocol number, and then a frame, a class or a container.
    (head) => head[0] === "\x80" && /^.(.\x95...\0{5}|.c[\w.]+\n|.[}\]]q\0|.[}\]]\x94)/s.test(head) && isProtocol(head),
    "Load it in Python.",
  ],
  [
    "a structured .npy array",
    (head) => /^\x93NUMPY.*?descr['"]\s*:\s*\[/s.test(head),
    "Its header lists the fields of the records that follow.",
  ],
  [
    "a .npy array of pickled objects",
    (head) => /^\x93NUMPY.*?descr['"]\s*:\s*['"]\|O/s.test(head),
    "Load it in Python.",
  ],
  [
    "zstd data",
    (head) => head.startsWith("\x28\xb5\x2f\xfd"),
    "Decompress it and inspect again, then read it with transformed(format, { read }).",
  ],
];

const isProtocol = (head: string): boolean => head.charCodeAt(1) >= 2 && head.charCodeAt(1) <= 5;

/** A message for each format that a fair share of the rows start as. */
export function otherFormats(rows: readonly Uint8Array[]): string[] {
  const heads = rows.map((row) => latin1(row.subarray(0, 96)));
  return SIGNATURES.filter(([, matches]) => heads.filter(matches).length > heads.length / 16).map(
    ([name, , advice]) => `This is ${name}, not bare numbers. ${advice}`,
  );
}
