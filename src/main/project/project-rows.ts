import { z } from "zod";
import { InputError } from "../../sim/base/errors.ts";
import type { Project } from "../../sim/plan/project.ts";
import { findScenario } from "../../sim/plan/project-changes.ts";
import { assetSchema } from "../../sim/plan/schema/asset.ts";
import { measurementSchema } from "../../sim/plan/schema/survey.ts";
import type { JsonObject } from "../../sim/plan/upgrade.ts";
import { validate } from "../../sim/plan/validate.ts";
import { stagedParts, type StagedAsset } from "../formats/staged-asset.ts";
import type { Db } from "./database.ts";
import { readPlan, writePlan } from "./plan-rows.ts";

const column = <Value>(db: Db, sql: string) => db.prepare<[], Value>(sql).pluck().all();

/** How many edits the file has had. It tells whether another program wrote to it. */
export function readRevision(db: Db): number {
  return column<number>(db, "SELECT revision FROM project")[0];
}

/** The measurements as they are stored, unchecked. */
export function readMeasurementsJson(db: Db): JsonObject[] {
  return db
    .prepare<[], { node: string | null; gateway: string; more: string }>(
      "SELECT * FROM measurements ORDER BY position",
    )
    .all()
    .map(({ node, gateway, more }) => ({ ...JSON.parse(more), node, gateway }));
}

/** Returns a function that stores a measurement at a position. */
export function prepareMeasurementWriter(db: Db): (position: number, measurement: JsonObject) => void {
  const put = db.prepare("INSERT OR REPLACE INTO measurements VALUES (?, ?, ?, ?)");
  return (position, { node, gateway, ...more }) =>
    void put.run(position, node, gateway, JSON.stringify(more));
}

export function readProject(db: Db): Project {
  const names = column<string>(db, "SELECT name FROM scenarios ORDER BY position");
  const assets = column<string>(
    db,
    "SELECT description FROM assets WHERE position IS NOT NULL ORDER BY position",
  );
  const project = {
    scenarios: names.map((name) => ({ name, plan: readPlan(db, name) })),
    current: column<string>(db, "SELECT current_scenario FROM project")[0],
    assets: assets.map((text) => validate(assetSchema, JSON.parse(text), "A terrain or map")),
    measurements: validate(z.array(measurementSchema), readMeasurementsJson(db), "Measurements"),
  };
  findScenario(project, project.current);
  return project;
}

/** Copies an asset's bytes in. It joins the project when a change adds it. */
export function storeAsset(db: Db, staged: StagedAsset): void {
  db.prepare("INSERT INTO assets VALUES (?, NULL, ?)").run(staged.asset.id, JSON.stringify(staged.asset));
  const insert = db.prepare("INSERT INTO asset_parts VALUES (?, ?, ?)");
  for (const { key, data } of stagedParts(staged)) insert.run(staged.asset.id, key, data);
}

/** Writes only what differs from `before`, which is undefined for a new file. Call it in a transaction. */
export function writeProject(db: Db, before: Project | undefined, after: Project): void {
  const oldPlans = new Map(before?.scenarios.map(({ name, plan }) => [name, plan]));
  for (const name of oldPlans.keys())
    if (!after.scenarios.some((scenario) => scenario.name === name))
      db.prepare("DELETE FROM scenarios WHERE name = ?").run(name);
  for (const [position, scenario] of after.scenarios.entries())
    if (scenario !== before?.scenarios[position])
      writePlan(db, scenario.name, position, oldPlans.get(scenario.name), scenario.plan);

  if (after.assets !== before?.assets) {
    db.exec("UPDATE assets SET position = NULL");
    const place = db.prepare("UPDATE assets SET position = ?, description = ? WHERE id = ?");
    for (const [position, asset] of after.assets.entries())
      if (place.run(position, JSON.stringify(asset), asset.id).changes === 0)
        throw new InputError(`The project does not hold the data of "${asset.name}". Import it again.`);
  }

  if (after.measurements !== before?.measurements) {
    db.prepare("DELETE FROM measurements WHERE position >= ?").run(after.measurements.length);
    const write = prepareMeasurementWriter(db);
    for (const [position, measurement] of after.measurements.entries())
      if (measurement !== before?.measurements[position]) write(position, measurement);
  }

  db.prepare(
    `INSERT INTO project VALUES (1, 1, ?)
     ON CONFLICT (id) DO UPDATE SET revision = revision + 1, current_scenario = excluded.current_scenario`,
  ).run(after.current);
}
