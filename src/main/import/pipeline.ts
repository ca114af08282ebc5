import { InputError, type Progress } from "../../sim/base/errors.ts";
import { boundsOf } from "../../sim/geo/boundary.ts";
import { findDifferences } from "../../sim/plan/differences.ts";
import { currentPlan, type Project } from "../../sim/plan/project.ts";
import { applyProjectChanges, type Change } from "../../sim/plan/project-changes.ts";
import type { UplinkLog } from "../../sim/plan/uplink-log.ts";
import { keepDefaultSoil } from "../../sim/soil/default-soil.ts";
import { baseName } from "../formats/companions.ts";
import { findFiles, readFoundFile, whyUnread, type FoundFile } from "../formats/read-file.ts";
import type { InputFile } from "../formats/reader.ts";
import type { StagedAsset } from "../formats/staged-asset.ts";
import { checkOptions, chooseImporters } from "./choose.ts";
import { convertPart } from "./field-pack/convert.ts";
import type { ImportContext, Part } from "./importer.ts";
import { partsOf } from "./parts.ts";
import { partName, type ImportOptions, type PartReport } from "./report.ts";
import { checkFaults } from "./rows.ts";
import { attachSoils } from "./soil-attach.ts";
import { linkAwaitedSoils } from "./soil-links.ts";
import { newStep, reportOf, type Step } from "./step.ts";
import { readElevationPoints } from "./terrain/point-cloud.ts";

/** Terrain and maps are cut to the site, so they are read once the rest has said where that is. */
const RASTER_NAME = /\.(?:tiff?|hgt|asc|xyz|mbtiles|pmtiles)$/i;

export interface ImportRequest {
  project: Project;
  /** The project's stored logs, so that an uplink counts once. */
  logs?: UplinkLog[];
  files: InputFile[];
  /** The paths are the user's own, so a plan may name terrain beside it. */
  local: boolean;
  options: ImportOptions;
  /** Holds the staged assets, and must outlive their use. */
  scratchDir: string;
}

export interface PreparedImport {
  parts: PartReport[];
  /** Why nothing can be imported. Then there are no changes. */
  error?: string;
  changes: Change[];
  staged: StagedAsset[];
}

/** Works out what importing the files would change. It changes nothing itself. */
export async function prepareImport(
  request: ImportRequest,
  progress: Progress = () => {},
): Promise<PreparedImport> {
  request = { ...request, logs: [...(request.logs ?? [])] };
  const { options, scratchDir } = request;
  checkOptions(options);
  const files = await findFiles(request.files, { scratchDir, progress });
  const steps: Step[] = [];
  const changes: Change[] = [];
  let { project } = request;
  const apply = (more: Change[]) => {
    project = applyProjectChanges(project, more);
    for (const change of more) changes.push(change);
  };

  /** Applies a part's changes and what follows from them, and records the stored values that they change. */
  async function applyPart(step: Step, own: Change[], context: ImportContext) {
    const isPlan = step.importer!.kind === "plan";
    const addsSoils = own.some(
      (change) => change.kind === "add" && change.list === "soils" && change.items.length > 0,
    );
    apply(addsSoils && !isPlan ? [...keepDefaultSoil(context.plan), ...own] : own);
    apply(await attachSoils(currentPlan(project), isPlan, context));
    apply(linkAwaitedSoils(currentPlan(project), context));
    step.differences.push(
      ...findDifferences(context.plan, currentPlan(project), currentPlan(request.project)),
    );
    step.context = context;
  }

  let done = 0;
  const during =
    (file: FoundFile, share: number): Progress =>
    (fraction, text) =>
      progress(Math.min(1, (done + share * fraction) / (2 * files.length)), text ?? `Reading ${file.name}`);
  for (const rasters of [false, true]) {
    const round: Step[] = [];
    for (const file of files.filter(({ name }) => RASTER_NAME.test(name) === rasters)) {
      for (const step of await readSteps(file, project, request, during(file, 1))) round.push(step);
      done++;
    }
    chooseImporters(round, options, files.length > 1, currentPlan(project));
    const chosen = round
      .filter((step) => step.importer)
      .sort((a, b) => a.importer!.order - b.importer!.order);
    for (const step of chosen) {
      await attempt(step, async () => {
        const context = contextOf(step, chosen, files, project, request, during(step.file, 0));
        checkFaults(step.part!.notes, context);
        const converted = await convertPart(
          step.importer!,
          step.part!,
          context,
          options.parts?.[step.id]?.kind ?? options.kind,
        );
        await applyPart(step, converted.changes, context);
        step.converted = converted;
      });
      done += 1 / round.filter(({ file }) => file === step.file).length;
    }
    steps.push(...round);
  }
  for (const step of steps)
    await attempt(step, async () => {
      const plan = currentPlan(project);
      const last = step.converted?.finish?.(plan) ?? [];
      if (last.length > 0) await applyPart(step, last, { ...step.context!, plan });
    });

  const parts = steps.map(reportOf);
  const error = errorOf(parts, options);
  const staged = steps.flatMap(({ converted }) => converted?.staged ?? []);
  return error ? { parts, error, changes: [], staged: [] } : { parts, changes, staged };
}

async function attempt(step: Step, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    step.error = error.message;
  }
}

function planBounds(project: Project) {
  const plan = currentPlan(project);
  return boundsOf([...plan.fields, ...plan.nodes, ...plan.gateways]);
}

/** What the user said about a file or one of its parts. The more particular answer wins. */
function optionsFor(file: InputFile, options: ImportOptions, partId = "") {
  const { files, parts, ...common } = options;
  const [ofFile, own] = [files?.[file.name], parts?.[partId]];
  const prefixes = [baseName(file.name), file.name].map((name) => `${name}:`);
  const byFileName = Object.entries(common.choices ?? {}).flatMap(([key, value]) =>
    prefixes.filter((prefix) => key.startsWith(prefix)).map((prefix) => [key.slice(prefix.length), value]),
  );
  const choices: Record<string, string> = {
    ...common.choices,
    ...Object.fromEntries(byFileName),
    ...ofFile?.choices,
    ...own?.choices,
  };
  const heightUnit =
    (["m", "ft"] as const).find((unit) => unit === choices["height-unit"]) ??
    ofFile?.heightUnit ??
    common.heightUnit;
  return {
    ...common,
    ...ofFile,
    ...own,
    kind: own?.kind ?? options.kind,
    heightUnit,
    columns: { ...common.columns, ...own?.columns },
    units: { ...common.units, ...own?.units },
    choices: { ...(heightUnit && { "height-unit": heightUnit }), ...choices },
  };
}

async function readSteps(
  file: FoundFile,
  project: Project,
  request: ImportRequest,
  progress: Progress,
): Promise<Step[]> {
  const options = optionsFor(file, request.options);
  const whole = newStep(file, file.name);
  if (options.skip) return [whole];
  let steps = [whole];
  await attempt(whole, async () => {
    progress(0);
    const { scratchDir } = request;
    const kind = request.options.parts?.[`${file.name}#0`]?.kind ?? request.options.kind;
    const questions = { answers: options.choices, asked: whole.asked.file };
    const context = { ...options, kind, scratchDir, siteBounds: planBounds(project), progress, questions };
    const datasets =
      (await readElevationPoints(file, { ...context, siblings: file.siblings })) ??
      (await readFoundFile(file, context));
    if (!datasets) return whole.notes.push({ where: "", text: await whyUnread(file) });
    const parts: Part[] = [];
    const origin = { fileName: file.name, sheets: datasets.flatMap(({ layer }) => layer ?? []) };
    for (const dataset of datasets)
      parts.push(...(await partsOf(dataset, origin, !request.options.kind, { ...context, siblings: [] })));
    steps = parts.map((part, index) => newStep(file, `${file.name}#${index}`, part));
    if (steps.length > 0) steps[0].asked.file = whole.asked.file;
  });
  return steps;
}

function contextOf(
  step: Step,
  others: Step[],
  files: FoundFile[],
  project: Project,
  request: ImportRequest,
  progress: Progress,
): ImportContext {
  const options = optionsFor(step.file, request.options, step.id);
  return {
    project,
    plan: currentPlan(project),
    logs: request.logs!,
    siteBounds: planBounds(project),
    file: { name: step.file.name, path: step.file.path, local: request.local && !step.file.packed },
    options,
    update: request.options.update,
    scratchDir: request.scratchDir,
    progress,
    questions: { answers: options.choices, asked: step.asked.part },
    fileNames: files.map(({ name }) => name),
    peers: others
      .filter(({ importer }) => importer === step.importer)
      .map(({ part, file }) => ({ part: part!, fileName: file.name })),
    findings: step.findings,
    note: (where, text) => void step.notes.push({ where, text }),
  };
}

function errorOf(parts: PartReport[], options: ImportOptions): string | undefined {
  const failed = parts.find((part) => part.error);
  if (failed) return `${partName(failed)}: ${failed.error}`;
  const headings = new Set(parts.flatMap((part) => part.headings.map((heading) => heading.toLowerCase())));
  const absent = Object.values(options.columns ?? {}).find(
    (each) => each && !headings.has(each.trim().toLowerCase()),
  );
  if (absent) return `There is no column headed "${absent}".`;
  if (parts.some((part) => part.kind)) return undefined;
  const reason = parts.find((part) => part.notes.length > 0);
  return `There is nothing to import.${reason ? ` ${partName(reason)}: ${reason.notes.at(-1)!.text}` : ""}`;
}
