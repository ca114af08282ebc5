/** A stretch of time, in milliseconds since 1970. */
export interface Span {
  fromMs: number;
  toMs: number;
}

/** The times of several lists in one, rising, with the unknown ones last. */
export function mergeTimes(lists: readonly ArrayLike<number>[]): Float64Array {
  const times = new Float64Array(lists.reduce((count, { length }) => count + length, 0));
  let at = 0;
  for (const list of lists) {
    times.set(list, at);
    at += list.length;
  }
  return times.sort();
}

/** The number of sorted values that are at most `limit`. */
export function countUpTo(sorted: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The parts of sorted, separate spans that lie between two times. */
export function clipSpans(spans: readonly Span[], fromMs: number, toMs: number): Span[] {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].toMs <= fromMs) low = middle + 1;
    else high = middle;
  }
  const clipped: Span[] = [];
  for (let i = low; i < spans.length && spans[i].fromMs < toMs; i++)
    clipped.push({ fromMs: Math.max(fromMs, spans[i].fromMs), toMs: Math.min(toMs, spans[i].toMs) });
  return clipped;
}

/** How much of the time between two moments lies outside the spans. */
export function timeOutsideMs(spans: readonly Span[], fromMs: number, toMs: number): number {
  return clipSpans(spans, fromMs, toMs).reduce((ms, span) => ms - (span.toMs - span.fromMs), toMs - fromMs);
}

export const intersectSpans = (a: readonly Span[], b: readonly Span[]) =>
  a.flatMap(({ fromMs, toMs }) => clipSpans(b, fromMs, toMs));
