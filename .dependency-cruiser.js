/** The parts of src/, from the top down. Each imports only from those below it, and not from one on its own line. */
const LAYERS = [
  ["cli/"],
  ["index.ts", "entries/"],
  ["compare/"],
  ["inspect/"],
  ["parsing/"],
  ["databases/", "records/"],
  ["columns/"],
  ["calls/"],
  ["recognition/"],
  ["input/"],
  ["formats/"],
  ["engine/"],
  ["backends/"],
  ["core/"],
];

const within = (parts) => `^src/(${parts.join("|")})`;

const layerRules = LAYERS.flatMap((layer, depth) =>
  layer.map((part) => ({
    name: "imports-only-from-below",
    from: { path: within([part]) },
    to: { path: "^src/", pathNot: within([part, ...LAYERS.slice(depth + 1).flat()]) },
  })),
);

export default {
  forbidden: [
    ...layerRules,
    { name: "no-cycle", from: {}, to: { circular: true } },
    { name: "belongs-to-a-layer", from: { pathNot: within(LAYERS.flat()) }, to: {} },
    // The rest runs in browsers too. fflate and @exodus/bytes are bundled, and workerd supplies the .wasm file.
    {
      name: "only-the-command-imports-modules",
      from: { pathNot: within(["cli/"]) },
      to: { pathNot: "^src/|^node_modules/fflate/|^(node_modules/)?@exodus/bytes/|^\\./kernels\\.wasm$" },
    },
  ].map((rule) => ({ ...rule, severity: "error" })),
  // TypeScript 7 has no API for tools, so swc reads the source. Imports of types count too.
  options: { parser: "swc", doNotFollow: { path: "^(node_modules|dist)/" } },
};
