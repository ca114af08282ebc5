import { InputError } from "../base/errors.ts";
import { uniformStream } from "../base/random.ts";
import { counted } from "../base/words.ts";
import { RAD_PER_DEG } from "../geo/angles.ts";
import { areaM2, boundsOf, contains, polygonsOf, type Boundary } from "../geo/boundary.ts";
import { metresPerDegree, type LatLon } from "../geo/geodesy.ts";

export const MAX_FILL_NODES = 20_000;
const MAX_ROWS = 100_000;

type Xy = [x: number, y: number];

/** Metres on a plane at the boundary's centre, with y along `bearingDeg`. Good to 0.1% over 10 km. */
function localPlane(boundary: Boundary, bearingDeg: number) {
  const { west, south, east, north } = boundsOf([{ boundary }])!;
  const centre = { lat: (south + north) / 2, lon: (west + east) / 2 };
  const { eastM, northM } = metresPerDegree(centre.lat);
  const [sin, cos] = [Math.sin, Math.cos].map((trig) => trig(bearingDeg * RAD_PER_DEG));
  const toXy = ([lon, lat]: number[]): Xy => {
    const [e, n] = [(lon - centre.lon) * eastM, (lat - centre.lat) * northM];
    return [e * cos - n * sin, e * sin + n * cos];
  };
  const toLatLon = (x: number, y: number): LatLon => ({
    lat: centre.lat + (y * cos - x * sin) / northM,
    lon: centre.lon + (x * cos + y * sin) / eastM,
  });
  return { rings: polygonsOf(boundary).flatMap((rings) => rings.map((ring) => ring.map(toXy))), toLatLon };
}

/** Where the line at `y` enters and leaves the land, in pairs from left to right. */
function crossingsAt(rings: Xy[][], y: number): number[] {
  const crossings = [];
  for (const ring of rings)
    for (let i = 1; i < ring.length; i++) {
      const [[x0, y0], [x1, y1]] = [ring[i - 1], ring[i]];
      if (y0 > y !== y1 > y) crossings.push(x0 + ((y - y0) / (y1 - y0)) * (x1 - x0));
    }
  return crossings.sort((a, b) => a - b);
}

/** The first of as many evenly spaced lines as fit along an axis, centred so that both margins are equal. */
function centredLines(rings: Xy[][], axis: 0 | 1, spacingM: number): { first: number; count: number } {
  let [low, high] = [Infinity, -Infinity];
  for (const point of rings.flat()) [low, high] = [Math.min(low, point[axis]), Math.max(high, point[axis])];
  const count = Math.max(1, Math.round((high - low) / spacingM));
  return { first: (low + high - (count - 1) * spacingM) / 2, count };
}

function tooMany(cure: string): InputError {
  return new InputError(`That would be over ${counted(MAX_FILL_NODES, "node")} in one field. ${cure}`);
}

/** A square grid inside a boundary and outside its holes, in reading order. Columns run along `bearingDeg`. */
export function gridFill(boundary: Boundary, spacingM: number, bearingDeg = 0): LatLon[] {
  if (!(spacingM > 0 && spacingM < Infinity)) throw new InputError("The spacing must be more than 0.");
  const { rings, toLatLon } = localPlane(boundary, bearingDeg);
  const columns = centredLines(rings, 0, spacingM);
  const rows = centredLines(rings, 1, spacingM);
  if (rows.count > MAX_ROWS) throw tooMany("Widen the spacing.");
  const points: LatLon[] = [];
  for (let row = rows.count - 1; row >= 0; row--) {
    const y = rows.first + row * spacingM;
    const crossings = crossingsAt(rings, y);
    for (let i = 0; i < crossings.length; i += 2) {
      const start = Math.floor((crossings[i] - columns.first) / spacingM) + 1;
      for (let column = start; columns.first + column * spacingM < crossings[i + 1]; column++)
        if (points.push(toLatLon(columns.first + column * spacingM, y)) > MAX_FILL_NODES)
          throw tooMany("Widen the spacing.");
    }
  }
  return points;
}

/** `count` points drawn uniformly over the land inside a boundary. A larger count keeps the earlier points. */
export function randomFill(boundary: Boundary, count: number, seed: number): LatLon[] {
  if (!Number.isInteger(count) || count < 1)
    throw new InputError("The number of nodes must be a whole number, 1 or more.");
  if (count > MAX_FILL_NODES) throw tooMany("Ask for fewer.");
  let totalM2 = 0;
  const parts = polygonsOf(boundary).map((coordinates) => {
    const part: Boundary = { type: "Polygon", coordinates };
    return { part, box: boundsOf([{ boundary: part }])!, upToM2: (totalM2 += areaM2(part)) };
  });
  const draw = uniformStream(seed, "fill");
  return Array.from({ length: count }, () => {
    const shareM2 = draw() * totalM2;
    const { part, box } = parts.find(({ upToM2 }) => shareM2 <= upToM2) ?? parts[0];
    for (let attempt = 0; attempt < 100_000; attempt++) {
      const point = {
        lat: box.south + draw() * (box.north - box.south),
        lon: box.west + draw() * (box.east - box.west),
      };
      if (contains(part, point)) return point;
    }
    throw new InputError("This field is too narrow to scatter nodes in. Place them one by one.");
  });
}
