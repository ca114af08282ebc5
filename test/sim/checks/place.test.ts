import { expect, it } from "vitest";
import { placeProblems } from "../../../src/sim/checks/place.ts";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";
import { farm } from "../../support/plans.ts";

it.each([
  ["England", 52.9, -0.5, "US915", "EU868"],
  ["Nebraska", 41.4, -99, "EU868", "US915"],
  ["Victoria", -36.7, 144.3, "US915", "AU915"],
  ["France", 47, 2, "EU433", "EU433"],
  ["Kenya", -0.3, 36, "US915", "US915"],
])("checks the region of a farm in %s", (_, lat, lon, region, fixed) => {
  const plan = farm({ fields: [], nodes: [{ name: "A", lat, lon }], settings: { region } });
  const changes = placeProblems(plan).flatMap(({ fixes }) => fixes[0].changes);
  expect(applyChanges(plan, changes).settings.region).toBe(fixed);
  expect(placeProblems(applyChanges(plan, changes))).toEqual([]);
});

it("refuses a field across the 180th meridian, and simulates it once it is cut there", () => {
  const field = (name, west, east) => ({
    name,
    cropHeightM: 1,
    boundary: {
      type: "Polygon",
      coordinates: [
        [
          [west, -16.802],
          [east, -16.802],
          [east, -16.799],
          [west, -16.799],
        ],
      ],
    },
  });
  const lossesDb = (fields, shift) => {
    const at = (lon) => ({ lat: -16.8, lon: ((lon + shift + 540) % 360) - 180 });
    const nodes = [
      { name: "East", ...at(180.0005) },
      { name: "West", ...at(179.9985) },
    ];
    const plan = parsePlan({ format: 1, fields, gateways: [{ name: "G", ...at(179.9995) }], nodes });
    return simulate(plan).nodes.map(({ pathLossDb }) => pathLossDb);
  };
  expect(() => lossesDb([field("F", 179.998, -179.998)], 0)).toThrow("F crosses the 180th meridian");
  const elsewhere = lossesDb([field("F", 169.998, 170.002)], -10);
  expect(lossesDb([field("W", 179.998, 180), field("E", -180, -179.998)], 0)).toEqual(
    elsewhere.map((db) => expect.closeTo(db, 2)),
  );
});
