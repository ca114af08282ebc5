import { formatLength, formatNumber, type UnitSystem } from "../../../sim/base/units.ts";
import type { LinkDetail } from "../../../sim/link/link-detail.ts";

/** Every buried link pays for distance and for leaving the ground. Another loss stands out from this size. */
const NOTABLE_DB = 6;
const AVOIDABLE = ["soil", "terrain", "vegetation", "aim", "layers", "ground", "extra"];

/** The two largest of the losses that a different spot, depth or antenna would lessen. */
export function limitingTerms({ terms }: LinkDetail) {
  return terms
    .filter(({ key, db }) => AVOIDABLE.includes(key) && -db >= NOTABLE_DB)
    .sort((a, b) => a.db - b.db)
    .slice(0, 2);
}

export function limitOf(link: LinkDetail, units: UnitSystem): string {
  const terms = limitingTerms(link);
  const usual = link.terms.some(({ key }) => key === "surface")
    ? "distance and leaving the ground"
    : "distance";
  if (terms.length === 0) return `Little but ${usual} limits this link.`;
  const { obstacle, covers } = link.section;
  const blocker = obstacle
    ? `${obstacle.name ?? "a rise"}, ${formatLength(obstacle.distanceM, "distance", units)} from the node and ${formatLength(obstacle.aboveRayM, "height", units)} above the line of sight`
    : "ground close under the line of sight";
  const causes: Record<string, string> = {
    soil: "the soil above the node",
    terrain: blocker,
    vegetation: covers.some(({ kind }) => kind === "trees")
      ? "trees and crops in the way"
      : "the crop in the way",
    aim: "the antenna pointing elsewhere",
    layers: "the layering of the soil",
    ground: "the antenna's nearness to the ground",
    extra: "the extra loss set for this site or soil",
  };
  const losses = terms.map(({ key, db }) => `${formatNumber(-db)} dB to ${causes[key]}`);
  return `Besides ${usual}, it loses ${losses.join(", and ")}.`;
}
