// Refuses a cell that is plainly not the numbers asked for. It must let all real numbers through, so it goes only by
// findings that are sure.
import type { Element } from "../core/elements.js";
import { unlessRefused } from "../core/errors.js";
import { type Examiner, type FormatDefinition, innermost } from "../formats/definition.js";
import { asArgument } from "../formats/read.js";
import { textInBytes } from "../input/text-in-bytes.js";
import { adviseOn } from "./advice.js";
import { roughUtf8 } from "./cells.js";
import type { Finding, Recogniser } from "./finding.js";
import { LONGEST_READ } from "./lists.js";
import { QuickLook } from "./quick-look.js";
import { findings } from "./recognise.js";
import { recognisers } from "./recognisers.js";

/** A byte-order mark, and three characters of ASCII. */
const UTF16 = { opening: "\\xff\\xfe[\\t-~]\\0[\\t-~]\\0[\\t-~]\\0|\\xfe\\xff\\0[\\t-~]\\0[\\t-~]\\0[\\t-~]" };

export function isGuarded({ type, record }: Element): boolean {
  return record !== undefined || (type !== "u8" && type !== "i8");
}

const byDefinition = new WeakMap<FormatDefinition, QuickLook>();
/** Most formats have the same recognisers as some other. */
const byRecognisers = new Map<string, QuickLook>();

export function quickLookFor(definition: FormatDefinition): QuickLook {
  const inner = innermost(definition);
  let look = byDefinition.get(inner);
  if (!look) {
    const applies = recognisers().map(({ guards }) => guards?.(inner) === true);
    look =
      byRecognisers.get(`${applies}`) ?? new QuickLook([...recognisers().filter((_, place) => applies[place]), UTF16]);
    byRecognisers.set(`${applies}`, look);
    byDefinition.set(inner, look);
  }
  return look;
}

/** Text that is marked as UTF-16 is judged as the same text in UTF-8 would be. */
function asUtf8(bytes: Uint8Array): Uint8Array {
  const text = bytes[0] >= 0xfe ? textInBytes(bytes.subarray(0, 2 * LONGEST_READ + 4)) : undefined;
  return text === undefined ? bytes : roughUtf8(text);
}

/** A program may read the header of a file as one record. */
function isHeaderAsRecord({ kind, stated }: Finding, bytes: Uint8Array, definition: FormatDefinition): boolean {
  const isHeader = kind === "file" || stated?.isWhole === false;
  if (!isHeader || !definition.element.record) return false;
  return unlessRefused(() => definition.read(bytes, { backend: "js" }))?.count === 1;
}

export const guard: Examiner = (bytes, definition, context) => {
  const { element } = definition;
  const { offset } = context;
  if (quickLookFor(definition).isSuspect(bytes, 0, bytes.length, element)) {
    const judged = asUtf8(bytes);
    // An offset or a wrapper may mean to skip a header. But the end of a list is a list too.
    const onlyLists = Boolean(offset) || definition.kind === "wrapper";
    const applies = ({ kind, guards, glance }: Recogniser): boolean =>
      (!onlyLists || kind === "list") &&
      guards?.(innermost(definition)) === true &&
      (glance?.(judged, 0, judged.length, element) ?? true);
    for (const finding of findings(judged, applies, { element, inflate: context.inflate }))
      if (!finding.weak && !isHeaderAsRecord(finding, bytes, definition))
        return adviseOn(finding, judged, definition, context);
  }
  if (!offset) return undefined;
  // The bytes after an offset are judged as a cell of their own.
  const skip = { around: (name: string) => `sliced(${asArgument(name)}, ${offset})`, runsCode: false };
  return guard(bytes.subarray(offset), definition, { ...context, offset: 0, wrappers: [skip] });
};
