import { createCanvas, ImageData } from "@napi-rs/canvas";
import { describe, expect, it } from "vitest";
import { writeGeoTiff } from "../../../../src/main/formats/geotiff/write.ts";
import { decodeHeights } from "../../../../src/main/formats/raster/heights.ts";
import { uniformStream } from "../../../../src/sim/base/random.ts";
import { importing } from "../../../support/importing.ts";
import { hills } from "../../../support/rasters.ts";
import { mbtilesFile, pmtilesBytes, TILES_TABLE } from "../../../support/tile-files.ts";

const tiff = (options = {}, grid = hills()) => writeGeoTiff(grid, grid.elevationsM, { unit: "", ...options });
const ASCII_GRID = "ncols 2\nnrows 2\nxllcorner 9\nyllcorner 50\ncellsize 0.001\n20 21\n22 23\n";

describe("a raster of something else", () => {
  const random = uniformStream(1);
  it.each([
    [{ "ECa_deep.tif": tiff() }, /called "eca"/],
    [{ "north_conductivity.asc": ASCII_GRID }, /called "conductivity"/],
    [{ "clay.asc": ASCII_GRID }, /called "clay"/],
    [{ "layer1.tif": tiff({ unit: "mS/m" }) }, /in "mS\/m"/],
    [{ "layer1.tif": tiff({ description: "Clay content" }) }, /map of clay/],
    [
      {
        "layer1.tif": tiff(
          {},
          { ...hills(), elevationsM: hills().elevationsM.map(() => 1 + 200 * random()) },
        ),
      },
      /cliffs nearly everywhere/,
    ],
  ])("is not terrain unless the user says so: %#", async (files, reason) => {
    expect((await importing(files)).error).toMatch(reason);
    expect((await importing(files, { kind: "terrain" })).project.assets).toHaveLength(1);
  });

  it("is told from terrain that is named after a place", async () => {
    expect((await importing({ "Clay_County_DEM.tif": tiff() })).project.assets).toHaveLength(1);
  });
});

it("stops at a grid in feet whose heights have no unit", async () => {
  const files = {
    "ground.asc": ASCII_GRID.replace("9\n", "2490000\n").replace("50\n", "550000\n").replace("0.001", "10"),
  };
  const asked = await importing(files, { crs: "EPSG:2286" });
  expect(asked.error).toMatch(/grid is in feet.*--height-unit m or ft/);
  expect(
    (await importing(files, { crs: "EPSG:2286", choices: { "height-unit": "m" } })).project.assets,
  ).toHaveLength(1);
});

it.each([
  [-99, 1],
  [-999, 0.3048],
  [9999, 0.3048],
  [-32_768, 0.01],
])("takes an undeclared %s for a gap, at a scale of %s", (marker, scale) => {
  const cells = Float32Array.from({ length: 100 }, (_, at) =>
    at % 10 < 3 ? marker : 300 / scale + at / 100,
  );
  decodeHeights(cells, 10, { scale, offsetM: 0 });
  expect(cells.filter(Number.isNaN)).toHaveLength(30);
});

describe("tiles of heights coded as colours", () => {
  function tileOf(codeAt) {
    const rgba = new Uint8ClampedArray(4 * 256 * 256);
    for (let at = 0; at < 256 * 256; at++) {
      const code = Math.round(codeAt(700 + 0.4 * (at % 256) + 9 * Math.sin(at / 5000), at));
      rgba.set([code >> 16, (code >> 8) & 255, code & 255, 255], 4 * at);
    }
    const canvas = createCanvas(256, 256);
    canvas.getContext("2d").putImageData(new ImageData(rgba, 256, 256), 0, 0);
    return canvas.toBuffer("image/png");
  }

  it.each([
    ["Terrarium", (heightM) => (heightM + 32_768) * 256],
    ["Terrain-RGB", (heightM) => (heightM + 10_000) * 10],
  ])("are not a picture: %s", async (_, codeAt) => {
    expect(
      (await importing({ "area.pmtiles": pmtilesBytes([12, 715, 1444], 1, tileOf(codeAt)) })).error,
    ).toMatch(/heights coded as colours/);
    const mbtiles = mbtilesFile(`${TILES_TABLE} INSERT INTO tiles VALUES (12, 1, 1, @data)`, tileOf(codeAt));
    expect((await importing([mbtiles])).error).toMatch(/heights coded as colours/);
  });

  it("are told from a photograph of bare soil", async () => {
    const random = uniformStream(2);
    const brown = tileOf(() => 0x8c6e50 + 0x010101 * Math.floor(12 * random()) + Math.floor(20 * random()));
    expect(
      (await importing({ "area.pmtiles": pmtilesBytes([12, 715, 1444], 1, brown) })).project.assets,
    ).toHaveLength(1);
  });
});
