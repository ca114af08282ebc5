import { formatNumber } from "./units.ts";

/** Rounds down, so that a value just short of its threshold never reads as if it met it. */
export function formatFloor(value: number | null | undefined, decimals: number): string {
  const scale = 10 ** decimals;
  return formatNumber(value == null ? null : Math.floor(value * scale + 1e-9) / scale, decimals, true);
}

export const formatDer = (der: number | null | undefined) => formatFloor(der, 2);
export const formatMargin = (marginDb: number | null | undefined) => formatFloor(marginDb, 1);
