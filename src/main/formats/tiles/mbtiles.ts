import Database from "better-sqlite3";
import { stat } from "node:fs/promises";
import { InputError } from "../../../sim/base/errors.ts";
import type { Bounds } from "../../../sim/geo/boundary.ts";
import { inRange, isTile, MAX_TILE_ZOOM, type Tile } from "../../../sim/geo/tiles.ts";
import { damagedFile } from "../byte-file.ts";
import { baseName } from "../companions.ts";
import type { Dataset, InputFile, ReadContext } from "../reader.ts";
import { checkEncoding } from "./coded-heights.ts";
import { BASEMAP_LIMITS, checkTileCount, plainText, siteTiles, siteToKeep, TileSet } from "./tile-set.ts";

/** `index` says where tiles lie, and `store` holds their bytes under `key`. */
interface Layout {
  index: string;
  store: string;
  key: string;
}

/**
 * The file is someone else's, and a view in it is its author's SQL, which need never end and cannot be
 * interrupted. So no view is run: the tables that the usual writers put behind `tiles` are scanned instead.
 */
const LAYOUTS: Layout[] = [
  { index: "tiles", store: "tiles", key: "zoom_level || '/' || tile_column || '/' || tile_row" },
  { index: "map", store: "images", key: "tile_id" },
  { index: "tiles_shallow", store: "tiles_data", key: "tile_data_id" },
];

/** MBTiles 1.3, raster or vector. */
export async function readMbtiles(file: InputFile, context: ReadContext): Promise<Dataset<"asset">> {
  const { size } = await stat(file.path);
  let db;
  try {
    db = new Database(file.path, { readonly: true, fileMustExist: true });
    db.pragma("trusted_schema = OFF");
    db.pragma("cell_size_check = ON");
    return copyTiles(db, baseName(file.name), size, context);
  } catch (error) {
    // A fault of the scratch file, such as a full disk, is not this file's.
    const ours = !(error instanceof Database.SqliteError) || /^SQLITE_(?:FULL|IOERR_WRITE)/.test(error.code);
    throw ours ? error : damagedFile(error);
  } finally {
    db?.close();
  }
}

function copyTiles(db: Database.Database, name: string, bytes: number, context: ReadContext) {
  const layout = LAYOUTS.find(({ index, store }) => isPlainTable(db, index) && isPlainTable(db, store));
  if (!layout)
    throw new InputError(
      "Its tiles are not stored in one of the usual ways for MBTiles. Convert it to PMTiles, or export it again with QGIS or GDAL.",
    );
  const metadata = new Map(
    isPlainTable(db, "metadata")
      ? db
          .prepare<[], [unknown, unknown]>("SELECT name, substr(value, 1, 4000) FROM metadata LIMIT 1000")
          .raw()
          .all()
      : [],
  );
  checkEncoding(metadata.get("encoding"));
  const count = db.prepare(
    `SELECT count(*) FROM (SELECT 1 FROM ${layout.index} LIMIT ${BASEMAP_LIMITS.wholeTiles + 1})`,
  );
  const site = siteToKeep(count.pluck().get() as number, bytes, context.siteBounds);
  const wanted = wantedTiles(db, layout, site, metadata.get("scheme") !== "xyz", context);

  using tiles = new TileSet(context.scratchDir);
  let done = 0;
  // SQLite reads a row's bytes only if they are asked for, which spares most of a large file.
  db.function("is_wanted", (key) => Number(wanted.has(String(key))));
  const stored = db.prepare<[], [unknown, unknown]>(
    `SELECT ${layout.key}, tile_data FROM ${layout.store} WHERE is_wanted(${layout.key}) AND length(tile_data) <= ${BASEMAP_LIMITS.tileBytes}`,
  );
  for (const [key, data] of stored.raw().iterate()) {
    context.progress(Math.min(1, done++ / wanted.size), "Copying map tiles");
    if (data instanceof Uint8Array) tiles.add(wanted.get(String(key))!, data);
  }
  return tiles.finish(name, plainText(metadata.get("attribution")), context.siteBounds, site !== null);
}

/** Neither a view nor a virtual table, and without computed columns. */
function isPlainTable(db: Database.Database, name: string): boolean {
  const listed = db.prepare(
    "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND rootpage > 0 AND lower(name) = ?",
  );
  return (
    Boolean(listed.get(name)) && !db.prepare("SELECT 1 FROM pragma_table_xinfo(?) WHERE hidden > 0").get(name)
  );
}

/** The places of the tiles to keep, by the key of their content. */
function wantedTiles(
  db: Database.Database,
  layout: Layout,
  site: Bounds | null,
  fromSouth: boolean,
  context: ReadContext,
) {
  const ranges = site && Array.from({ length: MAX_TILE_ZOOM + 1 }, (_, zoom) => siteTiles(site, zoom));
  const rows = db.prepare<[], [number, number, number, unknown]>(
    `SELECT zoom_level + 0, tile_column + 0, tile_row + 0, ${layout.key} FROM ${layout.index}`,
  );
  const wanted = new Map<string, Tile[]>();
  let [seen, kept] = [0, 0];
  for (const [zoom, x, row, key] of rows.raw().iterate()) {
    if (seen++ % 10_000 === 0) context.progress(0, "Finding map tiles");
    const tile = { zoom, x, y: fromSouth ? 2 ** zoom - 1 - row : row };
    if (!isTile(tile) || (ranges && !inRange(ranges[zoom], x, tile.y))) continue;
    checkTileCount(++kept);
    if (wanted.has(String(key))) wanted.get(String(key))!.push(tile);
    else wanted.set(String(key), [tile]);
  }
  return wanted;
}
