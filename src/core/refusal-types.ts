// The calls that compile and always throw. Each has a `@deprecated` overload, so that an editor strikes it through.
//
// Such an overload has the parameters and the result of the one that would otherwise match, and a `this` that rules it
// out unless the types prove the mistake. It is never the first, which editors show for the bare name, nor the last,
// which `Parameters` and callbacks use. Nor is it the first with that many parameters, which editors show for a call
// that does not compile. A generic function with one signature gets none: as a callback, it would lose its type
// arguments.
import type { Decoded, NumberArray, OwnLayout, Unwritable } from "./types.js";

/** As the type of `this`, it admits a call only if one of the `Faults` is `true`. */
export type OnlyIf<Faults> = true extends Faults ? unknown : never;

/** Whether every `T` is a `Kind`. `any` and `never` prove nothing. */
type Is<T, Kind> = 0 extends 1 & T ? false : [T] extends [undefined] ? false : [T] extends [Kind] ? true : false;

type Both<A, B> = true extends A ? B : false;

/** Whether the options surely set `Name` to a `Kind`. */
export type Sets<O, Name extends string, Kind> = Both<Is<O, Record<Name, unknown>>, Is<O[Name & keyof O], Kind>>;

type HasKey<T, Key> = T extends unknown ? ([keyof T & Key] extends [never] ? false : true) : never;

type IsMarked<F, Mark> = Both<Is<F, object>, Is<HasKey<F, keyof Mark>, true>>;

type IntegerArray = Exclude<NumberArray, Float32Array | Float64Array>;

type Scales<O> = Sets<O, "scale", number> | Sets<O, "bias", number>;

/** Whether a format is surely not a number format. */
export type IsNotBare<F> = IsMarked<F, OwnLayout & Unwritable>;

/** Whether a format surely cannot be encoded. */
export type IsUnwritable<F> = IsMarked<F, Unwritable>;

/** Whether what was given as rows is one cell. */
export type IsOneCell<Rows> = Is<Rows, ArrayBufferView | string>;

/** `offset` or `stride`, with a format that places its own values. */
export type BadPlacing<F, O> =
  Both<Sets<O, "offset", number>, IsNotBare<F>> | Both<Sets<O, "stride", number>, IsMarked<F, OwnLayout>>;

/** An `into` of another type than `as`, `scale` or `bias` gives. */
export type BadInto<O> =
  | Both<Sets<O, "as", "f32">, Sets<O, "into", Float64Array>>
  | Both<Sets<O, "as", "f64">, Sets<O, "into", Float32Array>>
  | Both<Sets<O, "as", string> | Scales<O>, Sets<O, "into", IntegerArray>>;

/** `nullRows: "nan"` without `length`, or with an integer result. */
export type BadNullRows<F, O> = Both<
  Sets<O, "nullRows", "nan">,
  Is<HasKey<O, "length">, false> | Is<Decoded<F, O>, IntegerArray>
>;

/** Any of the options that a column refuses. */
export type BadColumnOptions<F, O> = BadPlacing<F, O> | BadInto<O> | BadNullRows<F, O>;
