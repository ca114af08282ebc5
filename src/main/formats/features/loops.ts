import type { Position } from "geojson";
import { metresPerDegree } from "../../../sim/geo/geodesy.ts";
import { closeRing, samePosition, signedArea } from "./rings.ts";

export interface Loop {
  ring: Position[];
  /** The straight stretch that was added to close it. */
  gapM: number;
}

/** The widest gap that still closes a line, as a share of its length. Three sides of a square leave 1/3. */
const MAX_GAP = { walked: 0.15, drawn: 0.02 };
/** A walk there and back encloses only the scatter of its GPS fixes. */
const MIN_MEAN_WIDTH_M = 3;

/** The boundaries that lines in degrees stand for, or undefined unless all of them go round something. */
export function loopsOf(lines: Position[][], walked: boolean): Loop[] | undefined {
  const each = lines.map((line) => loopOf(line, walked));
  if (each.every((loop) => loop !== undefined)) return each;
  // A receiver starts a new segment whenever it is paused or loses its fix.
  const continuous =
    walked || lines.every((line, at) => at === 0 || samePosition(lines[at - 1].at(-1)!, line[0]));
  const whole = continuous && lines.length > 1 ? loopOf(lines.flat(), walked) : undefined;
  return whole && [whole];
}

function loopOf(line: Position[], walked: boolean): Loop | undefined {
  if (line.length < 4) return undefined;
  const { eastM, northM } = metresPerDegree(line[0][1]);
  const apartM = (a: Position, b: Position) => Math.hypot((a[0] - b[0]) * eastM, (a[1] - b[1]) * northM);
  const alongM = [0];
  for (let at = 1; at < line.length; at++) alongM.push(alongM[at - 1] + apartM(line[at - 1], line[at]));
  const lengthM = alongM.at(-1)!;

  // People walk on past their starting point, so the loop ends where the last stretch comes nearest to it.
  let end = line.length - 1;
  for (let at = end - 1; walked && alongM[at] > 0.75 * lengthM; at--)
    if (apartM(line[at], line[0]) < apartM(line[end], line[0])) end = at;

  const gapM = apartM(line[end], line[0]);
  const ring = closeRing(line.slice(0, end + 1));
  const meanWidthM = (2 * Math.abs(signedArea(ring)) * eastM * northM) / lengthM;
  if (gapM > lengthM * MAX_GAP[walked ? "walked" : "drawn"]) return undefined;
  return meanWidthM > (gapM === 0 && !walked ? 0 : MIN_MEAN_WIDTH_M) ? { ring, gapM } : undefined;
}
