import { createClient, RESP_TYPES } from "redis";
import { afterAll, describe, expect } from "vitest";
import { startRedis } from "../../../scripts/servers.js";
import { decode, encode } from "../../../src/index.js";
import { runSamples } from "../../docs/samples.js";
import { eachBackend } from "../../support/backends.js";
import { bufferOf, fails } from "../../support/bytes.js";

const server = await startRedis();
const client = await createClient(server.config).connect();
afterAll(async () => {
  await client.close();
  await server.stop();
});

eachBackend("Redis", (o, test) => {
  test("agrees with its own BITFIELD, and is diagnosed without Buffer replies", async () => {
    await client.set("k", bufferOf(encode([-5, 70_000], "i24be", o)));
    const reply = await client.sendCommand("BITFIELD k GET i24 #0 GET i24 #1 SET i24 #2 -8388608".split(" "));
    expect(reply).toEqual([-5, 70_000, 0]);
    const binary = client.withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer });
    expect([...decode(await binary.get("k"), "i24be", o)]).toEqual([-5, 70_000, -8388608]);
    const text = await client.get("k");
    fails(() => decode(text, "i24be", o), "BAD_INPUT", { message: /UTF-8.*Buffer replies/ });
  });
});

describe("the recipes", () => {
  runSamples({ redis: () => ({ client }) });
});
