import { zipSync } from "fflate";

const WGS84_WKT =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';

const doubles = (values: number[]) => Buffer.from(Float64Array.from(values).buffer);
const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);

/** A shapefile's .shp and .shx, from each record's content. */
function shapefileParts(type: number, box: number[], contents: Buffer[]) {
  let offset = 100;
  const entries = contents.map(({ length }) =>
    words((offset += 8 + length) / 2 - 4 - length / 2, length / 2).swap32(),
  );
  const header = (bytes: number) =>
    Buffer.concat([
      words(9994, 0, 0, 0, 0, 0, bytes / 2).swap32(),
      words(1000, type),
      doubles([...box, 0, 0, 0, 0]),
    ]);
  const records = contents.flatMap((content, at) => [words(at + 1, content.length / 2).swap32(), content]);
  return {
    shp: Buffer.concat([header(offset), ...records]),
    shx: Buffer.concat([header(100 + 8 * contents.length), ...entries]),
  };
}

/** A .dbf whose columns are all text of `width` letters. */
function dbfOf(names: string[], rows: unknown[][], width = 12) {
  const header = Buffer.alloc(33 + 32 * names.length);
  header[0] = 3;
  header.writeUInt32LE(rows.length, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + width * names.length, 10);
  for (const [at, name] of names.entries()) {
    header.write(`${name.padEnd(11, "\0")}C`, 32 + 32 * at);
    header[48 + 32 * at] = width;
  }
  header[header.length - 1] = 13;
  return Buffer.concat([
    header,
    ...rows.map((row) => Buffer.from(` ${row.map((cell) => String(cell).padEnd(width)).join("")}`)),
  ]);
}

function boxAround(points: number[][]) {
  const ends = (axis: number) =>
    [Math.min, Math.max].map((pick) =>
      points.reduce((end, point) => pick(end, point[axis]), points[0][axis]),
    );
  const [[west, east], [south, north]] = [ends(0), ends(1)];
  return [west, south, east, north];
}

interface Unit {
  symbol: string;
  name: string;
  /** Each is a polygon. */
  rings: number[][][];
  /** A horizon is its name, top, bottom, sand, clay, density, field capacity, wilting point and saturation. */
  components: { pct: number; horizons?: (string | number)[][] }[];
}

/** A made-up SSURGO download. */
export function ssurgoZip(units: Unit[], { without = /^$/, newline = "\n", extra = {} } = {}) {
  const row = (width: number, cells: Record<number, unknown>) =>
    Array.from({ length: width }, (_, at) => cells[at + 1] ?? "").join("|") + newline;
  const tables = { mapunit: "", comp: "", chorizon: "" };
  for (const [key, { symbol, name, components }] of units.entries()) {
    tables.mapunit += row(24, { 1: `"${symbol}"`, 2: `"${name}"`, 24: `"${key}"` });
    for (const [at, { pct, horizons = [] }] of components.entries()) {
      tables.comp += row(109, { 2: pct, 108: `"${key}"`, 109: `"${key}0${at}"` });
      for (const values of horizons) {
        const cells = [1, 7, 10, 34, 61, 73, 92, 95, 98].map((position, index) => [position, values[index]]);
        tables.chorizon += row(171, { ...Object.fromEntries(cells), 124: 4, 170: `"${key}0${at}"` });
      }
    }
  }
  const polygons = units.flatMap(({ rings, symbol }, key) =>
    rings.map((ring) => ({ ring, cells: ["XX001", symbol, key] })),
  );
  const contents = polygons.map(({ ring }) =>
    Buffer.concat([words(5), doubles(boxAround(ring)), words(1, ring.length, 0), doubles(ring.flat())]),
  );
  const map = {
    ...shapefileParts(5, boxAround(polygons.flatMap(({ ring }) => ring)), contents),
    dbf: dbfOf(
      ["AREASYMBOL", "MUSYM", "MUKEY"],
      polygons.map(({ cells }) => cells),
    ),
    prj: WGS84_WKT,
  };
  const files: [string, string | Buffer][] = [
    ...Object.entries(map).map(([extension, data]): [string, string | Buffer] => [
      `XX001/spatial/soilmu_a_xx001.${extension}`,
      data,
    ]),
    ...Object.entries({ ...tables, ...extra }).map(([name, text]): [string, string] => [
      `XX001/tabular/${name}.txt`,
      text,
    ]),
  ];
  return zipSync(
    Object.fromEntries(
      files.filter(([name]) => !without.test(name)).map(([name, data]) => [name, Buffer.from(data)]),
    ),
    { level: 1 },
  );
}
