import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { optimize } from "../src/main/jobs/optimize.ts";
import { WorkerPool } from "../src/main/jobs/worker-pool.ts";
import { NODE_CHANGE_KINDS } from "../src/sim/design/placement/options.ts";
import type { Placement } from "../src/sim/design/placement/result.ts";
import { loamlinkOk } from "../test/support/cli.ts";
import { COOK_FARM, COOK_FARM_TERRAIN, cookFarmPlan } from "../test/support/cook-farm-plan.ts";
import { hillFarm } from "./hill-farm.ts";
import { peakMemoryMb, report, timed } from "./measure.ts";

const overBoundPct = ({ cost, costLowerBound }: Placement) => 100 * (cost / costLowerBound! - 1);
const allow = [...NODE_CHANGE_KINDS];

if (existsSync(COOK_FARM)) {
  using scratch = scratchFolder();
  const path = join(scratch.path, "plan.json");
  writeFileSync(path, JSON.stringify({ ...cookFarmPlan(), terrain: COOK_FARM_TERRAIN }));
  const command = ["optimize", path, "--target", "100", "--allow", allow.join(), "--json"];
  const { result, wallMs } = await timed((): Placement => JSON.parse(loamlinkOk(command)));
  report("Design the Cook Farm's 42 stations over its terrain", wallMs / 1000, "s", { atMost: 15 });
  report("  reliable nodes, as simulated", result.covered, "", { atLeast: 42 });
  report("  cost", result.cost, "");
  report("  over its lower bound", overBoundPct(result), "%", { atMost: 5 });
} else console.log("  The Cook Farm is skipped: it needs ../shared/data.");

const pool = new WorkerPool();
const { result, wallMs, cpuMs } = await timed(() =>
  optimize(pool, hillFarm(1000), { targetPct: 100, allow }),
);
report("Design 1,000 nodes over terrain", wallMs / 1000, "s", { atMost: 60 });
report("  CPU time", cpuMs / 1000, "s");
report("  peak memory", peakMemoryMb(), "MB", { atMost: 1024 });
report("  reliable nodes, as simulated", result.covered, "", { atLeast: 1000 });
report("  cost", result.cost, "");
report("  over its lower bound", overBoundPct(result), "%");

const totalTimeLimitS = 20;
const crowded = hillFarm(20_000);
const limited = await timed(() => optimize(pool, crowded, { targetPct: 95, totalTimeLimitS }));
report(`Plan 20,000 nodes over terrain, given ${totalTimeLimitS} s`, limited.wallMs / 1000, "s", {
  atMost: 1.1 * totalTimeLimitS,
});
await pool.close();
