import { quantile } from "../src/sim/base/statistics.ts";
import { formatNumber } from "../src/sim/base/units.ts";

/** Prints a figure, beside its target if it has one. A miss makes the benchmark exit with 1. */
export function report(
  label: string,
  value: number,
  unit: string,
  target: { atMost?: number; atLeast?: number } = {},
) {
  const { atMost = Infinity, atLeast = -Infinity } = target;
  const met = value <= atMost && value >= atLeast;
  const shown = (figure: number) =>
    formatNumber(figure, Math.abs(figure) < 10 ? 2 : Math.abs(figure) < 100 ? 1 : 0);
  const goal =
    atMost < Infinity ? `at most ${shown(atMost)}` : atLeast > -Infinity ? `at least ${shown(atLeast)}` : "";
  const verdict = goal && `${met ? "ok" : "MISSED"} (${goal})`;
  console.log(`  ${label.padEnd(66)} ${shown(value).padStart(11)} ${unit.padEnd(10)} ${verdict}`.trimEnd());
  if (!met) process.exitCode = 1;
}

/** The time that `work` takes on the clock, and in this process's CPU time over all its threads. */
export async function timed<Result>(work: () => Result | Promise<Result>) {
  const [cpuBefore, startedAtMs] = [process.cpuUsage(), performance.now()];
  const result = await work();
  const { user, system } = process.cpuUsage(cpuBefore);
  return { result, wallMs: performance.now() - startedAtMs, cpuMs: (user + system) / 1000 };
}

export const median = (values: number[]) => quantile(values, 0.5);

/** The most memory that this process has held. */
export function peakMemoryMb(): number {
  return process.resourceUsage().maxRSS / 1024;
}
