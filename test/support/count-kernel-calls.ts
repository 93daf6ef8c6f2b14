// Wraps the exports of each instance of the kernels, so that a test can tell whether wasm ran.
// This runs again for each test file of a process, and those share one instance.
globalThis.kernelCalls ??= { count: 0, Instance: WebAssembly.Instance };
export const { kernelCalls } = globalThis;

WebAssembly.Instance = new Proxy(kernelCalls.Instance, {
  construct(Instance, args) {
    const instance = new Instance(...args);
    if (!("widenHalf" in instance.exports)) return instance;
    const counted =
      (kernel) =>
      (...values) => {
        kernelCalls.count++;
        return kernel(...values);
      };
    const entries = Object.entries(instance.exports);
    return { exports: Object.fromEntries(entries.map(([name, item]) => [name, item.call ? counted(item) : item])) };
  },
});
