// The contest of `encode` or `encodeColumn`.
import { workspaceFor } from "../backends/choose.js";
import { descriptionOf } from "../calls/description.js";
import { encode } from "../calls/encode.js";
import { type Encoder, encoderFor } from "../calls/encoder.js";
import { BaseColumn } from "../columns/column.js";
import { decodeColumn } from "../columns/decode-column.js";
import { encodeColumn } from "../columns/encode-column.js";
import { copyInto, dataViewOf, elementOfArray, newBuffer, totalSize } from "../core/arrays.js";
import type { Column } from "../core/column-types.js";
import { type Element, FLOAT64, naturalOf } from "../core/elements.js";
import type { NumberArray } from "../core/types.js";
import { arrayTypeOf, reordering } from "./built-ins.js";
import { type Call, type Contest, listed, sameValues, spoil } from "./contest.js";
import { WRITING_LOOPS } from "./generated-loops.js";

type Cells = readonly (Uint8Array | string | null)[];
type Loop = (values: NumberArray, view: DataView, at: number, scale: number, bias: number) => number;

export function encoding(isColumn: boolean, given: unknown, format: unknown, options: object): Contest {
  const data = isColumn && !(given instanceof BaseColumn || ArrayBuffer.isView(given)) ? listed(given) : given;
  const call = (isColumn ? encodeColumn : encode) as Call;
  const cellsIn = (result: unknown): Cells => (isColumn ? result : [result]) as Cells;
  const cells = cellsIn(call(data, format, { ...options, backend: "js" }));
  const encoder = encoderFor(format, options, undefined);
  const { definition, settings } = encoder;
  const { element } = definition;
  // The bytes of a converted NaN may differ, so the cells are compared by what they hold.
  const meaning = (stored: Cells) =>
    (decodeColumn as Call)(stored, definition, { encoding: settings.encoding, backend: "js" }) as Column<object>;
  const expected = meaning(cells);
  const values = expected.offsets[expected.length];
  const source = data instanceof BaseColumn ? [data.values] : isColumn && Array.isArray(data) ? data : [data];
  const parts = source.filter((row) => row !== null && row !== undefined) as NumberArray[];
  const from = elementOfArray(parts[0]);
  const size = totalSize(cells.filter((cell) => cell instanceof Uint8Array));
  const into = descriptionOf(format) || element.record ? undefined : newBuffer(size);
  const room = (): Uint8Array => into ?? newBuffer(size);
  const cut = (all: Uint8Array): unknown => (isColumn ? viewsOf(all, cells) : all);
  const isBare = definition.kind === "bare" && !element.record && !element.wrapping && !settings.encoding;
  return {
    format: definition.name,
    rows: cells.length,
    values,
    bytes: values * (element.record ? element : (from ?? naturalOf(element))).size,
    autoPicks: runsOn(encoder, from ?? FLOAT64),
    on(backend) {
      const all = { ...options, backend, into };
      return () => call(data, format, all);
    },
    rivals: isBare ? rivalsOf(parts, encoder, room, cut) : {},
    agrees(work) {
      spoil(into);
      return sameValues(meaning(cellsIn(work())), expected);
    },
  };
}

function runsOn(encoder: Encoder, from: Element): Contest["autoPicks"] {
  const { kind, element } = encoder.definition;
  if (kind === "list") return "js";
  if (element.record) return workspaceFor("auto").isWasm ? "wasm" : "js";
  return encoder.moverOf(from, element).runsOn;
}

/** Cuts `all` into cells of the sizes that `cells` have. */
function viewsOf({ buffer }: Uint8Array, cells: Cells): Cells {
  const views = new Array<Uint8Array | null>(cells.length);
  for (let row = 0, at = 0; row < cells.length; at += cells[row++]?.length ?? 0) {
    const cell = cells[row];
    views[row] = cell === null ? null : new Uint8Array(buffer, at, cell.length);
  }
  return views;
}

function rivalsOf(
  parts: readonly NumberArray[],
  { definition: { element }, settings: { scaled, scale, bias, clamp } }: Encoder,
  room: () => Uint8Array,
  cut: (all: Uint8Array) => unknown,
): Contest["rivals"] {
  const kind = clamp && !element.float ? "clamped" : scaled ? "scaled" : "plain";
  const loopFor = (array: unknown) => WRITING_LOOPS[`${element.name} ${array} ${kind}`] as Loop | undefined;
  const writeValues = loopFor(parts[0]?.constructor.name) ?? loopFor("Array");
  const [Type, reorder] = [arrayTypeOf(element), reordering(element)];
  return {
    loop:
      writeValues &&
      (() => {
        const all = room();
        const view = dataViewOf(all);
        for (let row = 0, at = 0; row < parts.length; row++) at = writeValues(parts[row], view, at, scale, bias);
        return cut(all);
      }),
    builtIn:
      kind === "plain" && Type && reorder
        ? () => {
            const all = room();
            const values = new Type(all.buffer, 0);
            for (let row = 0, at = 0; row < parts.length; at += parts[row++].length) copyInto(values, parts[row], at);
            reorder.call(all);
            return cut(all);
          }
        : undefined,
  };
}
