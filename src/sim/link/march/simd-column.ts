import { instantiate, type Kernel } from "../../base/wasm.ts";
import { MAX_CELLS, REACH, type Column } from "./column.ts";
import { KERNEL_BYTES } from "./kernel-bytes.js";

type StepKernel = Kernel<
  { step(cells: number, lift: number, cos: number, sin: number, groundRe: number, groundIm: number): void },
  "re" | "im" | "absorber" | "taps"
>;

/** A column in WebAssembly's memory. Null where that cannot run. */
export function createSimdColumn(): Column | null {
  const kernel = instantiate<StepKernel>(KERNEL_BYTES);
  if (!kernel) return null;
  const { memory, step, re, im, absorber, taps } = kernel;
  return {
    re: new Float32Array(memory.buffer, re.value, MAX_CELLS),
    im: new Float32Array(memory.buffer, im.value, MAX_CELLS),
    absorber: new Float32Array(memory.buffer, absorber.value, MAX_CELLS),
    taps: new Float32Array(memory.buffer, taps.value, 2 * (REACH + 1)),
    step: (cells, lift, tiltRad, ground) =>
      step(cells, lift, Math.cos(tiltRad), Math.sin(tiltRad), ground.re, ground.im),
  };
}
