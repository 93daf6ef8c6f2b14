import { once } from "node:events";
import { createServer } from "node:http";
import { build } from "esbuild";
import { afterAll, describe, expect, it } from "vitest";
import { runSamples } from "../docs/samples.js";
import { launchChromium } from "./chromium.js";

const bundle = async (contents) =>
  (await build({ stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", write: false })).outputFiles[0]
    .text;

let script = "";
const server = createServer(({ url }, response) => {
  response.setHeader("Content-Type", url === "/" ? "text/html" : "text/javascript").end(url === "/" ? "" : script);
}).listen(0, "127.0.0.1");
await once(server, "listening");
const browser = await launchChromium();
afterAll(() => browser.close().then(() => server.close()));

async function inPage(source, expression) {
  script = await bundle(source);
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return page.evaluate(expression);
}

describe("the docs' samples for a browser", () => {
  runSamples({ browser: () => ({}) }, async (code) => {
    const source = code.replace(
      /^(.*);\s*\/\/ → (.*)$/gm,
      (_, value, shown) => `shown.push([${value}, ${JSON.stringify(shown)}]);`,
    );
    return inPage(`export const shown = []; ${source}`, 'import("/script.js").then(({ shown }) => shown)');
  });
});

it("reads and writes text in an AudioWorklet, on each backend", async () => {
  const source = `import { decode, toText } from "blobcodec";
    const read = (backend) => [
      ...decode("0000c03f", "f32le", { backend, encoding: "hex" }),
      ...decode("AADAPwAAAMAAAIA+", "f32le", { backend, encoding: "base64" }),
    ];
    registerProcessor("probe", class extends AudioWorkletProcessor {
      constructor() {
        super();
        this.port.postMessage([typeof TextEncoder, read("wasm"), read("js"), toText(Uint8Array.of(1, 171), "hex")]);
      }
      process() {}
    });`;
  const run = `(async () => {
    const context = new OfflineAudioContext(1, 128, 44100);
    await context.audioWorklet.addModule("/script.js");
    const node = new AudioWorkletNode(context, "probe");
    return new Promise((resolve, reject) => {
      node.port.onmessage = ({ data }) => resolve(data);
      node.onprocessorerror = ({ message }) => reject(new Error(message));
    });
  })()`;
  const values = [1.5, 1.5, -2, 0.25];
  expect(await inPage(source, run)).toEqual(["undefined", values, values, "01ab"]);
});
