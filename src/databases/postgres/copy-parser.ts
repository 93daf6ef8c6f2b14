// Cuts a binary COPY stream into fields, whatever its chunks. It keeps only the part that it is in the middle of.
import { newBytes } from "../../core/arrays.js";
import { BlobError } from "../../core/errors.js";
import { badHeader, int32At } from "../../formats/header.js";
import { HEADER_BYTES, SIGNATURE } from "./fields.js";

/** Takes one field of each row. The bytes are valid only during the call. `undefined` skips the field. */
export type FieldReader = ((bytes: Uint8Array | null) => void) | undefined;

type Part = "header" | "extension" | "field count" | "field size" | "field" | "end";

const KIND = "binary COPY output";

export class CopyParser {
  rows = 0;
  /** The bytes before the part being read. */
  private offset = 0;
  private part: Part = "header";
  private size = HEADER_BYTES;
  private field = 0;
  /** The start of a part that a chunk ended in. */
  private carry: Uint8Array = new Uint8Array(64);
  private held = 0;

  constructor(private readonly readers: readonly FieldReader[]) {}

  push(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; ) {
      if (this.part === "end") throw this.fault("BAD_LENGTH", "More bytes follow the end of the COPY stream");
      const taken = Math.min(this.size - this.held, chunk.length - at);
      if (taken === this.size) this.accept(chunk, at);
      else {
        this.hold(chunk.subarray(at, at + taken));
        if (this.held === this.size) this.accept(this.carry, 0);
      }
      at += taken;
    }
  }

  /** The server always writes the end mark, so a stream without it was cut. */
  finish(): void {
    if (this.part === "end") return;
    if (this.part === "header") this.checkSignature(this.carry.subarray(0, this.held));
    throw this.fault("BAD_LENGTH", `The COPY stream is cut short, after ${this.rows} whole rows`);
  }

  /** The carry grows with the bytes that arrive, never with the size that a field claims. */
  private hold(bytes: Uint8Array): void {
    const end = this.held + bytes.length;
    const skipped = this.part === "extension" || (this.part === "field" && !this.readers[this.field]);
    if (!skipped && end > this.carry.length) {
      const grown = newBytes(Math.min(2 * end, this.size));
      grown.set(this.carry.subarray(0, this.held));
      this.carry = grown;
    }
    if (!skipped) this.carry.set(bytes, this.held);
    this.held = end;
  }

  private accept(bytes: Uint8Array, at: number): void {
    const { part, size } = this;
    if (part === "field") this.endField(this.readers[this.field] ? bytes.subarray(at, at + size) : null);
    else if (part === "field size") this.startField(int32At(bytes, at));
    else if (part === "field count") this.startRow(((bytes[at] << 24) >> 16) | bytes[at + 1]);
    else if (part === "header") this.readHeader(bytes.subarray(at, at + size));
    else this.expect("field count", 2);
    this.offset += size;
    this.held = 0;
  }

  private checkSignature(header: Uint8Array): void {
    if (SIGNATURE.every((byte, at) => at >= header.length || header[at] === byte)) return;
    throw badHeader(KIND, "it does not start with PGCOPY. Use COPY … TO STDOUT (FORMAT binary)", 0);
  }

  private readHeader(header: Uint8Array): void {
    this.checkSignature(header);
    // The low 16 flags may be ignored. The high ones change the layout.
    if (int32At(header, 11) >>> 16 !== 0) throw badHeader(KIND, "it has flags that change its layout", 11);
    const extension = int32At(header, 15);
    if (extension < 0) throw badHeader(KIND, `its extension claims ${extension} bytes`, 15);
    if (extension > 0) this.expect("extension", extension);
    else this.expect("field count", 2);
  }

  private startRow(fields: number): void {
    if (fields === -1) this.expect("end", 0);
    else if (fields === this.readers.length) this.expect("field size", 4);
    else {
      const listed = `${this.readers.length} are listed. List each, with null for those to skip`;
      throw this.fault("BAD_HEADER", `row ${this.rows} has ${fields} fields, but ${listed}`);
    }
  }

  private startField(size: number): void {
    if (size < -1) throw this.fault("BAD_LENGTH", `A field of row ${this.rows} claims ${size} bytes`);
    if (size > 0) this.expect("field", size);
    else this.endField(size === 0 ? this.carry.subarray(0, 0) : null);
  }

  private endField(bytes: Uint8Array | null): void {
    this.readers[this.field]?.(bytes);
    this.field = (this.field + 1) % this.readers.length;
    if (this.field > 0) this.expect("field size", 4);
    else {
      this.rows++;
      this.expect("field count", 2);
    }
  }

  private expect(part: Part, size: number): void {
    this.part = part;
    this.size = size;
  }

  private fault(code: "BAD_LENGTH" | "BAD_HEADER", message: string): BlobError {
    return new BlobError(code, `${message}.`, { offset: this.offset, row: this.rows });
  }
}
