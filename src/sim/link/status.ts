import { normalCdf } from "../base/statistics.ts";
import type { Settings } from "../plan/plan.ts";

/** The DER that a node needs to count as working: the paper's threshold. */
export const DER_THRESHOLD = 0.8;

/** From best to worst. */
export const NODE_STATUSES = ["reliable", "marginal", "failing"] as const;
export type NodeStatus = (typeof NODE_STATUSES)[number];

type MarginSettings = Pick<Settings, "fadingDb" | "requiredMarginDb">;

/** Margins, in standard deviations of fading, at which a link carries 80% and 90% of its frames. */
const DEVIATIONS_FOR_80_PCT = 0.8416;
const DEVIATIONS_FOR_90_PCT = 1.2816;

/** The share of its frames that a link with this mean margin carries under normal fading. */
export function frameShare(marginDb: number, fadingDb: number): number {
  if (Math.abs(marginDb) >= 4.5 * fadingDb) return marginDb >= 0 ? 1 : 0;
  return normalCdf(marginDb / fadingDb);
}

/** The margin under which fading alone takes a link below the DER threshold. */
export function workingMarginDb({ fadingDb }: Pick<Settings, "fadingDb">): number {
  return DEVIATIONS_FOR_80_PCT * fadingDb;
}

/**
 * The margin that a link needs to be called reliable before it is simulated: the plan's required margin, and
 * enough for 90% of frames. A link just on the DER threshold would fail with its first collision.
 */
export function neededMarginDb({ fadingDb, requiredMarginDb }: MarginSettings): number {
  return Math.max(requiredMarginDb, DEVIATIONS_FOR_90_PCT * fadingDb);
}

/** Judges a link by its margin alone, as the map, advice and placement do. */
export function linkStatus(settings: MarginSettings, marginDb: number, terrainGap = false): NodeStatus {
  if (!(marginDb >= workingMarginDb(settings))) return "failing";
  return marginDb >= neededMarginDb(settings) && !terrainGap ? "reliable" : "marginal";
}

/** Judges a simulated node. Its DER already holds what fading cost it. */
export function nodeStatus(
  { requiredMarginDb }: MarginSettings,
  node: { marginDb: number | null; terrainGap: boolean; der: number; readings: number },
): NodeStatus {
  if (node.der < DER_THRESHOLD || node.marginDb === null) return "failing";
  const proven = node.readings > 0 && !node.terrainGap;
  return proven && node.marginDb >= requiredMarginDb ? "reliable" : "marginal";
}
