import { InputError, type Progress } from "../../base/errors.ts";
import { toDigits } from "../../base/numbers.ts";
import { quantile, sumOf } from "../../base/statistics.ts";
import { formatLength } from "../../base/units.ts";
import { wrappedDeg } from "../angles.ts";
import { metresPerDegree } from "../geodesy.ts";
import { EXTENSION, gridHeights, type Lattice } from "./grid.ts";
import { correctLag } from "./lag.ts";
import { levelPasses } from "./level.ts";
import { LocalFit } from "./local-fit.ts";
import {
  findPasses,
  keepPoints,
  measureSpacingM,
  mergeClosePoints,
  NO_PASS,
  sampleOf,
  type Points,
} from "./points.ts";
import { bendsAlongPasses, dropSpikes, residualsAlongPasses } from "./spikes.ts";

const MIN_POINTS = 4;
const MAX_CELLS = 12_000_000;
const MIN_CELL_M = 1;
/** Points that lie closer are averaged, as a lidar's cloud or the rows of one planter. */
const MIN_SPACING_M = 1.5;
/** Past this the points are spot heights of a region, between which the ground may do anything. */
const MAX_SPACING_M = 500;
const MAX_REACH_M = 100_000;
/** The noise of a handful of points cannot be measured, so it is taken as this share of their spacing. */
const UNMEASURED_NOISE_SHARE = 0.03;

/** Positions on WGS 84 and heights, in the order in which they were logged. */
export interface ElevationPoints {
  lon: Float64Array;
  lat: Float64Array;
  heightM: Float64Array;
}

export interface Surface {
  /** In degrees, with north up. */
  grid: {
    originX: number;
    originY: number;
    stepX: number;
    stepY: number;
    width: number;
    height: number;
    elevationsM: Float32Array;
  };
  cellM: number;
  /** The pass width, or the usual distance between points. */
  spacingM: number;
  /** The standard error of a height, after levelling. */
  noiseM: number;
  /** 0 if the points do not lie along passes. */
  passes: number;
  largestShiftM: number;
  /** How far the points were moved ahead along their passes. */
  lagM: number;
  spikes: number;
  /** Points left out because no others lie near them. */
  strays: number;
}

/** Makes terrain of elevation points: drops spikes, levels the passes, and grids what is left. */
export function surfaceFromPoints(given: ElevationPoints, progress: Progress = () => {}): Surface {
  const total = given.lon.length;
  if (total < MIN_POINTS)
    throw new InputError(`Terrain takes at least ${MIN_POINTS} points with a height, and it has ${total}.`);
  const [lon, lat] = [given.lon, given.lat].map((values) => quantile(sampleOf(values), 0.5));
  const { eastM, northM } = metresPerDegree(lat);
  const x = given.lon.map((each) => wrappedDeg(each - lon) * eastM);
  const y = given.lat.map((each) => (each - lat) * northM);
  const all = { x, y, z: given.heightM, pass: new Int32Array(total).fill(NO_PASS) };
  const logged = keepPoints(all, (i) => Math.abs(x[i]) + Math.abs(y[i]) < MAX_REACH_M);

  progress(0, "Dropping spikes");
  const spacingM = Math.max(MIN_SPACING_M, measureSpacingM(logged));
  if (Number.isNaN(spacingM))
    throw new InputError("Its points lie on one line or one spot, which gives no surface.");
  if (spacingM > MAX_SPACING_M)
    throw new InputError(
      `Its points lie about ${formatLength(spacingM, "distance")} apart, and terrain needs them within ${MAX_SPACING_M} m. Check their coordinate system.`,
    );
  const passes = findPasses(logged, spacingM);
  let spikes = passes > 0 ? dropSpikes(new LocalFit(logged, spacingM), residualsAlongPasses(logged)) : 0;
  // A bend holds one point's noise and half of each neighbour's.
  const jitterM = passes > 0 ? rootMeanSquare(sampleOf(bendsAlongPasses(logged))) / Math.sqrt(1.5) : 0;

  progress(0.2, "Levelling the passes");
  const ordered = passes > 0 ? withHeights(logged) : new LocalFit(logged, spacingM).sortPoints();
  const merged = mergeClosePoints(ordered, spacingM / 3);
  const lagM = passes > 0 ? correctLag(merged, spacingM) : 0;
  const fit = new LocalFit(merged, spacingM);
  const { z } = fit.points;
  const shifts = passes > 0 ? levelPasses(fit, passes) : { typicalM: 0, largestM: 0 };

  progress(0.4, "Measuring the noise");
  let strays = total - logged.x.length;
  const residualOf = (i: number) => {
    const residualM = z[i] - fit.predictM(i);
    if (!Number.isNaN(residualM)) return residualM / fit.errorFactor();
    if (z.length > 100 && fit.count === 0 && fit.findNeighbours(i, false) < 3)
      [z[i], strays] = [NaN, strays + 1];
    return NaN;
  };
  const residualsM = z.map((_, i) => residualOf(i));
  spikes += dropSpikes(fit, residualsM, residualOf);
  const errorsM = sampleOf(z.map((_, i) => i))
    .filter((i) => !Number.isNaN(z[i]))
    .map((i) => ({ errorM: residualOf(i), isInside: fit.isSurrounded }))
    .flatMap(({ errorM, isInside }) => (isInside && !Number.isNaN(errorM) ? [errorM] : []));
  const scatterM = errorsM.length >= 10 ? rootMeanSquare(errorsM) : UNMEASURED_NOISE_SHARE * spacingM;
  // Levelling cannot see the slow part of the offsets, which is about half as large as what it took out.
  const noiseM = Math.hypot(Math.max(scatterM, jitterM), shifts.typicalM / 2);

  progress(0.7, "Gridding the heights");
  const kept = withHeights(fit.points);
  const lattice = chooseLattice(kept, spacingM);
  const { leftM, topM, cellM, width, height } = lattice;
  const grid = {
    originX: lon + leftM / eastM,
    originY: lat + topM / northM,
    stepX: cellM / eastM,
    stepY: -cellM / northM,
    width,
    height,
    elevationsM: gridHeights(new LocalFit(kept, spacingM), lattice),
  };
  return {
    grid,
    cellM,
    spacingM,
    noiseM: Math.max(0.01, toDigits(noiseM, 2)),
    passes,
    largestShiftM: shifts.largestM,
    lagM,
    spikes,
    strays,
  };
}

const withHeights = (points: Points) => keepPoints(points, (i) => !Number.isNaN(points.z[i]));

const rootMeanSquare = (values: number[]) =>
  Math.sqrt(sumOf(values, (value) => value ** 2) / Math.max(1, values.length));

/** Three cells to a spacing, or as many as fit. */
function chooseLattice({ x, y }: Points, spacingM: number): Lattice {
  const reachM = EXTENSION * spacingM;
  const [[westM, eastM], [southM, northM]] = [x, y].map((values) => [
    values.reduce((a, b) => Math.min(a, b), Infinity) - reachM,
    values.reduce((a, b) => Math.max(a, b), -Infinity) + reachM,
  ]);
  const fittingM = Math.sqrt(((eastM - westM) * (northM - southM)) / MAX_CELLS);
  if (!(fittingM <= Math.max(5, spacingM)))
    throw new InputError(
      `Its points spread over ${formatLength(Math.max(eastM - westM, northM - southM), "distance")}, too far for one terrain in this detail. Export each field's points as a file of its own.`,
    );
  const cellM = toDigits(Math.max(MIN_CELL_M, spacingM / 3, fittingM), 2);
  const [width, height] = [eastM - westM, northM - southM].map((lengthM) => Math.ceil(lengthM / cellM) + 1);
  return { leftM: westM, topM: northM, cellM, width, height };
}
