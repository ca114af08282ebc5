import { AsyncLocalStorage } from "node:async_hooks";
import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { basename } from "node:path";
import { PROJECT_CHANGED, PROJECT_REPLACED } from "../../sim/base/caller.ts";
import { InputError } from "../../sim/base/errors.ts";
import { applyChanges, type PlanChange } from "../../sim/plan/changes.ts";
import type { Project } from "../../sim/plan/project.ts";
import { findScenario, type Change } from "../../sim/plan/project-changes.ts";
import type { Site } from "../../sim/plan/site.ts";
import type { StagedAsset } from "../formats/staged-asset.ts";
import type { Stack } from "../project/history.ts";
import type { ProjectFile } from "../project/project-file.ts";

export interface EditState {
  /** Rises whenever the open project changes, or another is opened. Results carry the one they belong to. */
  revision: number;
  undoLabel: string | null;
  redoLabel: string | null;
}

export interface OpenProject extends EditState {
  /** New each time that a project is opened, so no other project or run of the program has it. */
  id: string;
  path: string;
  fileName: string;
  readOnly: boolean;
  project: Project;
}

/** The state that the backend is in. `projectId` is null when no project is open. */
export interface Version {
  projectId: string | null;
  revision: number;
}

export type SessionEvent = ({ type: "revision" } & Version) | { type: "command"; id: string };

const WATCH_EVERY_MS = 1000;

/** The project that the window has open. */
export class Session {
  readonly events = new EventEmitter<{
    event: [SessionEvent];
    opened: [path: string | null];
  }>().setMaxListeners(0);
  /** The project that the current request names, and whether its revision has passed. */
  readonly #caller = new AsyncLocalStorage<{ projectId?: string; outdated: boolean }>();
  #file: ProjectFile | null = null;
  #projectId: string | null = null;
  #fileRevision = 0;
  #revision = 0;
  #watch: NodeJS.Timeout | undefined;

  get revision(): number {
    return this.#revision;
  }

  get version(): Version {
    return { projectId: this.#projectId, revision: this.#revision };
  }

  /**
   * Serves a request. If it names a project, it can reach no other, however long it runs. If it names a revision
   * that had passed when it arrived, it can read but not edit.
   */
  serve<Result>(seen: { projectId?: string; revision?: number }, handle: () => Result): Result {
    const outdated = seen.revision !== undefined && seen.revision !== this.#revision;
    return this.#caller.run({ projectId: seen.projectId, outdated }, handle);
  }

  /** Refuses a request that names another project than the open one. */
  expectProject(): void {
    const named = this.#caller.getStore()?.projectId;
    if (named !== undefined && named !== this.#projectId) throw new InputError(PROJECT_REPLACED);
  }

  get file(): ProjectFile {
    this.expectProject();
    if (!this.#file) throw new InputError("Open a project first.");
    return this.#file;
  }

  get project(): Project {
    return this.file.project;
  }

  /** The plan and terrain to calculate with. `changes` are applied for this calculation only. */
  site(changes: PlanChange[] = [], scenario = this.project.current): Site {
    const { plan } = findScenario(this.project, scenario);
    return {
      plan: changes.length > 0 ? applyChanges(plan, changes) : plan,
      terrain: this.file.terrain(),
      logs: this.file.logs(),
    };
  }

  editState(): EditState {
    return this.#editStateOf(this.file);
  }

  #editStateOf(file: ProjectFile): EditState {
    return { revision: this.#revision, undoLabel: file.label("undo"), redoLabel: file.label("redo") };
  }

  /** Answers any caller, since this is how an outdated one catches up. */
  state(): OpenProject | null {
    if (!this.#file) return null;
    const { path, readOnly, project } = this.#file;
    const id = this.#projectId!;
    return { ...this.#editStateOf(this.#file), id, path, fileName: basename(path), readOnly, project };
  }

  /** Takes a file over, or none, and closes the one before. */
  use(file: ProjectFile | null): void {
    clearInterval(this.#watch);
    this.#file?.close();
    this.#file = file;
    this.#projectId = file && randomUUID();
    if (file) this.#watch = setInterval(() => this.#takeInOutsideEdits(file), WATCH_EVERY_MS).unref();
    this.#announce();
    this.events.emit("opened", file?.path ?? null);
  }

  /** Refuses to go on when the project is no longer the one that the caller saw. */
  expectRevision(revision: number): void {
    this.expectProject();
    if (revision !== this.#revision) throw new InputError(PROJECT_CHANGED);
  }

  edit(label: string, changes: Change[], assets: StagedAsset[] = []): void {
    this.#change((file) => file.edit(label, changes, assets));
  }

  travel(stack: Stack): Change[] {
    return this.#change((file) => file.travel(stack));
  }

  showScenario(name: string): void {
    this.#change((file) => file.showScenario(name));
  }

  #change<Result>(act: (file: ProjectFile) => Result): Result {
    const { file } = this;
    if (this.#caller.getStore()?.outdated) throw new InputError(PROJECT_CHANGED);
    try {
      return act(file);
    } finally {
      if (file.revision !== this.#fileRevision) this.#announce();
    }
  }

  #takeInOutsideEdits(file: ProjectFile): void {
    try {
      if (file.refresh()) this.#announce();
    } catch {
      // The file is busy or out of reach. The next edit meets the same fault and reports it.
    }
  }

  #announce(): void {
    this.#fileRevision = this.#file?.revision ?? 0;
    this.#revision++;
    this.events.emit("event", { type: "revision", ...this.version });
  }
}
