import type { Bounds } from "../geo/boundary.ts";
import type { Measurement, Plan } from "./plan.ts";
import type { ElevationGrid } from "./site.ts";
import type { UplinksAsset } from "./uplink-log.ts";

export interface TerrainAsset {
  kind: "terrain";
  id: string;
  name: string;
  bounds: Bounds;
  attribution: string;
  grid: Omit<ElevationGrid, "id" | "name" | "elevationsM">;
}

export interface BasemapAsset {
  kind: "basemap";
  id: string;
  name: string;
  bounds: Bounds;
  /** Plain text, never markup. */
  attribution: string;
  tileType: "png" | "jpeg" | "webp" | "mvt";
  minZoom: number;
  maxZoom: number;
}

/** Bulk data that all scenarios share. This describes it; the bytes stay in the project's file. */
export type Asset = TerrainAsset | BasemapAsset | UplinksAsset;

export interface Scenario {
  name: string;
  plan: Plan;
}

/** All that a project holds. Never changed in place: see `applyProjectChanges`. */
export interface Project {
  scenarios: Scenario[];
  /** The name of the scenario that is shown and edited. */
  current: string;
  assets: Asset[];
  measurements: Measurement[];
}

export const logAssets = ({ assets }: Project) => assets.filter((asset) => asset.kind === "uplinks");

export function currentPlan(project: Project): Plan {
  return project.scenarios.find((scenario) => scenario.name === project.current)!.plan;
}

export function projectOf(plan: Plan): Project {
  return { scenarios: [{ name: "Main", plan }], current: "Main", assets: [], measurements: [] };
}
