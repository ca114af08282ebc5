import { unzipSync, zipSync } from "fflate";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { areaM2 } from "../../../../src/sim/geo/boundary.ts";
import { SiteSoils } from "../../../../src/sim/link/site-soils.ts";
import { at, box } from "../../../support/ground.ts";
import { collection, importing } from "../../../support/importing.ts";
import { squareRing } from "../../../support/plans.ts";
import { scratchDir } from "../../../support/scratch.ts";
import { describeShared, sharedPath } from "../../../support/shared.ts";
import { ssurgoZip } from "../../../support/ssurgo.ts";

const strip = (west, east) => box(west, -1000, east, 1000).coordinates;
const SANDY = [["A", 0, 30, 80, 5, 1.5, 14, 6, 40]];
const UNITS = [
  {
    symbol: "Ck",
    name: "Creek clay, 0 to 1 percent slopes",
    rings: strip(-500, 100),
    components: [
      { pct: 20, horizons: SANDY },
      {
        pct: 70,
        horizons: [
          ["R", 60, 90],
          ["B", 20, 60, 10, 60, 1.3, 42, 33, 48],
          ["Oi", 0, 3],
          ["A", 3, 20, 20, 40],
        ],
      },
    ],
  },
  {
    symbol: "W",
    name: "Water",
    rings: strip(100, 150),
    components: [{ pct: 95 }, { pct: 5, horizons: SANDY }],
  },
  {
    symbol: "Ti",
    name: "Tied complex",
    rings: strip(150, 900),
    components: [
      { pct: 45, horizons: SANDY },
      { pct: 45, horizons: [["A", 0, 30, 30, 35]] },
    ],
  },
  { symbol: "Fa", name: "Far sand", rings: strip(900, 2000), components: [{ pct: 100, horizons: SANDY }] },
];
const FIELD = { name: "Home", boundary: box(0, 0, 400, 200) };
const into = { fields: [FIELD] };

describe("a Web Soil Survey zip", () => {
  it.each(["\n", "\r\n"])("becomes zones on the fields, with their dominant soils (%j)", async (newline) => {
    const { plan, notes, error } = await importing({ "soils.zip": ssurgoZip(UNITS, { newline }) }, { into });
    expect(error).toBeUndefined();
    expect(
      plan.zones.map(({ name, soil, boundary }) => [name, soil, Math.round(areaM2(boundary) / 1e4)]),
    ).toEqual([
      ["Tied complex (XX001 Ti)", "Tied complex (XX001 Ti)", 5],
      ["Creek clay (XX001 Ck)", "Creek clay (XX001 Ck)", 2],
      ["Water (XX001 W)", null, 1],
    ]);
    const soils = new SiteSoils(plan);
    expect(soils.at(at(50, 50))).toMatchObject({
      origin: "survey",
      source: expect.stringMatching(/SSURGO.*XX001.*USDA/),
      layers: [
        { bottomM: 0.2, sandPct: 20, clayPct: 40, estimated: ["bulkDensity", "vwcPct"] },
        {
          bottomM: 0.6,
          clayPct: 60,
          bulkDensity: 1.3,
          vwcPct: { dry: 33, typical: 42, wet: 45 },
          ecDsPerM: null,
          estimated: [],
        },
      ],
    });
    expect(soils.at(at(300, 50)).layers[0].clayPct, "the heavier of equal shares").toBe(35);
    expect(soils.at(at(-50, 50)).name, "no soil spreads beyond its zone").toBe("Assumed loam");
    expect(notes).toMatch(/no soil on 1 ha.*Water/);
    expect(notes).toMatch(/Bedrock from 60 cm/);
    expect(notes).toMatch(/less than half of: Tied/);
  });

  it("finds the fields that come with it, and covers a node outside them", async () => {
    const files = { "soils.zip": ssurgoZip(UNITS), "farm.geojson": collection([FIELD.boundary]) };
    const { plan } = await importing(files, { into: { nodes: [{ name: "Out", ...at(1200, 0) }] } });
    expect(plan.zones).toHaveLength(4);
    expect(new SiteSoils(plan).at(plan.nodes[0]).name).toMatch(/Far sand/);
  });

  it("is read unzipped or zipped again, and as --as soil", async () => {
    const dir = scratchDir();
    for (const [name, data] of Object.entries(unzipSync(ssurgoZip(UNITS)))) {
      mkdirSync(dirname(join(dir, name)), { recursive: true });
      writeFileSync(join(dir, name), data);
    }
    for (const path of ["XX001", "XX001/spatial/soilmu_a_xx001.shp"])
      expect((await importing([join(dir, path)], { into, kind: "soil" })).plan.zones).toHaveLength(3);
    const dropped = unzipSync(ssurgoZip(UNITS, { extra: { cmonth: "1|2" } }));
    expect((await importing(dropped, { into, dir })).parts).toMatchObject([{ kind: "soil-survey" }]);
    expect(
      (await importing({ "all.zip": zipSync({ "soils.zip": ssurgoZip(UNITS) }) }, { into })).plan.zones,
    ).toHaveLength(3);
  });

  it("asks for an area when there are no fields", async () => {
    const files = { "soils.zip": ssurgoZip(UNITS) };
    expect((await importing(files)).error).toMatch(/the plan has none.*--choose area=all/);
    expect((await importing(files, { choices: { area: "all" } })).plan.zones).toHaveLength(4);
  });

  it("follows the fields when it is imported again", async () => {
    const files = { "soils.zip": ssurgoZip(UNITS) };
    const { plan } = await importing(files, { into });
    const wider = { ...plan, fields: [{ name: "Home", boundary: box(0, 0, 1000, 200) }] };
    const again = await importing(files, { into: wider, update: true });
    expect(again.plan.zones.map(({ boundary }) => Math.round(areaM2(boundary) / 1e4))).toEqual([15, 2, 1, 2]);
    expect(again.plan.soils).toHaveLength(3);
  });

  it.each([
    [{ without: /tabular/ }, into, /not the tables that describe its soils/],
    [{ without: /spatial/ }, into, /tables, but not its map/],
    [{ extra: { chorizon: "a|b\n" } }, into, /Row 1 of its table chorizon.txt has 2 columns/],
    [{ extra: { mapunit: `${"|".repeat(23)}9\n` } }, into, /do not belong together/],
    [
      {},
      { fields: [{ name: "Away", boundary: box(9000, 0, 9100, 100) }] },
      /misses the fields: its nearest edge is 7/,
    ],
    [{}, { fields: [{ name: "Pond", boundary: box(110, 0, 140, 100) }] }, /no sand or clay.*Water/],
  ])("is refused with the reason: %#", async (options, plan, message) => {
    expect((await importing({ "soils.zip": ssurgoZip(UNITS, options) }, { into: plan })).error).toMatch(
      message,
    );
  });
});

describeShared("real surveys", () => {
  // Bottom, sand, clay, density, field capacity and wilting point, as read with Python's csv module.
  it.each([
    ["AR017_county", 33.35133, -91.37309, 3, [0.15, 1.8, 60, 1.38, 41.1, 34.6]],
    ["AR017_county", 33.49214, -91.22221, 5, [0.15, 9.4, 42, 1.35, 32.9, 19.9]],
    ["VT007_aoi", 44.3274, -73.23994, 4, [0.15, 15.9, 58.5, 1.3, 42.6, 34.7]],
    ["VT007_aoi", 44.33514, -73.24147, 5, [0.2, 44, 12, 1.27, 25, 10]],
  ])("%s at %s, %s", async (name, lat, lon, layerCount, top) => {
    const boundary = { type: "Polygon", coordinates: [squareRing(lon - 0.002, lat - 0.002, 0.004)] };
    const { plan } = await importing([sharedPath(`data/soils/ssurgo_${name}.zip`)], {
      into: { fields: [{ name: "F", boundary }] },
    });
    const { layers } = new SiteSoils(plan).at({ lat, lon });
    const [{ bottomM, sandPct, clayPct, bulkDensity, vwcPct }] = layers;
    expect([layers.length, bottomM, sandPct, clayPct, bulkDensity, vwcPct.typical, vwcPct.dry]).toEqual([
      layerCount,
      ...top,
    ]);
  });
});
