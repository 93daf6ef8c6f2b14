// Splits whole records into one array for each field. They may come in several runs.
import { Decoder } from "../calls/decoder.js";
import { ListColumn } from "../columns/column.js";
import { GrowingArray } from "../columns/growing-array.js";
import type { FieldValues } from "../columns/record-column.js";
import { newArray } from "../core/arrays.js";
import { type BlobError, restate } from "../core/errors.js";
import { checkLimit, MAX_COLUMN_VALUES, MAX_LIST } from "../core/limits.js";
import type { Backend, NumberArray } from "../core/types.js";
import { deinterleave } from "../engine/interleave.js";
import type { Mover } from "../engine/mover.js";
import { definitionOf } from "../formats/numbers.js";
import { settingsOf } from "./fields.js";
import { inField, type Member, type Struct } from "./layout.js";

interface Numbers {
  /** The values in one record. */
  readonly each: number;
  readonly mover: Mover;
  readonly values: GrowingArray;
}

export class Splitter {
  /** The values of each field that no kernel reads. */
  readonly cells = new Map<Member, unknown[]>();
  private readonly numbers = new Map<Member, Numbers>();
  count = 0;

  /** A wrong number of `expected` records costs only a copy. */
  constructor(
    private readonly struct: Struct,
    private readonly backend: Backend,
    expected: number,
  ) {
    for (const member of struct.members) {
      const { element, cell, size } = member;
      if (cell) this.cells.set(member, []);
      if (!element) continue;
      const each = (size / element.size) | 0;
      const { to, mover } = decoderOf(member, backend);
      checkValues(member, expected * each);
      this.numbers.set(member, { each, mover, values: new GrowingArray(to, newArray(to, expected * each, true)) });
    }
  }

  expect(records: number): void {
    for (const { values, each } of this.numbers.values()) values.expect(records * each);
  }

  /** Adds records of a fixed size. Returns their number, or the place of the first that a conversion refuses. */
  add(bytes: Uint8Array): number {
    const { fixedSize } = this.struct;
    for (const [member, list] of this.cells) {
      checkLimit("The number of records", this.count + bytes.length / fixedSize, MAX_LIST);
      const { cell, offset, size } = member;
      try {
        for (let at = offset; at < bytes.length; at += fixedSize) list.push(cell?.read(bytes, at, size));
      } catch (error) {
        throw inField(error, list.length, member);
      }
    }
    return this.addNumbers(bytes, bytes.length / fixedSize);
  }

  /** Adds the numbers of `count` records, which lack the fields that vary in length. */
  addNumbers(bytes: Uint8Array, count: number): number {
    this.count += count;
    const strands = [];
    for (const [member, { each, mover, values }] of this.numbers) {
      checkValues(member, this.count * each);
      const at = values.reserve(count * each);
      strands.push({ offset: member.offset, size: member.size, each, mover, values: values.block, at });
    }
    return strands.length === 0 ? count : deinterleave(bytes, this.struct.fixedSize, strands, this.backend);
  }

  finish(): Record<string, FieldValues> {
    const stored = this.struct.members.filter(({ kind }) => kind !== "padding");
    return Object.fromEntries(stored.map((member) => [member.name, this.cells.get(member) ?? this.joined(member)]));
  }

  private joined(member: Member): NumberArray | ListColumn<NumberArray> {
    const { values, each } = this.numbers.get(member) as Numbers;
    if (member.kind !== "array") return values.join();
    const offsets = new Int32Array(this.count + 1);
    for (let row = 1; row <= this.count; row++) offsets[row] = row * each;
    return new ListColumn(values.join(), offsets, null);
  }
}

function checkValues({ kind }: Member, count: number): void {
  if (kind === "array") checkLimit("The number of values in the column", count, MAX_COLUMN_VALUES);
}

/** A splitter is made for each call, so the decoders of its fields are kept here. */
const decoders = new WeakMap<Member, Partial<Record<Backend, Decoder>>>();

function decoderOf(member: Member, backend: Backend): Decoder {
  const known = decoders.get(member) ?? {};
  decoders.set(member, known);
  known[backend] ??= new Decoder(definitionOf(member.element?.name), settingsOf(member, backend));
  return known[backend];
}

/** The error for the record that a splitter stopped at, which is number `row` and lies at `offset`. */
export function refusalOf(record: Uint8Array, { members }: Struct, row: number, offset: number | undefined): BlobError {
  for (const member of members.filter(({ conversion }) => conversion)) {
    try {
      decoderOf(member, "js").decode(record.subarray(member.offset, member.offset + member.size), undefined);
    } catch (error) {
      const { fault, offset: within = 0 } = error as BlobError;
      const placed = restate(error as BlobError, fault, {
        offset: offset === undefined ? undefined : offset + member.offset + within,
      });
      return inField(placed, row, member) as BlobError;
    }
  }
  throw new Error("The backends differ on a record. That is a bug in blobcodec.");
}
