import { decode, encode, wasmStatus } from "blobcodec";
import { sqliteFile } from "blobcodec/sqlite";
import { database, holds, wal } from "./files.js";
import { probe, VALUES } from "./probe.js";

async function inOpfs(name, bytes) {
  const entry = await (await navigator.storage.getDirectory()).getFileHandle(name, { create: true });
  const handle = await entry.createSyncAccessHandle();
  handle.write(bytes);
  return { size: handle.getSize(), read: (into, at) => handle.read(into, { at }) };
}

async function readsOpfs() {
  const file = sqliteFile(await inOpfs("rows.db", database), { wal: await inOpfs("rows.db-wal", wal) });
  return (wasmStatus().available ? ["wasm", "js"] : ["js"]).every((backend) => holds(file, backend));
}

// The library must work on after one of its results has been transferred away.
const first = decode(encode(VALUES, "f64be"), "f64be");
const values = structuredClone(first, { transfer: [first.buffer] });
probe()
  .then(async (report) => postMessage({ values, report: { ...report, opfs: await readsOpfs() } }, [values.buffer]))
  .catch(reportError);
