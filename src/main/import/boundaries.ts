import { InputError } from "../../sim/base/errors.ts";
import { polygonsOf, type Boundary } from "../../sim/geo/boundary.ts";
import type { LatLon } from "../../sim/geo/geodesy.ts";
import type { ImportContext, Records, Row } from "./importer.ts";
import { cutKnots } from "./knots.ts";
import { checkPlacement } from "./placement.ts";

/** Gives each row's boundary, once the records have been checked against where the plan lies. */
export function boundaryReader(records: Records, context: ImportContext): (row: Row) => Boundary {
  const stated = (row: Row) => {
    const boundary = row.geometry as Boundary;
    return context.options.choices?.axes === "swapped" ? swapAxes(boundary) : boundary;
  };
  const step = Math.ceil(records.rows.length / 500);
  const sample = records.rows.filter((_, index) => index % step === 0).map((row) => firstCorner(stated(row)));
  const checkRow = checkPlacement(sample, context);
  return (row) => {
    const boundary = stated(row);
    if (polygonsOf(boundary).some(([outline]) => hasCornerAtOrigin(outline)))
      throw new InputError("It has a corner at 0, 0, which a receiver writes when it has no fix.");
    checkRow(firstCorner(boundary), row.where);
    const mended = cutKnots(boundary);
    if (mended)
      context.note(
        row.where,
        "Its boundary crossed itself in small knots or overshoots, which were cut off.",
      );
    return mended ?? boundary;
  };
}

function firstCorner(boundary: Boundary): LatLon {
  const [lon, lat] = polygonsOf(boundary)[0][0][0];
  return { lat, lon };
}

const hasCornerAtOrigin = (ring: number[][]) =>
  ring.some(([lon, lat]) => lon === 0 && lat === 0) && ring.some(([lon, lat]) => Math.hypot(lon, lat) > 1);

function swapAxes(boundary: Boundary): Boundary {
  const turn = (rings: number[][][]) => rings.map((ring) => ring.map(([x, y]) => [y, x]));
  return boundary.type === "Polygon"
    ? { type: "Polygon", coordinates: turn(boundary.coordinates) }
    : { type: "MultiPolygon", coordinates: boundary.coordinates.map(turn) };
}
