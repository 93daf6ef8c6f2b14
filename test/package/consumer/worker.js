import { decode, encode } from "blobcodec";
import { probe, VALUES } from "./probe.js";

// The library must work on after one of its results has been transferred away.
const first = decode(encode(VALUES, "f64be"), "f64be");
const values = structuredClone(first, { transfer: [first.buffer] });
probe().then((report) => postMessage({ values, report }, [values.buffer]));
