import { create } from "zustand";
import type { routes as editingRoutes } from "../../main/api/routes/editing.ts";
import type { routes as projectRoutes } from "../../main/api/routes/projects.ts";
import type { EditState, OpenProject } from "../../main/api/session.ts";
import { InputError } from "../../sim/base/errors.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Plan, RegionName } from "../../sim/plan/plan.ts";
import { currentPlan, type Project } from "../../sim/plan/project.ts";
import { applyProjectChanges, type Change } from "../../sim/plan/project-changes.ts";
import { client, upload } from "./api.ts";

const api = client<typeof editingRoutes & typeof projectRoutes>();

interface ProjectState {
  /** The backend's project, kept in step by applying the same changes. */
  open: OpenProject | null;
  /** Changes that are being tried, such as a drag. Results follow them, and nothing stores them. */
  draft: PlanChange[] | null;
  connected: boolean;
}

export const useProject = create<ProjectState>(() => ({ open: null, draft: null, connected: true }));

let seenRevision = -1;
let lastPlan: Plan;
let queue: Promise<unknown> = Promise.resolve();

/** Calls that change the project go one at a time, so that each starts from the one before. */
function inTurn<Result>(act: () => Promise<Result>): Promise<Result> {
  const result = queue.then(act);
  queue = result.catch(() => {});
  return result;
}

function getOpen(): OpenProject {
  const { open } = useProject.getState();
  if (!open) throw new InputError("Open a project first.");
  return open;
}

async function reload(): Promise<void> {
  const { open, revision } = await api.state({});
  if (revision === seenRevision) return;
  seenRevision = revision;
  useProject.setState({ open, draft: null });
}

function accept(project: Project, { revision, undoLabel, redoLabel }: EditState): void {
  seenRevision = revision;
  useProject.setState({ open: { ...getOpen(), project, revision, undoLabel, redoLabel } });
}

/** Fetches the project if the backend has moved on. Await it after a route that edits, such as an import. */
export function sync(revision?: number): Promise<void> {
  return inTurn(async () => (revision === undefined || revision > seenRevision ? reload() : undefined));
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
  return inTurn(async () => {
    try {
      const { project, revision } = getOpen();
      const list = typeof changes === "function" ? changes(currentPlan(project)) : changes;
      if (list.length === 0) return;
      const changed = applyProjectChanges(project, list);
      accept(changed, await api.edit({ label: label.slice(0, 300), changes: list, revision }));
    } finally {
      if (draft && useProject.getState().draft === draft) setDraft(null);
    }
  });
}

function travel(stack: "undo" | "redo"): Promise<void> {
  return inTurn(async () => {
    const { project, revision, undoLabel, redoLabel } = getOpen();
    if ((stack === "undo" ? undoLabel : redoLabel) === null) return;
    const { changes, ...state } = await api[stack]({ revision });
    accept(applyProjectChanges(project, changes), state);
  });
}

export const undo = () => travel("undo");
export const redo = () => travel("redo");

function switchProject<Result>(act: () => Promise<Result>): Promise<Result> {
  return inTurn(async () => {
    const result = await act();
    await reload();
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
