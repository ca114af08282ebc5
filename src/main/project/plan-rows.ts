import { listDifference } from "../../sim/plan/inverse.ts";
import {
  LIST_NAMES,
  PART_NAMES,
  parsePlan,
  PLAN_FORMAT,
  type ListName,
  type Plan,
  type Soil,
} from "../../sim/plan/plan.ts";
import type { Db } from "./database.ts";

type Row = Record<string, unknown>;

/** The lists that have a table of their own, with the column for each key. The rest share `items`. */
const COLUMNS: Partial<Record<ListName, Record<string, string>>> = {
  soils: {},
  fields: { soil: "soil", boundary: "boundary" },
  gateways: { lat: "lat", lon: "lon", mastM: "mast_m" },
  nodes: { lat: "lat", lon: "lon", depthM: "depth_m", soil: "soil" },
};
const JSON_KEYS = new Set(["boundary"]);

function placeOf(list: ListName, scenario: string) {
  const own = COLUMNS[list];
  const scope: Row = own ? { scenario } : { scenario, list };
  return {
    table: own ? list : "items",
    columns: Object.entries({ name: "name", ...own }),
    scope,
    where: Object.keys(scope)
      .map((column) => `${column} = @${column}`)
      .join(" AND "),
  };
}

function readLayers(db: Db, scenario: string, soil: unknown): Row[] {
  const query = db.prepare<unknown[], Row>(
    "SELECT * FROM layers WHERE scenario = ? AND soil = ? ORDER BY position",
  );
  return query.all(scenario, soil).map((row) => ({
    ...JSON.parse(row.more as string),
    bottomM: row.bottom_m,
    sandPct: row.sand_pct,
    clayPct: row.clay_pct,
    bulkDensity: row.bulk_density,
    vwcPct: { dry: row.vwc_dry_pct, typical: row.vwc_typical_pct, wet: row.vwc_wet_pct },
  }));
}

function writeLayers(db: Db, scenario: string, soil: Soil): void {
  const insert = db.prepare("INSERT INTO layers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
  for (const [
    position,
    { bottomM, sandPct, clayPct, bulkDensity, vwcPct, ...more },
  ] of soil.layers.entries()) {
    const water = [vwcPct.dry, vwcPct.typical, vwcPct.wet];
    insert.run(
      scenario,
      soil.name,
      position,
      bottomM,
      sandPct,
      clayPct,
      bulkDensity,
      ...water,
      JSON.stringify(more),
    );
  }
}

function readList(db: Db, scenario: string, list: ListName): Row[] {
  const { table, columns, scope, where } = placeOf(list, scenario);
  const rows = db.prepare<Row, Row>(`SELECT * FROM ${table} WHERE ${where} ORDER BY position`).all(scope);
  return rows.map((row) => {
    const item: Row = JSON.parse(row.more as string);
    for (const [key, column] of columns)
      item[key] = JSON_KEYS.has(key) ? JSON.parse(row[column] as string) : row[column];
    if (list === "soils") item.layers = readLayers(db, scenario, row.name);
    return item;
  });
}

function writeList(
  db: Db,
  scenario: string,
  list: ListName,
  before: { name: string }[],
  after: { name: string }[],
) {
  const { table, columns, scope, where } = placeOf(list, scenario);
  const { removed, inserted } = listDifference(before, after);
  const remove = db.prepare(`DELETE FROM ${table} WHERE ${where} AND name = @name`);
  for (const { name } of removed) remove.run({ ...scope, name });

  const names = [...Object.keys(scope), "position", "more", ...columns.map(([, column]) => column)];
  const insert = db.prepare(`INSERT INTO ${table} (${names}) VALUES (${names.map((name) => `@${name}`)})`);
  for (const { index, item } of inserted) {
    const row: Row = { ...scope, position: index };
    const more: Row = { ...item, layers: undefined };
    for (const [key, column] of columns) {
      row[column] = JSON_KEYS.has(key) ? JSON.stringify(more[key]) : more[key];
      more[key] = undefined;
    }
    row.more = JSON.stringify(more);
    insert.run(row);
    if (list === "soils") writeLayers(db, scenario, item as Soil);
  }

  const move = db.prepare(`UPDATE ${table} SET position = @position WHERE ${where} AND name = @name`);
  const written = new Set(inserted.map(({ index }) => index));
  for (const [position, item] of after.entries())
    if (before[position] !== item && !written.has(position))
      move.run({ ...scope, position, name: item.name });
}

/** A file may come from anyone, so its rows are checked like any other plan. */
export function readPlan(db: Db, scenario: string): Plan {
  return parsePlan({ ...readPlanJson(db, scenario), format: PLAN_FORMAT });
}

/** A scenario's plan as it is stored: unchecked, and without a format. */
export function readPlanJson(db: Db, scenario: string): Row {
  const row = db
    .prepare<[string], Record<string, string>>("SELECT * FROM scenarios WHERE name = ?")
    .get(scenario)!;
  return {
    ...JSON.parse(row.more),
    name: row.plan_name,
    settings: JSON.parse(row.settings),
    ...Object.fromEntries(LIST_NAMES.map((list) => [list, readList(db, scenario, list)])),
  };
}

/** Writes only what differs from `before`, which is undefined for a new scenario. */
export function writePlan(
  db: Db,
  scenario: string,
  position: number,
  before: Plan | undefined,
  after: Plan,
): void {
  const { name, settings, ...more } = Object.fromEntries(PART_NAMES.map((part) => [part, after[part]]));
  db.prepare(
    `INSERT INTO scenarios VALUES (?, ?, ?, ?, ?) ON CONFLICT (name) DO UPDATE SET position = excluded.position,
       plan_name = excluded.plan_name, settings = excluded.settings, more = excluded.more`,
  ).run(scenario, position, name, JSON.stringify(settings), JSON.stringify(more));
  for (const list of LIST_NAMES)
    if (before?.[list] !== after[list]) writeList(db, scenario, list, before?.[list] ?? [], after[list]);
}
