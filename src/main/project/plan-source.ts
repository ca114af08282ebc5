import { InputError } from "../../sim/base/errors.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import { applyOverrides, parseOverride } from "../../sim/plan/overrides.ts";
import type { Plan } from "../../sim/plan/plan.ts";
import { projectOf, type Project } from "../../sim/plan/project.ts";
import { findScenario, type Change } from "../../sim/plan/project-changes.ts";
import type { ElevationGrid, Site } from "../../sim/plan/site.ts";
import type { StagedAsset } from "../formats/staged-asset.ts";
import type { ProjectFile } from "./project-file.ts";

export interface SourceOptions {
  scenario?: string;
  /** Overrides, as `--set` takes them. */
  set: string[];
  /** Told what the terrain's readers assumed. */
  warn(message: string): void;
}

/** A project or a JSON plan, opened for a script. Take it with `using`, which closes the project. */
export interface PlanSource extends Disposable {
  /** The chosen scenario, with `--set` applied. */
  site: Site;
  /** As stored, but with the chosen scenario as the current one. */
  project: Project;
  /** Null for a plan that came from JSON. */
  projectPath: string | null;
  /** Stores changes to the chosen scenario; in a project, as one undo step. Overrides are not stored. */
  editPlan(label: string, changes: PlanChange[]): Promise<void>;
}

export interface ProjectSource extends PlanSource {
  /** As `editPlan`, for any change to a project. */
  edit(label: string, changes: Change[], assets?: StagedAsset[]): void;
}

export function withOverrides(plan: Plan, texts: readonly string[] = []): Plan {
  return applyOverrides(plan, texts.map(parseOverride));
}

async function readTerrain(paths: string[], { warn }: SourceOptions): Promise<ElevationGrid[]> {
  if (paths.length === 0) return [];
  const { readTerrainFiles } = await import("../formats/terrain-files.ts");
  return readTerrainFiles(paths, { onNote: ({ where, text }) => warn(`${where}: ${text}`) });
}

async function openJson(path: string, options: SourceOptions): Promise<PlanSource> {
  const { editPlanFile, readPlanFile } = await import("./plan-json.ts");
  const { plan: stored, terrainPaths } = await readPlanFile(path);
  const project = projectOf(stored);
  if (options.scenario !== undefined)
    throw new InputError(`${path} is one plan; only a project has scenarios.`);
  return {
    site: await siteWithOverrides(stored, options, () => readTerrain(terrainPaths, options)),
    project,
    projectPath: null,
    editPlan: (_label, changes) => editPlanFile(path, changes),
    [Symbol.dispose]() {},
  };
}

/** `--set terrain=FILE` replaces the terrain, and `--set terrain=null` takes the ground as level. */
async function siteWithOverrides(
  stored: Plan,
  options: SourceOptions,
  ownTerrain: () => ElevationGrid[] | Promise<ElevationGrid[]>,
): Promise<Site> {
  const plan = withOverrides(stored, options.set);
  if (!options.set.some((text) => parseOverride(text).key === "terrain"))
    return { plan, terrain: await ownTerrain() };
  return {
    plan: { ...plan, terrain: null },
    terrain: await readTerrain([plan.terrain ?? []].flat(), options),
  };
}

async function fromProject(file: ProjectFile, options: SourceOptions): Promise<ProjectSource> {
  const { name, plan } = findScenario(file.project, options.scenario ?? file.project.current);
  const edit: ProjectSource["edit"] = (label, changes, assets) => {
    const { current } = file.project;
    const to = (scenario: string): Change[] =>
      name === current ? [] : [{ kind: "switchScenario", name: scenario }];
    file.edit(label, [...to(name), ...changes, ...to(current)], assets);
  };
  return {
    site: { ...(await siteWithOverrides(plan, options, () => file.terrain())), logs: file.logs() },
    project: { ...file.project, current: name },
    projectPath: file.path,
    edit,
    editPlan: async (label, changes) => edit(label, changes),
    [Symbol.dispose]: () => file.close(),
  };
}

const isJson = (path: string) => /\.json$/i.test(path);

export async function openPlan(path: string, options: SourceOptions): Promise<PlanSource> {
  return isJson(path) ? openJson(path, options) : openProject(path, options);
}

async function openFile(path: string): Promise<ProjectFile> {
  if (isJson(path))
    throw new InputError(
      `${path} is a plan, and only a project can be changed. Make one with "loamlink new", and import the plan into it.`,
    );
  const { ProjectFile } = await import("./project-file.ts");
  return new ProjectFile(path);
}

/** For work that stores more than a plan can hold. */
export async function openProject(path: string, options: SourceOptions): Promise<ProjectSource> {
  const file = await openFile(path);
  try {
    return await fromProject(file, options);
  } catch (error) {
    file.close();
    throw error;
  }
}

const MAX_UNLOCKED_TRIES = 2;

/**
 * Runs work that ends in an edit, and runs it again on the newer project when another program edited meanwhile.
 * The last try makes the others wait, so steady editing cannot hold it off for ever.
 */
export async function editWithRetry<Result>(
  path: string,
  options: SourceOptions,
  work: (source: ProjectSource) => Promise<Result>,
): Promise<Result> {
  using file = await openFile(path);
  const { EditConflict } = await import("./project-file.ts");
  const run = async () => work(await fromProject(file, options));
  for (let tries = 0; tries < MAX_UNLOCKED_TRIES; tries++) {
    try {
      return await run();
    } catch (error) {
      if (!(error instanceof EditConflict)) throw error;
    }
  }
  return await file.withWriteLock(run);
}
