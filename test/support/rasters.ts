import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeGeoTiff } from "../../src/main/formats/geotiff/write.ts";
import { stagedParts } from "../../src/main/formats/staged-asset.ts";
import { readTerrainFiles } from "../../src/main/formats/terrain-files.ts";
import { gdal, readPaths, writeScratch } from "./geo-files.ts";
import { scratchDir } from "./scratch.ts";

/** Runs one of GDAL's programs. A string is split at spaces; an array is passed as it is. */
export function gdalWith(program, ...parts) {
  const args = parts.flatMap((part) => (Array.isArray(part) ? part : part.split(" "))).filter(Boolean);
  return gdal(program, [...args, "--config", "GDAL_PAM_ENABLED", "NO"]);
}

/** Rolling ground in whole metres, with 10 m cells in UTM zone 11 north. */
export function hills(overrides = {}) {
  const shape = {
    crs: "+proj=utm +zone=11 +datum=WGS84",
    originX: 493_005,
    originY: 5_181_195,
    stepX: 10,
    stepY: -10,
    width: 90,
    height: 70,
    ...overrides,
  };
  const elevationsM = Float32Array.from({ length: shape.width * shape.height }, (_, at) =>
    Math.round(780 + 20 * Math.sin((at % shape.width) / 9) + 15 * Math.cos(Math.floor(at / shape.width) / 7)),
  );
  return { ...shape, elevationsM };
}

export const savedGrid = (grid, name = "hills.tif") =>
  writeScratch(name, writeGeoTiff(grid, grid.elevationsM));

/** The file after one of GDAL's programs has rewritten it. */
export function rewritten(path, program, ...options) {
  const output = join(scratchDir(), "made.tif");
  gdalWith(program, "-q", ...options, [path, output]);
  return output;
}

/** A copy whose upper left, upper right and lower left corners are at the six numbers given. */
export function withCorners(path, corners, options = "") {
  const [x, y, rightX, rightY, lowerX, lowerY] = corners.split(" ").map(Number);
  const described = rewritten(path, "gdal_translate", "-of VRT", options);
  const text = readFileSync(described, "utf8");
  const [width, height] = /rasterXSize="(\d+)" rasterYSize="(\d+)"/.exec(text).slice(1).map(Number);
  const affine = [
    x,
    (rightX - x) / width,
    (lowerX - x) / height,
    y,
    (rightY - y) / width,
    (lowerY - y) / height,
  ];
  writeFileSync(described, text.replace(/<GeoTransform>[^<]*/, `<GeoTransform>${affine}`));
  return rewritten(described, "gdal_translate");
}

export async function readOneTerrain(path, options = {}) {
  const notes = [];
  const [grid] = await readTerrainFiles([path], { ...options, onNote: ({ text }) => notes.push(text) });
  return { grid, notes: notes.join("\n") };
}

/** What an import would store for one file. */
export async function readOneAsset(path, options = {}) {
  const [{ staged, notes }] = await readPaths(path, options);
  const parts = new Map(Array.from(stagedParts(staged), ({ key, data }) => [key, data]));
  return { asset: staged.asset, parts, notes: notes.map(({ text }) => text).join("\n") };
}
