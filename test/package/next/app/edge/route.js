import { codec, decode, toBytes } from "blobcodec";
import { zlib } from "blobcodec/formats";

export const runtime = "edge";

const READERS = { guarded: codec("f32le").decode, zlib: (cell) => decode(cell, zlib("f32le")) };

export function GET({ nextUrl: { searchParams } }) {
  const cell = toBytes(searchParams.get("cell"), "hex");
  const edge = typeof EdgeRuntime === "string";
  try {
    return Response.json({ edge, values: [...READERS[searchParams.get("reader")](cell)] });
  } catch ({ code, message }) {
    return Response.json({ edge, code, message });
  }
}
