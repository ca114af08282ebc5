import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { optimize } from "../src/main/jobs/optimize.ts";
import { WorkerPool } from "../src/main/jobs/worker-pool.ts";
import { Cancelled } from "../src/sim/base/errors.ts";
import { advise } from "../src/sim/design/advice/advise.ts";
import { applyChanges } from "../src/sim/plan/changes.ts";
import { loamlinkOk } from "../test/support/cli.ts";
import { COOK_FARM, COOK_FARM_TERRAIN, cookFarmPlan } from "../test/support/cook-farm-plan.ts";
import { hillFarm } from "./hill-farm.ts";
import { peakMemoryMb, report, timed } from "./measure.ts";

const pool = new WorkerPool();

if (existsSync(COOK_FARM)) {
  using scratch = scratchFolder();
  const path = join(scratch.path, "plan.json");
  writeFileSync(path, JSON.stringify({ ...cookFarmPlan(), terrain: COOK_FARM_TERRAIN }));
  const { wallMs } = await timed(() => loamlinkOk(["optimize", path, "--target", "100"]));
  report("Plan the Cook Farm's 42 stations over its terrain", wallMs / 1000, "s", { atMost: 10 });
} else console.log("  The Cook Farm is skipped: it needs ../shared/data.");

const site = hillFarm(1000);
const options = { targetPct: 95, mastM: 6, maxCandidates: 5300 };
let [lastAtMs, longestSilenceMs] = [performance.now(), 0];
const progress = () => {
  longestSilenceMs = Math.max(longestSilenceMs, performance.now() - lastAtMs);
  lastAtMs = performance.now();
};
const { result, wallMs, cpuMs } = await timed(() => optimize(pool, site, options, { progress }));
report("Plan 1,000 nodes over terrain", wallMs / 1000, "s", { atMost: 60 });
report("  CPU time", cpuMs / 1000, "s");
report("  candidates", result.candidates, "", { atLeast: 5000 });
report("  peak memory", peakMemoryMb(), "MB", { atMost: 1024 });
report("  reliable nodes, as simulated", result.covered, "", { atLeast: 950 });
report("  gateways", result.gateways.length, "");
report("  gap to the lower bound", result.gateways.length - result.lowerBound, "gateways");
report("  longest wait for progress", longestSilenceMs / 1000, "s", { atMost: 2 });

// With one thread, the next solve cannot start until the cancelled one has really stopped.
const single = new WorkerPool(1);
const cancel = new AbortController();
const stopInSolver = (fraction: number, text = "") =>
  text.includes("fewest") && fraction > 0.36 && cancel.abort();
const hard = { targetPct: 90, gatewaysPerNode: 2, mastM: 6, maxCandidates: 1500 } as const;
const ended = await optimize(single, site, hard, { signal: cancel.signal, progress: stopInSolver }).catch(
  (e) => e,
);
if (!(ended instanceof Cancelled)) throw new Error("The solver finished before it could be cancelled.");
const trivial = { ...site, plan: { ...site.plan, nodes: site.plan.nodes.slice(0, 1) } };
const next = await timed(() => optimize(single, trivial, { count: 1, sites: "marked" }));
report("Cancel the solver, and finish a trivial plan on its thread", next.wallMs / 1000, "s", { atMost: 1 });
await Promise.all([pool.close(), single.close()]);

const deep = applyChanges(site.plan, [
  ...result.changes,
  { kind: "update", list: "nodes", names: site.plan.nodes.map(({ name }) => name), values: { depthM: 0.9 } },
]);
const advised = await timed(() => advise({ ...site, plan: deep }));
report(
  `Advise on the ${advised.result.length} nodes at risk when all lie 0.9 m deep`,
  advised.wallMs / 1000,
  "s",
);
