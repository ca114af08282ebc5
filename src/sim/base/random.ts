/** A 32-bit seed from a plan's seed and labels, so that each named thing has a stream of its own. */
export function seedFor(seed: number, ...labels: (string | number)[]): number {
  const text = `${seed}\u0000${labels.join("\u0000")}`;
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = mix32(hash ^ text.charCodeAt(i));
  return hash;
}

/** Scrambles 32 bits, one to one. The constants are Wellons's "lowbias32". */
export function mix32(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  value = Math.imul(value ^ (value >>> 15), 0x846ca68b);
  return value ^ (value >>> 16);
}

/** Uniform draws in (0, 1). */
export function uniformStream(seed: number, ...labels: (string | number)[]): () => number {
  const key = seedFor(seed, ...labels);
  let counter = 0;
  return () => ((mix32(mix32(++counter) ^ key) >>> 0) + 0.5) / 2 ** 32;
}
