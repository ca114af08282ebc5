import { formatLength, formatNumber, type UnitSystem } from "../../../sim/base/units.ts";
import { listed } from "../../../sim/base/words.ts";
import type { LinkDetail } from "../../../sim/link/link-detail.ts";

/** Every buried link pays for distance and for leaving the ground. Another loss stands out from this size. */
const NOTABLE_DB = 6;
const AVOIDABLE = [
  "soil",
  "terrain",
  "buildings",
  "vegetation",
  "aim",
  "sector",
  "layers",
  "ground",
  "extra",
];

/** The two largest of the losses that a different spot, depth or antenna would lessen. */
export function limitingTerms({ terms }: LinkDetail) {
  return terms
    .filter(({ key, db }) => AVOIDABLE.includes(key) && -db >= NOTABLE_DB)
    .sort((a, b) => a.db - b.db)
    .slice(0, 2);
}

export function describeLimits(link: LinkDetail, units: UnitSystem): string {
  const terms = limitingTerms(link);
  const usual = link.terms.some(({ key }) => key === "surface")
    ? "distance and leaving the ground"
    : "distance";
  if (terms.length === 0) return `Little but ${usual} limits this link.`;
  const { obstacle, covers } = link.section;
  const where = obstacle
    ? `, ${formatLength(obstacle.distanceM, "distance", units)} from the node and ${formatLength(obstacle.aboveRayM, "height", units)} above the line of sight`
    : "";
  const buildings = new Set(covers.filter(({ kind }) => kind === "building").map(({ name }) => name));
  const causes: Record<string, string> = {
    soil: "the soil above the node",
    terrain: obstacle?.name === null ? `a rise${where}` : "the shape of the ground",
    buildings: obstacle?.name ? `${obstacle.name}${where}` : listed([...buildings], 3),
    sector: "the gateway's antenna pointing elsewhere",
    aim: "the antenna pointing elsewhere",
    layers: "the layering of the soil",
    ground: "the antenna's nearness to the ground",
    extra: "the extra loss set for this site or soil",
  };
  const losses = terms.map(
    ({ key, db, cover }) =>
      `${formatNumber(-db)} dB to ${cover ? `${cover.kind === "crop" ? "the crop in" : "the trees of"} ${cover.name}` : causes[key]}`,
  );
  return `Besides ${usual}, it loses ${losses.join(", and ")}.`;
}
