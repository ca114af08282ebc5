import type { Boundary } from "../../geo/boundary.ts";
import type { LatLon } from "../../geo/geodesy.ts";
import { Outlines, type Stretch } from "../../geo/outlines.ts";
import type { Plan } from "../../plan/plan.ts";

/** Something that stands on the ground. */
export interface Cover {
  name: string;
  kind: "crop" | "trees" | "building";
  heightM: number;
  boundary: Boundary;
}

export const NO_COVER: readonly Stretch<Cover>[] = [];

export const buildingsOf = ({ obstacles }: Plan) =>
  new Outlines<Cover>(obstacles.filter(({ kind }) => kind === "building"));

export function canopiesOf({ fields, obstacles }: Plan): Outlines<Cover> {
  const crops = fields
    .filter((field) => field.cropHeightM > 0)
    .map(({ name, boundary, cropHeightM }): Cover => ({
      name,
      kind: "crop",
      heightM: cropHeightM,
      boundary,
    }));
  return new Outlines([...crops, ...obstacles.filter(({ kind }) => kind === "trees")]);
}

/** What a path passes through. One that crosses the antimeridian is followed on both sides of it. */
export function coverAlong(outlines: Outlines<Cover>, from: LatLon, to: LatLon): readonly Stretch<Cover>[] {
  if (outlines.items.length === 0) return NO_COVER;
  if (Math.abs(to.lon - from.lon) <= 180 && Math.abs(to.lon) <= 180) return outlines.along(from, to);
  const toLon = to.lon - 360 * Math.round((to.lon - from.lon) / 360);
  return [-360, 0, 360].flatMap((turn) =>
    outlines.along({ lat: from.lat, lon: from.lon + turn }, { lat: to.lat, lon: toLon + turn }),
  );
}
