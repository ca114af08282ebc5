import * as fc from "fast-check";
import { zipSync } from "fflate";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { resolveCrs } from "../../../../src/main/formats/crs.ts";
import { decodeHeights } from "../../../../src/main/formats/raster/heights.ts";
import { cellAt } from "../../../../src/main/formats/raster/placement.ts";
import { chooseWindow } from "../../../../src/main/formats/raster/window.ts";
import { readTerrainFiles } from "../../../../src/main/formats/terrain-files.ts";
import { Raster } from "../../../../src/sim/link/path/terrain.ts";
import { writeScratch } from "../../../support/geo-files.ts";
import { hills, readOneAsset, readOneTerrain, savedGrid } from "../../../support/rasters.ts";
import { describeShared, sharedPath } from "../../../support/shared.ts";

function cellValue(grid, lat, lon) {
  const [column, row] = new Raster(grid).cellOf({ lat, lon }).map(Math.round);
  return grid.elevationsM[row * grid.width + column];
}

describeShared("real terrain files", () => {
  // Sizes, ranges and spot heights as GDAL reads them.
  it.each([
    ["cookfarm/dem_utm11.tif", 209, 127, 770.16, 813.58, [46.7806055, -117.0777089, 812.83]],
    ["dem/N44W072.hgt", 1201, 1201, 115, 1908, [44.27, -71.3033, 1906]],
    ["dem/luxembourg_elev_wgs84.tif", 95, 90, 141, 547, [49.6116, 6.1319, 300]],
    ["dem/colorado_srtmgl3.asc", 144, 144, 2186, 3345, [40.15, -105.5, 2754]],
  ])("%s", async (name, width, height, lowestM, highestM, [lat, lon, heightM]) => {
    const { grid } = await readOneTerrain(sharedPath("data", name));
    const heights = grid.elevationsM.filter((value) => !Number.isNaN(value)).sort();
    expect(grid).toMatchObject({ width, height });
    expect(heights[0]).toBeCloseTo(lowestM, 2);
    expect(heights.at(-1)).toBeCloseTo(highestM, 2);
    expect(cellValue(grid, lat, lon)).toBeCloseTo(heightM, 2);
  });

  it("reads several zipped SRTM tiles, each placed by its name", async () => {
    const tile = readFileSync(sharedPath("data/dem/N44W072.hgt"));
    const zip = zipSync(
      { "srtm/n44w072.SRTMGL3.hgt": tile, "S01E036.hgt": tile, "readme.txt": Uint8Array.of(65) },
      { level: 0 },
    );
    const grids = await readTerrainFiles([writeScratch("tiles.zip", zip)]);
    expect(grids.map(({ originX, originY }) => [originX, originY])).toEqual([
      [-72, 45],
      [36, 0],
    ]);
  });
});

describe("SRTM tiles", () => {
  it("keeps voids as gaps and the sea as 0", async () => {
    const tile = Buffer.alloc(2 * 1201 * 1201);
    for (const [at, value] of [-32768, 0, 300, 310].entries()) tile.writeInt16BE(value, 2 * at);
    const { grid } = await readOneTerrain(writeScratch("N10E010.hgt", tile));
    expect([...grid.elevationsM.subarray(0, 4)]).toEqual([NaN, 0, 300, 310]);
  });

  it.each([
    ["download.hgt", /Give it back its name/],
    ["N44W072.hgt", /cut off/],
  ])("refuses a short file named %s", async (name, message) => {
    await expect(readOneTerrain(writeScratch(name, Buffer.alloc(5000)))).rejects.toThrow(message);
  });
});

describe("ESRI ASCII grids", () => {
  const GRID =
    "ncols 3\nnrows 2\nxllcorner 10.5\nyllcorner 45\ncellsize 0.002\nNODATA_value -9999\n101.5 102 -9999\n104 105 106\n";
  const read = (content, options?) => readOneTerrain(writeScratch("dem.asc", content), options);

  it.each([
    ["as it is", GRID],
    ["with Windows line ends and a byte order mark", `\ufeff${GRID.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\ufeff${GRID}`, "utf16le")],
    ["with decimal commas", GRID.replaceAll(".", ",")],
    [
      "in capitals, with tabs and empty lines",
      GRID.toUpperCase().replaceAll(" ", "\t").replaceAll("\n", "\n\n"),
    ],
    ["with rows that wrap", GRID.replace("102 ", "102\n").replace("\n104", " 104").trim()],
    ["with cell centres", GRID.replace("corner 10.5", "center 10.501").replace("corner 45", "center 45.001")],
    ["with nan for gaps", GRID.replaceAll("-9999", "nan")],
    ["with gaps that it does not declare", GRID.replace("NODATA_value -9999\n", "")],
  ])("reads the same %s", async (_how, content) => {
    const { grid, notes } = await read(content);
    expect([...grid.elevationsM]).toEqual([101.5, 102, NaN, 104, 105, 106]);
    expect(grid.originX).toBeCloseTo(10.501, 9);
    expect(grid.originY).toBeCloseTo(45.003, 9);
    expect(notes).toContain("took its coordinates as degrees");
  });

  it.each([
    [GRID.replace("105", "1O5"), /Line 8: "1O5" is not a number/],
    [GRID.replace(" 106", ""), /ends in row 2.*cut off/],
    [`${GRID}107`, /Line 9: it holds more than the 3 × 2 values/],
    [GRID.replace("cellsize 0.002\n", ""), /no cellsize line/],
    [GRID.replace("ncols 3", "ncols 1999999").replace("nrows 2", "nrows 1999999"), /too short/],
    [GRID.replace("ncols 3", "ncols 1e12"), /which is the limit/],
    [GRID.replace("10.5", "493000").replace("0.002", "5"), /no coordinate system.*--crs/],
    [GRID.replace(/10\d(\.5)?\b/g, "-9999"), /every cell is a gap/],
  ])("names the fault (%#)", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  it("gives back any heights", async () => {
    const rows = fc.array(fc.array(fc.integer({ min: 1, max: 80_000 }), { minLength: 3, maxLength: 3 }), {
      minLength: 2,
    });
    const property = fc.asyncProperty(
      rows,
      fc.constantFrom(" ", "\t", "  ", "\r\n"),
      async (values, space) => {
        const header = `ncols 3\nnrows ${values.length}\nxllcorner 1\nyllcorner 2\ncellsize 0.001\n`;
        const heights = values.flat().map((value) => value / 10);
        expect((await read(header + heights.join(space))).grid.elevationsM).toEqual(
          Float32Array.from(heights),
        );
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 30 });
  });
});

describe("heights", () => {
  const decoded = (row, coding = {}) => {
    const cells = Float32Array.from([...row, ...row]);
    decodeHeights(cells, row.length, { scale: 1, offsetM: 0, ...coding });
    return [...cells.subarray(0, row.length)];
  };

  it("keeps the zeros of a shore, and drops those under a cliff", () => {
    expect(decoded([0, 0, 0.5, 1, 1.5])).toEqual([0, 0, 0.5, 1, 1.5]);
    expect(decoded([0, 0, 12, 25, 36])).toEqual([0, 0, 12, 25, 36]);
    expect(decoded([0, 0, 4, 4.25, 4.5])).toEqual([NaN, NaN, 4, 4.25, 4.5]);
  });

  it("refuses values that are too high to be metres", () => {
    expect(() => decoded([8900, 9100, 9200, 9300, 9400])).toThrow(/--height-unit ft/);
  });
});

describe("a raster that is too large to keep", () => {
  const site = { west: -117.087, south: 46.778, east: -117.077, north: 46.784 };
  const allowance = { maxCells: 16e6, minMarginM: 500 };
  const raster = (cellM, count) => ({
    originX: 493_700 - (cellM * count) / 2,
    originY: 5_180_850 + (cellM * count) / 2,
    stepX: cellM,
    stepY: -cellM,
    width: count,
    height: count,
  });

  it("keeps the site and its margin, within the allowance, at any cell size", async () => {
    const crs = await resolveCrs(32611);
    const property = fc.property(fc.double({ min: 0.05, max: 30, noNaN: true }), (cellM) => {
      const whole = raster(cellM, 60_000);
      const { window, notes } = chooseWindow(whole, crs, site, allowance);
      expect(window.width * window.height).toBeLessThanOrEqual(16e6);
      const [left, top] = cellAt(whole, crs, site.west, site.north);
      const [right, bottom] = cellAt(whole, crs, site.east, site.south);
      const [lastColumn, lastRow] = [
        window.column + window.width * window.stride,
        window.row + window.height * window.stride,
      ];
      const marginM =
        cellM * Math.min(left - window.column, top - window.row, lastColumn - right, lastRow - bottom);
      expect(marginM).toBeGreaterThan(495);
      expect(notes[0].text).toMatch(cellM > 0.5 ? /in full detail/ : /Kept the site/);
    });
    await fc.assert(property, { seed: 2, numRuns: 12 });
  });

  it("is thinned when there is no site, and refused when it misses the site", async () => {
    const crs = await resolveCrs(32611);
    expect(chooseWindow(raster(1, 4000), crs, null, allowance).notes).toEqual([]);
    const { window, notes } = chooseWindow(raster(1, 10_000), crs, null, allowance);
    expect(window).toEqual({ column: 0, row: 0, width: 3334, height: 3334, stride: 3 });
    expect(notes[0].text).toContain("cells of 3 m instead of 1 m");
    expect(() =>
      chooseWindow(raster(1, 10_000), crs, { ...site, south: 47.5, north: 47.6 }, allowance),
    ).toThrow(/misses the site/);
  });
});

it("says how far terrain lies from the site that it misses", async () => {
  const siteBounds = { west: -117.09, south: 46.87, east: -117.08, north: 46.88 };
  const { asset, notes } = await readOneAsset(savedGrid(hills()), { siteBounds });
  expect(asset).toMatchObject({ kind: "terrain", name: "hills.tif", grid: { width: 90, height: 70 } });
  expect(notes).toMatch(/misses the fields: its nearest edge is 10\.\d+ km/);
});
