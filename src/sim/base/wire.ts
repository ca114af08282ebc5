/**
 * What the backend and the window send each other: JSON, one message a line. A typed array travels as
 * `{ "$array": "Float32Array", "base64": "…" }`, which keeps its NaNs and is far faster than a list of numbers.
 */
export type Reply<Result = unknown> =
  | { progress: { fraction: number; text?: string } }
  | { result: Result }
  | { error: string; badInput: boolean };

const ARRAYS = {
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
};
type ArrayName = keyof typeof ARRAYS;

/** A replacer for `JSON.stringify`. It is slow, so use it only on values that `holdsArrays`. */
export function arrayReplacer(toBase64: (bytes: Uint8Array) => string) {
  return function (this: Record<string, unknown>, key: string, value: unknown): unknown {
    // A Buffer has turned itself into a list before a replacer sees it.
    const original = this[key];
    if (!ArrayBuffer.isView(original)) return value;
    const bytes = new Uint8Array(original.buffer, original.byteOffset, original.byteLength);
    return { $array: (original as Uint8Array)[Symbol.toStringTag], base64: toBase64(bytes) };
  };
}

export function holdsArrays(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return ArrayBuffer.isView(value) || (Array.isArray(value) ? value : Object.values(value)).some(holdsArrays);
}

export function parseWire(line: string, fromBase64: (text: string) => Uint8Array<ArrayBuffer>): unknown {
  if (!line.includes('{"$array":')) return JSON.parse(line);
  return JSON.parse(line, (_key, value) =>
    typeof value?.base64 === "string" && Object.hasOwn(ARRAYS, value.$array)
      ? new ARRAYS[value.$array as ArrayName](fromBase64(value.base64).buffer)
      : value,
  );
}
