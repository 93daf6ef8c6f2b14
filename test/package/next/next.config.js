// Next.js would otherwise take the checkout, with its own lock file, for the root of this app.
export default { turbopack: { root: import.meta.dirname }, experimental: { cpus: 1 } };
