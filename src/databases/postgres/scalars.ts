// The Postgres types that a field may name, in their binary forms. Numbers are big-endian.

import { dataViewOf, tagOf } from "../../core/arrays.js";
import { UUID } from "../../core/digits.js";
import { BlobError, describe } from "../../core/errors.js";
import { readUtf8, writeUtf8 } from "../../core/unicode.js";
import { badHeader } from "../../formats/header.js";
import type { Room } from "../../input/to-bytes.js";

/** The JavaScript value of each type. */
export interface ScalarValues {
  text: string;
  bool: boolean;
  int2: number;
  int4: number;
  int8: bigint;
  float4: number;
  float8: number;
  uuid: string;
  jsonb: string;
  timestamptz: Date;
}

export interface Scalar<Value = unknown> {
  read(bytes: Uint8Array): Value;
  write(value: unknown, room: Room): void;
}

/** Postgres counts microseconds from 2000, and JavaScript milliseconds from 1970. */
const EPOCH = 946_684_800_000n;
/** In 4714 BC. The latest timestamp lies past every Date. */
const EARLIEST_MICROSECOND = -211_813_488_000_000_000n;
const JSONB_VERSION = 1;

const wrongType = (value: unknown, wanted: string): BlobError =>
  new BlobError("BAD_INPUT", `Expected ${wanted}; got ${describe(value)}.`);
const outOfRange = (value: unknown, type: string): BlobError =>
  new BlobError("OUT_OF_RANGE", `${type} cannot hold ${describe(value)}.`);

function fixedSize<Value>(
  type: string,
  size: number,
  get: (view: DataView) => Value,
  set: (view: DataView, value: unknown) => void,
): Scalar<Value> {
  // Making a DataView of each cell would cost more than the copy.
  const own = new Uint8Array(size);
  const view = dataViewOf(own);
  return {
    read(bytes) {
      if (bytes.length !== size)
        throw new BlobError("BAD_LENGTH", `The cell has ${bytes.length} bytes, but ${type} has ${size}.`);
      own.set(bytes);
      return get(view);
    },
    write(value, room) {
      set(view, value);
      room(size).set(own);
    },
  };
}

/** A number past 2^53 may have been rounded already. */
function integer(value: unknown, type: string, bits: number): bigint {
  if (typeof value !== "number" && typeof value !== "bigint") throw wrongType(value, "a number or a bigint");
  if (typeof value === "number" && !Number.isSafeInteger(value)) throw outOfRange(value, type);
  const whole = BigInt(value);
  if (BigInt.asIntN(bits, whole) !== whole) throw outOfRange(value, type);
  return whole;
}

function float(value: unknown, type: "float4" | "float8"): number {
  if (typeof value !== "number") throw wrongType(value, "a number");
  if (type === "float4" && Number.isFinite(value) && !Number.isFinite(Math.fround(value)))
    throw outOfRange(value, type);
  return value;
}

function getBool(view: DataView): boolean {
  if (view.getUint8(0) > 1) throw outOfRange(view.getUint8(0), "bool");
  return view.getUint8(0) === 1;
}

function setBool(view: DataView, value: unknown): void {
  if (typeof value !== "boolean") throw wrongType(value, "a boolean");
  view.setUint8(0, Number(value));
}

function getUuid(view: DataView): string {
  const hex = (at: number): string => (0x10000 + view.getUint16(at)).toString(16).slice(1);
  return `${hex(0)}${hex(2)}-${hex(4)}-${hex(6)}-${hex(8)}-${hex(10)}${hex(12)}${hex(14)}`;
}

function setUuid(view: DataView, value: unknown): void {
  if (typeof value !== "string") throw wrongType(value, "a string");
  if (!UUID.test(value)) throw new BlobError("BAD_TEXT", `${describe(value)} is not a uuid of 8-4-4-4-12 hex digits.`);
  const digits = value.replaceAll("-", "");
  for (let at = 0; at < 16; at += 2) view.setUint16(at, Number.parseInt(digits.slice(2 * at, 2 * at + 4), 16));
}

function getTimestamp(view: DataView): Date {
  const microseconds = view.getBigInt64(0);
  // Division cuts towards zero, which would round a time before 2000 up.
  const milliseconds = microseconds / 1000n - (microseconds % 1000n < 0n ? 1n : 0n);
  const date = new Date(Number(milliseconds + EPOCH));
  if (!Number.isNaN(date.getTime())) return date;
  const infinity =
    microseconds === 2n ** 63n - 1n ? "infinity" : microseconds === -(2n ** 63n) ? "-infinity" : undefined;
  const fault = `A Date cannot hold ${infinity ?? `${microseconds} microseconds since 2000`}.`;
  throw new BlobError("OUT_OF_RANGE", fault, { cure: 'The field "i64be" gives the stored microseconds.' });
}

function setTimestamp(view: DataView, value: unknown): void {
  if (tagOf(value) !== "Date") throw wrongType(value, "a Date");
  const date = value as Date;
  if (Number.isNaN(date.getTime())) throw new BlobError("OUT_OF_RANGE", "The Date is invalid.");
  const microseconds = (BigInt(date.getTime()) - EPOCH) * 1000n;
  if (microseconds < EARLIEST_MICROSECOND) throw outOfRange(date.toISOString(), "timestamptz");
  view.setBigInt64(0, microseconds);
}

/** A NUL shows that the field has another type, such as `int4`. */
function readText(bytes: Uint8Array, start: number): string {
  const text = readUtf8(bytes, start, bytes.length);
  if (!text.includes("\0")) return text;
  const fault = "The cell holds a NUL, which Postgres's text cannot. Check the column's type.";
  throw new BlobError("BAD_TEXT", fault, { offset: bytes.indexOf(0, start) });
}

const text: Scalar<string> = {
  read: (bytes) => readText(bytes, 0),
  write(value, room) {
    const bytes = writeUtf8(value, true);
    room(bytes.length).set(bytes);
  },
};

/** A version byte, and then the text. */
const jsonb: Scalar<string> = {
  read(bytes) {
    if (bytes.length === 0) throw new BlobError("BAD_LENGTH", "The cell is empty, but jsonb has a version byte.");
    if (bytes[0] !== JSONB_VERSION) throw badHeader("jsonb", `its version byte is ${bytes[0]}, not 1`, 0);
    return readText(bytes, 1);
  },
  write(value, room) {
    const bytes = writeUtf8(value, true);
    const cell = room(1 + bytes.length);
    cell[0] = JSONB_VERSION;
    cell.set(bytes, 1);
  },
};

export const SCALARS: { readonly [Type in keyof ScalarValues]: Scalar<ScalarValues[Type]> } = {
  text,
  bool: fixedSize("bool", 1, getBool, setBool),
  int2: fixedSize(
    "int2",
    2,
    (view) => view.getInt16(0),
    (view, value) => view.setInt16(0, Number(integer(value, "int2", 16))),
  ),
  int4: fixedSize(
    "int4",
    4,
    (view) => view.getInt32(0),
    (view, value) => view.setInt32(0, Number(integer(value, "int4", 32))),
  ),
  int8: fixedSize(
    "int8",
    8,
    (view) => view.getBigInt64(0),
    (view, value) => view.setBigInt64(0, integer(value, "int8", 64)),
  ),
  float4: fixedSize(
    "float4",
    4,
    (view) => view.getFloat32(0),
    (view, value) => view.setFloat32(0, float(value, "float4")),
  ),
  float8: fixedSize(
    "float8",
    8,
    (view) => view.getFloat64(0),
    (view, value) => view.setFloat64(0, float(value, "float8")),
  ),
  uuid: fixedSize("uuid", 16, getUuid, setUuid),
  jsonb,
  timestamptz: fixedSize("timestamptz", 8, getTimestamp, setTimestamp),
};
