import type { Progress } from "../../../sim/base/errors.ts";
import { createLinkEngine } from "../../../sim/link/engine.ts";
import { heardLosses } from "../../../sim/link/heard-losses.ts";
import type { SimulatedNode } from "../../../sim/plan/scatter.ts";
import type { Site } from "../../../sim/plan/site.ts";

/** Returns nothing: the marches stay in the cache that the pool's threads share. */
export function run({ site, nodes }: { site: Site; nodes: SimulatedNode[] }, progress: Progress): void {
  const { settings, gateways } = site.plan;
  const engine = createLinkEngine(site);
  for (const [i, node] of nodes.entries()) {
    progress(i / nodes.length, "Working out the links");
    heardLosses(engine, settings, node, gateways);
  }
}
