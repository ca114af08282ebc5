import type { Site } from "../plan/site.ts";
import type { Problem } from "./problem.ts";
import { soilProblems } from "./soil.ts";
import { terrainProblems } from "./terrain.ts";

/** What the user should know about the soil, the terrain and the link model. None of it stops a simulation. */
export function groundProblems(site: Site): Problem[] {
  return [...soilProblems(site.plan), ...terrainProblems(site)];
}
