import { intersect } from "@turf/intersect";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { areaM2, contains } from "../../../src/sim/geo/boundary.ts";
import { boundaryFault } from "../../../src/sim/geo/crossing.ts";
import { overlapOf } from "../../../src/sim/geo/overlap.ts";
import { at, box } from "../../support/ground.ts";

const ringOf = (...sides) => box(...sides).coordinates[0];
const feature = (geometry) => ({ type: "Feature", properties: {}, geometry });

it("keeps a hole and the island in it, whichever way the rings wind", () => {
  for (const wind of [(ring) => ring, (ring) => ring.toReversed()]) {
    const coordinates = [
      [ringOf(0, 0, 100, 100), wind(ringOf(20, 20, 60, 60))],
      [wind(ringOf(30, 30, 40, 40))],
    ];
    const overlap = overlapOf({ type: "MultiPolygon", coordinates }, box(10, 10, 200, 200));
    expect(areaM2(overlap)).toBeCloseTo(90 * 90 - 40 * 40 + 10 * 10, 0);
    expect([15, 25, 35].map((m) => contains(overlap, at(m, m)))).toEqual([true, false, true]);
  }
});

it("finds none between neighbours, or within a hole", () => {
  expect(overlapOf(box(0, 0, 100, 100), box(100, 0, 200, 100))).toBeNull();
  expect(overlapOf(box(0, 0, 100, 100), box(500, 0, 600, 100))).toBeNull();
  const ring = { type: "Polygon", coordinates: [ringOf(0, 0, 100, 100), ringOf(20, 20, 80, 80)] };
  expect(overlapOf(ring, box(40, 40, 60, 60))).toBeNull();
});

it("gives valid outlines with the area of exact clipping, also when a piece is cut again by its own edge", async () => {
  const metres = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((mm) => mm / 1000);
  const anyStar = fc
    .tuple(metres(-100, 100), metres(-100, 100), fc.array(metres(20, 300), { minLength: 5, maxLength: 40 }))
    .map(([x, y, radiiM]) => {
      const ring = radiiM.map((radiusM, i) => {
        const rad = (2 * Math.PI * i) / radiiM.length;
        const { lon, lat } = at(x + radiusM * Math.cos(rad), y + radiusM * Math.sin(rad));
        return [lon, lat];
      });
      return { type: "Polygon", coordinates: [[...ring, ring[0]]] };
    });
  const sizeM2 = (boundary) => (boundary ? areaM2(boundary) : 0);
  await fc.assert(
    fc.property(anyStar, anyStar, (zone, field) => {
      const exact = intersect({ type: "FeatureCollection", features: [zone, field].map(feature) })?.geometry;
      const once = overlapOf(zone, field);
      for (const overlap of [once, once && overlapOf(once, field)]) {
        // An edge of 3 km that moves by a tenth of a millimetre sweeps 0.3 m².
        expect(Math.abs(sizeM2(overlap) - sizeM2(exact))).toBeLessThan(0.3);
        expect(overlap && boundaryFault(overlap)).toBeNull();
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
