import * as fc from "fast-check";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, it } from "vitest";
import { InputError } from "../../../../src/sim/base/errors.ts";
import { describeWithGdal, readPaths, writeScratch } from "../../../support/geo-files.ts";
import { hills, rewritten, savedGrid, withCorners } from "../../../support/rasters.ts";
import { mbtilesFile, pmtilesBytes, TILES_TABLE } from "../../../support/tile-files.ts";
import { plainTile } from "../../../support/tile-server.ts";

const RUNS = Number(process.env.MUTATION_RUNS ?? 40);
const small = () => savedGrid(hills({ width: 20, height: 18 }));
const translated = (options) => readFileSync(rewritten(small(), "gdal_translate", options));

/** Whatever is done to the file, it is either read to a usable asset or refused with a message. */
async function expectSurvivesDamage(name, original) {
  const path = writeScratch(name, original);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 127, 255));
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat(original.length - 1)), byte), {
    minLength: 1,
    maxLength: 4,
  });
  const length = fc
    .option(fc.nat(original.length), { nil: undefined })
    .map((cut) => (cut % 5 === 0 ? cut : undefined));
  const property = fc.asyncProperty(changes, length, async (edits, end) => {
    const bytes = Buffer.from(original);
    for (const [at, value] of edits) bytes[at] = value;
    writeFileSync(path, bytes.subarray(0, end));
    const datasets = await readPaths(path, { scratchDir: dirname(path) }).catch((error) => {
      if (error instanceof InputError) return [];
      throw error;
    });
    const assets = datasets.flatMap(({ staged }) => staged?.asset ?? []);
    expect(JSON.stringify(assets)).not.toMatch(/:null/);
  });
  const numRuns = original.length > 1e6 ? Math.ceil(RUNS / 4) : RUNS;
  await fc.assert(property, { seed: 11, numRuns, endOnFailure: true });
}

describeWithGdal("damaged rasters and maps", () => {
  it.each([
    ["ours.tif", () => readFileSync(small())],
    ["lzw.tif", () => translated("-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -a_srs EPSG:27700")],
    [
      "tiled.tif",
      () => translated("-co BIGTIFF=YES -co COMPRESS=ZSTD -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"),
    ],
    ["rotated.tif", () => readFileSync(withCorners(small(), "493000 5181200 493160 5181320 493108 5181056"))],
    ["lerc.tif", () => translated("-co COMPRESS=LERC")],
    ["packbits.tif", () => translated("-ot Int16 -co COMPRESS=PACKBITS")],
    ["photo.tif", () => translated("-b 1 -b 1 -b 1 -ot Byte -scale -a_nodata none -co COMPRESS=JPEG")],
    [
      "grid.asc",
      () => Buffer.from("ncols 3\nnrows 2\nxllcorner 10\nyllcorner 45\ncellsize 0.002\n1 2 3\n4 5 6\n"),
    ],
    ["N44W072.hgt", () => Buffer.alloc(2 * 1201 ** 2, Uint8Array.of(1, 44))],
    ["map.pmtiles", () => pmtilesBytes([3, 0, 0], 9, plainTile("red").subarray(0, 20))],
    [
      "map.mbtiles",
      () =>
        readFileSync(
          mbtilesFile(`${TILES_TABLE} INSERT INTO tiles VALUES (2, 1, 3, @data)`, plainTile("red")),
        ),
    ],
  ])("%s is read or refused, and never crashes", (name, make) => expectSurvivesDamage(name, make()));
});
