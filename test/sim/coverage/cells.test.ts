import * as fc from "fast-check";
import { expect, it } from "vitest";
import { coveredCells } from "../../../src/sim/coverage/cells.ts";
import { cellCentre, coverageGrid } from "../../../src/sim/coverage/grid.ts";
import { course } from "../../../src/sim/geo/geodesy.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";

const number = (min, max) => fc.double({ min, max, noNaN: true });

it("covers just the cells within the radius by the geodesic, anywhere that is farmed", async () => {
  const anyDisc = fc.record({
    lat: number(-75, 75),
    lon: fc.oneof(number(-180, 180), fc.constant(179.999)),
    radiusM: fc.constantFrom(20, 3000, 20_000, 200_000),
    cellsAcross: number(7, 30),
  });
  await fc.assert(
    fc.property(anyDisc, ({ lat, lon, radiusM, cellsAcross }) => {
      const plan = parsePlan({ format: 1, gateways: [{ name: "Mast", lat, lon }] });
      const grid = coverageGrid(plan, { radiusM, cellM: (2 * radiusM) / cellsAcross });
      const wrong = [...coveredCells(plan, grid)].filter((covered, cell) => {
        const centre = cellCentre(grid, cell % grid.width, Math.floor(cell / grid.width));
        const beyond = course({ lat, lon }, centre).distanceM / radiusM - 1;
        return Math.abs(beyond) > 1e-5 && covered !== Number(beyond < 0);
      });
      expect(wrong).toEqual([]);
    }),
    { seed: 1, numRuns: 100 },
  );
});
