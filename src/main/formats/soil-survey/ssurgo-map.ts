import { InputError } from "../../../sim/base/errors.ts";
import type { Boundary, Bounds } from "../../../sim/geo/boundary.ts";
import { overlap } from "../../../sim/geo/tiles.ts";
import { findCompanion } from "../companions.ts";
import { resolveCrs } from "../crs.ts";
import { toDatasets } from "../features/dataset.ts";
import { readBytes } from "../limits.ts";
import { mapBox } from "../raster/placement.ts";
import type { Dataset, InputFile, ReadContext } from "../reader.ts";
import { damagedPart } from "../shapefile/damaged-part.ts";
import { readAttributes } from "../shapefile/dbf.ts";
import { readShapes } from "../shapefile/shp.ts";
import { readText } from "../text.ts";
import { readMapUnits, type TableName } from "./ssurgo-tables.ts";
import type { MappedArea, MapUnit } from "./survey.ts";

const HEADER_BYTES = 100;
const INDEX_ENTRY_BYTES = 8;

/** The four numbers of a shapefile's or a shape's box, as `Bounds` in the file's own coordinates. */
function boxAt(shp: Buffer, offset: number): Bounds {
  if (offset + 32 > shp.length) throw damagedPart(".shp");
  const [west, south, east, north] = [0, 8, 16, 24].map((at) => shp.readDoubleLE(offset + at));
  return { west, south, east, north };
}

function convertBox(
  { west, south, east, north }: Bounds,
  convert: (x: number, y: number) => number[],
): Bounds {
  const box = mapBox([west, south, east, north], convert);
  return { west: box[0], south: box[1], east: box[2], north: box[3] };
}

/** The polygons of `soilmu_a_*.shp`, joined to their map units. */
export async function readSsurgoMap(
  file: InputFile,
  tables: Record<TableName, InputFile>,
  context: ReadContext,
): Promise<Dataset<"soilMap">> {
  const part = async (extension: string) => {
    const found = await findCompanion(file, context.siblings, (name) => name.slice(0, -4) + extension);
    if (found) return found;
    throw new InputError(
      `Its soil map has no ${extension} part. Download the survey again, and import it unchanged.`,
    );
  };
  const [shp, shx] = [await readBytes(file), await readBytes(await part(".shx"))];
  const { records } = readAttributes(await readBytes(await part(".dbf")));
  if (shx.length < HEADER_BYTES + INDEX_ENTRY_BYTES * records.length) throw damagedPart(".shx");
  const declared = (await readText(await part(".prj"))).text.trim();
  const whole = boxAt(shp, 36);
  const crs = await resolveCrs(declared, { x: whole.west, y: whole.south });
  const unitOf = await readMapUnits(tables);

  async function areasNear(boxes: Bounds[]): Promise<MappedArea[]> {
    const wanted = boxes.map((box) => convertBox(box, crs.fromWgs84));
    const entryOf = (index: number) =>
      shx.subarray(HEADER_BYTES + INDEX_ENTRY_BYTES * index).subarray(0, INDEX_ENTRY_BYTES);
    const near = [...records.keys()].filter((index) => {
      const isEmpty = 2 * entryOf(index).readUInt32BE(4) < 36;
      if (isEmpty || !records[index]) return false;
      const box = boxAt(shp, 2 * entryOf(index).readUInt32BE(0) + 12);
      return wanted.some((each) => overlap(each, box));
    });
    if (near.length === 0) return [];
    // An index of only those shapes spares reading the others' corners.
    const index = Buffer.concat([shx.subarray(0, HEADER_BYTES), ...near.map(entryOf)]);
    index.writeUInt32BE(index.length / 2, 24);
    const shapes = readShapes(shp, index).map((shape, at) => ({ ...shape, properties: records[near[at]]! }));
    const [{ features }] = await toDatasets(
      [{ features: shapes, crs: { declared } }],
      {},
      { ...context, crs: undefined },
    );

    const units = new Map<string, MapUnit>();
    return features.map(({ properties, geometry }) => {
      const cell = (name: string) => String(properties[name] ?? properties[name.toLowerCase()] ?? "");
      const unit = units.get(cell("MUKEY")) ?? unitOf(cell("MUKEY"), cell("AREASYMBOL"));
      if (!unit)
        throw new InputError(
          `Its tables lack the map unit "${cell("MUKEY").slice(0, 30)}" of its map, so the two do not belong together. Download the survey again.`,
        );
      units.set(cell("MUKEY"), unit);
      return { unit, boundary: geometry as Boundary };
    });
  }
  return { type: "soilMap", notes: [], bounds: convertBox(whole, crs.toWgs84), areasNear };
}
