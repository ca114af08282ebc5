import type { Site } from "../../sim/plan/site.ts";
import type { UplinkLog } from "../../sim/plan/uplink-log.ts";
import { simulateLog } from "../../sim/survey/health/simulated.ts";
import { resourcePath } from "../base/package.ts";
import { readPlanFile } from "./plan-json.ts";

let latest: { key: string; log: UplinkLog } | undefined;

/**
 * Gives the example farm a simulated month while it has no logs of its own. The month is made from the farm as
 * it comes, so that edits do not rewrite it, and is never stored, so that no other result knows of it.
 */
export async function addExampleLogs(site: Site): Promise<Site> {
  if (site.logs?.length) return site;
  const { plan } = await readPlanFile(resourcePath("example", "plan.json"));
  const places = new Set(site.plan.nodes.map(({ name, lat, lon }) => `${name} ${lat} ${lon}`));
  const kept = plan.nodes.filter(({ name, lat, lon }) => places.has(`${name} ${lat} ${lon}`));
  if (kept.length <= plan.nodes.length / 2) return site;
  const key = site.terrain.map(({ id }) => id).join();
  if (latest?.key !== key) latest = { key, log: simulateLog({ plan, terrain: site.terrain }) };
  return { ...site, logs: [latest.log] };
}
