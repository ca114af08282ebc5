import type { Command } from "commander";
import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
import { formatDer } from "../../../sim/base/figures.ts";
import { counted } from "../../../sim/base/words.ts";
import { DER_THRESHOLD } from "../../../sim/link/status.ts";
import type { Sweep } from "../../../sim/studies/sweep.ts";
import {
  checkChartable,
  conditionsOf,
  MEASURE_NAMES,
  sweepChart,
  type MeasureName,
} from "../../../sim/studies/sweep-chart.ts";
import { parseVariation } from "../../../sim/studies/variation.ts";
import { explainFileError, writeWhole } from "../../base/files.ts";
import { runSweep } from "../../studies/run-sweep.ts";
import { sweepCsv } from "../../studies/sweep-csv.ts";
import {
  collect,
  fileEndingIn,
  seedOption,
  takesPlan,
  threadsOption,
  withSeed,
  wordIn,
  type PlanOptions,
} from "../options.ts";
import { print, warnOfProblems, withProgress } from "../output.ts";
import { openPlan } from "../plan-source.ts";
import { maxUplinksOption } from "../uplinks.ts";
import { withWorkers } from "../workers.ts";

interface Options extends PlanOptions {
  vary: string[];
  output: string[];
  measure: MeasureName;
  seed?: number;
  threads?: number;
  maxUplinks: number;
}

const HELP = `
Keys are as for --set, and three more suit any plan: network.nodeCount,
network.confirmedPct and network.radiusM. A chart has the first key along its
axis, and a line for each value of the second.

Example:
  loamlink sweep farm.loamlink --vary nodes.depthM=0.1:1:0.1 --vary settings.moisture=dry,wet -o depth.svg`;

const isChart = (path: string) => /\.svg$/i.test(path);

export function define(command: Command): void {
  takesPlan(command)
    .description("simulate every combination of some values, and write a table or a chart")
    .requiredOption(
      "--vary <key=a,b,c>",
      "a key and its values, or a range FROM:TO:STEP; may be repeated",
      collect,
    )
    .requiredOption("-o, --output <file>", "a .csv table or an .svg chart; may be repeated", outputPath)
    .option(
      "--measure <name>",
      `what a chart shows: ${MEASURE_NAMES.join(", ")}`,
      wordIn(MEASURE_NAMES),
      "der",
    )
    .addOption(seedOption())
    .addOption(threadsOption())
    .addOption(maxUplinksOption("refuse a sweep larger than this in all"))
    .addHelpText("after", HELP)
    .action(sweepPlan);
}

function outputPath(path: string, earlier?: string[]): string[] {
  return collect(fileEndingIn([".csv", ".svg"])(path), earlier);
}

/** A missing folder is better found before the work than after it. */
function checkWritable(path: string): void {
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw explainFileError(error, "write", path);
  }
}

async function sweepPlan(path: string, options: Options): Promise<void> {
  const { output, measure, maxUplinks } = options;
  const variations = options.vary.map(parseVariation);
  if (output.some(isChart)) checkChartable(variations);
  output.forEach(checkWritable);
  using source = await openPlan(path, withSeed(options));
  const sweep = await withProgress("Simulating", (progress) =>
    withWorkers(options.threads, (runner) =>
      runSweep(runner, source.site, variations, { maxUplinks, progress }),
    ),
  );

  for (const file of output) {
    if (isChart(file)) {
      const { drawLineChart } = await import("../../charts/line-chart.ts");
      writeWhole(
        file,
        drawLineChart(sweepChart(sweep, { about: conditionsOf(source.site.plan, variations), measure })),
      );
    } else writeWhole(file, await sweepCsv(sweep));
  }
  print(`Wrote ${output.join(" and ")}: ${summaryOf(sweep)}`);
  warnOfProblems(sweep.remarks);
}

function summaryOf({ rows }: Sweep): string {
  const ders = rows.map(({ der }) => der).sort((a, b) => a - b);
  const passing = ders.filter((der) => der >= DER_THRESHOLD).length;
  return `${counted(rows.length, "combination")}, DER ${formatDer(ders[0])} to ${formatDer(ders.at(-1))}, ${passing} at ${DER_THRESHOLD} or above.`;
}
