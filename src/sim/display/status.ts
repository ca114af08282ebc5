import { formatNumber } from "../base/units.ts";
import { capitalised } from "../base/words.ts";
import { MIN_PLACES } from "../survey/calibration/spreads.ts";
import { terrainErrorDb, UNKNOWN_TERRAIN_ERROR_DB } from "../link/chance.ts";
import type { NodeStatus } from "../link/status.ts";
import type { Plan } from "../plan/plan.ts";

export const STATUS_LABELS: Record<NodeStatus, string> = {
  reliable: "Reliable",
  marginal: "Marginal",
  failing: "Failing",
};

/** From Okabe and Ito's palette, which stays distinct with every common kind of colour blindness. */
export const STATUS_COLOURS: Record<NodeStatus, string> = {
  reliable: "#0072b2",
  marginal: "#e69f00",
  failing: "#d55e00",
};

export const NOT_HEARD = { label: "Not heard on site", colour: "#c0008a", shape: "barred" } as const;

/** "wet soil": the water content that the results hold for. */
export function conditionOf({ settings: { moisture, vwcPct } }: Plan): string {
  return vwcPct === null ? `${moisture} soil` : `soil with ${vwcPct}% water`;
}

export const describeUncalibrated = ({ siteDb }: Plan["settings"]) =>
  `Not calibrated: the site may be off by ±${formatNumber(siteDb, 1)} dB`;

/** A pilot of a few nodes brings the site's error under this. */
const PILOTED_SITE_DB = 4;

/** What would narrow the range of working nodes: "Terrain, or a pilot, would narrow that." Empty if nothing would. */
export function describeNarrowing(
  { settings }: Plan,
  nodes: readonly { terrainErrorDb: number; tested?: string | null }[],
): string {
  const worstDb = nodes.reduce((worst, node) => Math.max(worst, node.terrainErrorDb), 0);
  const terrain =
    worstDb >= UNKNOWN_TERRAIN_ERROR_DB ? "Terrain" : worstDb > terrainErrorDb(1) && "Finer terrain";
  if (settings.siteDb <= PILOTED_SITE_DB) return terrain ? `${terrain} would narrow that.` : "";
  const cure = nodes.filter(({ tested }) => tested).length >= MIN_PLACES ? "calibrating" : "a pilot";
  return `${terrain ? `${terrain}, or ${cure},` : capitalised(cure)} would narrow that.`;
}
