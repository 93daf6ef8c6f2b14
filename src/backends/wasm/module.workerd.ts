// Cloudflare Workers may not compile bytes, but may import a module. Each entry of dist/workerd imports this first.
// @ts-expect-error the build copies the file here, and the runtime imports it as a WebAssembly.Module
import kernels from "./kernels.wasm";
import { provideModule } from "./module.js";

provideModule(kernels);
