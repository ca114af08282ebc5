import { describe, expect, it } from "vitest";
import { areaM2, contains } from "../../../src/sim/geo/boundary.ts";
import { metresPerDegree } from "../../../src/sim/geo/geodesy.ts";
import { caseFile } from "../../support/import-cases.ts";
import { collection, importing, square } from "../../support/importing.ts";

const { eastM, northM } = metresPerDegree(48);
/** Positions from metres east and north of 48° N 11° E. */
const at = (...corners) => corners.map(([x, y]) => [11 + x / eastM, 48 + y / northM]);
const polygon = (corners) => ({ type: "Polygon", coordinates: [at(...corners, corners[0])] });
const line = (...corners) => ({ type: "LineString", coordinates: at(...corners) });

describe("a walked boundary", () => {
  it("loses the knot of a pause", async () => {
    const { plan, notes } = await importing([caseFile("walked-track-knot/walk.gpx")]);
    expect(areaM2(plan.fields[0].boundary) / 1e4).toBeCloseTo(4, 1);
    expect(notes).toMatch(/knots/);
  });

  const OVERSHOOT = [
    [0, 0],
    [210, 0],
    [200, -8],
    [200, 200],
    [0, 200],
  ];
  it.each(OVERSHOOT.map((_, start) => start))(
    "loses an overshoot, starting from corner %i",
    async (start) => {
      const corners = [...OVERSHOOT.slice(start), ...OVERSHOOT.slice(0, start)];
      const { plan } = await importing({ "walk.geojson": collection([polygon(corners)]) });
      expect(areaM2(plan.fields[0].boundary) / 40_000).toBeCloseTo(1, 3);
    },
  );

  it("loses the tangle of a long pause", async () => {
    const tangle = Array.from({ length: 600 }, (_, i) => [
      200 + 2 * Math.sin(i * i),
      100 + 2 * Math.cos(3 * i * i),
    ]);
    const corners = [[0, 0], [200, 0], ...tangle, [200, 200], [0, 200]];
    const { plan } = await importing({ "walk.geojson": collection([polygon(corners)]) });
    expect(areaM2(plan.fields[0].boundary) / 40_000).toBeCloseTo(1, 1);
  });

  it("is refused when the loop is large enough to be land", async () => {
    const corners = [
      [0, 0],
      [260, 0],
      [200, -60],
      [200, 200],
      [0, 200],
    ];
    expect((await importing({ "walk.geojson": collection([polygon(corners)]) })).error).toMatch(
      /crosses itself/,
    );
  });
});

describe("a line", () => {
  const straight = line([0, 0], [400, 0]);
  // A strip with round ends, to within the corners that stand for their curves.
  const expectBelt = ({ boundary }, widthM) =>
    expect(areaM2(boundary) / (400 * widthM + (Math.PI * widthM ** 2) / 4)).toBeCloseTo(1, 1);

  it("is a belt of trees of its own width, the chosen one or 10 m", async () => {
    const file = { "hedges.geojson": collection([straight, { "width (m)": 4 }], [line([0, 99], [400, 99])]) };
    const [own, usual] = (await importing(file)).plan.obstacles;
    expectBelt(own, 4);
    expectBelt(usual, 10);
    expectBelt((await importing(file, { choices: { width: "20 ft" } })).plan.obstacles[1], 6.096);
    expect((await importing(file, { choices: { width: "wide" } })).error).toMatch(/width must be/);
  });

  it("is only a belt if the file or the user says so", async () => {
    const file = { "lines.geojson": collection([straight]) };
    expect((await importing(file)).error).toMatch(/--as obstacles/);
    expect((await importing(file, { kind: "obstacles" })).plan.obstacles).toMatchObject([{ kind: "trees" }]);
  });

  it("leaves open the field that a hedge goes round", async () => {
    const ring = collection([line([0, 0], [200, 0], [200, 200], [0, 200], [0, 0])]);
    const [[lon, lat]] = at([100, 100]);
    const covers = async (name) =>
      contains((await importing({ [name]: ring })).plan.obstacles[0].boundary, { lat, lon });
    expect([await covers("hedges.geojson"), await covers("woods.geojson")]).toEqual([false, true]);
  });
});

describe("a file of many fields", () => {
  const file = (nameOf) => ({
    "all.geojson": collection(...[0, 1, 2, 3, 4].map((step) => [square(step), { name: nameOf(step) }])),
  });

  it("gives those that the user picks, by name or else by number", async () => {
    const named = await importing(
      file((step) => `F${step}`),
      { choices: { fields: "f3, F1" } },
    );
    expect(named.plan.fields.map(({ name }) => name)).toEqual(["F1", "F3"]);
    const { plan } = await importing(
      file(() => "Wheat"),
      { choices: { fields: "5" } },
    );
    expect(plan.fields).toMatchObject([{ boundary: square(4) }]);
    expect((await importing(file(String), { choices: { fields: "9" } })).error).toMatch(
      /"9" is not a choice/,
    );
  });
});

it("reads a KML point with a fourth number", async () => {
  const { plan } = await importing([caseFile("kml-fourth-number/point.kml")]);
  expect(plan.nodes).toMatchObject([{ name: "A", lat: 48, lon: 11 }]);
});
