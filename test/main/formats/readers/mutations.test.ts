import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { nestRings, signedArea } from "../../../../src/main/formats/features/rings.ts";
import { InputError } from "../../../../src/sim/base/errors.ts";
import {
  describeWithGdal,
  featureCollection,
  gdal,
  readPaths,
  writeScratch,
} from "../../../support/geo-files.ts";
import { squareRing } from "../../../support/plans.ts";
import { scratchDir } from "../../../support/scratch.ts";

const RUNS = { seed: 1, numRuns: Number(process.env.MUTATION_RUNS ?? 100), endOnFailure: true };
const RINGS = [squareRing(8, 50, 0.004), squareRing(8.001, 50.001, 0.001)];
const FARM = featureCollection([
  ["Polygon", RINGS, { name: "Süd", rate: 1.5 }],
  ["MultiPolygon", [[squareRing(8.01, 50, 0.002)]], { name: "B" }],
]);
const TASK_DATA = `<ISO11783_TaskData><PFD A="PFD1" C="Süd"><PLN A="1">${[
  ...RINGS,
  squareRing(8.01, 50, 0.002),
]
  .map(
    (ring, at) =>
      `<LSG A="${1 + (at % 2)}">${ring.map(([lon, lat]) => `<PNT C="${lat}" D="${lon}"/>`).join("")}</LSG>`,
  )
  .join("")}</PLN></PFD></ISO11783_TaskData>`;

const PIECES = [
  "\0\0\0\0",
  "\xff\xff\xff\xff",
  "\xff\xff\xff\x7f",
  "\x7f\xf0",
  "1e999",
  "-",
  "9",
  "null",
  "[]",
  "[",
  "{",
  '"',
  ",",
  " ",
  "<",
  ">",
  "&",
  "<a/>",
  "<!",
];
const edit = fc.record({
  where: fc.noBias(fc.nat(1e6)),
  kind: fc.constantFrom("overwrite", "overwrite", "overwrite", "insert", "remove", "repeat", "cut"),
  piece: fc.oneof(
    fc.constantFrom(...PIECES).map((text) => Buffer.from(text, "latin1")),
    fc.uint8Array({ minLength: 1, maxLength: 2 }),
  ),
});

function mutated(original, edits) {
  return edits.reduce((bytes, { where, kind, piece }) => {
    let at = where % (bytes.length || 1);
    // Most of a database is empty space.
    while (bytes.length > 20_000 && bytes[at] === 0 && bytes[at + 8] === 0) at++;
    const [middle, skipped] = {
      overwrite: [piece, piece.length],
      insert: [piece, 0],
      remove: [Buffer.of(), 3 * piece.length],
      repeat: [bytes.subarray(Math.max(0, at - 40), at), 0],
      cut: [Buffer.of(), bytes.length],
    }[kind];
    return Buffer.concat([bytes.subarray(0, at), middle, bytes.subarray(at + skipped)]);
  }, original);
}

/** However `part` is damaged, `main` is refused with a message or gives positions on Earth. */
async function expectSurvivesDamage(main, part = main) {
  const original = readFileSync(part);
  const scratch = scratchDir();
  expect(await readPaths(main)).not.toHaveLength(0);
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    writeFileSync(part, mutated(original, edits));
    const datasets = await readPaths(main, { scratchDir: scratch }).catch((error) => {
      if (error instanceof InputError) return [];
      throw error;
    });
    const numbers = datasets
      .flatMap(({ features = [] }) => features.map(({ geometry }) => geometry.coordinates))
      .flat(5);
    return numbers.every(
      (degrees, at) => typeof degrees === "number" && Math.abs(degrees) <= (at % 2 ? 90 : 180),
    );
  });
  await fc.assert(property, RUNS);
}

describe("damaged files", () => {
  it.each([
    ["a.geojson", FARM],
    ["TASKDATA.XML", TASK_DATA],
    [
      "a.zip",
      zipSync(
        {
          "a.geojson": strToU8(FARM),
          "b.zip": [zipSync({ "TASKDATA.XML": strToU8(TASK_DATA) }), { level: 0 }],
        },
        { mtime: "2020-01-01" },
      ),
    ],
  ])("survives damage to %s", (name, content) => expectSurvivesDamage(writeScratch(name, content)));
});

describeWithGdal("damaged files that GDAL wrote", () => {
  it.each([
    ["a.kml", "kml", []],
    ["a.gpx", "gpx", ["-nlt", "MULTILINESTRING", "-dsco", "GPX_USE_EXTENSIONS=YES"]],
    ["a.gpkg", "gpkg", ["-t_srs", "EPSG:25832", "-nlt", "MULTISURFACE", "-lco", "SPATIAL_INDEX=NO"]],
    ...["shp", "shx", "dbf", "prj"].map((part) => ["a.shp", part, ["-t_srs", "EPSG:31467"]]),
  ])("survives damage to the %s's .%s", async (name, part, options) => {
    const source = writeScratch("source.json", FARM);
    const dir = dirname(source);
    gdal("ogr2ogr", [...options, join(dir, name), source]);
    await expectSurvivesDamage(join(dir, name), join(dir, `a.${part}`));
  });
});

describe("loose rings", () => {
  it("are refused when nesting them would take minutes", () => {
    const rings = Array.from({ length: 50_000 }, (_, step) => squareRing(-step, -step, 2 * step + 1));
    expect(() => nestRings(rings)).toThrow(/too many rings/);
  });

  it("nest into alternating outlines and holes, in any order and direction", async () => {
    const rings = [0, 1, 2, 3, 4].map((step) => squareRing(step, step, 10 - 2 * step));
    const shuffled = fc.shuffledSubarray(rings, { minLength: 5 });
    const property = fc.property(shuffled, fc.nat(31), (order, turned) => {
      const polygons = nestRings(order.map((ring, at) => ((turned >> at) & 1 ? ring.toReversed() : ring)));
      const areas = polygons.map((each) => each.map((ring) => Math.abs(signedArea(ring))));
      expect(areas.sort((a, b) => b[0] - a[0])).toEqual([[100, 64], [36, 16], [4]]);
    });
    await fc.assert(property, RUNS);
  });
});
