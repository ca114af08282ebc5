import type { Progress } from "../../sim/base/errors.ts";

const BEAT_MS = 250;

/**
 * Keeps reporting while `work` is silent, as a thread is while it runs WebAssembly. `guess` gives the fraction
 * from the last one reported and the seconds since. What is shown never goes back.
 */
export async function withSteadyProgress<Result>(
  progress: Progress | undefined,
  guess: (fraction: number, silentS: number) => number,
  work: (progress: Progress) => Promise<Result>,
): Promise<Result> {
  let last = { fraction: 0, text: undefined as string | undefined, atMs: performance.now() };
  let shown = 0;
  const show = (fraction: number) => progress?.((shown = Math.max(shown, fraction)), last.text);
  const failure = Promise.withResolvers<never>();
  const timer = setInterval(() => {
    try {
      show(guess(last.fraction, (performance.now() - last.atMs) / 1000));
    } catch (error) {
      failure.reject(error);
    }
  }, BEAT_MS);
  try {
    const working = work((fraction, text = last.text) => {
      last = { fraction, text, atMs: performance.now() };
      show(fraction);
    });
    return await Promise.race([working, failure.promise]);
  } finally {
    clearInterval(timer);
  }
}
