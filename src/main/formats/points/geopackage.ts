import Database from "better-sqlite3";
import { damagedFile } from "../byte-file.ts";
import { statedCrs } from "../geopackage/layers.ts";
import { quoted } from "../geopackage/views.ts";
import { checkPointCount, type PointLayer } from "./point-file.ts";

/** By the three bits of a geometry's flags (OGC 12-128, clause 2.1.3). */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

function open(path: string) {
  const db = new Database(path, { readonly: true, fileMustExist: true });
  db.pragma("trusted_schema = OFF");
  return Object.assign(db, { [Symbol.dispose]: () => void db.close() });
}

const blame = (error: unknown) => (error instanceof Database.SqliteError ? damagedFile(error) : error);

/** A point's x, y and z from a geometry blob, or null for any other shape. */
function positionIn(blob: unknown): number[] | null {
  if (!Buffer.isBuffer(blob)) return null;
  const start = 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
  if (!(blob.length >= start + 21)) return null;
  const order = blob[start] === 1 ? "LE" : "BE";
  const type = blob[`readUInt32${order}`](start + 1);
  const hasZ = [1001, 3001, 0x8000_0001].includes(type) && blob.length >= start + 29;
  if (!hasZ && type !== 1 && type !== 2001) return null;
  const position = (hasZ ? [5, 13, 21] : [5, 13]).map((at) => blob[`readDouble${order}`](start + at));
  return Number.isNaN(position[0]) ? null : position;
}

/** Undefined unless the GeoPackage has one layer, a stored table. As in the ordinary reader, no view is run. */
export function openPointGeopackage(path: string): PointLayer | undefined {
  try {
    using db = open(path);
    const stored = db.prepare(
      "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND rootpage > 0 AND name = ?",
    );
    const computed = db.prepare("SELECT 1 FROM pragma_table_xinfo(?) WHERE hidden > 0");
    const isPlain = (table: string) => stored.get(table) && !computed.get(table);
    if (!["gpkg_geometry_columns", "gpkg_spatial_ref_sys"].every(isPlain)) return undefined;
    const layers = db
      .prepare<[], Record<string, unknown>>("SELECT * FROM gpkg_geometry_columns LIMIT 2")
      .all();
    const [table, shape] = [String(layers[0]?.table_name), String(layers[0]?.column_name)];
    if (
      layers.length !== 1 ||
      !isPlain(table) ||
      !/^(?:point|geometry)$/i.test(String(layers[0].geometry_type_name))
    )
      return undefined;
    const count = db
      .prepare(`SELECT count(*) FROM ${quoted(table)}`)
      .pluck()
      .get() as number;
    checkPointCount(count);
    const names = db.prepare("SELECT name FROM pragma_table_info(?)").pluck().all(table) as string[];
    const headings = names.filter((name) => name.toLowerCase() !== shape.toLowerCase());
    const system = db.prepare<[unknown], Record<string, unknown>>(
      "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?",
    );
    return {
      count,
      headings,
      crs: statedCrs(table, system.get(layers[0].srs_id)),
      *read(wanted) {
        using reading = open(path);
        const picked = [shape, ...wanted.map((index) => headings[index])].map(quoted).join(", ");
        try {
          for (const values of reading
            .prepare<[], unknown[]>(`SELECT ${picked} FROM ${quoted(table)}`)
            .raw()
            .iterate()) {
            const cells = [];
            for (const [at, index] of wanted.entries()) {
              const value = values[at + 1];
              cells[index] = typeof value === "number" || typeof value === "string" ? value : null;
            }
            yield { position: positionIn(values[0]), cells };
          }
        } catch (error) {
          throw blame(error);
        }
      },
    };
  } catch (error) {
    throw blame(error);
  }
}
