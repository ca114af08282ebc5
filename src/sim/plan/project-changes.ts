import { z } from "zod";
import { InputError } from "../base/errors.ts";
import { listed } from "../base/words.ts";
import { applyChanges, type PlanChange } from "./changes.ts";
import { parsePlan, type Measurement, type Plan, type PlanInput } from "./plan.ts";
import { currentPlan, type Asset, type Project, type Scenario } from "./project.ts";
import { MAX_FORMER_NAMES, measurementSchema } from "./schema/survey.ts";
import { name as nameSchema } from "./schema/values.ts";
import { validate } from "./validate.ts";

type MeasurementInput = z.input<typeof measurementSchema>;

/** A plan's change goes to the scenario that is current when its turn comes. */
export type Change =
  | PlanChange
  /** Without `plan` it copies the current scenario. */
  | { kind: "addScenario"; name: string; plan?: PlanInput; index?: number }
  | { kind: "renameScenario"; from: string; to: string }
  | { kind: "removeScenario"; name: string }
  | { kind: "switchScenario"; name: string }
  | { kind: "addAsset"; asset: Asset; index?: number }
  | { kind: "removeAsset"; id: string }
  /** Replaces `remove` measurements from `index` on; without `index` it appends. */
  | { kind: "spliceMeasurements"; index?: number; remove?: number; insert?: MeasurementInput[] };

const PROJECT_KINDS = new Set<string>([
  "addScenario",
  "renameScenario",
  "removeScenario",
  "switchScenario",
  "addAsset",
  "removeAsset",
  "spliceMeasurements",
] satisfies Exclude<Change, PlanChange>["kind"][]);

export function isPlanChange(change: Change): change is PlanChange {
  return !PROJECT_KINDS.has(change.kind);
}

export function findScenario(project: Project, name: string): Scenario {
  const scenario = project.scenarios.find((other) => other.name === name);
  if (scenario) return scenario;
  const names = project.scenarios.map((other) => `"${other.name}"`);
  throw new InputError(`There is no scenario named "${name}". The project has ${listed(names, 10)}.`);
}

/** A run of plan changes is one step, checked as a whole, since one may refer to what the next one adds. */
export function stepsOf(changes: readonly Change[]): Change[][] {
  const steps: Change[][] = [];
  for (const change of changes) {
    const last = steps.at(-1);
    if (last && isPlanChange(last[0]) && isPlanChange(change)) last.push(change);
    else steps.push([change]);
  }
  return steps;
}

/** Applies all of the changes or throws an `InputError`. What they leave alone keeps its identity. */
export function applyProjectChanges(project: Project, changes: readonly Change[]): Project {
  for (const step of stepsOf(changes))
    project = isPlanChange(step[0])
      ? applyToPlan(project, step as PlanChange[])
      : applyToProject(project, step[0]);
  return project;
}

function applyToPlan(project: Project, changes: PlanChange[]): Project {
  return changes.reduce(followRename, withPlan(project, applyChanges(currentPlan(project), changes)));
}

function withPlan(project: Project, plan: Plan): Project {
  const scenarios = project.scenarios.map((other) =>
    other.name === project.current ? { ...other, plan } : other,
  );
  return { ...project, scenarios };
}

/**
 * Keeps a renamed node or gateway with its measurements, which belong to all scenarios. They take the new name,
 * unless another scenario still knows them by the old one: then the item remembers that name.
 */
function followRename(project: Project, change: PlanChange): Project {
  if (change.kind !== "update" || (change.list !== "nodes" && change.list !== "gateways")) return project;
  const { list } = change;
  const [from, to] = [change.names[0], change.values.name?.trim()];
  const key = list === "nodes" ? "node" : "gateway";
  const plan = currentPlan(project);
  const renamed = plan[list].find(({ name }) => name === to);
  if (!renamed || to === from || !project.measurements.some((each) => each[key] === from)) return project;

  const stillKnown = project.scenarios.some((scenario) =>
    scenario.plan[list].some((item) => item.name === from || item.survey?.formerNames?.includes(from)),
  );
  if (!stillKnown) {
    const measurements = project.measurements.map((each) =>
      each[key] === from ? { ...each, [key]: to } : each,
    );
    return { ...project, measurements };
  }
  const formerNames = [...new Set([...(renamed.survey?.formerNames ?? []), from])].slice(-MAX_FORMER_NAMES);
  const values = { survey: { ...renamed.survey, formerNames } };
  return withPlan(
    project,
    applyChanges(plan, [{ kind: "update", list, names: [renamed.name], values } as PlanChange]),
  );
}

function unusedName(project: Project, wanted: string): string {
  const name = validate(nameSchema, wanted, "A scenario's name");
  if (project.scenarios.some((scenario) => scenario.name === name))
    throw new InputError(`There is already a scenario named "${name}".`);
  return name;
}

function applyToProject(project: Project, change: Exclude<Change, PlanChange>): Project {
  const { scenarios, assets, measurements } = project;
  switch (change.kind) {
    case "addScenario": {
      const plan = change.plan ? parsePlan(change.plan) : currentPlan(project);
      const added = { name: unusedName(project, change.name), plan };
      return { ...project, scenarios: scenarios.toSpliced(change.index ?? scenarios.length, 0, added) };
    }
    case "renameScenario": {
      const renamed = findScenario(project, change.from);
      const name = change.to === change.from ? change.to : unusedName(project, change.to);
      return {
        ...project,
        scenarios: scenarios.map((scenario) => (scenario === renamed ? { ...scenario, name } : scenario)),
        current: project.current === change.from ? name : project.current,
      };
    }
    case "removeScenario": {
      const kept = scenarios.toSpliced(scenarios.indexOf(findScenario(project, change.name)), 1);
      if (kept.length === 0) throw new InputError("A project needs at least one scenario.");
      return {
        ...project,
        scenarios: kept,
        current: project.current === change.name ? kept[0].name : project.current,
      };
    }
    case "switchScenario":
      return { ...project, current: findScenario(project, change.name).name };
    case "addAsset":
      if (assets.some((asset) => asset.id === change.asset.id))
        throw new InputError(`The project already holds "${change.asset.name}".`);
      return { ...project, assets: assets.toSpliced(change.index ?? assets.length, 0, change.asset) };
    case "removeAsset":
      if (!assets.some((asset) => asset.id === change.id))
        throw new InputError("That terrain or map is no longer in the project.");
      return { ...project, assets: assets.filter((asset) => asset.id !== change.id) };
    case "spliceMeasurements": {
      const insert: Measurement[] = validate(z.array(measurementSchema), change.insert ?? [], "Measurements");
      const index = change.index ?? measurements.length;
      const after = measurements.slice(index + (change.remove ?? 0));
      return { ...project, measurements: measurements.slice(0, index).concat(insert, after) };
    }
  }
}
