import { expect, it } from "vitest";
import { elementOf } from "../../src/core/elements.js";
import { QuickLook } from "../../src/recognition/quick-look.js";
import { recognisers } from "../../src/recognition/recognisers.js";
import { randomBytes } from "../support/bytes.js";

const GUARDING = recognisers().filter(({ guards }) => guards);

it("has a quick look that passes each opening that the guard looks for", () => {
  const look = new QuickLook(
    GUARDING.map((recogniser) => ({ ...recogniser, glance: recogniser.glance && (() => true) })),
  );
  const all = String.fromCharCode(...Array(256).keys());
  for (const opening of GUARDING.flatMap(({ opening }) => opening.split("|"))) {
    // The highest byte that each part of the opening allows.
    const parts = [...opening.matchAll(/(\\x..|\\.|\[.+?(?<!\\)\]|.)(?:\{(\d+)\})?/gs)];
    const text = parts.map(([, part, times = 1]) => all.match(RegExp(part, "gs")).at(-1).repeat(times)).join("");
    expect(text).toMatch(RegExp(`^${opening}$`, "s"));
    const alone = new QuickLook([{ opening }]);
    const cell = Buffer.from(text.padEnd(20, "\x81"), "latin1");
    expect([look, alone].map((each) => each.isSuspect(cell, 0, 20, elementOf("f32")))).toEqual([true, true]);
  }
});

it("stops few other cells for the full look", () => {
  const look = new QuickLook(GUARDING);
  const bytes = randomBytes(200_064);
  const suspects = Array.from({ length: 200_000 }, (_, at) => look.isSuspect(bytes, at, at + 64, elementOf("f32")));
  expect(suspects.filter(Boolean).length).toBeLessThan(600);
});
