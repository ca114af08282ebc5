import { sumOf } from "../../base/statistics.ts";
import { areaM2, boundsOf, type Boundary } from "../../geo/boundary.ts";
import type { LatLon } from "../../geo/geodesy.ts";
import { Outlines } from "../../geo/outlines.ts";
import { overlapOf } from "../../geo/overlap.ts";
import type { Field, Plan } from "../../plan/plan.ts";
import { gridFill } from "../fill.ts";

/** Ground that is to get a number of nodes: one soil within a field, or a whole field. */
export interface Area {
  /** Null where no soil is known. */
  soil: string | null;
  areaM2: number;
  /** Evenly spread over it, enough to choose among. */
  points: LatLon[];
}

const POINTS_PER_AREA = 150;
const POINTS_PER_NODE = 25;
const MIN_STEP_M = 3;
/** Less than this is what rounding leaves where two boundaries meet. */
const MIN_AREA_M2 = 5;

export function samplePoints(boundary: Boundary, nodes: number, wantedM2 = areaM2(boundary)): LatLon[] {
  const stepM = Math.sqrt(wantedM2 / Math.max(POINTS_PER_AREA, POINTS_PER_NODE * nodes));
  return gridFill(boundary, Math.max(MIN_STEP_M, stepM, Math.sqrt(areaM2(boundary) / 5000)));
}

/** Gives a function from a field to its soils. What no zone covers has the field's own soil. */
export function soilAreaFinder({ zones }: Plan, nodes: number): (field: Field) => Area[] {
  const outlines = new Outlines(zones);
  return (field) => {
    const pieces = outlines.touching(boundsOf([field])!).flatMap((zone) => {
      const boundary = overlapOf(zone.boundary, field.boundary);
      const sizeM2 = boundary ? areaM2(boundary) : 0;
      return boundary && sizeM2 >= MIN_AREA_M2 ? [{ zone, boundary, sizeM2 }] : [];
    });
    const areas = pieces.map(({ zone, boundary, sizeM2 }): Area => ({
      soil: zone.soil,
      areaM2: sizeM2,
      points: samplePoints(boundary, nodes).filter((point) => outlines.at(point) === zone),
    }));
    const restM2 = areaM2(field.boundary) - sumOf(pieces, ({ sizeM2 }) => sizeM2);
    const rest = samplePoints(field.boundary, nodes, Math.max(restM2, areaM2(field.boundary) / 4)).filter(
      (point) => !outlines.at(point),
    );
    if (rest.length > 0) areas.push({ soil: field.soil, areaM2: Math.max(0, restM2), points: rest });
    return [...Map.groupBy(areas, ({ soil }) => soil)].map(([soil, same]) => ({
      soil,
      areaM2: sumOf(same, (area) => area.areaM2),
      points: same.flatMap(({ points }) => points),
    }));
  };
}
