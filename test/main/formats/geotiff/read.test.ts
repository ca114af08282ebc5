import { readFileSync, writeFileSync } from "node:fs";
import proj4 from "proj4";
import { expect, it } from "vitest";
import { course } from "../../../../src/sim/geo/geodesy.ts";
import { Terrain } from "../../../../src/sim/link/path/terrain.ts";
import { describeWithGdal, gdal, writeScratch } from "../../../support/geo-files.ts";
import { importing } from "../../../support/importing.ts";
import {
  gdalWith,
  hills,
  readOneTerrain,
  rewritten,
  savedGrid,
  withCorners,
} from "../../../support/rasters.ts";

const translated = (grid, ...options) => rewritten(savedGrid(grid), "gdal_translate", ...options);

function expectPlacedAsGdalDoes(grid, path) {
  const [lon, lat] = JSON.parse(gdalWith("gdalinfo", "-json", [path])).wgs84Extent.coordinates[0][0];
  const ours = proj4(grid.crs, "WGS84", [grid.originX - grid.stepX / 2, grid.originY - grid.stepY / 2]);
  expect(course({ lon, lat }, { lon: ours[0], lat: ours[1] }).distanceM).toBeLessThan(3);
}

describeWithGdal("GeoTIFF terrain that GDAL wrote", () => {
  it.each([
    "",
    "-co BLOCKYSIZE=70",
    "-co COMPRESS=LZW -co BLOCKYSIZE=70",
    "-co COMPRESS=LZW -co PREDICTOR=2 -ot Int16",
    "-co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16",
    "-co COMPRESS=DEFLATE -co PREDICTOR=2 -ot Float64",
    "-co COMPRESS=ZSTD -co PREDICTOR=3 -ot Float64",
    "-co COMPRESS=PACKBITS -ot UInt16",
    "-co COMPRESS=LERC_ZSTD",
    "-co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2 -ot Int32 -co BLOCKYSIZE=1",
    "-co BIGTIFF=YES -co ENDIANNESS=BIG",
    "-co ENDIANNESS=BIG -co COMPRESS=LERC",
    "-of COG",
    "-mo AREA_OR_POINT=Point",
  ])("gives the same grid with %s", async (options) => {
    const source = hills();
    const { grid } = await readOneTerrain(translated(source, options));
    const { crs: _crs, ...expected } = source;
    expect(grid).toMatchObject(expected);
  });

  it.each([
    ["-a_nodata -9999", ""],
    ["-dstnodata nan", "-co COMPRESS=LERC"],
    ["-dstnodata nan", "-co SPARSE_OK=YES -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"],
    ["-dstnodata -3.4028234663852886e38", ""],
    ["-dstnodata None -dstalpha", ""],
  ])("keeps gaps marked with %s %s", async (marking, storage) => {
    const source = hills();
    source.elevationsM.fill(NaN, 90 * 16, 90 * 40);
    const program = marking.startsWith("-a_") ? "gdal_translate" : "gdalwarp";
    const { grid, notes } = await readOneTerrain(rewritten(savedGrid(source), program, marking, storage));
    expect(grid.elevationsM).toEqual(source.elevationsM);
    expect(notes).toContain("34.3% of its cells are gaps");
  });

  it("applies a scale and an offset", async () => {
    const path = translated(hills(), "-ot Int16 -scale 700 900 0 20000 -a_scale 0.01 -a_offset 700");
    expect((await readOneTerrain(path)).grid.elevationsM).toEqual(hills().elevationsM);
  });

  it("takes its place, scale and gaps from an .aux.xml", async () => {
    const source = hills();
    source.elevationsM[7] = NaN;
    const path = writeScratch("bare.tif", "");
    const options =
      "-q -co PROFILE=BASELINE -ot Int16 -scale 700 900 0 2000 -a_scale 0.1 -a_offset 700 -a_nodata 0";
    gdal("gdal_translate", [...options.split(" "), savedGrid(source), path]);
    const { grid } = await readOneTerrain(path);
    expect(grid.elevationsM).toEqual(source.elevationsM);
    expectPlacedAsGdalDoes(grid, savedGrid(source));
    writeFileSync(`${path}.aux.xml`, "<PAMDataset><SRS>");
    await expect(readOneTerrain(path)).rejects.toThrow(/aux\.xml is damaged/);
  });

  it("takes the zeros that a warp pads with as gaps", async () => {
    const plain = translated(hills(), "-a_nodata none");
    const { grid, notes } = await readOneTerrain(rewritten(plain, "gdalwarp", "-t_srs EPSG:5070"));
    expect(Math.min(...grid.elevationsM.filter((value) => !Number.isNaN(value)))).toBeGreaterThan(740);
    expect(notes).toMatch(/exactly 0 as gaps/);
  });

  /** GDAL would carry our writer's unit over, so the file goes through a format that has none. */
  function unitless(...options) {
    const bare = rewritten(savedGrid(hills()), "gdal_translate", "-of AAIGrid");
    return rewritten(bare, "gdal_translate", ...options);
  }

  it.each([
    ["-a_srs EPSG:26911+6360", {}, 1200 / 3937, /converted/],
    ["-a_srs EPSG:26911+8228", {}, 0.3048, /converted/],
    ["-a_srs EPSG:2286", {}, 1200 / 3937, /assumed feet/],
    ["-a_srs EPSG:2286+5703", {}, 1, /^(?!.*feet)/],
    ["-a_srs EPSG:2286", { heightUnit: "m" }, 1, /^(?!.*feet)/],
    ["-a_srs EPSG:26911", {}, 1, /assumed metres/],
    ["-a_srs EPSG:26911", { heightUnit: "ft" }, 0.3048, /^$/],
  ])("finds the unit of heights with %s %j", async (system, options, metres, note) => {
    const { grid, notes } = await readOneTerrain(unitless(system), options);
    expect(grid.elevationsM[0]).toBeCloseTo(795 * metres, 4);
    expect(notes).toMatch(note);
  });

  it.each([
    ["EPSG:4269", -117.1, 46.8],
    ["EPSG:3857", -13_033_000, 5_906_000],
    ["EPSG:27700", 530_000, 180_000],
    ["EPSG:2056", 2_600_000, 1_200_000],
    ["EPSG:5514", -740_000, -1_045_000],
    ["+proj=tmerc +lat_0=49 +lon_0=-2.5 +k=0.9996 +x_0=400000 +y_0=-100000 +datum=OSGB36", 530_000, 180_000],
    ["+proj=lcc +lat_1=45 +lat_2=47 +lat_0=44 +lon_0=-120 +x_0=500000 +datum=NAD83 +units=us-ft", 2e6, 9e5],
    [
      "+proj=lcc +lat_1=46 +lat_0=46 +lon_0=3 +k_0=0.9998 +x_0=600000 +ellps=intl +towgs84=-87,-98,-121",
      7e5,
      1e5,
    ],
    ["+proj=aea +lat_1=30 +lat_2=45 +lat_0=23 +lon_0=-97 +datum=WGS84", -1.5e6, 2.8e6],
    ["+proj=laea +lat_0=50 +lon_0=11 +x_0=4e6 +y_0=3e6 +ellps=GRS80", 4.1e6, 3.1e6],
    ["+proj=utm +zone=34 +south +ellps=clrk80 +towgs84=-136,-108,-292", 3e5, 6.3e6],
    ["+proj=stere +lat_0=90 +lat_ts=71 +lon_0=-40 +datum=WGS84", 1e5, -2.5e6],
    ["+proj=somerc +lat_0=47 +lon_0=7.4 +x_0=6e5 +y_0=2e5 +ellps=bessel +towgs84=674,15,405", 6.5e5, 2.3e5],
    ["+proj=sinu +R=6371007.181", -8.9e6, 5.2e6],
  ])("lies where GDAL says in %s", async (system, x, y) => {
    const span = Math.abs(x) < 180 ? 0.01 : 900;
    const corners = [x, y, x + span, y - span].map(String);
    const path = translated(hills(), ["-a_srs", system, "-a_ullr", ...corners]);
    expectPlacedAsGdalDoes((await readOneTerrain(path)).grid, path);
  });

  it.each([
    ["rotated by 37°", "EPSG:32611", "493000 5181200 493720 5181740 493420 5180640", 0.3],
    ["with rows that run north", "EPSG:32611", "493000 5181200 493000 5180300 493700 5181200", 1e-3],
    ["with swapped axes", "EPSG:5513", "1045000 740000 1045900 740000 1045000 739300", 0.3],
    ["in grads", "EPSG:4807", "-0.8 53.5 -0.791 53.5 -0.8 53.493", 0.3],
  ])("has GDAL's heights at the same places when %s", async (_, system, corners, toleranceM) => {
    const source = hills();
    source.elevationsM = source.elevationsM.map((_height, at) => 100 + (at % 90) + 2 * Math.floor(at / 90));
    const path = withCorners(savedGrid(source), corners, `-a_srs ${system}`);
    const { grid, notes } = await readOneTerrain(path);
    expect(notes).not.toMatch(/gaps/);
    const cells = [
      [3, 4],
      [85, 2],
      [40, 66],
    ];
    const places = gdal(
      "gdaltransform",
      ["-t_srs", "EPSG:4326", path],
      cells.map((cell) => `${cell.map((at) => at + 0.5).join(" ")}\n`).join(""),
    );
    const terrain = new Terrain([grid]);
    for (const [at, line] of places.trim().split("\n").entries()) {
      const [lon, lat] = line.split(" ").map(Number);
      expect(
        Math.abs(terrain.elevationM(terrain.place({ lon, lat })) - (100 + cells[at][0] + 2 * cells[at][1])),
      ).toBeLessThan(toleranceM);
    }
  });

  it("takes 8-bit grey for heights only when it is asked for terrain", async () => {
    const path = unitless("-ot Byte -scale 700 900 0 200 -a_nodata none");
    expect((await importing([path])).notes).toMatch(/becomes a base map.*--as terrain/);
    expect((await importing([path], { kind: "terrain" })).notes).toMatch(/taken as heights/);
    expect((await readOneTerrain(path)).grid.elevationsM[0]).toBe(95);
  });

  it("takes its place from a world file and a .prj", async () => {
    const path = translated(hills(), "-co PROFILE=BASELINE -co TFW=YES");
    await expect(readOneTerrain(path)).rejects.toThrow(/made\.tif: It has no coordinate system.*--crs/);
    expect((await readOneTerrain(path, { crs: "EPSG:32611" })).grid.originX).toBe(493_005);
    writeFileSync(path.replace(/tif$/, "prj"), gdalWith("gdalsrsinfo", "-o wkt_esri EPSG:32611"));
    expectPlacedAsGdalDoes((await readOneTerrain(path)).grid, savedGrid(hills()));
  });

  it("says which of a plain picture, a photograph and a cut-off file it is", async () => {
    await expect(readOneTerrain(translated(hills(), "-co PROFILE=BASELINE"))).rejects.toThrow(
      /does not say where/,
    );
    const photo = translated(hills(), "-b 1 -b 1 -b 1 -ot Byte -scale -a_nodata none");
    await expect(readOneTerrain(photo)).rejects.toThrow(/is a photograph/);
    const cut = writeScratch("cut.tif", readFileSync(translated(hills())).subarray(0, 20_000));
    await expect(readOneTerrain(cut)).rejects.toThrow(/cut off/);
  });
});
