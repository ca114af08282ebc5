import type Database from "better-sqlite3";

/** How the tables change from one format to the next. The JSON in them follows `src/sim/plan/upgrade.ts`. */
export interface Migration {
  sql: string;
  /** For what SQL cannot do. It runs after `sql`, and sees the JSON as the file had it. */
  run?(db: Database.Database): void;
}

/** Frozen: never edit it. */
const FORMAT_2: Migration = {
  sql: `
  -- The scenario that a step applies to, since the user may have turned to another.
  ALTER TABLE history ADD COLUMN scenario TEXT;
  `,
};

/**
 * Released: never edit it.
 * `more` holds an item's remaining keys as JSON, so a new optional key needs no new column.
 */
const FORMAT_1: Migration = {
  sql: `
  CREATE TABLE scenarios (
    name TEXT PRIMARY KEY,
    position INTEGER NOT NULL,
    plan_name TEXT NOT NULL,
    settings TEXT NOT NULL,
    more TEXT NOT NULL
  ) STRICT;

  CREATE TABLE project (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    revision INTEGER NOT NULL,
    current_scenario TEXT NOT NULL REFERENCES scenarios DEFERRABLE INITIALLY DEFERRED
  ) STRICT;

  CREATE TABLE soils (
    scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    name TEXT NOT NULL,
    position INTEGER NOT NULL,
    more TEXT NOT NULL,
    PRIMARY KEY (scenario, name)
  ) STRICT;

  CREATE TABLE layers (
    scenario TEXT NOT NULL,
    soil TEXT NOT NULL,
    position INTEGER NOT NULL,
    bottom_m REAL NOT NULL,
    sand_pct REAL NOT NULL,
    clay_pct REAL NOT NULL,
    bulk_density REAL NOT NULL,
    vwc_dry_pct REAL NOT NULL,
    vwc_typical_pct REAL NOT NULL,
    vwc_wet_pct REAL NOT NULL,
    more TEXT NOT NULL,
    PRIMARY KEY (scenario, soil, position),
    FOREIGN KEY (scenario, soil) REFERENCES soils ON DELETE CASCADE
  ) STRICT;

  CREATE TABLE fields (
    scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    name TEXT NOT NULL,
    position INTEGER NOT NULL,
    soil TEXT,
    boundary TEXT NOT NULL,
    more TEXT NOT NULL,
    PRIMARY KEY (scenario, name),
    FOREIGN KEY (scenario, soil) REFERENCES soils DEFERRABLE INITIALLY DEFERRED
  ) STRICT;
  CREATE INDEX fields_by_soil ON fields (scenario, soil);

  CREATE TABLE gateways (
    scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    name TEXT NOT NULL,
    position INTEGER NOT NULL,
    lat REAL NOT NULL,
    lon REAL NOT NULL,
    mast_m REAL NOT NULL,
    more TEXT NOT NULL,
    PRIMARY KEY (scenario, name)
  ) STRICT;

  CREATE TABLE nodes (
    scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    name TEXT NOT NULL,
    position INTEGER NOT NULL,
    lat REAL NOT NULL,
    lon REAL NOT NULL,
    depth_m REAL NOT NULL,
    soil TEXT,
    more TEXT NOT NULL,
    PRIMARY KEY (scenario, name),
    FOREIGN KEY (scenario, soil) REFERENCES soils DEFERRABLE INITIALLY DEFERRED
  ) STRICT;
  CREATE INDEX nodes_by_soil ON nodes (scenario, soil);

  -- Obstacles, marked sites, no-go areas and presets.
  CREATE TABLE items (
    scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    list TEXT NOT NULL,
    name TEXT NOT NULL,
    position INTEGER NOT NULL,
    more TEXT NOT NULL,
    PRIMARY KEY (scenario, list, name)
  ) STRICT;

  CREATE TABLE measurements (
    position INTEGER PRIMARY KEY,
    node TEXT,
    gateway TEXT NOT NULL,
    more TEXT NOT NULL
  ) STRICT;

  -- An asset with no position was removed, and waits only for undo.
  CREATE TABLE assets (
    id TEXT PRIMARY KEY,
    position INTEGER,
    description TEXT NOT NULL
  ) STRICT;

  CREATE TABLE asset_parts (
    asset TEXT NOT NULL REFERENCES assets ON DELETE CASCADE,
    key TEXT NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (asset, key)
  ) STRICT;

  -- Two stacks. Applying a step's changes undoes it, or redoes it.
  CREATE TABLE history (
    id INTEGER PRIMARY KEY,
    stack TEXT NOT NULL CHECK (stack IN ('undo', 'redo')),
    label TEXT NOT NULL,
    changes TEXT NOT NULL
  ) STRICT;
  `,
};

/** A file's `user_version` is how many of these it has had. */
export const MIGRATIONS: readonly Migration[] = [FORMAT_1, FORMAT_2];
