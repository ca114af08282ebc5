import { groupBy } from "../base/group-by.ts";
import { clamp } from "../base/numbers.ts";
import { normalCdf, normalDensity, sum, sumOf } from "../base/statistics.ts";
import type { Settings } from "../plan/plan.ts";
import { workingMarginDb } from "./status.ts";

type ChanceSettings = Pick<Settings, "fadingDb" | "siteDb" | "placeDb">;

/** The standard deviation of the terrain term's error on level ground that is only assumed, or across a gap. */
export const UNKNOWN_TERRAIN_ERROR_DB = 10;
const FINE_TERRAIN = { maxCellM: 15, errorDb: 1.5 };
const COARSE_TERRAIN_ERROR_DB = 4;
const ERROR_DB_PER_NOISE_M = 6;

/** The standard deviation of the terrain term's error on a grid. `noiseM` is known for terrain from points. */
export function terrainErrorDb(cellM: number, noiseM?: number | null): number {
  if (noiseM != null)
    return clamp(ERROR_DB_PER_NOISE_M * noiseM, FINE_TERRAIN.errorDb, UNKNOWN_TERRAIN_ERROR_DB);
  return cellM <= FINE_TERRAIN.maxCellM ? FINE_TERRAIN.errorDb : COARSE_TERRAIN_ERROR_DB;
}

/** What is known of one link's lasting level. The errors are standard deviations. */
export interface Outlook {
  /** The headroom beyond what carries 80% of frames. */
  spareDb: number;
  /** The error that it shares with all other nodes. */
  sharedDb: number;
  ownDb: number;
}

export function outlookOf(settings: ChanceSettings, headroomDb: number, terrainDb: number): Outlook {
  return {
    spareDb: headroomDb - workingMarginDb(settings),
    sharedDb: settings.siteDb,
    ownDb: Math.sqrt(settings.placeDb ** 2 + terrainDb ** 2),
  };
}

const chanceAbove = (meanDb: number, errorDb: number) =>
  errorDb > 0 ? normalCdf(meanDb / errorDb) : Number(meanDb >= 0);

export function chanceOf({ spareDb, sharedDb, ownDb }: Outlook): number {
  return chanceAbove(spareDb, Math.sqrt(sharedDb ** 2 + ownDb ** 2));
}

/** An outlook with a given chance, which the site's error does not move. */
export function outlookFromChance(chance: number): Outlook {
  let [low, high] = [-8, 8];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (normalCdf(middle) < chance) low = middle;
    else high = middle;
  }
  return { spareDb: low, sharedDb: 0, ownDb: 1 };
}

/** The chance that a link with this headroom and terrain error carries 80% of its frames once it is buried. */
export function linkChance(settings: ChanceSettings, headroomDb: number, terrainDb: number): number {
  return chanceOf(outlookOf(settings, headroomDb, terrainDb));
}

/** How many nodes will work: the mean, and the range that holds 90% of outcomes. */
export interface Working {
  expected: number;
  low: number;
  high: number;
}

/** The shared error is integrated out to four standard deviations, in steps of a twentieth. */
const SITE_STEPS = Array.from({ length: 161 }, (_, i) => (i - 80) / 20);
/** With more nodes than this, their count at one site error is taken as normal. */
const MAX_EXACT_NODES = 64;
const GROUPS_PER_DB = 2;

export function workingCount(outlooks: readonly Outlook[]): Working {
  const below = outlooks.length <= MAX_EXACT_NODES ? exactCdfs(outlooks) : normalCdfs(outlooks);
  const weights = SITE_STEPS.map(normalDensity);
  const quantile = (share: number) => {
    let [under, reached] = [-1, outlooks.length];
    while (reached - under > 1) {
      const count = (under + reached) >> 1;
      if (sum(below.map((cdf, step) => weights[step] * cdf(count))) >= share * sum(weights)) reached = count;
      else under = count;
    }
    return reached;
  };
  return { expected: sumOf(outlooks, chanceOf), low: quantile(0.05), high: quantile(0.95) };
}

const chanceAt = ({ spareDb, sharedDb, ownDb }: Outlook, z: number) =>
  chanceAbove(spareDb + z * sharedDb, ownDb);

/** For each step of the site's error, the chance that no more than a given count of nodes works. */
type Cdfs = ((count: number) => number)[];

function exactCdfs(outlooks: readonly Outlook[]): Cdfs {
  return SITE_STEPS.map((z) => {
    const atMost = new Float64Array(outlooks.length + 1).fill(1);
    for (const [i, outlook] of outlooks.entries()) {
      const chance = chanceAt(outlook, z);
      for (let n = i; n >= 0; n--)
        atMost[n] = (1 - chance) * atMost[n] + (n > 0 ? chance * atMost[n - 1] : 0);
    }
    return (count) => atMost[count];
  });
}

/** Nodes of nearly the same outlook are taken together, so that the work does not grow with their number. */
function normalCdfs(outlooks: readonly Outlook[]): Cdfs {
  const bin = (db: number) => Math.round(GROUPS_PER_DB * clamp(db, -120, 120));
  const alike = groupBy(
    outlooks,
    ({ spareDb, sharedDb, ownDb }) => (bin(spareDb) * 256 + bin(sharedDb)) * 256 + bin(ownDb),
  );
  const groups = [...alike.values()].map((group) => ({
    ...group[0],
    spareDb: sumOf(group, ({ spareDb }) => spareDb) / group.length,
    size: group.length,
  }));
  return SITE_STEPS.map((z) => {
    let [mean, variance] = [0, 0];
    for (const group of groups) {
      const chance = chanceAt(group, z);
      mean += group.size * chance;
      variance += group.size * chance * (1 - chance);
    }
    return (count) => chanceAbove(count + 0.5 - mean, Math.sqrt(variance));
  });
}
