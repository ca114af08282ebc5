/** Every JavaScript engine has this, but TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

/** What a kernel exports: its functions, its memory, and the numbers or addresses that are named. */
export type Kernel<Functions, Name extends string> = Functions &
  Record<Name, { value: number }> & { memory: { buffer: ArrayBuffer } };

const modules = new WeakMap<Uint8Array, object | null>();

/** Null in an engine that lacks relaxed SIMD, and in a page whose security policy forbids WebAssembly. */
function compile(bytes: Uint8Array): object | null {
  try {
    return new WebAssembly.Module(bytes);
  } catch {
    return null;
  }
}

/** The exports of a new instance, or null where it cannot run. A thread compiles each module once. */
export function instantiate<Exports>(bytes: Uint8Array): Exports | null {
  if (!modules.has(bytes)) modules.set(bytes, compile(bytes));
  const module = modules.get(bytes);
  return module ? (new WebAssembly.Instance(module).exports as Exports) : null;
}
