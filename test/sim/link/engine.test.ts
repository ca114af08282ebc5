import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { course, destination } from "../../../src/sim/geo/geodesy.ts";
import { depthsNear } from "../../../src/sim/link/depth.ts";
import { createLinkEngine } from "../../../src/sim/link/engine.ts";
import { at, box, CLAY, madeNode, madeSite, madeTerrain, SAND, SAND_ON_CLAY } from "../../support/ground.ts";

const links = (site, node) => createLinkEngine(site).losses(node, site.plan.gateways);
const link = (site, x, values = {}) => links(site, madeNode(at(x), values))[0];
const ridge = (d, heightM) => (x) => heightM * Math.max(0, 1 - Math.abs(x - d / 2) / (d / 4));
const number = (min, max) => fc.double({ min, max, noNaN: true });

describe("the terrain term", () => {
  it.each([
    ["level ground", () => () => 0, [0, 0, 0]],
    ["an even slope", () => (x) => 0.05 * x, [0, 0, 0]],
    ["a 10 m ridge", (d) => ridge(d, 10), [24.5, 11.5, 1.0]],
    ["a 40 m ridge", (d) => ridge(d, 40), [39.2, 26.2, 11.2]],
    ["a 10 m valley", (d) => ridge(d, -10), [-3.3, -7.9, -8.5]],
    ["a gateway on a hill", (d) => (x) => 30 * Math.max(0, 1 - x / (d / 4)), [-8.9, -15.6, -15.6]],
  ])("is delta-Bullington's table to 0.1 dB, without the march, for %s", (_, shape, expectedDb) => {
    for (const [i, d] of [100, 300, 1000].entries()) {
      const site = madeSite({}, madeTerrain(shape(d)));
      const [{ terrainDb }] = createLinkEngine(site).screen(madeNode(at(d)), site.plan.gateways, Infinity, 0);
      expect(Math.abs(terrainDb - expectedDb[i])).toBeLessThan(0.1);
    }
  });

  it("never lets a rise help", async () => {
    await fc.assert(
      fc.property(number(50, 1000), number(0, 30), (d, heightM) => {
        const terrain = madeTerrain(ridge(d, heightM), { south: -5, north: 5, cellM: 2.5 });
        expect(link(madeSite({}, terrain), d).terrainDb).toBeGreaterThan(-0.01);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it("flags a gap, bridges it instead of reading sea level, and grants no gain", () => {
    const holed = (shape) => madeTerrain((x) => (x > 140 && x < 160 ? NaN : 800 + shape(x)));
    expect(
      link(
        madeSite(
          {},
          holed(() => 0),
        ),
        300,
      ),
    ).toMatchObject({ terrainGap: true, terrainDb: expect.closeTo(0, 1) });
    expect(link(madeSite({}, holed(ridge(300, -10))), 300)).toMatchObject({ terrainGap: true, terrainDb: 0 });
    expect(
      link(
        madeSite(
          {},
          holed(() => 0),
        ),
        100,
      ).terrainGap,
    ).toBe(false);
    expect(
      link(
        madeSite(
          {},
          holed(() => 0),
        ),
        1500,
      ).terrainGap,
    ).toBe(true);
    expect(link(madeSite(), 300)).toMatchObject({ terrainGap: false, terrainDb: 0 });
  });

  it("joins tiles, and takes the finest grid that has a value", () => {
    const expectedDb = link(madeSite({}, madeTerrain(ridge(300, 10))), 300).terrainDb;
    const tiles = [madeTerrain(ridge(300, 10), { east: 130 }), madeTerrain(ridge(300, 10), { west: 135 })];
    const nested = [
      madeTerrain(() => 0, { cellM: 50 }),
      madeTerrain(ridge(300, 10), { west: 50, east: 250 }),
    ];
    for (const grids of [tiles, nested])
      expect(link(madeSite({}, ...grids), 300)).toMatchObject({
        terrainGap: false,
        terrainDb: expect.closeTo(expectedDb, 2),
      });
  });

  it("counts the earth's curve on a long level path, except in the flat-earth models", () => {
    expect(link(madeSite(), 15_000).terrainDb).toBeGreaterThan(1);
    expect(link(madeSite({ settings: { linkModel: "lws" } }), 15_000).terrainDb).toBe(0);
  });
});

describe("what stands on the ground", () => {
  const p833 = (insideM, maxDb = 26.5, dbPerM = 0.17) => maxDb * (1 - Math.exp((-insideM * dbPerM) / maxDb));
  const maize = { name: "Maize", boundary: box(-50, -50, 400, 50), cropHeightM: 2 };
  const belt = { name: "Belt", kind: "trees", heightM: 12, boundary: box(250, -40, 270, 40) };

  it("takes distance × crop / mast as inside a crop", () => {
    expect(link(madeSite({ fields: [maize] }), 300).vegetationDb).toBeCloseTo(p833(100), 3);
    expect(
      link(madeSite({ fields: [maize], settings: { frequencyMHz: 433 } }), 300).vegetationDb,
    ).toBeCloseTo(p833(100, 18, 0.12), 3);
    expect(link(madeSite({ fields: [maize] }), 300, { antennaHeightM: 2.5 }).vegetationDb).toBe(0);
  });

  it("leaves out a field's holes, and counts a belt inside a crop once", () => {
    const boundary = {
      type: "Polygon",
      coordinates: [...maize.boundary.coordinates, ...belt.boundary.coordinates],
    };
    expect(link(madeSite({ fields: [{ ...maize, boundary }] }), 300).vegetationDb).toBeCloseTo(p833(80), 3);
    expect(link(madeSite({ obstacles: [belt] }), 300).vegetationDb).toBeCloseTo(p833(20), 3);
    expect(link(madeSite({ obstacles: [belt], fields: [maize] }), 300).vegetationDb).toBeCloseTo(
      p833(100),
      3,
    );
  });

  it("sees a barn with no terrain, and one that falls between a coarse raster's cells", () => {
    const obstacles = [{ name: "Barn", kind: "building", heightM: 8, boundary: box(282, -10, 290, 10) }];
    const levelDb = link(madeSite({ obstacles }), 300).terrainDb;
    expect(levelDb).toBeGreaterThan(15);
    expect(
      link(
        madeSite(
          { obstacles },
          madeTerrain(() => 0, { cellM: 100 }),
        ),
        300,
      ).terrainDb,
    ).toBeCloseTo(levelDb, 0);
    expect(link(madeSite({ obstacles }), 270).terrainDb).toBe(0);
  });
});

describe("antennas", () => {
  const gateways = [
    { name: "East", ...at(200) },
    { name: "North", ...at(0, 300) },
    { name: "Between", ...at(200, 200 * Math.sqrt(3)) },
  ];
  const lossesDb = (values) =>
    links(madeSite({ gateways }), madeNode(at(0), values)).map((l) => l.pathLossDb);

  it("aims a horizontal one at its best gateway, and loses the cosine elsewhere", () => {
    const aimed = lossesDb({ antenna: "horizontal" });
    expect(aimed[0]).toBeCloseTo(lossesDb({ antenna: "horizontal", bearingDeg: 270 })[0], 5);
    expect(aimed[1]).toBeCloseTo(lossesDb({})[1], 9);
    expect(aimed[2] - lossesDb({ antenna: "horizontal", bearingDeg: 30 })[2]).toBeCloseTo(6.02, 1);
  });

  it("gives a high one free space under lws, whatever the soil, and less behind a ridge", () => {
    const friisDb = 32.45 + 20 * Math.log10(915 * 0.1);
    const site = madeSite({ soils: [CLAY], settings: { linkModel: "lws" } });
    expect(link(site, 100, { antennaHeightM: 6 }).pathLossDb).toBeCloseTo(friisDb, 1);
    expect(
      link(madeSite({}, madeTerrain(ridge(100, 20))), 100, { antennaHeightM: 6 }).pathLossDb,
    ).toBeGreaterThan(friisDb + 20);
  });
});

describe("the engine", () => {
  it.each([
    ["vertical", 400],
    ["horizontal", 780],
  ])("spends 151 dB on a %s antenna in moist loam at about %i m", (antenna, rangeM) => {
    const site = madeSite({
      settings: { moisture: "typical" },
      gateways: [{ name: "G", ...at(0), mastM: 3 }],
    });
    expect(link(site, rangeM * 0.97, { antenna }).pathLossDb).toBeLessThan(151);
    expect(link(site, rangeM * 1.03, { antenna }).pathLossDb).toBeGreaterThan(151);
  });

  it("takes a node's own soil, else its field's, else the first, else loam", () => {
    const fields = [{ name: "F", soil: "Clay", boundary: box(0, 0, 100, 100) }];
    const { soilAt } = createLinkEngine(madeSite({ soils: [SAND, CLAY], fields }));
    const soils = [soilAt({ ...at(50, 50), soil: "Sand" }), soilAt(at(50, 50)), soilAt(at(150, 50))];
    expect(soils.map(({ name }) => name)).toEqual(["Sand", "Clay", "Sand"]);
    expect(createLinkEngine(madeSite()).soilAt(at(0)).name).toBe("Loam");
  });

  it("caps water at the porosity, except under lws", () => {
    const lossDb = (linkModel, vwcPct) => link(madeSite({ settings: { linkModel, vwcPct } }), 100).pathLossDb;
    expect(lossDb("halfspace", 90)).toBe(lossDb("halfspace", 60));
    expect(lossDb("lws", 90)).toBeGreaterThan(lossDb("lws", 60));
  });

  it("adds the extra losses to log-distance, which knows no soil", () => {
    const settings = {
      linkModel: "logdistance",
      logDistance: { lossAt1mDb: 40, exponent: 3 },
      extraLossDb: 2,
    };
    expect(
      link(madeSite({ settings, soils: [{ ...CLAY, extraLossDb: 1 }] }), 100, { depthM: 5 }).pathLossDb,
    ).toBeCloseTo(103, 3);
  });

  it("measures within 2 cm of the geodesic, across the date line too", async () => {
    const engine = createLinkEngine(madeSite());
    await fc.assert(
      fc.property(
        number(-85, 85),
        number(179, 180),
        number(0, 360),
        number(0, 100_000),
        (lat, lon, bearingDeg, lengthM) => {
          const gateway = { ...destination({ lat, lon }, bearingDeg, lengthM), mastM: 6 };
          const [{ distanceM }] = engine.losses(madeNode({ lat, lon }), [gateway]);
          expect(Math.abs(distanceM - course({ lat, lon }, gateway).distanceM)).toBeLessThan(0.02);
        },
      ),
      { seed: 1 },
    );
  });

  const hills = madeTerrain((x, y) => 9 * Math.sin(x / 70) + 4 * Math.cos(y / 30));
  const anyNode = fc.record({
    x: number(0, 1200),
    depthM: number(0, 2),
    antenna: fc.constantFrom("vertical", "horizontal"),
    bearingDeg: fc.option(number(0, 360)),
    antennaHeightM: fc.option(number(0, 5), { freq: 2 }),
  });

  it.each(["halfspace", "lws", "logdistance"])(
    "has terms that add up under %s, and skips only hopeless links",
    async (linkModel) => {
      const fields = [{ name: "F", boundary: box(0, -90, 500, 90), cropHeightM: 1 }];
      const gateways = [
        { name: "A", ...at(110) },
        { name: "B", ...at(600, 80) },
      ];
      const site = madeSite(
        { settings: { linkModel, extraLossDb: 2 }, soils: [SAND_ON_CLAY], fields, gateways },
        hills,
      );
      const engine = createLinkEngine(site);
      await fc.assert(
        fc.property(anyNode, ({ x, ...values }) => {
          const node = madeNode(at(x), values);
          const [{ pathLossDb }] = engine.losses(node, site.plan.gateways);
          expect(Number.isFinite(pathLossDb)).toBe(true);
          expect(
            engine.terms(node, site.plan.gateways, 0).reduce((db, term) => db + term.lossDb, 0),
          ).toBeCloseTo(pathLossDb, 6);
          expect(engine.losses(node, site.plan.gateways, pathLossDb + 1e-6)[0].pathLossDb).toBeLessThan(
            Infinity,
          );
          expect(engine.losses(node, site.plan.gateways, -100)[0].pathLossDb).toBe(Infinity);
        }),
        { seed: 1, numRuns: 200 },
      );
    },
  );

  it("finds the jump at a layer boundary within 5 cm", () => {
    const site = madeSite({ soils: [SAND_ON_CLAY] });
    const worstDb = (depthM) =>
      Math.max(
        ...depthsNear(SAND_ON_CLAY.layers, depthM).map(
          (nearM) => link(site, 200, { depthM: nearM }).pathLossDb,
        ),
      );
    expect(worstDb(0.253)).toBeGreaterThanOrEqual(link(site, 200, { depthM: 0.3001 }).pathLossDb);
    expect(worstDb(0.24)).toBeLessThan(worstDb(0.253) - 5);
  });
});

it("finds the trees on both sides of the antimeridian", () => {
  const vegetationDb = (middleLon) => {
    const lon = (east) => ((middleLon + east + 540) % 360) - 180;
    const obstacles = [-0.0004, 0.0002].map((west) => {
      const ring = [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
        [0, 0],
      ].map(([x, y]) => [lon(west + 0.0002 * x), -17.01 + 0.02 * y]);
      return {
        name: `${west}`,
        kind: "trees",
        heightM: 12,
        boundary: { type: "Polygon", coordinates: [ring] },
      };
    });
    const site = madeSite({ obstacles, gateways: [{ name: "G", lat: -17, lon: lon(-0.001) }] });
    return createLinkEngine(site).losses(madeNode({ lat: -17, lon: lon(0.001) }), site.plan.gateways)[0]
      .vegetationDb;
  };
  // Two belts of 21.3 m each.
  const expectedDb = 26.5 * (1 - Math.exp((-42.6 * 0.17) / 26.5));
  for (const middleLon of [170, 180]) expect(vegetationDb(middleLon)).toBeCloseTo(expectedDb, 1);
});
