import { union } from "@turf/union";
import Flatbush from "flatbush";
import type { Progress } from "../../../sim/base/errors.ts";
import {
  areaM2,
  boundaryOf,
  boundsOf,
  polygonsOf,
  type Boundary,
  type Bounds,
} from "../../../sim/geo/boundary.ts";
import { boundaryFault } from "../../../sim/geo/crossing.ts";
import { Outlines } from "../../../sim/geo/outlines.ts";
import { overlapOf } from "../../../sim/geo/overlap.ts";
import { widened } from "../../../sim/geo/tiles.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import type { MappedArea, MapUnit } from "../../formats/soil-survey/survey.ts";

type Polygon = Extract<Boundary, { type: "Polygon" }>;

/** A node outside the fields gets the soils within this of it. */
const NODE_MARGIN_M = 25;
const MAX_LOOSE_NODES = 2000;
/** A piece smaller than this is only two maps' disagreement about one edge. */
const MIN_PIECE_M2 = 1;

export function boxPolygon({ west, south, east, north }: Bounds): Polygon {
  return {
    type: "Polygon",
    coordinates: [
      [
        [west, south],
        [east, south],
        [east, north],
        [west, north],
        [west, south],
      ],
    ],
  };
}

export const boxOf = (boundary: Boundary) => boundsOf([{ boundary }])!;

const collect = (boundaries: Boundary[]) => ({
  type: "FeatureCollection" as const,
  features: boundaries.map((geometry) => ({ type: "Feature" as const, geometry, properties: {} })),
});
const split = (boundary?: Boundary | null) =>
  boundary ? polygonsOf(boundary).map((coordinates): Polygon => ({ type: "Polygon", coordinates })) : [];

/** The ground that needs soils, in polygons that do not overlap: the fields, and a patch round any other node. */
export function landOf({ fields, nodes }: Pick<Plan, "fields" | "nodes">): Polygon[] {
  const outlines = new Outlines(fields);
  const loose = nodes.filter((node) => !outlines.at(node));
  const patches = (loose.length > MAX_LOOSE_NODES ? [loose] : loose.map((node) => [node])).map((group) =>
    boxPolygon(widened(boundsOf(group)!, NODE_MARGIN_M)),
  );
  const all = [...fields.map(({ boundary }) => boundary), ...patches];
  return split(all.length > 1 ? union(collect(all))?.geometry : all[0]);
}

/** The parts of `area` inside `land`. */
export function clip(area: Boundary, land: Boundary): Polygon[] {
  return split(overlapOf(area, land)).filter(
    (piece) => areaM2(piece) >= MIN_PIECE_M2 && !boundaryFault(piece),
  );
}

/** The parts of the areas that lie on the land. */
export function clipToLand(areas: MappedArea[], land: Boundary[], progress: Progress): MappedArea[] {
  const boxes = land.map(boxOf);
  const index = new Flatbush(land.length);
  for (const { west, south, east, north } of boxes) index.add(west, south, east, north);
  index.finish();
  return areas.flatMap(({ unit, boundary }, at) => {
    progress(at / areas.length, "Cutting the soils to the fields");
    const { west, south, east, north } = boxOf(boundary);
    return index
      .search(west, south, east, north)
      .flatMap((each) => clip(boundary, land[each]).map((piece) => ({ unit, boundary: piece })));
  });
}

/** One boundary for each map unit, the largest first. */
export function joinByUnit(areas: MappedArea[]): (MappedArea & { areaM2: number })[] {
  const join = ([unit, own]: [MapUnit, MappedArea[]]) => {
    const boundary = boundaryOf(own.flatMap((area) => polygonsOf(area.boundary)))!;
    return { unit, boundary, areaM2: areaM2(boundary) };
  };
  return Array.from(
    Map.groupBy(areas, ({ unit }) => unit),
    join,
  ).sort((a, b) => b.areaM2 - a.areaM2);
}
