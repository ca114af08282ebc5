import { basename } from "node:path";
import { applyChanges } from "../../sim/plan/changes.ts";
import { parsePlan, PLAN_FORMAT, type Plan, type RegionName } from "../../sim/plan/plan.ts";
import { scratchFolder } from "../base/files.ts";
import { resourcePath } from "../base/package.ts";
import type { StagedAsset } from "../formats/staged-asset.ts";
import { readPlanFile } from "./plan-json.ts";
import { PROJECT_EXTENSION, ProjectFile } from "./project-file.ts";

export const EXAMPLE_NAME = "Example farm";

export interface NewProject {
  /** The file's own name, unless given. */
  name?: string | null;
  region?: RegionName | null;
  example?: boolean;
}

async function readExample(scratchDir: string): Promise<{ plan: Plan; assets: StagedAsset[] }> {
  const { plan, terrainPaths } = await readPlanFile(resourcePath("example", "plan.json"));
  const { readFiles } = await import("../formats/read-file.ts");
  const files = terrainPaths.map((path) => ({ name: basename(path), path }));
  const read = await readFiles(files, { scratchDir, siteBounds: null, progress: () => {} });
  const datasets = read.flatMap((file) => file.datasets);
  return { plan, assets: datasets.filter((dataset) => dataset.type === "asset").map(({ staged }) => staged) };
}

export async function createProject(
  path: string,
  { name, region, example }: NewProject,
  adjust = (plan: Plan) => plan,
): Promise<ProjectFile> {
  using scratch = scratchFolder();
  const { plan, assets } = example
    ? await readExample(scratch.path)
    : { plan: parsePlan({ format: PLAN_FORMAT, name: basename(path, PROJECT_EXTENSION) }), assets: [] };
  const named = applyChanges(plan, [
    { kind: "set", part: "name", value: name ?? plan.name },
    { kind: "settings", values: { region: region ?? plan.settings.region } },
  ]);
  return ProjectFile.create(path, adjust(named), assets);
}
