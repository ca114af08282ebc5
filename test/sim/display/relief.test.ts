import * as fc from "fast-check";
import { expect, it } from "vitest";
import { reliefOf } from "../../../src/sim/display/relief.ts";
import { contourIntervalM, contourSegments, hillshadeRgba } from "../../../src/sim/display/relief-picture.ts";
import { metresPerDegree } from "../../../src/sim/geo/geodesy.ts";

const STEP_DEG = 1e-4;
const { eastM, northM } = metresPerDegree(45);
const frame = {
  width: 21,
  height: 21,
  positionAt: (column, row) => ({ lon: 10 + column * 5e-5, lat: 45 - row * 4e-5 }),
};

/** A plane through 100 m at 45° N 10° E. */
function plane(riseEast, riseSouth, overrides = {}) {
  const grid = {
    id: "",
    name: "",
    crs: "EPSG:4326",
    originX: 9.999,
    originY: 45.001,
    stepX: STEP_DEG,
    stepY: -STEP_DEG,
    width: 40,
    height: 40,
    ...overrides,
  };
  const elevationsM = Float32Array.from({ length: grid.width * grid.height }, (_, at) => {
    const [lon, lat] = [
      grid.originX + (at % grid.width) * grid.stepX,
      grid.originY + Math.floor(at / grid.width) * grid.stepY,
    ];
    return 100 + riseEast * (lon - 10) * eastM + riseSouth * (45 - lat) * northM;
  });
  return { ...grid, elevationsM };
}

it("lights a steep plane by the cosine of its angle to a sun in the north-west", async () => {
  const property = fc.property(fc.integer({ min: 0, max: 359 }), (risingDeg) => {
    const [slope, rising] = [0.5, (risingDeg * Math.PI) / 180];
    const { shade } = reliefOf([plane(slope * Math.sin(rising), -slope * Math.cos(rising))], frame);
    const [zenith, tilt, facing, sun] = [
      Math.PI / 4,
      Math.atan(slope),
      rising + Math.PI,
      (315 * Math.PI) / 180,
    ];
    const lit =
      Math.cos(zenith) * Math.cos(tilt) + Math.sin(zenith) * Math.sin(tilt) * Math.cos(sun - facing);
    expect(shade[220]).toBeCloseTo(lit - Math.cos(zenith), 3);
  });
  await fc.assert(property, { seed: 3, numRuns: 20 });
});

it("shows the finest grid, a coarser one in its gaps, and nothing beyond both", () => {
  const fine = plane(0, 0);
  fine.elevationsM.fill(NaN, 40 * 14);
  const coarse = plane(0, 0, { stepX: 4e-4, stepY: -4e-4, width: 4, height: 9 });
  coarse.elevationsM.fill(50);
  const relief = reliefOf([coarse, fine], frame);
  expect([0, 420, 440].map((at) => relief.elevationsM[at])).toEqual([100, 50, NaN]);
  expect(hillshadeRgba(relief)[4 * 440 + 3]).toBe(0);
});

it("draws the contours of a cone as circles, which stop at a gap", () => {
  const elevationsM = Float32Array.from({ length: 41 * 41 }, (_, at) =>
    Math.hypot((at % 41) - 20, Math.floor(at / 41) - 20),
  );
  const lengthAt15 = () => {
    const points = contourSegments({ width: 41, height: 41, elevationsM }, 5).get(3);
    let length = 0;
    for (let at = 0; at < points.length; at += 4)
      length += Math.hypot(points[at] - points[at + 2], points[at + 1] - points[at + 3]);
    return length;
  };
  expect(lengthAt15()).toBeCloseTo(2 * Math.PI * 15, 1);
  elevationsM.fill(NaN, 41 * 21);
  expect(lengthAt15()).toBeCloseTo(Math.PI * 15, 1);
});

it("spaces contours at round heights in the user's unit", () => {
  expect(contourIntervalM(0.1, 1.5, 5)).toBe(2);
  expect(contourIntervalM(0.1, 1.5, 5, 0.3048)).toBeCloseTo(5 * 0.3048, 9);
});
