import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../src/main/base/files.ts";
import { mix32 } from "../src/sim/base/random.ts";
import { EventHeap } from "../src/sim/network/heap.ts";
import { parsePlan, type PlanInput } from "../src/sim/plan/plan.ts";
import { scatterNodes } from "../src/sim/plan/scatter.ts";
import { evaluate } from "../src/sim/results/evaluate.ts";
import { BIN } from "../test/support/cli.ts";
import { median, report, timed } from "./measure.ts";

// As users get it: the build folds in the constants that the source looks up in another module at each use.
const { simulate }: typeof import("../src/main/index.ts") = await import(
  new URL("../out/main/index.js", import.meta.url).href
);

const CENTRE = { lat: 46.78, lon: -117.08 };

/** Default settings: nodes 0.3 m deep in wet loam, within 300 m, a tenth of them confirmed. */
function farm(nodes: number, { durationH = 24, gateways = 1 } = {}): PlanInput {
  return {
    format: 1,
    settings: { durationH },
    gateways: Array.from({ length: gateways }, (_, i) => ({
      name: `G${i + 1}`,
      lat: CENTRE.lat,
      lon: CENTRE.lon + (i - (gateways - 1) / 2) * 0.002,
    })),
    scatter: [{ count: nodes, ...CENTRE, radiusM: 300, confirmedPct: 10 }],
  };
}

/** The least that a simulator can do for an uplink: pop the heap, draw a channel, test one overlap, push. */
function bareLoop(): { uplinks: number; overlaps: number } {
  const [nodes, uplinks] = [1000, 6_000_000];
  const heap = new EventHeap(nodes);
  const busyUntilS = new Float64Array(8);
  for (let node = 0; node < nodes; node++) heap.push(0.6 * node, node);
  let overlaps = 0;
  for (let uplink = 0; uplink < uplinks; uplink++) {
    const nowS = heap.nextS;
    const node = heap.pop();
    const draw = mix32(uplink) >>> 0;
    if (busyUntilS[draw & 7] > nowS) overlaps++;
    busyUntilS[draw & 7] = nowS + 0.06;
    heap.push(nowS + (1200 * draw) / 2 ** 32, node);
  }
  return { uplinks, overlaps };
}

/** Millions of uplinks per CPU-second: the best of several turns, since a busy machine only ever slows one. */
async function bestRates(works: (() => { uplinks: number })[]): Promise<number[]> {
  const rates = works.map((): number[] => []);
  for (let round = 0; round < 9; round++)
    for (const [i, work] of works.entries()) {
      const { result, cpuMs } = await timed(work);
      rates[i].push(result.uplinks / cpuMs / 1000);
    }
  return rates.map((each) => Math.max(...each));
}

/** The peak memory of `loamlink simulate --json`, its output included. */
function commandPeakMb(plan: PlanInput): number {
  using scratch = scratchFolder();
  const dir = scratch.path;
  writeFileSync(join(dir, "plan.json"), JSON.stringify(plan));
  writeFileSync(
    join(dir, "peak.cjs"),
    'process.on("exit", () => require("fs").writeFileSync("peak", String(process.resourceUsage().maxRSS)));',
  );
  const args = ["--require", "./peak.cjs", BIN, "simulate", "plan.json", "--json"];
  execFileSync(process.execPath, args, { cwd: dir, stdio: "pipe", maxBuffer: 2 ** 30 });
  return Number(readFileSync(join(dir, "peak"), "utf8")) / 1024;
}

// First, while this process is small: on Linux a child's peak memory starts from its parent's.
const dayMb = commandPeakMb(farm(1000));
const longMb = commandPeakMb(farm(1000, { durationH: 24 * 100 }));
report("Memory, 1,000 nodes: 100 days over one day", longMb / dayMb, "times", { atMost: 1.25 });
report("Memory, 100,000 nodes for a day", commandPeakMb(farm(100_000)), "MB", { atMost: 500 });

const [small, large] = [parsePlan(farm(1000)), parsePlan(farm(10_000))];
// Ten in a row take as long as one large one, so both meet the same share of the machine's other work.
const tenSmall = () => ({
  uplinks: Array.from({ length: 10 }, () => simulate(small).uplinks).reduce((a, b) => a + b),
});
const [bare, smallRate, largeRate] = await bestRates([bareLoop, tenSmall, () => simulate(large)]);
report("Bare event loop", bare, "M/CPU-s");
report("Uplinks, 1,000 nodes, 10% confirmed, 24 h", smallRate, "M/CPU-s", { atLeast: bare / 5 });
report("Cost of an uplink, 10,000 nodes over 1,000", smallRate / largeRate, "times", { atMost: 2 });

for (const [nodes, target] of [
  [200, { atMost: 500 }],
  [10_000, {}],
] as const) {
  const scattered = parsePlan(farm(nodes, { gateways: 3 }));
  const plan = parsePlan({ ...scattered, scatter: [], nodes: scatterNodes(scattered) });
  const times = [];
  for (let round = 0; round < 3; round++)
    times.push((await timed(() => evaluate({ plan, terrain: [] }))).wallMs);
  report(
    `Result and problems, ${nodes.toLocaleString("en-US")} nodes and 3 gateways`,
    median(times),
    "ms",
    target,
  );
}
