// Joins one array for each field into records. It is prepared once, and then serves each row of a column.
import { Encoder } from "../calls/encoder.js";
import { ListColumn } from "../columns/column.js";
import { commonLength, rowsOf } from "../columns/fields.js";
import { elementOfArray, newBytes } from "../core/arrays.js";
import { BYTE, type Element, type RecordJoiner } from "../core/elements.js";
import { BlobError } from "../core/errors.js";
import { DEFAULTS, type Settings } from "../core/options.js";
import type { NumberArray } from "../core/types.js";
import { interleave, type Strand } from "../engine/interleave.js";
import { type Mover, moverFor } from "../engine/mover.js";
import { WRITING } from "../engine/wrapping-steps.js";
import { definitionOf } from "../formats/numbers.js";
import { type Cell, settingsOf } from "./fields.js";
import { inField, type Member, type Struct } from "./layout.js";

interface Numbers {
  readonly member: Member;
  readonly element: Element;
  readonly encoder: Encoder;
}

/** It leaves out the fields that vary in length. */
export class Joiner implements RecordJoiner {
  private readonly stored: readonly Member[];
  private readonly numbers: readonly Numbers[];
  private readonly cells: readonly { member: Member; cell: Cell }[];
  /** Copies a field that was encoded first. */
  private byteMover: Mover | undefined;

  constructor(
    private readonly struct: Struct,
    private readonly settings: Pick<Settings, "backend" | "clamp">,
  ) {
    this.stored = struct.members.filter(({ kind }) => kind !== "padding");
    this.cells = this.stored.flatMap((member) => (member.cell && !member.measure ? { member, cell: member.cell } : []));
    this.numbers = this.stored.flatMap((member) => {
      const { element } = member;
      if (!element) return [];
      const encoder = new Encoder(definitionOf(element.name), settingsOf(member, settings.backend, settings.clamp));
      return { member, element, encoder };
    });
  }

  count(fields: unknown): number {
    const { stored } = this;
    let count = 0;
    for (let place = 0; place < stored.length; place++) {
      const { length } = rowsOf(fields, stored[place].name);
      if (place > 0 && length !== count)
        commonLength(
          stored.map(({ name }) => [name, rowsOf(fields, name).length]),
          "record",
        );
      count = length;
    }
    return count;
  }

  write(fields: unknown, target: Uint8Array): void {
    const { fixedSize } = this.struct;
    const { backend, clamp } = this.settings;
    const strands = this.numbers.map((numbers) => this.strandOf(numbers, fields));
    // Encoding each field alone finds the value that was refused.
    if (target.length > 0 && !interleave(target, fixedSize, strands, backend))
      for (const numbers of this.numbers) bytesOf(numbers, fields);
    for (const { member, cell } of this.cells) {
      const { offset } = member;
      eachRow(member, fields, (value, row) => target.set(cell.write(value, clamp), row * fixedSize + offset));
    }
  }

  /** A typed array is converted on its way into the records. Anything else is encoded first. */
  private strandOf(numbers: Numbers, fields: unknown): Strand {
    const { member, element, encoder } = numbers;
    const { offset, size, kind } = member;
    const each = (size / element.size) | 0;
    const rows = rowsOf(fields, member.name);
    const values = kind === "array" ? evenValues(rows, each) : rows;
    const from = elementOfArray(values);
    if (from && from.type !== "f16")
      return { offset, size, each, mover: encoder.moverOf(from, element), values: values as NumberArray };
    this.byteMover ??= moverFor(WRITING, BYTE, BYTE, { ...DEFAULTS, backend: this.settings.backend });
    return { offset, size, each: size, mover: this.byteMover, values: bytesOf(numbers, fields) };
  }
}

/** All values of a column, if each of its rows has `length`. */
function evenValues(rows: object, length: number): NumberArray | undefined {
  if (!(rows instanceof ListColumn) || rows.validity || rows.values.length !== rows.length * length) return undefined;
  return rows.offsets.every((offset, row) => offset === row * length) ? rows.values : undefined;
}

export function eachRow(member: Member, fields: unknown, visit: (value: unknown, row: number) => void): void {
  const rows = rowsOf(fields, member.name);
  for (let row = 0; row < rows.length; row++) {
    try {
      visit(rows.at(row), row);
    } catch (error) {
      throw inField(error, row, member);
    }
  }
}

/** A field's stored values, side by side. */
function bytesOf({ member, element, encoder }: Numbers, fields: unknown): Uint8Array {
  const { kind, size } = member;
  const rows = rowsOf(fields, member.name);
  if (kind !== "array") {
    try {
      return encoder.encode(rows, newBytes);
    } catch (error) {
      throw inField(error, (error as BlobError).index ?? 0, member);
    }
  }
  const bytes = newBytes(rows.length * size);
  eachRow(member, fields, (values, row) =>
    encoder.encode(values, (found) => {
      if (found === size) return bytes.subarray(row * size, (row + 1) * size);
      const fault = `Found ${found / element.size} values, but the array holds ${size / element.size}.`;
      throw new BlobError("BAD_LENGTH", fault);
    }),
  );
  return bytes;
}
