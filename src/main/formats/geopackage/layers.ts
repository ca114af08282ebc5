import Database from "better-sqlite3";
import { InputError } from "../../../sim/base/errors.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import type { StatedCrs } from "../features/choose-crs.ts";
import type { SourceLayer } from "../features/dataset.ts";
import { sourceFeature, type SourceFeature } from "../features/source.ts";
import { checkFeatureCount, checkPositionCount, checkValueCount, LIMITS } from "../limits.ts";
import type { Note } from "../reader.ts";
import { addGeometry } from "./geometry.ts";
import { isPlainView, quoted } from "./views.ts";

type Row = Record<string, unknown>;

const MAX_VIEWS = 20;

/**
 * The feature layers of a GeoPackage (OGC 12-128). The file is someone else's, so only what it stores is
 * read: a virtual table, a computed column or any but a plain view would run SQL that need never end.
 */
export function readLayers(path: string): { layers: SourceLayer[]; notes: Note[] } {
  let db;
  try {
    db = new Database(path, { readonly: true, fileMustExist: true });
    db.pragma("trusted_schema = OFF");
    db.pragma("cell_size_check = ON");
    return layersIn(db);
  } catch (error) {
    if (!(error instanceof Database.SqliteError)) throw error;
    throw new InputError(
      `The GeoPackage is damaged or cut off, as by a broken download (${error.message.slice(0, 100)}). Download or copy it again.`,
    );
  } finally {
    db?.close();
  }
}

function layersIn(db: Database.Database) {
  const names = db.prepare("SELECT lower(name) FROM sqlite_schema WHERE type = 'table' AND rootpage > 0");
  const stored = new Set(names.pluck().all());
  const isStored = (table: string) => stored.has(table.replace(/[A-Z]/g, (letter) => letter.toLowerCase()));
  let views: string[] = [];
  function rowsOf(table: string): Iterable<Row> {
    if (!isStored(table) && !views.includes(table)) return [];
    const columns = db
      .prepare("SELECT name FROM pragma_table_xinfo(?) WHERE hidden <> 2")
      .pluck()
      .all(table) as string[];
    const sql = `SELECT ${columns.map(quoted).join(", ")} FROM ${quoted(table)} LIMIT ${LIMITS.features + 1}`;
    return db.prepare<[], Row>(sql).iterate();
  }

  if (!isStored("gpkg_contents"))
    throw new InputError(
      "This database is not a GeoPackage. Export its layers as a GeoPackage or as shapefiles.",
    );
  const systems = new Map([...rowsOf("gpkg_spatial_ref_sys")].map((row) => [row.srs_id, row]));
  const spatial = new Map([...rowsOf("gpkg_geometry_columns")].map((row) => [String(row.table_name), row]));
  const tables = [...spatial.keys()].filter(isStored);
  const unstored = [...spatial.keys()].filter((name) => !isStored(name));
  views = unstored.slice(0, MAX_VIEWS).filter((name) => isPlainView(db, name));
  const others = [...rowsOf("gpkg_contents")].map((row) => String(row.table_name));
  const notes = [
    noteSkipped(
      unstored.filter((name) => !views.includes(name)),
      "views are not run unless they only pick or join stored rows. Export them as layers of their own",
    ),
    noteSkipped(
      others.filter((name) => !spatial.has(name) && name !== "layer_styles"),
      "only layers with shapes are read. Export a raster as GeoTIFF, and a table as CSV",
    ),
  ].flat();

  let [count, positions, values] = [0, 0, 0];
  for (const table of tables) {
    const counter = db.prepare(
      `SELECT count(*) FROM (SELECT 1 FROM ${quoted(table)} LIMIT ${LIMITS.features + 1})`,
    );
    checkFeatureCount((count += counter.pluck().get() as number));
  }
  /** Each row's attributes, and its geometry. */
  function* recordsOf(table: string) {
    const column = String(spatial.get(table)!.column_name).toLowerCase();
    for (const row of rowsOf(table)) {
      const cells = Object.entries(row);
      checkValueCount((values += cells.length));
      const blob = cells.find(([name]) => name.toLowerCase() === column)?.[1];
      const attributes = cells.filter(
        ([name, value]) => name.toLowerCase() !== column && !Buffer.isBuffer(value),
      );
      yield { properties: Object.fromEntries(attributes), blob: Buffer.isBuffer(blob) ? blob : undefined };
    }
  }

  const byShape = new Map<string, SourceFeature>();
  const layers = tables.map((table): SourceLayer => {
    const features = Array.from(recordsOf(table), ({ properties, blob }, at) => {
      const feature = sourceFeature(at + 1, properties);
      if (blob && views.length > 0) byShape.set(blob.toString("latin1"), feature);
      if (blob) checkPositionCount((positions += addGeometry(feature, blob)));
      return feature;
    });
    return { name: table, features, crs: statedCrs(table, systems.get(spatial.get(table)!.srs_id)) };
  });

  /** A view shows shapes that a table holds, so as a layer of its own it would bring every field twice. */
  function addColumnsOf(view: string): Note[] {
    const added = new Map<SourceFeature, Row>();
    for (const { properties, blob } of recordsOf(view)) {
      if (!blob) continue;
      const feature = byShape.get(blob.toString("latin1"));
      if (!feature || added.has(feature))
        return noteSkipped(
          [view],
          "the view repeats shapes, or shows some that no layer holds. Export it as a layer of its own",
        );
      added.set(feature, properties);
    }
    for (const [feature, more] of added)
      feature.properties = { ...feature.properties, ...more, ...feature.properties };
    return [
      {
        where: "",
        text: `The view ${view} shows ${counted(added.size, "shape")} of other layers, so its columns were added to those.`,
      },
    ];
  }
  return { layers, notes: [...notes, ...views.flatMap(addColumnsOf)] };
}

function noteSkipped(tables: string[], reason: string): Note[] {
  return tables.length > 0 ? [{ where: "", text: `Skipped ${listed(tables)}: ${reason}.` }] : [];
}

export function statedCrs(table: string, system: Row = {}): StatedCrs {
  const wkt = [system.definition, system.definition_12_063].find(
    (each): each is string =>
      typeof each === "string" && each.includes("[") && !/^\w+\["undefined/i.test(each),
  );
  const code =
    String(system.organization).toUpperCase() === "EPSG" ? Number(system.organization_coordsys_id) : 0;
  const declared = code === 4326 ? code : (wkt ?? (code > 0 ? code : undefined));
  return declared ? { declared } : { missing: `The layer "${table}" names no coordinate system` };
}
