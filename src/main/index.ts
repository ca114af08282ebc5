// What `import … from "loamlink"` gives. Every name here is kept in all later releases.
import { InputError } from "../sim/base/errors.ts";
import type { SimulationResult } from "../sim/network/result.ts";
import type { Plan } from "../sim/plan/plan.ts";
import type { Site } from "../sim/plan/site.ts";
import { simulate as simulatePlan, type SimulateOptions as Options } from "../sim/results/simulate.ts";

export { InputError };
export { applyOverrides, type Override } from "../sim/plan/overrides.ts";
export { parsePlan } from "../sim/plan/plan.ts";
export { absorptionDbPerM, permittivity } from "../sim/soil/permittivity.ts";
export type { GatewayResult, Losses, NodeResult, SimulationResult } from "../sim/network/result.ts";
export type { NodeStatus } from "../sim/link/status.ts";
export type { Working } from "../sim/link/chance.ts";
export type { Field, Gateway, Layer, Plan, PlanInput, PlanNode, Settings, Soil } from "../sim/plan/plan.ts";
export type { ElevationGrid, Site } from "../sim/plan/site.ts";

export type SimulateOptions = Pick<Options, "terrain" | "progress" | "maxUplinks">;

/** Simulates a plan on the calling thread. Throws an `InputError` for a plan that cannot be simulated. */
export function simulate(plan: Plan, options: SimulateOptions = {}): SimulationResult {
  // Level ground in place of the real one would pass nodes that fail.
  if (plan.terrain && !options.terrain)
    throw new InputError(
      "The plan names terrain files. Read it with loadSite, and pass its terrain to simulate.",
    );
  return simulatePlan(plan, options);
}

/** Reads a `.loamlink` project or a `.json` plan, with its terrain. */
export async function loadSite(path: string, options: { scenario?: string } = {}): Promise<Site> {
  // Older versions would crash on loading SQLite, or on a terrain file that needs zstd.
  if (Number(process.versions.napi) < 10 || !process.versions.zstd)
    throw new Error("loadSite needs Node 22.15 or newer.");
  const { openPlan } = await import("./project/plan-source.ts");
  using source = await openPlan(path, { set: [], ...options, warn: console.warn });
  return source.site;
}
