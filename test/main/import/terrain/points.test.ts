import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ELEVATIONS_KEY, stagedParts } from "../../../../src/main/formats/staged-asset.ts";
import { readTerrainFiles } from "../../../../src/main/formats/terrain-files.ts";
import { quantile } from "../../../../src/sim/base/statistics.ts";
import { terrainProblems } from "../../../../src/sim/checks/terrain.ts";
import { contains } from "../../../../src/sim/geo/boundary.ts";
import { destination } from "../../../../src/sim/geo/geodesy.ts";
import { createLinkEngine } from "../../../../src/sim/link/engine.ts";
import { Terrain } from "../../../../src/sim/link/path/terrain.ts";
import { parsePlan } from "../../../../src/sim/plan/plan.ts";
import { COOK_FARM_TERRAIN, cookFarmPlan } from "../../../support/cook-farm-plan.ts";
import { describeWithGdal, gdal, writeScratch } from "../../../support/geo-files.ts";
import { at, box } from "../../../support/ground.ts";
import { importing } from "../../../support/importing.ts";
import { drivePasses, normalStream, rollingM } from "../../../support/passes.ts";
import { scratchDir } from "../../../support/scratch.ts";
import { describeShared, ROOT, sharedPath } from "../../../support/shared.ts";

async function importTerrain(files, options?) {
  const imported = await importing(files, options);
  expect(imported.error).toBeUndefined();
  const [{ asset }] = imported.staged;
  const { data } = [...stagedParts(imported.staged[0])].find(({ key }) => key === ELEVATIONS_KEY);
  const grid = {
    ...asset.grid,
    id: asset.id,
    name: asset.name,
    elevationsM: new Float32Array(new Uint8Array(data).buffer),
  };
  const terrain = new Terrain([grid]);
  return { ...imported, grid, heightAt: (place) => terrain.elevationM(terrain.place(place)) };
}

const tableOf = (header, points, rowOf) =>
  [...(header ? [header] : []), ...Array.from(points, rowOf)].join("\n") + "\n";
const small = (heightAt = rollingM) => drivePasses(at, heightAt, { passes: 10, lengthM: 150, stepM: 3 });
const plain = ({ lat, lon, heightM }) => `${lon.toFixed(8)},${lat.toFixed(8)},${heightM.toFixed(3)}`;
const SPOT = at(55, 80);

describe("a machine's log", () => {
  const inFeet = ({ lat, lon, heightM }) => `2024-10-01,${lat},${lon},${(heightM / 0.3048).toFixed(2)},15.5`;

  it("is terrain, not nodes or a season, and its unit is asked about", async () => {
    const files = { "harvest.csv": tableOf("Date,Latitude,Longitude,Elevation,Moisture", small(), inFeet) };
    expect((await importing(files)).error).toMatch(/"Elevation" gives no unit.*--height-unit m or ft/);
    expect((await importTerrain(files, { heightUnit: "ft" })).heightAt(SPOT)).toBeCloseTo(
      rollingM(55, 80),
      1,
    );
    const stated = { "harvest.csv": files["harvest.csv"].replace("Elevation", "Elevation(ft)") };
    expect((await importTerrain(stated)).heightAt(SPOT)).toBeCloseTo(rollingM(55, 80), 1);
  });

  it("is read in Ag Leader's layout, which has no header", async () => {
    const row = ({ lat, lon, heightM }) =>
      `${lon},${lat},5.1,1700000000,1,90,240,15.0,33,1,7,"F1:A","L1:B","CORN",7,0,${heightM}`;
    const { heightAt } = await importTerrain({ "load.txt": tableOf("", small(), row) }, { heightUnit: "m" });
    expect(heightAt(SPOT)).toBeCloseTo(rollingM(55, 80), 1);
  });

  it("stores no impossible height, blank or position without a fix", async () => {
    const bad = [
      "0,0,300",
      ...[0, -9999, 1e6, "err"].map((height) => `${SPOT.lon},${SPOT.lat},${height}`),
    ].join("\n");
    const { grid, notes } = await importTerrain({
      "log.csv": `${tableOf("lon,lat,elevation_m", small(), plain)}${bad}\n`,
    });
    expect(grid.elevationsM.filter((heightM) => heightM < 285 || heightM > 315)).toHaveLength(0);
    expect(notes).toMatch(/Skipped 3 faulty rows, such as row 512: Its position is 0, 0/);
    expect(notes).toMatch(/Skipped 2 rows with no position or height/);
  });

  it("tells of its noise, and of a gateway in its gap, at the import and afterwards", async () => {
    const noise = normalStream(1, 1);
    const into = {
      fields: [{ name: "F", boundary: box(0, 0, 100, 150) }],
      gateways: [{ name: "Barn", ...at(-60, 50) }],
    };
    const files = {
      "log.csv": tableOf(
        "lon,lat,elevation_m",
        small((x, y) => rollingM(x, y) + noise()),
        plain,
      ),
    };
    const { grid, plan, notes } = await importTerrain(files, { into });
    expect(grid.noiseM).toBeCloseTo(1, 0.5);
    expect(notes).toMatch(/too rough to plan on[^]*no terrain under Barn/);
    expect(
      terrainProblems({ plan, terrain: [grid] })
        .map(({ message }) => message)
        .join(),
    ).toMatch(/no terrain under.*Barn.*too rough to plan on/);
  });

  it("is read in batches when it is large, with the same result", async () => {
    const points = [...drivePasses(at, rollingM, { passes: 20, stepM: 0.15 })];
    const text = `Harvest 2024\r\n${tableOf("Länge;Breite;Höhe (m)", points, (point) => plain(point).replaceAll(",", ";").replaceAll(".", ",").padEnd(44)).replaceAll("\n", "\r\n")}`;
    const { heightAt, parts } = await importTerrain({ "log.csv": Buffer.from(text, "latin1") });
    expect(parts).toMatchObject([
      {
        summary: `terrain from ${points.length.toLocaleString("en")} points, in cells of 4 m`,
        kinds: [{ kind: "terrain" }],
      },
    ]);
    expect(heightAt(SPOT)).toBeCloseTo(rollingM(55, 80), 1);
  });
});

describe("surveyed points", () => {
  it("stay nodes unless the user says otherwise", async () => {
    const places = [at(0), at(50, 5), at(5, 50), at(55, 60), at(25, 30)];
    const files = {
      "points.csv": tableOf("lon,lat,elevation", places, (place) => plain({ ...place, heightM: 100 })),
    };
    expect((await importing(files)).plan.nodes).toHaveLength(5);
    const { heightAt, notes } = await importTerrain(files, { kind: "terrain" });
    expect(heightAt(at(20, 20))).toBeCloseTo(100, 3);
    expect(notes).toMatch(/assumed metres/);
    expect((await importing({ "a.csv": "lat,lon\n1.5,2.5\n" }, { kind: "terrain" })).error).toMatch(
      /needs a column of heights/,
    );
  });

  it("are read as PNEZD, and asked about on a grid in feet", async () => {
    const rows = [
      [0, 0],
      [90, 5],
      [5, 90],
      [95, 99],
      [50, 40],
    ].map(([n, e], index) => `${index + 1},${550_000 + n},${2_490_000 + e},2500,GND`);
    const files = { "topo.csv": `${rows.join("\n")}\n` };
    const options = { kind: "terrain", crs: "EPSG:2286" };
    expect((await importing(files, options)).error).toMatch(/could be metres or feet/);
    const { grid } = await importTerrain(files, { ...options, heightUnit: "ft" });
    expect([grid.originY, grid.originX].map(Math.round)).toEqual([47, -117]);
    expect(grid.elevationsM.find(Number.isFinite)).toBeCloseTo(762, 2);
  });
});

describe("x, y and z on a lattice", () => {
  const fixture = (name) => [join(ROOT, "test/fixtures/xyz-terrain", name)];

  it("is a raster, longitude first", async () => {
    const { heightAt, notes, grid } = await importTerrain(fixture("dem.xyz"));
    expect([heightAt({ lat: 50, lon: 9 }), heightAt({ lat: 50.002, lon: 9.001 })]).toEqual(
      [200, 202].map((each) => expect.closeTo(each, 4)),
    );
    expect(notes).toMatch(/assumed metres/);
    expect(grid.noiseM).toBeUndefined();
  });

  it("needs its coordinate system when it is projected", async () => {
    expect((await importing(fixture("dem_utm.xyz"))).error).toMatch(/--crs/);
    const { project } = await importTerrain(fixture("dem_utm.xyz"), { crs: "EPSG:25832" });
    expect(project.assets[0].bounds).toMatchObject({
      south: expect.closeTo(50.552, 3),
      west: expect.closeTo(9, 3),
    });
  });

  it("may have a header, semicolons, decimal commas and cells left out", async () => {
    const text = readFileSync(fixture("dem.xyz")[0], "utf8")
      .replaceAll(" ", ";")
      .replaceAll(".", ",")
      .split("\n")
      .slice(1)
      .join("\r\n");
    const { heightAt } = await importTerrain({ "DEM.XYZ": `X;Y;Z\r\n${text}` });
    expect([heightAt({ lat: 50, lon: 9 }), heightAt({ lat: 50.002, lon: 9.002 })]).toEqual([
      NaN,
      expect.closeTo(203, 4),
    ]);
  });
});

describeWithGdal("points with their heights in their shapes", () => {
  it.each(["shp", "gpkg"])("are read from a projected .%s", async (extension) => {
    const path = join(scratchDir(), `rtk.${extension}`);
    const source = writeScratch("rtk.csv", tableOf("x,y,h", small(), plain));
    const columns = [
      "X_POSSIBLE_NAMES=x",
      "Y_POSSIBLE_NAMES=y",
      "Z_POSSIBLE_NAMES=h",
      "KEEP_GEOM_COLUMNS=NO",
    ].flatMap((each) => ["-oo", each]);
    gdal("ogr2ogr", [path, source, ...columns, "-s_srs", "EPSG:4326", "-t_srs", "EPSG:3857", "-dim", "XYZ"]);
    const { heightAt } = await importTerrain([path], { kind: "terrain", heightUnit: "m" });
    expect(heightAt(SPOT)).toBeCloseTo(rollingM(55, 80), 1);
  });
});

describeShared("real ground", () => {
  it.each([
    ["planter_ohio_2017.gpkg", { lat: 40.839531, lon: -82.878287 }, 1015.69],
    ["yield_basswood_2012_shp.zip", { lat: 41.537132, lon: -93.277204 }, 896.2],
    ["yield_basswood_2012_agleader.txt", { lat: 41.537132, lon: -93.277204 }, 896.2],
  ])("%s is asked about, and then lies near its first point", async (name, first, heightFt) => {
    const files = [sharedPath("data/terrain", name)];
    expect((await importing(files)).error).toMatch(/--height-unit/);
    expect(
      Math.abs((await importTerrain(files, { heightUnit: "ft" })).heightAt(first) - 0.3048 * heightFt),
    ).toBeLessThan(1);
  });

  // The bound is the terrain's share of the chance for a fine raster: 1.5 dB.
  it.each([0, 90, 35])(
    "gives the Cook Farm's own terrain terms from passes 18 m apart, at %s°",
    async (bearingDeg) => {
      const [raster] = await readTerrainFiles([COOK_FARM_TERRAIN]);
      const [ground, plan] = [new Terrain([raster]), parsePlan(cookFarmPlan())];
      const points = [];
      for (let pass = -40; pass <= 40; pass++)
        for (let step = -240; step <= 240; step++) {
          const start = destination({ lat: 46.78077, lon: -117.08227 }, bearingDeg + 90, 18 * pass);
          const place = destination(start, bearingDeg + (pass % 2 ? 180 : 0), 3 * step);
          if (contains(plan.fields[0].boundary, place))
            points.push({ ...place, heightM: ground.elevationM(ground.place(place)) });
        }
      const { grid } = await importTerrain({ "passes.csv": tableOf("lon,lat,elevation_m", points, plain) });
      const masts = [
        { lat: 46.7806055, lon: -117.0777089, mastM: 6 },
        { lat: 46.7811, lon: -117.0828, mastM: 10 },
      ];
      const [own, made] = [raster, grid].map((terrain) => {
        const engine = createLinkEngine({ plan, terrain: [terrain] });
        return plan.nodes.flatMap((node) => engine.losses(node, masts));
      });
      const errorsDb = made.map(({ terrainDb }, index) => Math.abs(terrainDb - own[index].terrainDb));
      expect(Math.hypot(...errorsDb) / Math.sqrt(errorsDb.length)).toBeLessThan(1.5);
      expect(quantile(errorsDb, 0.5)).toBeLessThan(0.5);
    },
  );
});
