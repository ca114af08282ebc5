import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratchFolder } from "../src/main/base/files.ts";
import { randomFill } from "../src/sim/design/fill.ts";
import { loamlink } from "../test/support/cli.ts";
import { COOK_FARM_TERRAIN, cookFarmPlan } from "../test/support/cook-farm-plan.ts";
import { report, timed } from "./measure.ts";

if (!existsSync(COOK_FARM_TERRAIN)) {
  console.log("  Skipped: it needs ../shared/data/cookfarm.");
  process.exit();
}

using scratch = scratchFolder();
const [planPath, probe] = ["plan.json", "probe.mjs"].map((name) => join(scratch.path, name));
writeFileSync(probe, `process.on("exit", () => console.error("peak kB", process.resourceUsage().maxRSS));`);

// One gateway leaves over half of the nodes at risk, and their advice is part of the work.
const gateways = [{ name: "Barn", lat: 46.7811, lon: -117.0828 }];
const cookFarm = { ...cookFarmPlan(), terrain: COOK_FARM_TERRAIN, gateways };
const nodes = randomFill(cookFarm.fields[0].boundary, 1000, 1).map((at, i) => ({ ...at, name: `N${i + 1}` }));
const cases = [
  { label: "Cook Farm", plan: cookFarm, seconds: 5 },
  { label: "1,000 nodes", plan: { ...cookFarm, nodes }, seconds: 20 },
];

for (const { label, plan, seconds } of cases) {
  writeFileSync(planPath, JSON.stringify(plan));
  for (const extension of ["pdf", "html", "png"]) {
    const args = ["export", planPath, "-o", join(scratch.path, `report.${extension}`)];
    const env = { NODE_OPTIONS: `--import=${pathToFileURL(probe)}` };
    const { result, wallMs } = await timed(() => loamlink(args, { env }));
    if (result.status !== 0) throw new Error(result.stderr);
    const peakMb = Math.max(
      ...[...result.stderr.matchAll(/peak kB (\d+)/g)].map(([, kb]) => Number(kb) / 1024),
    );
    const name = `${label} with terrain as ${extension.toUpperCase()}`;
    report(`${name}, the whole command`, wallMs / 1000, "s", { atMost: seconds });
    report(`${name}, peak memory`, peakMb, "MB", { atMost: 1000 });
  }
}
