// Wraps the exports of each instance of the kernels, so that a test can tell whether wasm ran.
export const kernelCalls = { count: 0 };

WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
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
