// Cloudflare Workers may not compile bytes, but may import a module. The build puts this in place of module.ts.
// @ts-expect-error the build copies the file here, and the runtime imports it as a WebAssembly.Module
import all from "./all.wasm";
// @ts-expect-error likewise
import reading from "./reading.wasm";

export const loadReading = (): WebAssembly.Module => reading;
export const loadAll = (): WebAssembly.Module => all;
