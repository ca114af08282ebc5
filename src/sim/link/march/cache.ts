/**
 * Remembers the terrain terms of single links. The key is a hash of all that the march reads, so nothing ever
 * has to be invalidated: an edit that leaves a link's ground, mast and frequency alone finds its term here.
 * The table may be shared between threads. It takes no lock: each entry carries a check of its own value, so
 * one that is half written reads as missing.
 */
import { mix32 } from "../../base/random.ts";
import type { Setup } from "./march.ts";
import type { Ray } from "./ray.ts";

const BUCKETS = 1 << 16;
const ENTRIES_PER_BUCKET = 8;
/** Two halves of the hash, each mixed with the value, and the value as a 32-bit float. */
const WORDS_PER_ENTRY = 3;
export const MARCH_CACHE_BYTES = 4 * BUCKETS * ENTRIES_PER_BUCKET * WORDS_PER_ENTRY;

let table: Int32Array | undefined;

/** Makes this thread keep its terms in `memory`, which has `MARCH_CACHE_BYTES` and starts as zeros. */
export function shareMarchCache(memory: ArrayBufferLike): void {
  table = new Int32Array(memory);
}

/** A 64-bit hash. */
interface Key {
  low: number;
  high: number;
}

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);
const float = new Float32Array(1);
const floatWord = new Int32Array(float.buffer);

function addTo(key: Key, value: number): void {
  double[0] = value;
  const low = Math.imul(key.low ^ doubleWords[0], 0x9e3779b1);
  const high = Math.imul(key.high ^ doubleWords[1], 0x85ebca6b);
  key.high = (((high << 15) | (high >>> 17)) + low) | 0;
  key.low = (((low << 13) | (low >>> 19)) + key.high) | 0;
}

export function hashMarch({ mesh, ground, sourceM, heightsM }: Setup, ray: Ray, distanceM: number): Key {
  const key = { low: 1, high: 2 };
  for (const value of [mesh.k, ground.re, ground.im, sourceM, heightsM[0], distanceM]) addTo(key, value);
  for (let i = 0; i <= ray.steps; i++) {
    addTo(key, ray.groundM[i]);
    if (ray.roofM[i] > 0) addTo(key, -ray.roofM[i]);
  }
  return key;
}

const bucketOf = ({ low, high }: Key) => (mix32(low ^ mix32(high)) & (BUCKETS - 1)) * ENTRIES_PER_BUCKET;

/** NaN if it is not there. */
export function recallDb(key: Key): number {
  const words = (table ??= new Int32Array(MARCH_CACHE_BYTES / 4));
  for (let entry = bucketOf(key), end = entry + ENTRIES_PER_BUCKET; entry < end; entry++) {
    const at = WORDS_PER_ENTRY * entry;
    const value = words[at + 2];
    if ((words[at] ^ value) !== key.low || (words[at + 1] ^ value) !== key.high) continue;
    floatWord[0] = value;
    return float[0];
  }
  return NaN;
}

/** Stores a term first in its bucket, whose oldest entry goes. Returns it rounded, as it will be recalled. */
export function remember(key: Key, termDb: number): number {
  const words = (table ??= new Int32Array(MARCH_CACHE_BYTES / 4));
  const at = WORDS_PER_ENTRY * bucketOf(key);
  words.copyWithin(at + WORDS_PER_ENTRY, at, at + WORDS_PER_ENTRY * (ENTRIES_PER_BUCKET - 1));
  float[0] = termDb;
  words[at] = key.low ^ floatWord[0];
  words[at + 1] = key.high ^ floatWord[0];
  words[at + 2] = floatWord[0];
  return float[0];
}
