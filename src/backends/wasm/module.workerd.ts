// Cloudflare Workers may not compile bytes, but may import a module. The build puts this in place of module.ts.
// @ts-expect-error the build copies the file here, and the runtime imports it as a WebAssembly.Module
import kernels from "./kernels.wasm";

export const loadModule = (): WebAssembly.Module => kernels;
