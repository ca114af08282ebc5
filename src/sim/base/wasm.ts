/** Every JavaScript engine has this, but TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

/** What a kernel exports: its functions, its memory, and the numbers or addresses that are named. */
export type Kernel<Functions, Name extends string> = Functions &
  Record<Name, { value: number }> & { memory: { buffer: ArrayBuffer } };

const modules = new WeakMap<Uint8Array, object | null>();

/** The exports of a new instance, or null in an engine that cannot run it. A thread compiles each module once. */
export function instantiate<Exports>(bytes: Uint8Array): Exports | null {
  if (!modules.has(bytes)) {
    const runs = typeof WebAssembly !== "undefined" && WebAssembly.validate(bytes);
    modules.set(bytes, runs ? new WebAssembly.Module(bytes) : null);
  }
  const module = modules.get(bytes);
  return module ? (new WebAssembly.Instance(module).exports as Exports) : null;
}
