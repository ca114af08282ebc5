import { join } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { ProjectFile } from "../src/main/project/project-file.ts";
import { computeCoverage, type CoverageQuery } from "../src/sim/coverage/coverage.ts";
import { coverageGrid, type GridOptions } from "../src/sim/coverage/grid.ts";
import { usualProbe } from "../src/sim/coverage/probe.ts";
import type { Site } from "../src/sim/plan/site.ts";
import { loamlinkOk } from "../test/support/cli.ts";
import { median, timed } from "./measure.ts";

export const DATA = join(import.meta.dirname, "../../shared/data");

export const marginQuery = ({ plan }: Site, area: GridOptions): CoverageQuery => ({
  grid: coverageGrid(plan, area),
  layer: "margin",
  probe: usualProbe(plan),
});

export function projectWith(dir: string, ...files: string[]): string {
  const project = join(dir, "terrain.loamlink");
  loamlinkOk(["new", project]);
  for (const file of files) loamlinkOk(["import", project, file]);
  return project;
}

export function importTerrain(path: string): Site["terrain"] {
  using scratch = scratchFolder();
  const file = new ProjectFile(projectWith(scratch.path, path));
  const terrain = file.terrain();
  file.close();
  return terrain;
}

/** The median CPU time of a map on this thread. Every spoke is marched again in each run. */
export async function timeMap(site: Site, area: GridOptions, runs: number) {
  const query = marginQuery(site, area);
  const timesMs = [];
  for (let run = 0; run < runs; run++) timesMs.push((await timed(() => computeCoverage(site, query))).cpuMs);
  return { cpuS: median(timesMs) / 1000 };
}
