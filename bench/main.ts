// npm run bench [-- FILTER]
import { BACKENDS, sizeLabel } from "./job.js";
import { JOBS } from "./jobs/index.js";
import { installPeers, loadPeers } from "./load-peers.js";
import { measure, median, speedRatio } from "./measure.js";

installPeers();
const peers = loadPeers();
const filter = new RegExp(process.argv[2] ?? "1 MiB (into|in place)", "i");
for (const job of JOBS) {
  for (const size of job.sizes) {
    for (const mode of job.modes) {
      const title = `${job.name} ${sizeLabel(size)} ${mode}`;
      if (!filter.test(title)) continue;
      const timings = await measure(await job.prepare(size, mode, peers), { rounds: 9, warmup: 40, turn: 5 });
      console.log(title);
      for (const [name, times] of Object.entries(timings)) {
        if (!times) continue;
        const ratios = BACKENDS.map(
          (backend) => `${backend} ${speedRatio(timings[backend] ?? [], times).median.toFixed(2)}×`,
        );
        const speed = `${median(times).toFixed(0).padStart(10)} ns ${(size / median(times)).toFixed(1).padStart(6)} GB/s`;
        console.log(`  ${name.padEnd(22)}${speed}   ${name in { auto: 1, wasm: 1, js: 1 } ? "" : ratios.join("  ")}`);
      }
    }
  }
}
