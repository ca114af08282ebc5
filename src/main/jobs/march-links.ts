import { linkFrequencyMHz } from "../../sim/lorawan/regions.ts";
import { nodeCount, scatterNodes, type SimulatedNode } from "../../sim/plan/scatter.ts";
import type { Site } from "../../sim/plan/site.ts";
import { partsProgress } from "./parts-progress.ts";
import type { Runner, RunOptions } from "./runner.ts";

/** Fewer new links than this are marched by the task that needs them, in about 0.2 s. */
const LINKS_WORTH_SPREADING = 2000;
/** Starting workers for one command pays from about this many. */
const LINKS_WORTH_WORKERS = 8000;

/** What a runner marched last. It only saves asking again: the cache itself goes by each link's own ground. */
const marched = new WeakMap<Runner, { ground: string; spots: Set<string> }>();

const spotOf = ({ lat, lon, antennaHeightM }: SimulatedNode) => `${lat} ${lon} ${antennaHeightM}`;

export function marchesMany({ plan, terrain }: Site): boolean {
  return terrain.length > 0 && nodeCount(plan) * plan.gateways.length >= LINKS_WORTH_WORKERS;
}

/** Marches a large plan's new links on all of the runner's threads, so that its next tasks find them done. */
export async function marchOnThreads(
  runner: Runner,
  site: Site,
  { signal, progress }: RunOptions = {},
): Promise<void> {
  const { plan, terrain } = site;
  const { gateways, settings } = plan;
  if (
    runner.threads === 1 ||
    terrain.length === 0 ||
    nodeCount(plan) * gateways.length < LINKS_WORTH_SPREADING
  )
    return;
  const masts = gateways.map(({ lat, lon, mastM }) => [lat, lon, mastM]);
  const ground = JSON.stringify([terrain.map(({ id }) => id), linkFrequencyMHz(settings), masts]);
  const last = marched.get(runner);
  const all = [...plan.nodes, ...scatterNodes(plan)];
  const fresh = last?.ground === ground ? all.filter((node) => !last.spots.has(spotOf(node))) : all;
  if (fresh.length * gateways.length < LINKS_WORTH_SPREADING) return;

  const bare = { terrain, plan: { ...plan, nodes: [] } };
  await Promise.all(
    partsProgress(runner.threads, progress).map((report, part) => {
      const nodes = fresh.filter((_, i) => i % runner.threads === part);
      return runner.run("march-links", { site: bare, nodes }, { signal, progress: report });
    }),
  );
  marched.set(runner, { ground, spots: new Set(all.map(spotOf)) });
}
