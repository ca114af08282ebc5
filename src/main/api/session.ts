import { EventEmitter } from "node:events";
import { basename } from "node:path";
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
  path: string;
  fileName: string;
  readOnly: boolean;
  project: Project;
}

export type SessionEvent = { type: "revision"; revision: number } | { type: "command"; id: string };

const WATCH_EVERY_MS = 1000;

/** The project that the window has open. */
export class Session {
  readonly events = new EventEmitter<{
    event: [SessionEvent];
    opened: [path: string | null];
  }>().setMaxListeners(0);
  #file: ProjectFile | null = null;
  #fileRevision = 0;
  #revision = 0;
  #watch: NodeJS.Timeout | undefined;

  get revision(): number {
    return this.#revision;
  }

  get file(): ProjectFile {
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
    return {
      revision: this.#revision,
      undoLabel: this.file.label("undo"),
      redoLabel: this.file.label("redo"),
    };
  }

  state(): OpenProject | null {
    if (!this.#file) return null;
    const { path, readOnly, project } = this.#file;
    return { ...this.editState(), path, fileName: basename(path), readOnly, project };
  }

  /** Takes a file over, or none, and closes the one before. */
  use(file: ProjectFile | null): void {
    clearInterval(this.#watch);
    this.#file?.close();
    this.#file = file;
    if (file) this.#watch = setInterval(() => this.#takeInOutsideEdits(file), WATCH_EVERY_MS).unref();
    this.#announce();
    this.events.emit("opened", file?.path ?? null);
  }

  /** Refuses to go on when the project is no longer the one that the caller saw. */
  expectRevision(revision: number): void {
    if (revision !== this.#revision)
      throw new InputError("The project has changed meanwhile, so nothing was done. Check it and try again.");
  }

  edit(label: string, changes: Change[], assets: StagedAsset[] = []): void {
    this.#change((file) => file.edit(label, changes, assets));
  }

  travel(stack: Stack): Change[] {
    return this.#change((file) => file.travel(stack));
  }

  #change<Result>(act: (file: ProjectFile) => Result): Result {
    const { file } = this;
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
    this.events.emit("event", { type: "revision", revision: ++this.#revision });
  }
}
