import * as fc from "fast-check";
import { expect, it } from "vitest";
import { layOut } from "../../../../src/sim/design/sensors/lay-out.ts";
import { course } from "../../../../src/sim/geo/geodesy.ts";
import { applyChanges } from "../../../../src/sim/plan/changes.ts";
import { at, box, CLAY, madeSite, madeTerrain, SAND } from "../../../support/ground.ts";

const xyOf = ({ lat, lon }) => [
  (lon - at(0).lon) / (at(1).lon - at(0).lon),
  (lat - at(0).lat) / (at(0, 1).lat - at(0).lat),
];

/** A field of sand in the west and clay in the east, with a pond, and a clay strip that reaches 8 m into the next. */
const farm = (more = {}, ...terrain) =>
  madeSite(
    {
      soils: [SAND, CLAY],
      fields: [
        { name: "Home", boundary: box(0, 0, 600, 300), tillageDepthM: 0.35 },
        { name: "Far", soil: "Sand", boundary: box(600, 0, 900, 300) },
      ],
      zones: [
        { name: "Pond", soil: null, boundary: box(100, 100, 200, 200) },
        { name: "West", soil: "Sand", boundary: box(-50, -50, 300, 350) },
        { name: "East", soil: "Clay", boundary: box(300, -50, 608, 350) },
      ],
      obstacles: [{ name: "Barn", kind: "building", boundary: box(420, 120, 480, 180) }],
      ...more,
    },
    ...terrain,
  );

it("gives each soil of each field its nodes, and lists ponds and slivers", () => {
  const site = farm();
  const { nodes, skipped, changes } = layOut(site, { by: "zone", amount: 2 });
  expect(nodes.map(({ name, field, soil }) => `${name} ${field} ${soil}`)).toEqual([
    "Home-1 Home Sand",
    "Home-2 Home Sand",
    "Home-3 Home Clay",
    "Home-4 Home Clay",
    "Far-1 Far Sand",
    "Far-2 Far Sand",
  ]);
  expect(skipped).toEqual([
    { field: "Home", soil: null, areaM2: expect.closeTo(10_000, -2), reason: "noSoil" },
    { field: "Far", soil: "Clay", areaM2: expect.closeTo(2400, -2), reason: "sliver" },
  ]);
  expect(course(nodes[4], nodes[5]).distanceM).toBeGreaterThan(80);
  expect(applyChanges(site.plan, changes).nodes.map(({ depthM }) => depthM)).toEqual([
    0.4, 0.4, 0.4, 0.4, 0.3, 0.3,
  ]);
});

it("keeps the setback, and adds nothing the second time", () => {
  const rule = fc.oneof(
    fc.record({ by: fc.constantFrom("zone", "field"), amount: fc.integer({ min: 1, max: 6 }) }),
    fc.record({ by: fc.constant("spacing"), amount: fc.integer({ min: 30, max: 120 }) }),
  );
  const property = fc.property(rule, fc.integer({ min: 0, max: 35 }), (asked, setbackM) => {
    const site = farm();
    const { nodes, changes } = layOut(site, { ...asked, setbackM });
    expect(nodes.length).toBeGreaterThan(0);
    for (const [x, y] of nodes.map(xyOf)) {
      const fromBox = (west, south, east, north) =>
        Math.hypot(Math.max(0, west - x, x - east), Math.max(0, south - y, y - north));
      const gapsM = [
        x,
        900 - x,
        y,
        300 - y,
        ...[300, 600, 608].map((edge) => Math.abs(x - edge)),
        fromBox(100, 100, 200, 200),
        fromBox(420, 120, 480, 180),
      ];
      expect(Math.min(...gapsM)).toBeGreaterThan(Math.max(0, setbackM - 0.05));
    }
    expect(layOut({ ...site, plan: applyChanges(site.plan, changes) }, { ...asked, setbackM }).nodes).toEqual(
      [],
    );
  });
  fc.assert(property, { seed: 15, numRuns: 25 });
});

it("counts a node that is there, names on after it, and keeps away from it", () => {
  const existing = { name: "Far-7", ...at(680, 150) };
  const { nodes } = layOut(farm({ nodes: [existing] }), { by: "field", amount: 2, fields: ["Far"] });
  expect(nodes.map(({ name }) => name)).toEqual(["Far-8"]);
  expect(course(existing, nodes[0]).distanceM).toBeGreaterThan(80);
});

it("takes the typical spot with the best signal, and stays off a knoll", () => {
  const plain = { zones: [], obstacles: [], fields: [{ name: "F", boundary: box(0, 0, 400, 400) }] };
  const spotWith = (x, ...terrain) =>
    xyOf(
      layOut(farm({ ...plain, gateways: [{ name: "G", ...at(x, 200) }] }, ...terrain), {
        by: "zone",
        amount: 1,
      }).nodes[0],
    );
  const [[westX], [eastX]] = [spotWith(0), spotWith(400)];
  expect(westX).toBeLessThan(eastX);
  expect([westX, eastX].map((x) => Math.abs(x - 200) < 60)).toEqual([true, true]);
  const knoll = madeTerrain((x, y) => (Math.hypot(x - 200, y - 200) < 55 ? 4 : 0), { east: 500, north: 500 });
  const [x, y] = spotWith(0, knoll);
  expect(Math.hypot(x - 200, y - 200)).toBeGreaterThan(50);
});
