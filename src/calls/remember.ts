// Preparing takes ten times as long as a short job does, and a program repeats a few formats and options. A short search
// by identity beats building a key for a Map. What is found moves toward the front, and what is new pushes the last out.

const MOST_KEPT = 32;

type Options = Readonly<Record<string, unknown>>;

interface Kept<Prepared> {
  readonly format: unknown;
  /** The options in their order, but for `into`, of which only the type matters. */
  readonly names: readonly string[];
  readonly values: readonly unknown[];
  readonly Into: unknown;
  readonly prepared: Prepared;
}

type Prepare<Format, Prepared> = (format: Format, options: object | undefined, into: unknown) => Prepared;

/** The same function, giving what it gave before when the arguments are alike. */
export function remembering<Format, Prepared>(prepare: Prepare<Format, Prepared>): Prepare<Format, Prepared> {
  const recent: Kept<Prepared>[] = [];
  return (format, options, into) => {
    // A loop over keys misses the getters of a class.
    if (options !== undefined && options?.constructor !== Object) return prepare(format, options, into);
    for (let place = 0; place < recent.length; place++) {
      const kept = recent[place];
      if (kept.format !== format || !matches(kept, options as Options, into)) continue;
      if (place > 0) {
        recent[place] = recent[place >> 1];
        recent[place >> 1] = kept;
      }
      return kept.prepared;
    }
    const prepared = prepare(format, options, into);
    const names: string[] = [];
    const values: unknown[] = [];
    for (const name in options) {
      if (name === "into") continue;
      names.push(name);
      values.push((options as Options)[name]);
    }
    // An array, such as a shape, could change while it is kept. A function would keep all that it refers to.
    if (values.some((value) => typeof value === "object" || typeof value === "function")) return prepared;
    const Into = (into as object | undefined)?.constructor;
    if (recent.unshift({ format, names, values, Into, prepared }) > MOST_KEPT) recent.pop();
    return prepared;
  };
}

function matches({ names, values, Into }: Kept<unknown>, options: Options | undefined, into: unknown): boolean {
  if (into === undefined ? Into !== undefined : Into === undefined || (into as object)?.constructor !== Into)
    return false;
  let place = 0;
  for (const name in options) {
    if (name === "into") continue;
    if (place === names.length || name !== names[place] || !Object.is(options[name], values[place])) return false;
    place++;
  }
  return place === names.length;
}
