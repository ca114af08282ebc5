import { expect, it } from "vitest";
import { placeProblems } from "../../../src/sim/checks/place.ts";
import { applyChanges } from "../../../src/sim/plan/changes.ts";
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
