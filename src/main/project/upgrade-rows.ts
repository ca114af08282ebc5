import { isDeepStrictEqual } from "node:util";
import { parsePlan, PLAN_FORMAT, type Plan } from "../../sim/plan/plan.ts";
import {
  upgradePlan,
  upgradeRecord,
  upgradeStoredChanges,
  type JsonObject,
  type Upgrade,
} from "../../sim/plan/upgrade.ts";
import type { Db } from "./database.ts";
import { readPlanJson, writePlan } from "./plan-rows.ts";
import { prepareMeasurementWriter, readMeasurementsJson } from "./project-rows.ts";

/** Rewrites the JSON in a project of format `from`. Call it in a transaction, once the tables are up to date. */
export function upgradeRows(db: Db, from: number, upgrades: readonly Upgrade[]): void {
  const scenarios = db.prepare<[], { name: string; position: number }>(
    "SELECT name, position FROM scenarios",
  );
  for (const { name, position } of scenarios.all()) {
    const stored = readPlanJson(db, name);
    const upgraded = upgradePlan({ ...stored, format: from }, upgrades) as JsonObject;
    if (isDeepStrictEqual({ ...upgraded, format: from }, { ...stored, format: from })) continue;
    // Only the names of the stored items are read, to remove their rows.
    writePlan(db, name, position, stored as Plan, parsePlan({ ...upgraded, format: PLAN_FORMAT }));
  }

  const writeMeasurement = prepareMeasurementWriter(db);
  for (const [position, stored] of readMeasurementsJson(db).entries()) {
    const upgraded = upgradeRecord("measurement", stored, from, upgrades) as JsonObject;
    if (upgraded !== stored) writeMeasurement(position, upgraded);
  }

  upgradeColumn(db, "assets", "description", (json) => upgradeRecord("asset", json, from, upgrades));
  upgradeColumn(db, "history", "changes", (json) => upgradeStoredChanges(json, from, upgrades));
}

/** A cell that is not JSON is left as it is, so that one damaged undo step does not keep a project shut. */
function upgradeColumn(db: Db, table: string, column: string, upgrade: (json: unknown) => unknown): void {
  const rows = db.prepare<[], { row: number; text: string }>(
    `SELECT rowid AS row, ${column} AS text FROM ${table} WHERE json_valid(${column})`,
  );
  const update = db.prepare(`UPDATE ${table} SET ${column} = ? WHERE rowid = ?`);
  for (const { row, text } of rows.all()) {
    const upgraded = JSON.stringify(upgrade(JSON.parse(text)));
    if (upgraded !== text) update.run(upgraded, row);
  }
}
