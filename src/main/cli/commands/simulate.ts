import type { Command } from "commander";
import { InputError, type Progress } from "../../../sim/base/errors.ts";
import type { Problem } from "../../../sim/checks/problem.ts";
import { plannedUplinks } from "../../../sim/checks/setup.ts";
import type { SimulationResult } from "../../../sim/network/result.ts";
import type { Site } from "../../../sim/plan/site.ts";
import { planProblems, withResult } from "../../../sim/results/evaluate.ts";
import { simulate } from "../../../sim/results/simulate.ts";
import { summarise } from "../../../sim/results/summary.ts";
import { marchesMany } from "../../jobs/march-links.ts";
import { tallyOnThreads } from "../../jobs/simulate.ts";
import {
  fileEndingIn,
  seedOption,
  takesPlan,
  threadsOption,
  withSeed,
  type PlanOptions,
} from "../options.ts";
import { warnOfProblems, withProgress } from "../output.ts";
import { openPlan } from "../plan-source.ts";
import { printResult, printResultJson } from "../simulate/print-result.ts";
import { maxUplinksOption, UPLINKS_WORTH_THREADS } from "../uplinks.ts";
import { withWorkers } from "../workers.ts";

interface Options extends PlanOptions {
  seed?: number;
  json?: boolean;
  trace?: string;
  threads?: number;
  maxUplinks: number;
}

const NEXT_COMMANDS: Partial<Record<Problem["code"], string>> = {
  logsDisagree: 'Here, that is "loamlink health".',
  noGateway: 'Here, that is "loamlink import PROJECT FILE --as gateways" or "loamlink optimize".',
  noNode: 'Here, that is "loamlink import PROJECT FILE --as nodes".',
};

export function define(command: Command): void {
  takesPlan(command)
    .description("simulate the network, and give each node's headroom, chance, DER and battery life")
    .addOption(seedOption())
    .option("--json", "print the result as JSON")
    .option("--trace <file.csv>", "write every frame and its fate to a file", fileEndingIn([".csv"]))
    .addOption(threadsOption("spread the runs over this many threads"))
    .addOption(maxUplinksOption("refuse a simulation larger than this"))
    .action(async (path: string, options: Options) => {
      using source = await openPlan(path, withSeed(options));
      const { site } = source;
      const known = planProblems(site, options.maxUplinks);
      refuseErrors(known);
      const simulated = await withProgress("Simulating", (progress) => simulateSite(site, options, progress));
      const { result, problems } = withResult(site, known, simulated, source.project.measurements);
      if (options.json) await printResultJson(result!, problems);
      else printResult(result!);
      warnOfProblems(problems.map((problem) => ({ ...problem, message: describe(problem) })));
    });
}

function describe({ code, message, fixes }: Problem): string {
  const cure =
    fixes.length > 0 ? `Fix: ${fixes.map(({ label }) => label).join(". Or: ")}.` : NEXT_COMMANDS[code];
  return cure ? `${message} ${cure}` : message;
}

function refuseErrors(problems: Problem[]): void {
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new InputError(errors.slice(0, 10).map(describe).join("\n"));
}

async function simulateSite(site: Site, options: Options, progress: Progress): Promise<SimulationResult> {
  const { plan, terrain } = site;
  const { threads, maxUplinks } = options;
  if (options.trace !== undefined) {
    const { withTraceFile } = await import("../simulate/trace-file.ts");
    return withTraceFile(options.trace, (trace) => simulate(plan, { terrain, maxUplinks, progress, trace }));
  }
  const spread = threads === undefined ? plannedUplinks(plan) > UPLINKS_WORTH_THREADS : threads > 1;
  const threaded = (spread && plan.settings.runs > 1) || (threads !== 1 && marchesMany(site));
  if (!threaded) return simulate(plan, { terrain, maxUplinks, progress });
  const tallies = await withWorkers(threads, (runner) =>
    tallyOnThreads(runner, site, { maxUplinks, progress }),
  );
  return summarise(plan, tallies);
}
