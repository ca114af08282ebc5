import { expect, it } from "vitest";
import { edgeDistanceFinder, setbackTest } from "../../../src/sim/design/setback.ts";
import { at, box, madeSite } from "../../support/ground.ts";

const holed = {
  type: "Polygon",
  coordinates: [box(0, 0, 400, 200), box(50, 50, 70, 70)].map(({ coordinates }) => coordinates[0]),
};
const { plan: land } = madeSite({
  fields: [{ name: "Field", boundary: holed }],
  zones: [{ name: "Zone", boundary: box(200, 0, 400, 200) }],
  obstacles: [{ name: "Wood", boundary: box(100, 100, 160, 160) }],
});

it.each([
  ["a field's edge", 30, 7, 7],
  ["a hole's corner", 73, 74, 5],
  ["a zone's edge", 212, 100, 12],
  ["nothing within the limit", 300, 100, 25],
])("measures to %s", (_, x, y, distanceM) => {
  expect(edgeDistanceFinder(land, 25)(at(x, y))).toBeCloseTo(distanceM, 2);
});

it("bars the setback and the whole of an obstacle", () => {
  const spots = [at(30, 9), at(30, 11), at(130, 130), at(171, 130)];
  expect(spots.map(setbackTest(land, 10))).toEqual([false, true, false, true]);
});
