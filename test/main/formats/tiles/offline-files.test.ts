import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { storedTile } from "../../../../src/main/basemaps/stored-tiles.ts";
import { writeScratch } from "../../../support/geo-files.ts";
import { readOneAsset } from "../../../support/rasters.ts";
import { describeShared, sharedPath } from "../../../support/shared.ts";
import { mbtilesFile, pmtilesBytes, TILES_TABLE } from "../../../support/tile-files.ts";
import { plainTile } from "../../../support/tile-server.ts";

const PNG = plainTile("green");
/** In tile 14/2863/5777, which is 9/89/180 further out. */
const siteBounds = { west: -117.083, south: 46.78, east: -117.082, north: 46.781 };

describeShared("real offline maps", () => {
  it.each([
    ["stamen_toner_z3_raster.pmtiles", "png", 3, 85],
    ["firenze_vector.pmtiles", "mvt", 14, 108],
    ["world_plain_1.mbtiles", "png", 4, 285],
  ])("%s", async (name, tileType, maxZoom, count) => {
    const { asset, parts } = await readOneAsset(sharedPath("data/basemaps", name));
    expect(asset).toMatchObject({ kind: "basemap", name, tileType, minZoom: 0, maxZoom });
    expect(parts.size).toBe(count);
    expect(asset.attribution).not.toMatch(/[<>]/);
  });
});

describe("MBTiles", () => {
  const ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";

  it("turns its rows to count from the north, and its attribution into plain text", async () => {
    const credit = `<a href="https://example.org">&copy; Farm &amp; Co</a><img src=x onerror=alert(1)>`;
    const sql = `${TILES_TABLE} INSERT INTO tiles VALUES (2, 1, 3, @data), (2, 9, 0, @data); INSERT INTO metadata VALUES ('attribution', '${credit}')`;
    const { asset, parts, notes } = await readOneAsset(mbtilesFile(sql, PNG));
    expect([...parts]).toEqual([["2/1/0", PNG]]);
    expect(asset).toMatchObject({ attribution: "© Farm & Co", bounds: { west: -90, east: 0 } });
    expect(notes).toContain("too coarse");
  });

  it("unpacks vector tiles that several places share, without running the file's view", async () => {
    const layer = Buffer.from([0x1a, 3, 0x0a, 1, 0x61]);
    const sql = `CREATE TABLE tiles_shallow (zoom_level, tile_column, tile_row, tile_data_id);
      CREATE TABLE tiles_data (tile_data_id, tile_data);
      CREATE VIEW tiles AS ${ENDLESS} SELECT count(*) AS zoom_level FROM n;
      INSERT INTO tiles_shallow VALUES (1, 0, 0, 7), (1, 1, 0, 7); INSERT INTO tiles_data VALUES (7, @data)`;
    const { asset, parts } = await readOneAsset(mbtilesFile(sql, gzipSync(layer)));
    expect(asset.tileType).toBe("mvt");
    expect(Object.fromEntries(parts)).toEqual({ "1/0/1": layer, "1/1/1": layer });
  });

  it.each([
    [`CREATE VIEW tiles AS ${ENDLESS} SELECT count(*) AS zoom_level FROM n`, /usual ways/],
    ["CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data AS (zeroblob(1e9)))", /usual ways/],
    ["CREATE TABLE tiles (a)", /damaged/],
    [TILES_TABLE, /holds no tiles/],
    [`${TILES_TABLE} INSERT INTO tiles VALUES (0, 0, 0, x'3c68746d6c3e')`, /not PNG, JPEG, WebP/],
  ])("refuses %s", async (sql, message) => {
    await expect(readOneAsset(mbtilesFile(sql, PNG))).rejects.toThrow(message);
  });

  it("keeps only the site of a large map", async () => {
    const sql = `${TILES_TABLE} ${ENDLESS} INSERT INTO tiles SELECT 9, i % 512, 200 + i / 512, @data FROM n LIMIT 100001`;
    const path = mbtilesFile(sql, PNG.subarray(0, 4));
    await expect(readOneAsset(path)).rejects.toThrow(/Add a field or a gateway first/);
    const { parts, notes } = await readOneAsset(path, { siteBounds });
    expect([parts.size, parts.has("9/89/180")]).toEqual([49, true]);
    expect(notes).toContain("only the 49 tiles around the site");
  });
});

describe("PMTiles", () => {
  const read = (bytes, options?) => readOneAsset(writeScratch("map.pmtiles", bytes), options);

  it("follows leaf directories and runs of equal tiles", async () => {
    const { asset, parts } = await read(pmtilesBytes([1, 0, 0], 4, PNG));
    expect([...parts.keys()].sort()).toEqual(["1/0/0", "1/0/1", "1/1/0", "1/1/1"]);
    expect(asset.attribution).toBe("© Us");
  });

  it("keeps only the site of a large map", async () => {
    const { parts } = await read(pmtilesBytes([14, 0, 0], 4 ** 14, PNG), { siteBounds });
    expect(parts.get("14/2863/5777")).toEqual(PNG);
    expect(parts.size).toBeLessThan(100);
  });

  it("refuses one that is cut off, or holds far more tiles than it says", async () => {
    await expect(read(pmtilesBytes([1, 0, 0], 4, PNG).subarray(0, -9))).rejects.toThrow(/cut off/);
    const understated = pmtilesBytes([14, 0, 0], 4 ** 14, PNG);
    understated.writeUint32LE(1, 72);
    await expect(read(understated)).rejects.toThrow(/200,000 tiles.*limit/);
  });
});

it("stands a wider picture tile in for a missing one", () => {
  const file = { part: (_id, key) => (key === "9/89/180" ? PNG : undefined) };
  const tile = { zoom: 14, x: 2863, y: 5777 };
  expect(storedTile(file, { tileType: "png", minZoom: 5 }, tile)).toEqual({ data: PNG, zoom: 9 });
  expect(storedTile(file, { tileType: "mvt", minZoom: 5 }, tile)).toBeUndefined();
});
