import { create } from "zustand";
import type { routes as editingRoutes } from "../../main/api/routes/editing.ts";
import type { routes as projectRoutes } from "../../main/api/routes/projects.ts";
import type { EditState, OpenProject, Version } from "../../main/api/session.ts";
import { PROJECT_CHANGED, PROJECT_REPLACED } from "../../sim/base/caller.ts";
import { InputError } from "../../sim/base/errors.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Plan, RegionName } from "../../sim/plan/plan.ts";
import { currentPlan, type Project } from "../../sim/plan/project.ts";
import { applyProjectChanges, type Change } from "../../sim/plan/project-changes.ts";
import { editClient, nameInCalls, upload } from "./api.ts";
import { createQueue } from "./in-turn.ts";

const api = editClient<typeof editingRoutes & typeof projectRoutes>();

interface ProjectState {
  /** The backend's project, kept in step by applying the same changes. */
  open: OpenProject | null;
  /** Changes that are being tried, such as a drag. Results follow them, and nothing stores them. */
  draft: PlanChange[] | null;
  connected: boolean;
  /** How many edits are on their way to the disk. */
  unsaved: number;
  /** The project that this window showed until something else opened another, or closed it. */
  movedFrom: Pick<OpenProject, "path" | "fileName"> | null;
}

export const useProject = create<ProjectState>(() => ({
  open: null,
  draft: null,
  connected: true,
  unsaved: 0,
  movedFrom: null,
}));

let seen: Version | undefined;
/** How often the project was fetched with changes that this window had not seen. */
let reloads = 0;
let lastEdit: Promise<unknown> = Promise.resolve();
let lastPlan: Plan;

nameInCalls({ project: () => useProject.getState().open, settled: () => lastEdit });

/** Calls that change the project go one at a time, so that each starts from the one before. */
const inTurn = createQueue();

function getOpen(): OpenProject {
  const { open } = useProject.getState();
  if (!open) throw new InputError("Open a project first.");
  return open;
}

async function reload({ ownSwitch = false } = {}): Promise<void> {
  const { open, revision } = await api.state({});
  const projectId = open?.id ?? null;
  if (projectId === seen?.projectId && revision === seen.revision) return;
  const before = useProject.getState();
  let { movedFrom } = before;
  if (open?.path !== before.open?.path)
    movedFrom = ownSwitch || !before.open ? null : { path: before.open.path, fileName: before.open.fileName };
  seen = { projectId, revision };
  reloads++;
  useProject.setState({ open, draft: null, movedFrom });
}

function accept(project: Project, { revision, undoLabel, redoLabel }: EditState): void {
  const open = getOpen();
  seen = { projectId: open.id, revision };
  useProject.setState({ open: { ...open, project, revision, undoLabel, redoLabel } });
}

/** Fetches the project if the backend has moved on. Await it after a route that edits, such as an import. */
export function sync(version?: Version): Promise<void> {
  return inTurn(async () => {
    if (!version || version.projectId !== seen?.projectId || version.revision > seen.revision) await reload();
  });
}

/** Queues a change to the project that is on screen now. After a refusal the window catches up. */
function changeInTurn(act: (open: OpenProject) => Promise<void>): Promise<void> {
  const projectId = useProject.getState().open?.id;
  const count = (step: number) => useProject.setState(({ unsaved }) => ({ unsaved: unsaved + step }));
  count(1);
  const result = inTurn(async () => {
    try {
      const open = getOpen();
      if (open.id !== projectId) throw new InputError(PROJECT_REPLACED);
      await act(open);
    } catch (error) {
      await reload().catch(() => {});
      throw error;
    } finally {
      count(-1);
    }
  });
  lastEdit = result.catch(() => {});
  return result;
}

// A component may render once more while its project closes, and gets the plan that it had.
const planOf = ({ open }: ProjectState) => (lastPlan = open ? currentPlan(open.project) : lastPlan);

/** The stored plan of the current scenario, without the draft. Only for use while a project is open. */
export const usePlan = (): Plan => useProject(planOf);
export const getPlan = (): Plan => currentPlan(getOpen().project);

export function setDraft(draft: PlanChange[] | null): void {
  useProject.setState({ draft });
}

/**
 * Stores changes as one undo step, and ends the draft. It rejects with an `InputError` when they are refused.
 * Pass a function to build them from the plan as it stands when earlier edits have finished.
 */
export function edit(label: string, changes: Change[] | ((plan: Plan) => Change[])): Promise<void> {
  const { draft } = useProject.getState();
  const reloadsBefore = reloads;
  return changeInTurn(async ({ project, revision }) => {
    try {
      const list = typeof changes === "function" ? changes(currentPlan(project)) : changes;
      if (list.length === 0) return;
      // A ready-made list would overwrite what came from elsewhere while it waited.
      if (list === changes && reloads !== reloadsBefore) throw new InputError(PROJECT_CHANGED);
      const changed = applyProjectChanges(project, list);
      accept(changed, await api.edit({ label: label.slice(0, 300), changes: list, revision }));
    } finally {
      if (draft && useProject.getState().draft === draft) setDraft(null);
    }
  });
}

/** Turns to another scenario. That is no undo step, and keeps what can be redone. */
export function showScenario(name: string): Promise<void> {
  return changeInTurn(async ({ project }) => {
    if (project.current === name) return;
    accept(
      applyProjectChanges(project, [{ kind: "switchScenario", name }]),
      await api.showScenario({ name }),
    );
  });
}

function travel(stack: "undo" | "redo"): Promise<void> {
  return changeInTurn(async ({ project, revision, undoLabel, redoLabel }) => {
    // During a drag, the drop would overwrite the step.
    if ((stack === "undo" ? undoLabel : redoLabel) === null || useProject.getState().draft) return;
    const { changes, ...state } = await api[stack]({ revision });
    accept(applyProjectChanges(project, changes), state);
  });
}

export const undo = () => travel("undo");
export const redo = () => travel("redo");

function switchProject<Result>(act: () => Promise<Result>): Promise<Result> {
  return inTurn(async () => {
    const result = await act();
    await reload({ ownSwitch: true });
    return result;
  });
}

export const listProjects = () => api.listProjects({});
export const closeProject = () => switchProject(() => api.closeProject({}));
export const createProject = (project: { name?: string; region?: RegionName; example?: boolean }) =>
  switchProject(() => api.createProject(project));

/** Opens one of `listProjects`, or with no path shows the desktop's dialog. False means that it was cancelled. */
export const openProject = (path?: string) => switchProject(() => api.openProject({ path }));

/** Opens a copy, in the projects folder, of a file that was dropped or picked on the page. */
export const openProjectFile = (file: File) =>
  switchProject(async () => api.openUploadedProject({ id: await upload(file, file.name) }));

/** Copies the project and goes on in the copy. False means that the dialog was cancelled. */
export const saveProjectAs = () => switchProject(() => api.saveProjectAs({}));
