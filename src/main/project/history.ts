import type { Change } from "../../sim/plan/project-changes.ts";
import { changesSchema } from "../../sim/plan/schema/change.ts";
import { validate } from "../../sim/plan/validate.ts";
import type { Db } from "./database.ts";

export type Stack = "undo" | "redo";

export interface Step {
  label: string;
  changes: Change[];
  /** The scenario that has to be current when the changes are applied. */
  scenario: string;
}

/** Undo goes back this many steps, or fewer when they are large. The latest one is always kept. */
const MAX_STEPS = 500;
const MAX_BYTES = 64e6;

export function topLabel(db: Db, stack: Stack): string | null {
  const query = db.prepare<[Stack], string>(
    "SELECT label FROM history WHERE stack = ? ORDER BY id DESC LIMIT 1",
  );
  return query.pluck().get(stack) ?? null;
}

export function pushStep(db: Db, stack: Stack, label: string, changes: Change[]): void {
  db.prepare("INSERT INTO history (stack, label, changes) VALUES (?, ?, ?)").run(
    stack,
    label,
    JSON.stringify(changes),
  );
  db.prepare(
    `DELETE FROM history WHERE id IN (
       SELECT id FROM (
         SELECT id, row_number() OVER newer AS steps, sum(bytes) OVER newer AS bytes
         FROM (SELECT id, octet_length(changes) AS bytes FROM history WHERE stack = 'undo')
         WINDOW newer AS (ORDER BY id DESC)
       ) WHERE steps > ? OR (steps > 1 AND bytes > ?))`,
  ).run(MAX_STEPS, MAX_BYTES);
}

/**
 * Ties the next undo and redo steps to the current scenario, unless they have one. Call it before anything that
 * may change which is current. A step with none follows on from the one above it.
 */
export function markScenario(db: Db, current: string): void {
  db.prepare(
    `UPDATE history SET scenario = ?
     WHERE scenario IS NULL AND id IN (SELECT max(id) FROM history GROUP BY stack)`,
  ).run(current);
}

export function popStep(db: Db, stack: Stack): Step | undefined {
  const step = db
    .prepare<[Stack], { label: string; changes: string; scenario: string }>(
      `DELETE FROM history WHERE id = (SELECT max(id) FROM history WHERE stack = ?)
       RETURNING label, changes, scenario`,
    )
    .get(stack);
  return step && { ...step, changes: validate(changesSchema, JSON.parse(step.changes), "The stored step") };
}

export function clearRedo(db: Db): void {
  db.exec("DELETE FROM history WHERE stack = 'redo'");
}

/** Frees the space of removed terrain and maps, and forgets the steps that would have brought them back. */
export function dropRemovedAssets(db: Db): void {
  const removed = db.prepare<[], string>("SELECT id FROM assets WHERE position IS NULL").pluck().all();
  if (removed.length === 0) return;
  const forget = db.prepare(
    `DELETE FROM history WHERE id <= (
       SELECT max(id) FROM history AS step WHERE step.stack = history.stack AND instr(step.changes, ?))`,
  );
  db.transaction(() => {
    for (const id of removed) forget.run(id);
    db.exec("DELETE FROM assets WHERE position IS NULL; PRAGMA incremental_vacuum");
  }).immediate();
}
