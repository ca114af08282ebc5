import { MAX_CELLS, REACH, type Column } from "./column.ts";
import { KERNEL_BYTES } from "./kernel-bytes.js";

type Kernel = Record<"re" | "im" | "absorber" | "taps", { value: number }> & {
  memory: { buffer: ArrayBuffer };
  step(cells: number, cos: number, sin: number, groundRe: number, groundIm: number): void;
};

/** Every JavaScript engine has this, but TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel };
};

/** A column in WebAssembly's memory. Null in an engine without relaxed SIMD. */
export function createSimdColumn(): Column | null {
  if (typeof WebAssembly === "undefined" || !WebAssembly.validate(KERNEL_BYTES)) return null;
  const { memory, step, re, im, absorber, taps } = new WebAssembly.Instance(
    new WebAssembly.Module(KERNEL_BYTES),
  ).exports;
  return {
    re: new Float32Array(memory.buffer, re.value, MAX_CELLS),
    im: new Float32Array(memory.buffer, im.value, MAX_CELLS),
    absorber: new Float32Array(memory.buffer, absorber.value, MAX_CELLS),
    taps: new Float32Array(memory.buffer, taps.value, 2 * (REACH + 1)),
    step: (cells, tiltRad, ground) => step(cells, Math.cos(tiltRad), Math.sin(tiltRad), ground.re, ground.im),
  };
}
