import { describe, expect, it } from "vitest";
import { unlessRefused } from "../../src/core/errors.js";
import { BlobError } from "../../src/index.js";

describe("BlobError", () => {
  it("has subclasses that match only their own instances", () => {
    class OwnError extends BlobError {}
    const [own, plain] = [new OwnError("BAD_INPUT", "a"), new BlobError("BAD_INPUT", "b")];
    expect([own instanceof OwnError, own instanceof BlobError, plain instanceof OwnError]).toEqual([true, true, false]);
  });

  it("is the only error that a trial reading swallows", () => {
    const throwing = (error) => () => {
      throw error;
    };
    expect(unlessRefused(throwing(new BlobError("BAD_INPUT", "a")))).toBeUndefined();
    expect(() => unlessRefused(throwing(new TypeError("b")))).toThrow(TypeError);
  });
});
