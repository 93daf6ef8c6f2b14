import { probe, VALUES } from "./probe.js";

const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
const fromWorker = new Promise((resolve, reject) => {
  worker.onmessage = ({ data: { values, report } }) => resolve({ ...report, arrived: `${values}` === `${VALUES}` });
  worker.onerror = reject;
});
window.reports = Promise.all([probe(), fromWorker]);
