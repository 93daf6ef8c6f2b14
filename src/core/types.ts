// The public types that follow a format and its options to the result.

/** `"le"` puts the least significant byte first, `"be"` the most significant. */
export type ByteOrder = "le" | "be";

// `ReturnType` gives `Uint8Array<ArrayBuffer>` from TypeScript 5.7 on, and plain `Uint8Array` before it.
type Own<Constructor extends { of(): unknown }> = ReturnType<Constructor["of"]>;

/** A `Uint8Array` over an `ArrayBuffer` that is not shared. */
export type Bytes = Own<Uint8ArrayConstructor>;

/** A `Buffer` where the types of Node are loaded, and else a `Uint8Array`. */
export type BindableBytes = typeof globalThis extends { Buffer: { alloc(size: number): infer B } } ? B : Bytes;

/** The array that each number type decodes to. */
export interface NaturalArrays {
  u8: Bytes;
  i8: Own<Int8ArrayConstructor>;
  u16: Own<Uint16ArrayConstructor>;
  i16: Own<Int16ArrayConstructor>;
  u24: Own<Uint32ArrayConstructor>;
  i24: Own<Int32ArrayConstructor>;
  u32: Own<Uint32ArrayConstructor>;
  i32: Own<Int32ArrayConstructor>;
  u64: Own<BigUint64ArrayConstructor>;
  i64: Own<BigInt64ArrayConstructor>;
  f16: Own<Float32ArrayConstructor>;
  bf16: Own<Float32ArrayConstructor>;
  f32: Own<Float32ArrayConstructor>;
  f64: Own<Float64ArrayConstructor>;
}

/** A kind of number, without a byte order. */
export type NumberType = keyof NaturalArrays;

/** Bare numbers, back to back, such as `"f64le"`. */
export type NumberFormat = "u8" | "i8" | `${Exclude<NumberType, "u8" | "i8">}${ByteOrder}`;

/** A number format that holds integers. */
export type IntegerFormat = Exclude<NumberFormat, `${"f" | "bf"}${string}`>;

/** A layout from `blobcodec/formats`. */
export interface FormatObject<Type extends NumberType = NumberType> {
  /** The source text that makes this format, such as `npy("f64")`. */
  readonly name: string;
  /** The number type that decides the result's array. */
  readonly type: Type;
  /** `true` where a blob is nothing but values side by side, so that it can be streamed. */
  readonly bare?: boolean | undefined;
  /** The most dimensions that it stores, if it stores a shape. */
  readonly dimensions?: number | undefined;
}

/** Marks a format that places its own values, and so takes no `offset` or `stride`. */
export interface OwnLayout {
  /** Only the type has it. */
  readonly ownLayout?: never;
}

/** Marks a format from `sliced`, which cannot be encoded and takes no `offset`. */
export interface Unwritable {
  /** Only the type has it. */
  readonly unwritable?: never;
}

/** A format whose cells are text, which a codec stores as a string. */
export interface TextFormat<Type extends NumberType = NumberType> extends FormatObject<Type>, OwnLayout {
  readonly kind: "list";
}

/** Whatever says how a blob holds its values. */
export type Format = NumberFormat | FormatObject;

/** Any array that a format decodes to. */
export type NumberArray =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | BigUint64Array
  | BigInt64Array
  | Float32Array
  | Float64Array;

/** What `encode` takes: a typed array, or an array of numbers or bigints. */
export type Values = (ArrayBufferView & ArrayLike<number | bigint>) | readonly (number | bigint)[];

/** A buffer, or a view of one. */
export type Binary = ArrayBufferView | ArrayBufferLike;

/** What `decode` takes: bytes, in any of the shapes that drivers give them. */
export type BlobInput =
  | Binary
  | string
  | readonly number[]
  | { readonly type: "Buffer"; readonly data: readonly number[] }
  | { readonly buffer: Uint8Array; readonly position: number }
  | { readonly bytes: Uint8Array }
  | { readonly [index: number]: number };

/** A cell as a driver types it. One that is no blob is refused when it is read. */
export type Cell = BlobInput | number | bigint | null | undefined;

/** A list that a driver or `JSON.parse` has parsed already. A string in it spells one number. */
export type ParsedList = readonly (number | bigint | string | null | NumberArray | ParsedList)[];

/** The cells that only `numberList` reads. It is `never` for any other format. */
export type ParsedCell<F> = [F] extends [TextFormat] ? ParsedList : never;

/**
 * A web stream. Node's `pipeline` takes one, but its types may take only a function or a Node stream. So this
 * type has a function's signature too, which cannot be called.
 */
export type PipelineStream<In, Out> = TransformStream<In, Out> & ((this: never, source: unknown) => AsyncIterable<Out>);

/** How a string holds bytes. */
export type TextEncoding = "hex" | "base64" | "bytea" | "latin1" | "base2";

/** `"wasm"` throws where WebAssembly cannot run, `"js"` never touches it, and `"auto"` takes the faster. */
export type Backend = "auto" | "wasm" | "js";

/** The option that every call takes. */
export interface BackendOptions {
  /** Who moves the values. The default is `"auto"`. */
  backend?: Backend | undefined;
}

/** The option of the calls that read a stream. */
export interface AbortOptions {
  /** Rejects the call with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** The option of the calls that read a whole table. */
export interface ProgressOptions {
  /** Called now and then with how much has been read so far. */
  onProgress?: ((progress: { rows: number; bytes: number }) => void) | undefined;
}

/** The options `O` as they were written. A name that `All` lacks does not compile. */
export type Known<O, All> = [Exclude<keyof O, keyof All>] extends [never] ? O : NoInfer<All>;

/** The options of both directions. */
export interface ScaleOptions extends BackendOptions {
  /** value = stored × scale + bias, computed in float64. */
  scale?: number | undefined;
  /** value = stored × scale + bias, computed in float64. */
  bias?: number | undefined;
}

/** The options of the calls that decode. By default `into` is a float array, which suits every format. */
export interface DecodeOptions<Into extends NumberArray = Float32Array | Float64Array> extends ScaleOptions {
  /** Convert the values to this float type. */
  as?: "f32" | "f64" | undefined;
  /** Write here and return the written part: the format's natural array, or a float array, which implies `as`. */
  into?: Into | undefined;
  /** `false` shares the blob's memory where order and alignment allow. */
  copy?: boolean | undefined;
  /** The number of values expected, per row in a column. Any other is `BAD_LENGTH`. */
  length?: number | undefined;
  /** Bytes from the start of one value to the start of the next. */
  stride?: number | undefined;
  /** Bytes before the first value, for number formats. */
  offset?: number | undefined;
  /** `false` reads even a cell that is plainly not numbers, such as text, a zlib stream or a known kind of file. */
  guard?: boolean | undefined;
  /** The dimensions expected, for a format that stores them. Any others are `BAD_LENGTH`. */
  shape?: readonly number[] | undefined;
  /** `"nan"` turns NULL elements inside a blob into NaN, in a float result. By default they are `NULL_ELEMENT`. */
  nulls?: "throw" | "nan" | undefined;
  /** How text holds the bytes, be it a string or bytes that are wholly such text. */
  encoding?: TextEncoding | undefined;
}

/** The options of the calls that encode. */
export interface EncodeOptions extends ScaleOptions {
  /** The number of values expected, per row in a column. Any other is `BAD_LENGTH`. */
  length?: number | undefined;
  /** Write here and return the written part. */
  into?: Uint8Array | undefined;
  /** What to do with a value past the format's range. The default is `"throw"`. */
  overflow?: "throw" | "clamp" | undefined;
  /** The dimensions, for a format that stores them. The values are in row-major order. */
  shape?: readonly number[] | undefined;
}

/** The number type of a format. */
export type TypeOf<F> = F extends FormatObject<infer Type> ? Type : F extends `${infer Type}${ByteOrder}` ? Type : F;

// The condition keeps `F` out of the result's identity. Else, in generic code, a mark on `F` would make it another type.
/** The array that a format decodes to when no option converts it. */
export type Natural<F> = [F] extends [unknown] ? NaturalArrays[TypeOf<F> & NumberType] : never;

/** The options that `format` can be decoded with. */
export type DecodeOptionsFor<F> = DecodeOptions<OverAnyBuffer<Natural<F>> | Float32Array | Float64Array>;

/** The same kind of array, shared memory allowed. */
export type OverAnyBuffer<A, Kind = NumberArray> = Kind extends unknown ? (A extends Kind ? Kind : never) : never;

/** An option's type, with `undefined` wherever it may be absent. */
type Option<O, Name extends string> = O extends unknown ? (Name extends keyof O ? O[Name] : undefined) : never;

/** `Given` where an option is set and `Absent` where it is not; both where its type allows both. */
type Either<Value, Given, Absent> = Value extends undefined ? Absent : Given;

type Scaled<F, O> = Either<
  Option<O, "scale">,
  NaturalArrays["f64"],
  Either<Option<O, "bias">, NaturalArrays["f64"], Natural<F>>
>;

type Fresh<F, O> = Either<Option<O, "as">, NaturalArrays[Option<O, "as"> & NumberType], Scaled<F, O>>;

/** The array that decoding with a format and options gives. */
export type Decoded<F, O = undefined> = Either<
  Option<O, "into">,
  Extract<Option<O, "into">, NumberArray>,
  false extends Option<O, "copy"> ? OverAnyBuffer<Fresh<F, O>> : Fresh<F, O>
>;

/** The array that encoding with these options gives. */
export type Encoded<O = undefined> = Either<Option<O, "into">, Extract<Option<O, "into">, Uint8Array>, BindableBytes>;
