import { InputError } from "../../../sim/base/errors.ts";
import { toDigits } from "../../../sim/base/numbers.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { capitalised, listed } from "../../../sim/base/words.ts";
import { contains, polygonsOf, type Boundary, type Bounds } from "../../../sim/geo/boundary.ts";
import { metresPerDegree, type LatLon } from "../../../sim/geo/geodesy.ts";
import { overlap, widened } from "../../../sim/geo/tiles.ts";
import { textureClass } from "../../../sim/plan/textures.ts";
import { cellAt } from "../../formats/raster/placement.ts";
import { windowOver } from "../../formats/raster/window.ts";
import type { Dataset } from "../../formats/reader.ts";
import { SOILGRIDS_CELL_M } from "../../formats/soil-survey/soilgrids.ts";
import type { Horizon, MappedArea, MapUnit } from "../../formats/soil-survey/survey.ts";
import { boxOf, boxPolygon, clip } from "./land.ts";
import { hasTexture, layersOf } from "./layers.ts";

/** Each cell becomes a zone and a soil. At 250 m they cover 30,000 ha. */
const MAX_ZONE_CELLS = 5000;

type Raster = Dataset<"soilRaster">;

/** Named by its topsoil and its place, so that the same cell has the same name in a later import. */
function unitAt({ lat, lon }: LatLon, horizons: Horizon[], source: string): MapUnit {
  const [top] = layersOf(horizons);
  const what = top ? capitalised(textureClass(top.sandPct, top.clayPct)) : "No soil data";
  return {
    name: `${what} at ${lat.toFixed(4)}, ${lon.toFixed(4)}`,
    source,
    horizons: horizons.filter(hasTexture),
  };
}

/** Each raster is read by its own placement, since those of one set need not line up. */
function horizonsAt(rasters: Raster[], { lat, lon }: LatLon): Horizon[] {
  const edgesCm = [...new Set(rasters.flatMap(({ topCm, bottomCm }) => [topCm, bottomCm]))].sort(
    (a, b) => a - b,
  );
  const horizons: Horizon[] = edgesCm.slice(1).map((bottomCm, at) => ({ topCm: edgesCm[at], bottomCm }));
  for (const { placement, system, values, property, topCm, bottomCm } of rasters) {
    const [column, row] = cellAt(placement, system, lon, lat).map(Math.round);
    const value = column >= 0 && column < placement.width ? values[row * placement.width + column] : NaN;
    for (const horizon of value > 0 ? horizons : [])
      if (horizon.topCm >= topCm && horizon.bottomCm <= bottomCm) horizon[property] = toDigits(value, 5);
  }
  return horizons;
}

/** The cells near the boxes, on the grid of the clay if there is one. */
export function rasterAreas(rasters: Raster[], boxes: Bounds[]): MappedArea[] {
  const textures = ["clayPct", "sandPct", "siltPct"].flatMap((key) =>
    rasters.filter(({ property }) => property === key),
  );
  if (textures.length === 0)
    throw new InputError(
      "A soil needs a texture, and none of these rasters holds one. Import those of clay and sand with them.",
    );
  const { placement, system } = textures[0];
  const source = listed([...new Set(rasters.map((raster) => raster.source))], 6);
  const positionOf = (column: number, row: number) =>
    system.toWgs84(placement.originX + column * placement.stepX, placement.originY + row * placement.stepY);
  const cells = new Map<number, MappedArea>();
  for (const box of boxes) {
    const window = windowOver(placement, system, box);
    for (let row = window.row; row < window.row + window.height; row++)
      for (let column = window.column; column < window.column + window.width; column++) {
        const ring = [
          [-1, -1],
          [-1, 1],
          [1, 1],
          [1, -1],
          [-1, -1],
        ].map(([across, down]) => positionOf(column + across / 2, row + down / 2));
        const boundary: Boundary = { type: "Polygon", coordinates: [ring] };
        if (!overlap(boxOf(boundary), box)) continue;
        const [lon, lat] = positionOf(column, row);
        cells.set(row * placement.width + column, {
          unit: unitAt({ lat, lon }, horizonsAt(rasters, { lat, lon }), source),
          boundary,
        });
        if (cells.size > MAX_ZONE_CELLS)
          throw new InputError(
            `More than ${formatNumber(MAX_ZONE_CELLS)} of its cells lie on the fields, which is the limit, since each becomes a zone. Resample it to larger cells, or import its zones as polygons.`,
          );
      }
  }
  return [...cells.values()];
}

/** The part of a convex ring that is nearer to `own` than to `other`. */
function nearerHalf(ring: number[][], own: LatLon, other: LatLon): number[][] {
  const { eastM, northM } = metresPerDegree(own.lat);
  const squareTo = ([lon, lat]: number[], to: LatLon) =>
    ((lon - to.lon) * eastM) ** 2 + ((lat - to.lat) * northM) ** 2;
  const leads = ring.map((corner) => squareTo(corner, other) - squareTo(corner, own));
  const half = ring.slice(1).flatMap((to, at) => {
    const share = leads[at] / (leads[at] - leads[at + 1]);
    const crossing =
      leads[at] * leads[at + 1] < 0
        ? [to.map((value, axis) => ring[at][axis] + share * (value - ring[at][axis]))]
        : [];
    return leads[at + 1] >= 0 ? [...crossing, to] : crossing;
  });
  return [...half, ...half.slice(0, 1)];
}

/**
 * An answer stands for the field that it lies in, which it shares with the others there by nearness. A field with
 * none takes those within a cell of it. In a plan with no fields, an answer covers one cell.
 */
export function pointAreas(
  points: Dataset<"soilPoint">[],
  fields: readonly { boundary: Boundary }[],
): MappedArea[] {
  const distinct = new Map(points.map((point) => [`${point.position.lat} ${point.position.lon}`, point]));
  const all = Array.from(distinct.values(), ({ position, horizons, source }) => ({
    position,
    unit: unitAt(position, horizons, source),
  }));
  const cellAround = ({ lat, lon }: LatLon, reachM: number) =>
    widened({ west: lon, east: lon, south: lat, north: lat }, reachM);
  if (fields.length === 0)
    return all.map(({ position, unit }) => ({
      unit,
      boundary: boxPolygon(cellAround(position, SOILGRIDS_CELL_M / 2)),
    }));
  return fields.flatMap(({ boundary }) => {
    const box = boxOf(boundary);
    const inside = all.filter(({ position }) => contains(boundary, position));
    const used =
      inside.length > 0
        ? inside
        : all.filter(({ position }) => overlap(cellAround(position, SOILGRIDS_CELL_M), box));
    return used.flatMap((own) => {
      const [[whole]] = polygonsOf(boxPolygon(widened(box, 10)));
      const ring = used.reduce(
        (rest, other) => (other === own ? rest : nearerHalf(rest, own.position, other.position)),
        whole,
      );
      const pieces = ring.length > 3 ? clip({ type: "Polygon", coordinates: [ring] }, boundary) : [];
      return pieces.map((piece) => ({ unit: own.unit, boundary: piece }));
    });
  });
}
