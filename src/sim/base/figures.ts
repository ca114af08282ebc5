import { formatNumber } from "./units.ts";

/** Rounds down, so that a value just short of its threshold never reads as if it met it. */
export function formatFloor(value: number | null | undefined, decimals: number): string {
  const scale = 10 ** decimals;
  return formatNumber(value == null ? null : Math.floor(value * scale + 1e-9) / scale, decimals, true);
}

export const formatDer = (der: number | null | undefined) => formatFloor(der, 2);
export const formatMargin = (marginDb: number | null | undefined) => formatFloor(marginDb, 1);

/** "85%": in steps of 5%, and never as a certainty either way. */
export function formatChance(chance: number): string {
  const pct = 5 * Math.round(20 * chance);
  return pct === 0 ? "under 5%" : `${Math.min(95, pct)}%`;
}

/** "about 36 of 42 to work (27 to 41)", to follow "expect". */
export function formatWorking(
  working: { expected: number; low: number; high: number },
  nodes: number,
): string {
  const [expected, low, high] = [Math.round(working.expected), working.low, working.high].map((n) =>
    formatNumber(n),
  );
  return `about ${expected} of ${formatNumber(nodes)} to work${low === high ? "" : ` (${low} to ${high})`}`;
}
