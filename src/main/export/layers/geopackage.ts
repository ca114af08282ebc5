import Database from "better-sqlite3";
import wkx from "wkx";
import { polygonsOf } from "../../../sim/geo/boundary.ts";
import { boxOf } from "../../formats/features/rings.ts";
import { KIND } from "../../formats/own-export/columns.ts";
import type { ExportItem, ExportLayer } from "./layers.ts";
import { LOOKS } from "./looks.ts";
import { qgisStyle } from "./qgis-style.ts";

const WGS84_WKT =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],AUTHORITY["EPSG","6326"]],PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],AUTHORITY["EPSG","4326"]]';

/** The tables that GeoPackage 1.2 requires, and the one in which QGIS looks for styles. */
const SCHEMA = `
  PRAGMA application_id = 0x47504B47;
  PRAGMA user_version = 10200;
  CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
    ('WGS 84', 4326, 'EPSG', 4326, '${WGS84_WKT}', NULL);
  CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
    srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
  CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
  CREATE TABLE layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT DEFAULT '', f_table_schema TEXT DEFAULT '',
    f_table_name TEXT, f_geometry_column TEXT DEFAULT 'geom', styleName TEXT DEFAULT 'Loamlink', styleQML TEXT,
    styleSLD TEXT, useAsDefault BOOLEAN DEFAULT 1, description TEXT, owner TEXT, ui TEXT, update_time DATETIME);`;

/** "GP", version 0, little-endian with no envelope, and the system 4326. */
const GEOMETRY_HEADER = Buffer.from([0x47, 0x50, 0, 1, 0xe6, 0x10, 0, 0]);

export function writeGeoPackage(layers: ExportLayer[]): Uint8Array {
  const db = new Database(":memory:");
  try {
    db.exec(SCHEMA);
    const gateways = layers.find(({ kind }) => kind === "gateway")?.items.map(({ name }) => name) ?? [];
    db.transaction(() => layers.forEach((layer) => addLayer(db, layer, qgisStyle(layer, gateways))))();
    db.exec(
      "INSERT INTO gpkg_contents (table_name, data_type, identifier) VALUES ('layer_styles', 'attributes', 'layer_styles')",
    );
    return db.serialize();
  } finally {
    db.close();
  }
}

function addLayer(db: Database.Database, layer: ExportLayer, style: string): void {
  const { kind, title, columns, items } = layer;
  const table = title.toLowerCase().replace(/\W/g, "_");
  const geometryType = LOOKS[kind].shape ? "POINT" : "MULTIPOLYGON";
  const definitions = columns.map(
    ({ key, type }) => `"${key}" ${type.toUpperCase()}${key === KIND.key ? ` DEFAULT '${kind}'` : ""}`,
  );
  db.exec(
    `CREATE TABLE ${table} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom ${geometryType}, ${definitions.join(", ")})`,
  );

  const box = boxOf(
    items.flatMap(({ geometry }) =>
      geometry.type === "Point" ? [[geometry.coordinates]] : polygonsOf(geometry).flat(),
    ),
  );
  db.prepare(
    "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id) VALUES (?, 'features', ?, ?, ?, ?, ?, 4326)",
  ).run(table, title, ...box.map((edge) => (Number.isFinite(edge) ? edge : null)));
  db.prepare("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, 4326, 0, 0)").run(table, geometryType);
  db.prepare("INSERT INTO layer_styles (f_table_name, styleQML) VALUES (?, ?)").run(table, style);

  const insert = db.prepare(`INSERT INTO ${table} VALUES (NULL, ?${", ?".repeat(columns.length)})`);
  for (const item of items) {
    const values = columns.map(({ key }) => item.values[key]);
    insert.run(blobOf(item), ...values.map((value) => (typeof value === "boolean" ? Number(value) : value)));
  }
}

function blobOf({ geometry }: ExportItem): Buffer {
  const uniform =
    geometry.type === "Point" ? geometry : { type: "MultiPolygon", coordinates: polygonsOf(geometry) };
  return Buffer.concat([GEOMETRY_HEADER, wkx.Geometry.parseGeoJSON(uniform).toWkb()]);
}
