/** assembly/shared-ray.ts as WebAssembly. The build writes it to kernel-bytes.js. */
export declare const KERNEL_BYTES: Uint8Array;
