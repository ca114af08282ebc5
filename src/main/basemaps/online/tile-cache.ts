import Database from "better-sqlite3";
import { createHash } from "node:crypto";
import { mkdirSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { errorCode } from "../../base/files.ts";

export interface CachedTile {
  /** Empty for a tile that the server does not have. */
  data: Buffer;
  etag: string | null;
  fetchedAtMs: number;
  expiresAtMs: number;
}

const MAX_BYTES = 1024 * 1024 * 1024;
const PUTS_BETWEEN_TRIMS = 500;

/** Tiles from online maps, kept in the user's own folder. The oldest go first when it is full. */
export class TileCache implements Disposable {
  readonly #db: Database.Database;
  readonly #maxBytes: number;
  #puts = 0;

  constructor(path: string, maxBytes = MAX_BYTES) {
    mkdirSync(dirname(path), { recursive: true });
    this.#maxBytes = maxBytes;
    try {
      this.#db = open(path);
    } catch (error) {
      if (!/^SQLITE_(?:CORRUPT|NOTADB)/.test(errorCode(error))) throw error;
      // All of it can be fetched again.
      for (const ending of ["", "-wal", "-shm"]) rmSync(path + ending, { force: true });
      this.#db = open(path);
    }
  }

  get(url: string): CachedTile | undefined {
    const sql = "SELECT data, etag, fetchedAtMs, expiresAtMs FROM tiles WHERE key = ?";
    return this.#db.prepare<[string], CachedTile>(sql).get(keyOf(url));
  }

  put(url: string, { data, etag, fetchedAtMs, expiresAtMs }: CachedTile): void {
    const sql = "INSERT OR REPLACE INTO tiles VALUES (?, ?, ?, ?, ?)";
    this.#db.prepare(sql).run(keyOf(url), etag, fetchedAtMs, expiresAtMs, data);
    if (this.#puts++ % PUTS_BETWEEN_TRIMS === 0) this.trim();
  }

  trim(): void {
    const newestFirst = "SELECT rowid, sum(length(data)) OVER (ORDER BY rowid DESC) AS bytes FROM tiles";
    this.#db
      .prepare(`DELETE FROM tiles WHERE rowid IN (SELECT rowid FROM (${newestFirst}) WHERE bytes > ?)`)
      .run(this.#maxBytes);
  }

  [Symbol.dispose](): void {
    this.#db.close();
  }
}

/** An address may hold the user's key, so it is not stored. */
const keyOf = (url: string) => createHash("sha256").update(url).digest("base64");

function open(path: string): Database.Database {
  const db = new Database(path);
  try {
    return db.exec(`
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = NORMAL;
      CREATE TABLE IF NOT EXISTS tiles (
        key TEXT PRIMARY KEY, etag TEXT, fetchedAtMs REAL NOT NULL, expiresAtMs REAL NOT NULL, data BLOB NOT NULL
      )`);
  } catch (error) {
    db.close();
    throw error;
  }
}
