import { sum } from "../../base/statistics.ts";
import type { Place } from "../../geo/place.ts";
import type { Site } from "../../plan/site.ts";
import { lossTerm } from "../link-models.ts";
import type { LinkLoss, LossTerm } from "../link-types.ts";
import { coverAlong } from "./covers.ts";
import type { Mast } from "./mast.ts";
import { PathTracer } from "./path.ts";
import { insideEachM } from "./vegetation.ts";

/**
 * A link's terrain and vegetation, cause by cause. Buildings get what the path loses over the same one without
 * them. Crops and belts share their loss by the length of the ray inside each.
 */
export function pathRows(site: Site, mast: Mast, node: Place, raisedM: number, link: LinkLoss): LossTerm[] {
  const obstacles = site.plan.obstacles.filter(({ kind }) => kind !== "building");
  const bare = new PathTracer({ ...site, plan: { ...site.plan, obstacles } });
  bare.trace(mast, node, link.distanceM, raisedM);
  const profile = bare.profileOf(mast, node, link.distanceM);
  const lengthsM = insideEachM(profile, mast.heightM, raisedM, coverAlong(bare.canopies, mast.place, node));
  const dbPerM = link.vegetationDb / sum([...lengthsM.values()]) || 0;
  return [
    lossTerm("terrain", bare.terrainDb),
    lossTerm("buildings", link.terrainDb - bare.terrainDb),
    ...[...lengthsM].reverse().map(([{ kind, name }, lengthM]) => ({
      key: "vegetation",
      label: `${kind === "crop" ? "Crop" : "Trees"}: ${name} (estimate)`,
      cover: { kind, name },
      lossDb: dbPerM * lengthM,
    })),
  ];
}
