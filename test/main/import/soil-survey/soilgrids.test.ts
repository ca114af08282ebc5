import { describe, expect, it } from "vitest";
import { writeGeoTiff } from "../../../../src/main/formats/geotiff/write.ts";
import { areaM2 } from "../../../../src/sim/geo/boundary.ts";
import { SiteSoils } from "../../../../src/sim/link/site-soils.ts";
import { describeWithGdal, gdal, writeScratch } from "../../../support/geo-files.ts";
import { at, box } from "../../../support/ground.ts";
import { importing } from "../../../support/importing.ts";
import { squareRing } from "../../../support/plans.ts";
import { rewritten } from "../../../support/rasters.ts";
import { describeShared, sharedPath } from "../../../support/shared.ts";
import { soilGridsAnswer } from "../../../support/soilgrids.ts";

const into = { fields: [{ name: "Home", boundary: box(0, 0, 500, 200) }] };
const fieldAround = (lat, lon, sideDeg) => ({
  fields: [
    {
      name: "F",
      boundary: { type: "Polygon", coordinates: [squareRing(lon - sideDeg / 2, lat - sideDeg / 2, sideDeg)] },
    },
  ],
});

/** Two rows of 250 m cells, of which the southern one lies on the field. */
function raster(west, east) {
  const [first, next] = [at(125, 375), at(375, 125)];
  const placement = {
    originX: first.lon,
    originY: first.lat,
    stepX: next.lon - first.lon,
    stepY: next.lat - first.lat,
  };
  return writeGeoTiff(
    { crs: "+proj=longlat +datum=WGS84", ...placement, width: 2, height: 2 },
    Float32Array.of(west, east, west, east),
    { unit: "" },
  );
}

describe("SoilGrids rasters", () => {
  it("are taken by their names, whatever their form, and become a zone for each cell", async () => {
    const { plan, parts, error } = await importing(
      {
        "clay_0-5cm_mean.tif": raster(200, 0),
        "Sand content 0 to 5.tif": raster(400, 0),
        "SoilGrids_clay_5_15cm.tif": raster(300, 0),
        "SILT-5-15.TIF": raster(450, 0),
        "bdod_5-15cm_Q0.5.tif": raster(135, 0),
        "wv0033_5-15cm.tif": raster(330, 0),
        "wv1500_5-15cm.tif": raster(180, 0),
        "clay_0-5cm_Q0.95.tif": raster(700, 0),
        "phh2o_0-5cm_mean.tif": raster(65, 0),
      },
      { into },
    );
    expect(error).toBeUndefined();
    expect(parts[0].summary).toBe("clay at 0–5 cm, ÷ 10 to %; from all 7 files, 2 soil zones with 1 soil");
    expect(parts[0].questions.map(({ key, assumed }) => [key, assumed])).toEqual([
      ["property", "clay"],
      ["depth", "0-5"],
      ["scale", "10"],
    ]);
    expect(
      plan.zones.map(({ soil, boundary }) => [soil !== null, Math.round(areaM2(boundary) / 1e4)]).sort(),
    ).toEqual([
      [false, 5],
      [true, 5],
    ]);
    expect(plan.soils).toMatchObject([
      {
        source: expect.stringMatching(/ISRIC/),
        layers: [
          { bottomM: 0.05, clayPct: 20, sandPct: 40, estimated: ["bulkDensity", "vwcPct"] },
          {
            bottomM: 0.15,
            clayPct: 30,
            sandPct: 25,
            bulkDensity: 1.35,
            vwcPct: { dry: 18, typical: 33 },
            estimated: [],
          },
        ],
      },
    ]);
  });

  it("can be corrected file by file", async () => {
    const files = { "clay.tif": raster(30, 30), "sand_0-5cm.tif": raster(60, 60) };
    expect((await importing(files, { into })).error).toMatch(/map of clay.*no depth/);
    const choices = { "clay.tif:depth": "0-5", "sand_0-5cm.tif:scale": "10" };
    expect((await importing(files, { into, choices })).plan.soils[0].layers).toMatchObject([
      { clayPct: 30, sandPct: 6 },
    ]);
  });

  it.each([
    [{ "bdod_0-5cm.tif": raster(130, 130) }, into, /needs a texture/],
    [{ "clay_0-5cm.tif": raster(3000, 300) }, into, /clay of 300 %, which no soil has/],
    [
      { "clay_0-5cm.tif": raster(300, 300), "clay 0-5.tif": raster(200, 200) },
      into,
      /same property and depth as clay_0-5cm.tif/,
    ],
    [{ "clay_0-5cm.tif": raster(300, 300) }, fieldAround(10, 10, 0.01), /misses the fields/],
    [{ "phh2o_0-5cm.tif": raster(60, 60) }, into, /not terrain/],
  ])("are refused with the reason: %#", async (files, plan, message) => {
    expect((await importing(files, { into: plan })).error).toMatch(message);
  });
});

describeWithGdal("SoilGrids' own files", () => {
  it("are asked about when nothing names them", async () => {
    const path = rewritten(writeScratch("out.tif", raster(200, 300)), "gdal_translate", "-ot Int16");
    expect((await importing([path], { into })).error).toMatch(/does not say which/);
    expect((await importing([path], { into, choices: { property: "terrain" } })).project.assets).toHaveLength(
      1,
    );
  });

  it.each([
    [46.78, -117.08],
    [52, 5],
    [-33.9, 148],
    [-2.8, -79.2],
    [-45, -70],
  ])("are placed in the Homolosine at %s, %s", async (lat, lon) => {
    const system = "+proj=igh +datum=WGS84";
    const [x, y] = gdal("gdaltransform", ["-s_srs", "EPSG:4326", "-t_srs", system], `${lon} ${lat}`)
      .split(" ")
      .map(Number);
    const corners = [x - 125, y + 125, x + 375, y - 375].join(" ");
    const made = rewritten(
      writeScratch("a.tif", raster(200, 300)),
      "gdal_translate",
      ["-a_srs", system],
      `-ot Int16 -a_ullr ${corners}`,
    );
    const { plan } = await importing([made], {
      into: fieldAround(lat, lon, 0.0002),
      choices: { property: "clay", depth: "0-5" },
    });
    const [centreLat, centreLon] = plan.soils[0].name.match(/-?[\d.]+/g).map(Number);
    expect(Math.hypot(centreLat - lat, centreLon - lon)).toBeLessThan(1e-4);
    expect(plan.soils[0].layers[0].clayPct).toBe(20);
  });
});

describe("SoilGrids answers", () => {
  it("share the field that they lie in, by nearness", async () => {
    const files = {
      "west.json": soilGridsAnswer(at(100, 100), { clay: [200, 250], sand: [400, 380], bdod: [130, null] }),
      "east.json": soilGridsAnswer(at(300, 100), { clay: [500], sand: [100] }),
    };
    const { plan } = await importing(files, { into });
    expect(plan.zones.map(({ boundary }) => Math.round(areaM2(boundary) / 1e4))).toEqual([6, 4]);
    expect(new SiteSoils(plan).at(at(10, 10)).layers).toMatchObject([
      { clayPct: 20, bulkDensity: 1.3 },
      { clayPct: 25, estimated: ["bulkDensity", "vwcPct"] },
    ]);
  });

  it.each([
    [soilGridsAnswer(at(100, 100), { clay: [null], phh2o: [70] }), /no sand or clay/],
    [soilGridsAnswer(at(5000, 100), { clay: [200] }), /misses the fields/],
  ])("are refused with the reason: %#", async (answer, message) => {
    expect((await importing({ "a.json": answer }, { into })).error).toMatch(message);
  });
});

describeShared("real SoilGrids files", () => {
  it("give the values that GDAL reads", async () => {
    const { plan } = await importing([sharedPath("data/soils/soilgrids_ecuador")], {
      into: fieldAround(-2.8011, -79.2491, 0.004),
    });
    const { layers } = new SiteSoils(plan).at({ lat: -2.8011, lon: -79.2491 });
    expect(layers.map(({ bottomM }) => bottomM)).toEqual([0.05, 0.15, 0.3, 0.6, 1, 2]);
    expect(layers[2]).toMatchObject({ sandPct: 41, clayPct: 18.4, bulkDensity: 1.14 });
    const india = await importing([sharedPath("data/soils/soilgrids_rest_india.json")]);
    expect(india.plan.soils[0].layers.map(({ clayPct }) => clayPct)).toEqual([32, 32.3, 31.7]);
  });
});
