import { RAD_PER_DEG } from "../../../sim/geo/angles.ts";
import { WORLD_M } from "../../../sim/geo/tiles.ts";

// Goode's interrupted Homolosine, in which SoilGrids' global files come, is sinusoidal up to 40° 44′ 11.8″ and
// Mollweide beyond, in six lobes. The proj4 library has the two pieces, and a farm lies within one.

const RADIUS_M = WORLD_M / (2 * Math.PI);
const SEAM_DEG = 40 + 44 / 60 + 11.8 / 3600;
/** How far the Mollweide parts are moved toward the equator to meet the sinusoidal one, in radii. */
const SEAM_SHIFT = 0.052_803_527_368_5;
/** Each lobe's eastern edge and central meridian. */
const LOBES = {
  north: [
    [-40, -100],
    [180, 30],
  ],
  south: [
    [-100, -160],
    [-20, -60],
    [80, 20],
    [180, 140],
  ],
};

/** ISRIC calls it EPSG:152160, which is no real code. */
export const isHomolosine = (text: string) => /homolosine|\bigh\b|\b(?:152160|54052)\b/i.test(text);

/**
 * The piece of the Homolosine around a position, given in degrees or in its own metres. The false easting is apart
 * from the definition, since the library's sinusoidal ignores one.
 */
export function homolosineNear(near: { lat: number; lon: number } | { x: number; y: number }) {
  const { lat, lon } =
    "lat" in near ? near : { lat: near.y / RADIUS_M / RAD_PER_DEG, lon: near.x / RADIUS_M / RAD_PER_DEG };
  const [, meridian] = LOBES[lat >= 0 ? "north" : "south"].find(([edge]) => lon <= edge) ?? LOBES.north[1];
  const piece =
    Math.abs(lat) > SEAM_DEG ? `moll +y_0=${-Math.sign(lat) * SEAM_SHIFT * RADIUS_M}` : "sinu +y_0=0";
  const definition = `+proj=${piece} +lon_0=${meridian} +x_0=0 +a=${RADIUS_M} +b=${RADIUS_M} +units=m +nadgrids=@null`;
  return { definition, falseEastingM: meridian * RAD_PER_DEG * RADIUS_M };
}
