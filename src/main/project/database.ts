import Database from "better-sqlite3";
import { accessSync, constants, existsSync, rmSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError } from "../../sim/base/errors.ts";
import { errorCode, explainFileError } from "../base/files.ts";
import { MIGRATIONS } from "./migrations.ts";

export type Db = Database.Database;

/** "LOAM" */
const APPLICATION_ID = 0x4c4f414d;

const CAUSES: [code: RegExp, cause: string][] = [
  [/^SQLITE_NOTADB/, "is not a Loamlink project."],
  [/^SQLITE_CORRUPT/, "is damaged, perhaps by a copy that was cut off. Use another copy of it."],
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

function migrate(db: Db, migrations: readonly string[]): void {
  db.transaction(() => {
    const version = db.pragma("user_version", { simple: true }) as number;
    for (const migration of migrations.slice(version)) db.exec(migration);
    // Stored steps speak of the older format.
    db.exec(`DELETE FROM history; PRAGMA user_version = ${migrations.length}`);
  }).immediate();
}

/** Lays the schema out in a new file. */
export function createDatabase(path: string): Db {
  const db = new Database(path);
  configure(db);
  db.exec(`PRAGMA auto_vacuum = INCREMENTAL; PRAGMA application_id = ${APPLICATION_ID}`);
  migrate(db, MIGRATIONS);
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

function backUp(db: Db, path: string, version: number): void {
  let backup = `${path}.format${version}.bak`;
  for (let n = 2; existsSync(backup); n++) backup = `${path}.format${version}-${n}.bak`;
  copyDatabase(db, backup);
}

/** Opens a project's file, and brings an older one up to date after backing it up. */
export function openDatabase(path: string, migrations = MIGRATIONS): Db {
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
    const version = db.pragma("user_version", { simple: true }) as number;
    if (version > migrations.length)
      throw new InputError(
        `${name} was saved by a newer version of Loamlink (project format ${version}; this one reads up to ${migrations.length}). Update Loamlink to open it.`,
      );
    if (db.prepare("SELECT 1 FROM sqlite_schema WHERE type IN ('trigger', 'view')").get())
      throw new InputError(
        `${name} holds database triggers or views, which Loamlink never writes and will not run.`,
      );
    if (version < migrations.length) {
      if (db.readonly)
        throw new InputError(
          `${name} is from an older version and is read-only. Copy it to a folder of your own first.`,
        );
      backUp(db, path, version);
      migrate(db, migrations);
    }
    return db;
  } catch (error) {
    db?.close();
    throw explainDatabaseError(error, path);
  }
}
