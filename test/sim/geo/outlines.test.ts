import { expect, it } from "vitest";
import { Outlines } from "../../../src/sim/geo/outlines.ts";
import { squareRing } from "../../support/plans.ts";

it("finds the first item that holds a position, among items of several polygons with holes", () => {
  const strewn = [[squareRing(0, 0, 1)], [squareRing(4, 0, 3), squareRing(5, 1, 1)]];
  const outlines = new Outlines([
    { name: "strewn", boundary: { type: "MultiPolygon", coordinates: strewn } },
    { name: "under", boundary: { type: "Polygon", coordinates: [squareRing(2, 0, 5)] } },
  ]);
  const names = [0.5, 1.5, 3, 4.5].map((lon) => outlines.at({ lat: 0.5, lon })?.name);
  expect(names).toEqual(["strewn", undefined, "under", "strewn"]);
  expect(outlines.at({ lat: 1.5, lon: 5.5 }).name).toBe("under");
});
