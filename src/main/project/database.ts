import Database from "better-sqlite3";
import { accessSync, constants, existsSync, rmSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError, messageOf } from "../../sim/base/errors.ts";
import { UPGRADES, type Upgrade } from "../../sim/plan/upgrade.ts";
import { errorCode, explainFileError } from "../base/files.ts";
import { MIGRATIONS, type Migration } from "./migrations.ts";
import { readProject } from "./project-rows.ts";
import { upgradeRows } from "./upgrade-rows.ts";

export type Db = Database.Database;

/** "LOAM" */
const APPLICATION_ID = 0x4c4f414d;

const DAMAGED = "is damaged, perhaps by a copy that was cut off. Use another copy of it.";

const CAUSES: [code: RegExp, cause: string][] = [
  [/^SQLITE_NOTADB/, "is not a Loamlink project."],
  [/^SQLITE_CORRUPT/, DAMAGED],
  [
    /^SQLITE_FULL/,
    "could not be saved: the disk is full. Free some space and try again; earlier edits are safe.",
  ],
  [/^SQLITE_READONLY/, "is read-only, so nothing was changed. Save a copy and work in that."],
  [/^SQLITE_(BUSY|LOCKED)/, "is being written by another program. Try again in a moment."],
  [
    /^SQLITE_(IOERR|CANTOPEN)/,
    "could not be read or written. Check that its disk is connected and has space.",
  ],
];

/** SQLite's errors in plain words. Any other error is returned as it is. */
export function explainDatabaseError(error: unknown, path: string): unknown {
  const cause = CAUSES.find(([code]) => code.test(errorCode(error)))?.[1];
  return cause ? new InputError(`${basename(path)} ${cause}`) : error;
}

function isWritable(path: string): boolean {
  try {
    // SQLite keeps its journal in the same folder.
    for (const each of [path, dirname(path)]) accessSync(each, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * A rollback journal, unlike WAL, leaves all of the project in one file after every edit, so a copy is always
 * whole. EXTRA also syncs the folder, so that a flat battery cannot bring the journal back and undo the edit.
 */
function configure(db: Db): void {
  db.exec(
    "PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = ON; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON",
  );
}

/** Returns the file's format, and refuses one that is newer than `latest`. */
export function checkFormat(db: Db, name: string, latest = MIGRATIONS.length): number {
  const format = db.pragma("user_version", { simple: true }) as number;
  if (format > latest)
    throw new InputError(
      `${name} was saved by a newer version of Loamlink (project format ${format}; this one reads up to ${latest}). Update Loamlink to open it.`,
    );
  return format;
}

/** SQLite notices missing pages, but reads a last page that is cut short as if it ended in zeros. */
function isCutOff(db: Db, path: string): boolean {
  // The transaction keeps writers out between reading the header and measuring the file.
  return db.transaction(() => {
    const [pages, pageBytes] = ["page_count", "page_size"].map(
      (key) => db.pragma(key, { simple: true }) as number,
    );
    const { size } = statSync(path);
    return size < pages * pageBytes && size % pageBytes !== 0;
  })();
}

function holdsCode(db: Db): boolean {
  return Boolean(db.prepare("SELECT 1 FROM sqlite_schema WHERE type IN ('trigger', 'view')").get());
}

/** The title that a project shows, read without checking or upgrading it. Null if it cannot be read at once. */
export function readTitle(path: string): string | null {
  let db: Db | undefined;
  try {
    db = new Database(path, { fileMustExist: true, readonly: true, timeout: 0 });
    configure(db);
    if (holdsCode(db)) return null;
    const title = db
      .prepare("SELECT plan_name FROM project JOIN scenarios ON name = current_scenario")
      .pluck()
      .get();
    return typeof title === "string" ? title : null;
  } catch {
    return null;
  } finally {
    db?.close();
  }
}

function migrateTables(db: Db, from: number, migrations: readonly Migration[]): void {
  for (const migration of migrations.slice(from)) {
    db.exec(migration.sql);
    migration.run?.(db);
  }
  db.exec(`PRAGMA user_version = ${migrations.length}`);
}

/** Brings the tables and their JSON up to date, history included, or changes nothing. */
function upgradeDatabase(
  db: Db,
  name: string,
  migrations: readonly Migration[],
  upgrades: readonly Upgrade[],
): void {
  db.transaction(() => {
    // Another program may have upgraded the file since it was opened.
    const from = checkFormat(db, name, migrations.length);
    if (from === migrations.length) return;
    migrateTables(db, from, migrations);
    try {
      upgradeRows(db, from, upgrades);
      readProject(db);
    } catch (error) {
      if (errorCode(error).startsWith("SQLITE_") && errorCode(error) !== "SQLITE_ERROR") throw error;
      throw new InputError(`${name} is damaged, and was left as it is. ${messageOf(error)}`);
    }
  }).immediate();
}

/** Returns an upgraded, read-only copy in memory of a file that cannot be written. */
function upgradeInMemory(db: Db, upgrade: (copy: Db) => void): Db {
  const copy = new Database(db.serialize());
  try {
    configure(copy);
    upgrade(copy);
    const readOnly = new Database(copy.serialize(), { readonly: true });
    configure(readOnly);
    return readOnly;
  } finally {
    copy.close();
  }
}

/** Lays the schema out in a new file. */
export function createDatabase(path: string): Db {
  const db = new Database(path);
  configure(db);
  db.exec(`PRAGMA auto_vacuum = INCREMENTAL; PRAGMA application_id = ${APPLICATION_ID}`);
  db.transaction(() => migrateTables(db, 0, MIGRATIONS)).immediate();
  return db;
}

/** Writes a consistent copy to a path that is free. */
export function copyDatabase(db: Db, path: string): void {
  try {
    db.prepare("VACUUM INTO ?").run(path);
  } catch (error) {
    rmSync(path, { force: true });
    throw explainDatabaseError(error, path);
  }
}

function backUp(db: Db, path: string, version: number): string {
  let backup = `${path}.format${version}.bak`;
  for (let n = 2; existsSync(backup); n++) backup = `${path}.format${version}-${n}.bak`;
  copyDatabase(db, backup);
  return backup;
}

/** Opens a project's file, and brings an older one up to date after backing it up. */
export function openDatabase(path: string, migrations = MIGRATIONS, upgrades = UPGRADES): Db {
  const name = basename(path);
  try {
    if (statSync(path).isDirectory()) throw new InputError(`${name} is a folder, not a Loamlink project.`);
  } catch (error) {
    throw explainFileError(error, "read", path);
  }
  let db: Db | undefined;
  try {
    db = new Database(path, { fileMustExist: true, readonly: !isWritable(path) });
    configure(db);
    if (db.pragma("application_id", { simple: true }) !== APPLICATION_ID)
      throw new InputError(`${name} is not a Loamlink project.`);
    const version = checkFormat(db, name, migrations.length);
    if (version < 1) throw new InputError(`${name} is not a Loamlink project.`);
    if (isCutOff(db, path)) throw new InputError(`${name} ${DAMAGED}`);
    if (holdsCode(db))
      throw new InputError(
        `${name} holds database triggers or views, which Loamlink never writes and will not run.`,
      );
    if (version === migrations.length) return db;

    const upgrade = (target: Db) => upgradeDatabase(target, name, migrations, upgrades);
    if (db.readonly) {
      const copy = upgradeInMemory(db, upgrade);
      db.close();
      return copy;
    }
    const backup = backUp(db, path, version);
    try {
      upgrade(db);
    } catch (error) {
      // The file is unchanged, and every further attempt would leave another backup.
      rmSync(backup, { force: true });
      throw error;
    }
    return db;
  } catch (error) {
    db?.close();
    throw explainDatabaseError(error, path);
  }
}
