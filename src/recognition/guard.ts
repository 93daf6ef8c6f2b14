// Refuses a cell that is plainly not the numbers asked for. It must let all real numbers through, so it goes only by
// findings that are sure.
import type { Element } from "../core/elements.js";
import { type Examiner, type FormatDefinition, innermost } from "../formats/definition.js";
import { asArgument } from "../formats/read.js";
import { adviseOn } from "./advice.js";
import type { Recogniser } from "./finding.js";
import { QuickLook } from "./quick-look.js";
import { findings } from "./recognise.js";
import { recognisers } from "./recognisers.js";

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
    look = byRecognisers.get(`${applies}`) ?? new QuickLook(recognisers().filter((_, place) => applies[place]));
    byRecognisers.set(`${applies}`, look);
    byDefinition.set(inner, look);
  }
  return look;
}

export const guard: Examiner = (bytes, definition, context) => {
  const { element } = definition;
  const { offset } = context;
  if (quickLookFor(definition).isSuspect(bytes, 0, bytes.length, element)) {
    // An offset or a wrapper may mean to skip a header. But the end of a list is a list too.
    const onlyLists = Boolean(offset) || definition.kind === "wrapper";
    const applies = ({ kind, guards, glance }: Recogniser): boolean =>
      (!onlyLists || kind === "list") &&
      guards?.(innermost(definition)) === true &&
      (glance?.(bytes, 0, bytes.length, element) ?? true);
    for (const finding of findings(bytes, applies, { element, inflate: context.inflate }))
      if (!finding.weak) return adviseOn(finding, bytes, definition, context);
  }
  if (!offset) return undefined;
  // The bytes after an offset are judged as a cell of their own.
  const skip = { around: (name: string) => `sliced(${asArgument(name)}, ${offset})`, runsCode: false };
  return guard(bytes.subarray(offset), definition, { ...context, offset: 0, wrappers: [skip] });
};
