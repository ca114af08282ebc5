import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { gridFill, randomFill } from "../../../src/sim/design/fill.ts";
import { contains } from "../../../src/sim/geo/boundary.ts";
import { course, destination } from "../../../src/sim/geo/geodesy.ts";

const origin = { lat: 46.78, lon: -117.08 };
function rectangle(eastM, northM, widthM, heightM) {
  const corners = [
    [0, 0],
    [widthM, 0],
    [widthM, heightM],
    [0, heightM],
    [0, 0],
  ];
  return corners.map(([x, y]) => {
    const { lat, lon } = destination(destination(origin, 90, eastM + x), 0, northM + y);
    return [lon, lat];
  });
}
const plain = { type: "Polygon", coordinates: [rectangle(0, 0, 400, 300)] };
const holed = { type: "Polygon", coordinates: [rectangle(0, 0, 400, 300), rectangle(100, 100, 100, 100)] };

describe("gridFill", () => {
  it("puts a node in each cell, from the north-west, and none in a hole", () => {
    const points = gridFill(plain, 50);
    expect(points).toHaveLength(8 * 6);
    expect(course(origin, points[0]).distanceM).toBeCloseTo(Math.hypot(25, 275), 1);
    expect(gridFill(holed, 50)).toHaveLength(8 * 6 - 4);
  });

  it("keeps the spacing and bearing, and stays inside", async () => {
    const spacings = fc.integer({ min: 10, max: 60 });
    await fc.assert(
      fc.property(spacings, fc.integer({ min: 0, max: 179 }), (spacingM, bearingDeg) => {
        const points = gridFill(holed, spacingM, bearingDeg);
        expect(points.every((point) => contains(holed, point))).toBe(true);
        const steps = points.slice(1).map((point, i) => course(points[i], point));
        const alongRow = steps.filter(
          (step) =>
            Math.abs(step.distanceM - spacingM) < 0.05 && Math.abs(step.bearingDeg - bearingDeg - 90) < 0.05,
        );
        expect(alongRow.length).toBeGreaterThan(steps.length / 2);
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  it("refuses a spacing that is too small or no length", () => {
    expect(() => gridFill(plain, 1)).toThrow(/over 20,000 nodes/);
    expect(() => gridFill(plain, 1e-9)).toThrow(/over 20,000 nodes/);
    for (const spacingM of [0, -5, NaN]) expect(() => gridFill(plain, spacingM)).toThrow(/more than 0/);
  });
});

describe("randomFill", () => {
  it("follows the seed and avoids holes", () => {
    const points = randomFill(holed, 300, 7);
    expect(points.filter((point) => contains(holed, point))).toHaveLength(300);
    expect(randomFill(holed, 20, 7)).toEqual(points.slice(0, 20));
    expect(randomFill(holed, 20, 8)).not.toEqual(points.slice(0, 20));
  });

  it("shares nodes between a field's parts by area", () => {
    const small = { type: "Polygon", coordinates: [rectangle(5000, 0, 200, 200)] };
    const both = { type: "MultiPolygon", coordinates: [plain.coordinates, small.coordinates] };
    const inSmall = randomFill(both, 4000, 1).filter((point) => contains(small, point)).length;
    const sigma = Math.sqrt(4000 * 0.25 * 0.75);
    expect(Math.abs(inSmall - 1000)).toBeLessThan(4 * sigma);
  });

  it("refuses a count that is not a whole number within the limit", () => {
    for (const count of [0, 2.5, NaN]) expect(() => randomFill(plain, count, 1)).toThrow(/whole number/);
    expect(() => randomFill(plain, 20_001, 1)).toThrow(/over 20,000 nodes/);
  });
});
