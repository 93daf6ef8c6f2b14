// Looks a cell up in the table of recognisers.
import { latin1 } from "../core/arrays.js";
import type { Cell, Finding, Kind, Known, Recogniser } from "./finding.js";
import { recognisers } from "./recognisers.js";

/** The bytes that a signature may look at. NIfTI-1 has its mark at 344. */
const HEAD_BYTES = 352;

const openings = new Map<Recogniser, RegExp>();

function opens(recogniser: Recogniser, head: string): boolean {
  if (!openings.has(recogniser)) openings.set(recogniser, new RegExp(`^(?:${recogniser.opening})`, "s"));
  return (openings.get(recogniser) as RegExp).test(head);
}

/** The findings of those recognisers that are `wanted`, in the order of the table. */
export function* findings(
  bytes: Uint8Array,
  wanted: (recogniser: Recogniser) => boolean,
  known?: Known,
): Generator<Finding> {
  const cell: Cell = { size: bytes.length, ...known, bytes, head: latin1(bytes.subarray(0, HEAD_BYTES)) };
  for (const recogniser of recognisers()) {
    const found = wanted(recogniser) && opens(recogniser, cell.head) && recogniser.find(cell);
    if (found) yield { kind: recogniser.kind, ...found };
  }
}

/** The first finding of these kinds, weak or not. */
export function recognise(bytes: Uint8Array, kinds: readonly Kind[], known?: Known): Finding | undefined {
  return findings(bytes, ({ kind }) => kinds.includes(kind), known).next().value;
}
