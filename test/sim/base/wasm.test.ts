import { expect, it } from "vitest";
import { instantiate } from "../../../src/sim/base/wasm.ts";
import { KERNEL_BYTES as WEDGE_BYTES } from "../../../src/sim/coverage/kernel-bytes.js";
import { KERNEL_BYTES as STEP_BYTES } from "../../../src/sim/link/march/kernel-bytes.js";

it("runs both kernels, so that neither falls back to plain TypeScript unseen", () => {
  expect(instantiate(STEP_BYTES).step).toBeTypeOf("function");
  expect(instantiate(WEDGE_BYTES).trace).toBeTypeOf("function");
});

it("gives null for a module that the engine refuses", () => {
  expect(instantiate(STEP_BYTES.slice(0, 100))).toBeNull();
});
