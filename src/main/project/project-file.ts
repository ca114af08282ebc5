import { closeSync, existsSync, openSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError, messageOf } from "../../sim/base/errors.ts";
import { applyWithInverse } from "../../sim/plan/inverse.ts";
import type { Plan } from "../../sim/plan/plan.ts";
import { logAssets, projectOf, type Project, type TerrainAsset } from "../../sim/plan/project.ts";
import { applyProjectChanges, type Change } from "../../sim/plan/project-changes.ts";
import type { ElevationGrid } from "../../sim/plan/site.ts";
import type { UplinkLog, UplinksAsset } from "../../sim/plan/uplink-log.ts";
import { errorCode, explainFileError, temporarySibling } from "../base/files.ts";
import { sweepLeftovers } from "../base/leftovers.ts";
import { ELEVATIONS_KEY, type StagedAsset } from "../formats/staged-asset.ts";
import { readStoredLog } from "../formats/uplinks/stored-log.ts";
import {
  checkFormat,
  copyDatabase,
  createDatabase,
  explainDatabaseError,
  openDatabase,
  type Db,
} from "./database.ts";
import {
  clearRedo,
  dropRemovedAssets,
  markScenario,
  popStep,
  pushStep,
  topLabel,
  type Stack,
} from "./history.ts";
import { readProject, readRevision, storeAsset, writeProject } from "./project-rows.ts";

export const PROJECT_EXTENSION = ".loamlink";

/** An edit was refused, because another program wrote to the file first. */
export class EditConflict extends InputError {}

/** An open project. Each edit is one transaction, and is on disk when its method returns. */
export class ProjectFile implements Disposable {
  readonly path: string;
  readonly #db: Db;
  readonly #inode: bigint;
  #project!: Project;
  #revision = -1;
  #edited = false;
  #grids = new Map<string, ElevationGrid>();
  #logs = new Map<string, UplinkLog>();

  /** Makes a new file, whole or not at all, and never over another. */
  static create(path: string, plan: Plan, assets: StagedAsset[] = []): ProjectFile {
    if (existsSync(path))
      throw new InputError(`${path} already exists. Choose another name, or remove it first.`);
    const temporary = temporarySibling(path);
    try {
      closeSync(openSync(temporary, "wx"));
    } catch (error) {
      throw explainFileError(error, "write", path);
    }
    try {
      const db = createDatabase(temporary);
      try {
        db.transaction(() => {
          for (const staged of assets) storeAsset(db, staged);
          writeProject(db, undefined, { ...projectOf(plan), assets: assets.map(({ asset }) => asset) });
        })();
      } finally {
        db.close();
      }
      renameSync(temporary, path);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw explainFileError(explainDatabaseError(error, path), "write", path);
    }
    return new ProjectFile(path);
  }

  constructor(path: string) {
    this.#db = openDatabase(path);
    this.path = realpathSync(resolve(path));
    this.#inode = statSync(path, { bigint: true }).ino;
    sweepLeftovers(dirname(this.path));
    try {
      this.refresh();
    } catch (error) {
      this.#db.close();
      throw error;
    }
  }

  get project(): Project {
    return this.#project;
  }

  /** Rises with every edit, undo and redo, whichever program made it. */
  get revision(): number {
    return this.#revision;
  }

  get readOnly(): boolean {
    return this.#db.readonly;
  }

  label(stack: Stack): string | null {
    return topLabel(this.#db, stack);
  }

  /** Takes in what another program wrote to the file, and tells whether there was any. */
  refresh(): boolean {
    try {
      return this.#db.transaction(() => {
        const revision = readRevision(this.#db);
        if (revision === this.#revision) return false;
        this.#project = readProject(this.#db);
        this.#revision = revision;
        return true;
      })();
    } catch (error) {
      const explained = explainDatabaseError(error, this.path);
      if (explained !== error) throw explained;
      throw new InputError(
        `${basename(this.path)} is damaged, or from a newer Loamlink. ${messageOf(error)}`,
      );
    }
  }

  /** Applies all of the changes as one undo step, or none. `assets` hold the data for `addAsset` changes. */
  edit(label: string, changes: Change[], assets: StagedAsset[] = []): void {
    this.#commit(() => {
      clearRedo(this.#db);
      for (const staged of assets) storeAsset(this.#db, staged);
      return this.#applyStep(this.#project, "undo", label, changes);
    });
  }

  /** Undoes or redoes one step, turning to its scenario first, and returns the changes that did it. */
  travel(stack: Stack): Change[] {
    let made: Change[] = [];
    this.#commit(() => {
      const step = popStep(this.#db, stack);
      if (!step) throw new InputError(`There is nothing to ${stack}.`);
      const { label, changes, scenario } = step;
      const turn: Change[] =
        scenario === this.#project.current ? [] : [{ kind: "switchScenario", name: scenario }];
      made = [...turn, ...changes];
      const start = applyProjectChanges(this.#project, turn);
      return this.#applyStep(start, stack === "undo" ? "redo" : "undo", label, changes);
    });
    return made;
  }

  /** Makes a scenario the current one, with no undo step. */
  showScenario(name: string): void {
    this.#commit(() => applyProjectChanges(this.#project, [{ kind: "switchScenario", name }]));
  }

  /** Keeps other programs from writing until `work` ends. Its edits reach the disk only then. */
  async withWriteLock<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      this.#db.exec("BEGIN IMMEDIATE");
      this.refresh();
      const result = await work();
      this.#db.exec("COMMIT");
      return result;
    } catch (error) {
      if (this.#db.inTransaction) this.#db.exec("ROLLBACK");
      throw explainDatabaseError(error, this.path);
    }
  }

  #applyStep(start: Project, inverseStack: Stack, label: string, changes: Change[]): Project {
    const { project, inverse } = applyWithInverse(start, changes);
    pushStep(this.#db, inverseStack, label, inverse);
    return project;
  }

  /** Stores the project that `change` returns, in one transaction with whatever else it writes. */
  #commit(change: () => Project): void {
    const name = basename(this.path);
    if (statSync(this.path, { bigint: true, throwIfNoEntry: false })?.ino !== this.#inode)
      throw new InputError(
        `${name} was moved, replaced or deleted while it was open, so nothing was changed. Open it where it is now, or save a copy.`,
      );
    const transaction = this.#db.transaction(() => {
      // A newer version may have upgraded the file while it was open here.
      checkFormat(this.#db, name);
      if (this.refresh())
        throw new EditConflict(
          `${name} was changed by another program, and has been read again. Repeat your edit.`,
        );
      markScenario(this.#db, this.#project.current);
      const project = change();
      writeProject(this.#db, this.#project, project);
      return { project, revision: readRevision(this.#db) };
    });
    try {
      const { project, revision } = transaction.immediate();
      [this.#project, this.#revision, this.#edited] = [project, revision, true];
    } catch (error) {
      throw explainDatabaseError(error, this.path);
    }
  }

  /** One part of an asset, such as a tile. */
  part(assetId: string, key: string): Buffer | undefined {
    const query = this.#db.prepare<[string, string], Buffer>(
      "SELECT data FROM asset_parts WHERE asset = ? AND key = ?",
    );
    return query.pluck().get(assetId, key);
  }

  /** The elevations lie in shared memory, so handing them to a worker copies nothing. */
  terrain(): ElevationGrid[] {
    const assets = this.#project.assets.filter((asset) => asset.kind === "terrain");
    this.#grids = new Map(
      assets.map((asset) => [asset.id, this.#grids.get(asset.id) ?? this.#readGrid(asset)]),
    );
    return [...this.#grids.values()];
  }

  logs(): UplinkLog[] {
    const assets = logAssets(this.#project);
    const read = (asset: UplinksAsset) => readStoredLog(asset, (key) => this.part(asset.id, key));
    this.#logs = new Map(assets.map((asset) => [asset.id, this.#logs.get(asset.id) ?? read(asset)]));
    return [...this.#logs.values()];
  }

  #readGrid({ id, name, grid }: TerrainAsset): ElevationGrid {
    const bytes = this.part(id, ELEVATIONS_KEY);
    if (bytes?.length !== grid.width * grid.height * Float32Array.BYTES_PER_ELEMENT)
      throw new InputError(
        `The terrain "${name}" in ${basename(this.path)} is damaged. Remove it and import it again.`,
      );
    const memory = new SharedArrayBuffer(bytes.length);
    new Uint8Array(memory).set(bytes);
    return { ...grid, id, name, elevationsM: new Float32Array(memory) };
  }

  /** Writes a copy, whole or not at all. It works even when the file was moved or is read-only. */
  saveCopy(path: string): void {
    if (existsSync(path) && statSync(path, { bigint: true }).ino === this.#inode)
      throw new InputError("A copy needs another name than the project itself.");
    const temporary = temporarySibling(path);
    copyDatabase(this.#db, temporary);
    try {
      renameSync(temporary, path);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw explainFileError(error, "write", path);
    }
  }

  close(): void {
    try {
      if (this.#edited && this.#db.open) dropRemovedAssets(this.#db);
    } catch (error) {
      // Tidying can wait for the next time, when the disk may have room again.
      if (!errorCode(error).startsWith("SQLITE_")) throw error;
    } finally {
      this.#db.close();
    }
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
