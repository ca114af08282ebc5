import { expect, test } from "vitest";
import { parsePlan } from "../../../src/sim/plan/plan.ts";
import { fieldRows } from "../../../src/sim/results/by-field.ts";
import { simulate } from "../../../src/sim/results/simulate.ts";

const box = (west, east) => ({
  type: "Polygon",
  coordinates: [
    [
      [west, 0],
      [east, 0],
      [east, 0.001],
      [west, 0.001],
    ],
  ],
});
const soil = (name) => ({ name, layers: [{ sandPct: 40, clayPct: 20 }] });
const plan = parsePlan({
  format: 1,
  defaultSoil: "loam",
  soils: ["Field", "Zone", "Sample"].map(soil),
  fields: [
    { name: "West", soil: "Field", boundary: box(0, 0.001) },
    { name: "East", boundary: box(0.002, 0.003) },
  ],
  zones: [{ name: "Z", soil: "Zone", boundary: box(0.0002, 0.0022) }],
  gateways: [{ name: "G", lat: 0, lon: 0 }],
  nodes: [
    { name: "Shallow", lat: 0.0005, lon: 0.0005, depthM: 0.1, soil: "Sample" },
    { name: "Deep", lat: 0.0005, lon: 0.0006, depthM: 10 },
    { name: "Between", lat: 0.0005, lon: 0.0015 },
  ],
});

test("each field has its area, its soils by extent, and its own nodes", () => {
  // A thousandth of a degree is 111.32 m by 110.57 m at the equator.
  const areaM2 = expect.closeTo(111.32 * 110.574, -1);
  expect(fieldRows(plan, simulate(plan).nodes, new Map([["West", 0.5]]))).toEqual([
    {
      name: "West",
      areaM2,
      soils: ["Zone", "Field", "Sample"],
      soilAssumed: false,
      nodes: 2,
      reliable: 1,
      coveredShare: 0.5,
    },
    {
      name: "East",
      areaM2,
      soils: ["Assumed loam", "Zone"],
      soilAssumed: true,
      nodes: 0,
      reliable: 0,
      coveredShare: null,
    },
  ]);
});

test("without a result, nodes are counted and none is called reliable", () => {
  expect(fieldRows(plan, null)[0]).toMatchObject({ nodes: 2, reliable: null });
});
