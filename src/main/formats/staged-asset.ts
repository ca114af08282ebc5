import Database from "better-sqlite3";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { Asset } from "../../sim/plan/project.ts";

/** An asset whose bytes wait in a scratch file until an edit copies them into the project. */
export interface StagedAsset {
  asset: Asset;
  path: string;
}

/** The key of a terrain asset's one part: little-endian 32-bit floats. */
export const ELEVATIONS_KEY = "elevations";

/** The key of a base map's tile, in XYZ order (row 0 is the northernmost). Tiles are stored uncompressed. */
export const tileKey = (zoom: number, x: number, y: number) => `${zoom}/${x}/${y}`;

/** Collects an asset's parts on disk, so that a large one never has to fit in memory. */
export class AssetStager implements Disposable {
  readonly id = randomUUID();
  readonly #path: string;
  readonly #db: Database.Database;
  readonly #insert: Database.Statement;

  constructor(scratchDir: string) {
    this.#path = join(scratchDir, `${this.id}.staged`);
    this.#db = new Database(this.#path);
    this.#db.exec(
      `PRAGMA synchronous = OFF; CREATE TABLE parts (key TEXT PRIMARY KEY, data BLOB NOT NULL); BEGIN`,
    );
    this.#insert = this.#db.prepare("INSERT OR REPLACE INTO parts VALUES (?, ?)");
  }

  put(key: string, data: ArrayBufferView): void {
    this.#insert.run(key, Buffer.from(data.buffer, data.byteOffset, data.byteLength));
  }

  /** `asset.id` is this stager's `id`. */
  finish(asset: Asset): StagedAsset {
    this.#db.exec("COMMIT").close();
    return { asset, path: this.#path };
  }

  [Symbol.dispose](): void {
    this.#db.close();
  }
}

export function* stagedParts(staged: StagedAsset): Generator<{ key: string; data: Buffer }> {
  const db = new Database(staged.path, { readonly: true, fileMustExist: true });
  try {
    yield* db.prepare<[], { key: string; data: Buffer }>("SELECT key, data FROM parts").iterate();
  } finally {
    db.close();
  }
}
