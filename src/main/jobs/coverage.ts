import { createHash } from "node:crypto";
import { tracedHeightM, type Coverage, type CoverageQuery } from "../../sim/coverage/coverage.ts";
import { emptyTrace, type Trace } from "../../sim/coverage/trace.ts";
import { surfaceAt } from "../../sim/link/path/mast.ts";
import { SiteSoils } from "../../sim/link/site-soils.ts";
import { linkFrequencyMHz } from "../../sim/lorawan/regions.ts";
import type { Site } from "../../sim/plan/site.ts";
import type { Runner, RunOptions } from "./runner.ts";

/** Fewer cells than this are not worth another thread's start and memory. */
const CELLS_PER_THREAD = { level: 50_000, marched: 5000 };
const KEPT_CELLS = 30e6;
const KEPT_MAPS = 8;
const TRACING_SHARE = 0.9;

/** The traces of the latest maps, by ground and then by gateway, oldest first. Moving one gateway traces only that one. */
const kept = new Map<string, { cells: number; traces: Map<string, Trace> }>();

/** The traces that are known for these gateways. Those of others are forgotten, and what is added is kept. */
function keptTraces(ground: string, keys: string[], cells: number): Map<string, Trace> {
  const traces = new Map([...(kept.get(ground)?.traces ?? [])].filter(([key]) => keys.includes(key)));
  kept.delete(ground);
  kept.set(ground, { cells: cells * keys.length, traces });
  let total = [...kept.values()].reduce((sum, map) => sum + map.cells, 0);
  for (const [oldest, map] of kept) {
    if (total <= KEPT_CELLS && kept.size <= KEPT_MAPS) break;
    kept.delete(oldest);
    total -= map.cells;
  }
  return traces;
}

/** A digest of all that a gateway's trace depends on, but for the gateway itself. */
function groundKey({ plan, terrain }: Site, { grid, draft = false }: CoverageQuery, raisedM: number): string {
  const inputs = [
    grid,
    draft,
    raisedM,
    plan.settings.terrainGainLimitDb,
    linkFrequencyMHz(plan.settings),
    plan.settings.linkModel,
    terrain.map(({ id }) => id),
    plan.fields.map(({ boundary, cropHeightM }) => [boundary, cropHeightM]),
    plan.obstacles,
    grid.radiusM === null || plan.gateways.map(({ lat, lon }) => [lat, lon]),
  ];
  return createHash("sha1").update(JSON.stringify(inputs)).digest("base64");
}

/** A coverage map, with the gateways that have no trace yet spread over all of the runner's threads. */
export async function coverageOnThreads(
  runner: Runner,
  site: Site,
  query: CoverageQuery,
  { signal, progress }: RunOptions = {},
): Promise<Coverage> {
  const { grid, draft } = query;
  const raisedM = tracedHeightM(query, site.plan.settings);
  const ground = groundKey(site, query, raisedM);
  const soils = new SiteSoils(site.plan);
  const keys = site.plan.gateways.map(({ lat, lon, mastM }) =>
    JSON.stringify([lat, lon, mastM, surfaceAt(soils, { lat, lon })]),
  );
  const known = keptTraces(ground, keys, grid.width * grid.height);
  const missing = keys.filter((key) => !known.has(key)).length;
  const perThread = site.terrain.length > 0 ? CELLS_PER_THREAD.marched : CELLS_PER_THREAD.level;
  const threads = Math.min(runner.threads, Math.ceil((grid.width * grid.height) / perThread));
  const count = Math.ceil(threads / (missing || 1));
  // Nodes matter only as traffic, and there may be too many to copy to each thread.
  const bare = { ...site, plan: { ...site.plan, nodes: [] } };
  let done = 0;

  async function traceOf(gateway: number): Promise<Trace> {
    const trace = emptyTrace(grid, SharedArrayBuffer);
    const parts = Array.from({ length: count }, (_, index) => {
      let reported = 0;
      const onProgress = (fraction: number) => {
        done += fraction - reported;
        reported = fraction;
        progress?.((TRACING_SHARE * done) / (missing * count));
      };
      const input = { site: bare, grid, gateway, trace, raisedM, draft, part: { index, count } };
      return runner.run("coverage-trace", input, { signal, progress: onProgress }).then(() => onProgress(1));
    });
    await Promise.all(parts);
    return trace;
  }

  const traces = await Promise.all(
    keys.map(async (key, gateway) => {
      const trace = known.get(key) ?? (await traceOf(gateway));
      known.set(key, trace);
      return trace;
    }),
  );
  return runner.run(
    "coverage-layer",
    { site: query.layer === "der" ? site : bare, query, traces },
    { signal, progress: (fraction) => progress?.(TRACING_SHARE + (1 - TRACING_SHARE) * fraction) },
  );
}
