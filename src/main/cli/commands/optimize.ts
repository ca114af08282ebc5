import { InvalidArgumentError, Option, type Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import { formatMargin } from "../../../sim/base/figures.ts";
import { formatLength } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { formatCost } from "../../../sim/design/cost.ts";
import {
  SITE_RULES,
  type PlacementOptions,
  type PlacementOptionsInput,
} from "../../../sim/design/placement/options.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import { boundInWords, outcomeInWords, standingInWords } from "../../../sim/design/placement/words.ts";
import { parseOverride } from "../../../sim/plan/overrides.ts";
import type { Moisture, Plan, Prices } from "../../../sim/plan/plan.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { optimize } from "../../jobs/optimize.ts";
import { numberIn, takesPlan, wordIn, type PlanOptions } from "../options.ts";
import { print, printJson, printTable, warn, withProgress } from "../output.ts";
import { openPlan, warnOfUnstored } from "../plan-source.ts";
import { withWorkers } from "../workers.ts";

interface Options extends PlanOptions, Pick<PlacementOptions, "sites" | "minimize" | "gatewaysPerNode"> {
  target?: number;
  count?: number;
  mast?: number;
  masts?: Prices["masts"];
  unservicedCost?: number;
  replace?: boolean;
  moisture?: Moisture;
  gain?: number;
  cableLoss?: number;
  candidates?: number;
  timeLimit?: number;
  apply?: boolean;
  json?: boolean;
}

const [mastHeight, price] = [numberIn(0.1, 500), numberIn(0, 1e12)];

function mastList(text: string): Prices["masts"] {
  const pairs = text.split(",").map((pair) => pair.split("="));
  if (pairs.some((pair) => pair.length !== 2))
    throw new InvalidArgumentError("Give each height in metres with its cost, such as 6=250,10=700.");
  return pairs.map(([height, cost]) => ({ mastM: mastHeight(height), cost: price(cost) }));
}

export function define(command: Command): void {
  takesPlan(command)
    .description("find how few gateways will do, and where they should stand")
    .addOption(
      new Option("--target <pct>", "the share of nodes to make reliable (with no nodes, of the fields' area)")
        .argParser((text) => numberIn(0, 100)(text.replace(/%$/, "")))
        .conflicts("count"),
    )
    .option(
      "--count <n>",
      "place this many new gateways as well as possible",
      numberIn(1, 500, { whole: true }),
    )
    .option("--sites <where>", "edges (and marked sites), marked, or anywhere", wordIn(SITE_RULES), "edges")
    .option("--mast <m>", "use this one mast height, not those in the plan's prices", mastHeight)
    .option("--masts <list>", "mast heights with their costs, such as 6=250,10=700", mastList)
    .option("--unserviced-cost <cost>", "the extra cost of a site without power or backhaul", price)
    .option(
      "--minimize <what>",
      "count: the fewest gateways; cost: the cheapest plan",
      wordIn(["count", "cost"]),
      "count",
    )
    .option("--replace", "plan afresh, without the existing gateways")
    .option(
      "--gateways-per-node <n>",
      "2 gives each node a second gateway",
      numberIn(1, 2, { whole: true }),
      1,
    )
    .option("--moisture <soil>", "dry, typical or wet (default: wet)", wordIn(MOISTURES))
    .option("--gain <dbi>", "the new gateways' antenna gain", numberIn(-40, 30))
    .option("--cable-loss <db>", "the new gateways' cable loss", numberIn(0, 40))
    .option(
      "--candidates <n>",
      "the most choices of site and mast to try (default: 5000)",
      numberIn(10, 50_000, { whole: true }),
    )
    .option("--time-limit <s>", "for the solver (default: 5, or 15 over 200 nodes)", numberIn(0, 86_400))
    .option("--apply", "add the gateways to the plan; in a project, as one undo step")
    .option("--json", "print the result as JSON")
    .action(async (path: string, options: Options) => {
      if (options.target === undefined && options.count === undefined)
        throw new InputError(
          "Give a target, such as --target 95, or a number of gateways, such as --count 2.",
        );
      using source = await openPlan(path, options);
      const { site } = source;
      const placement = await withProgress("Planning gateways", (progress) =>
        withWorkers(undefined, (runner) =>
          optimize(runner, site, requestOf(options, site.plan), { progress }),
        ),
      );

      const { changes, points: _points, ...answer } = placement;
      const applied = options.apply && changes.length > 0;
      if (applied) await source.editPlan("Plan gateways", changes);
      for (const note of placement.notes) warn(note);
      if (options.json) printJson(answer);
      else printPlacement(placement, site.plan.prices.currency);
      for (const { message } of placement.blockers) (options.json ? warn : print)(message);
      if (applied) warn(`Added ${counted(placement.gateways.length, "gateway")} to ${path}.`);
      if (options.apply) warnOfUnstored(options);
    });
}

function requestOf(options: Options, plan: Plan): PlacementOptionsInput {
  const { masts = plan.prices.masts, unservicedCost = plan.prices.unservicedSite } = options;
  const repriced = options.masts !== undefined || options.unservicedCost !== undefined;
  const moistureSet = options.set.some((text) => parseOverride(text).key === "settings.moisture");
  return {
    targetPct: options.target,
    count: options.count,
    sites: options.sites,
    mastM: options.mast,
    prices: repriced ? { ...plan.prices, masts, unservicedSite: unservicedCost } : null,
    minimize: options.minimize,
    keepExisting: !options.replace,
    gatewaysPerNode: options.gatewaysPerNode,
    moisture: options.moisture ?? (moistureSet ? plan.settings.moisture : undefined),
    gainDbi: options.gain,
    cableLossDb: options.cableLoss,
    maxCandidates: options.candidates,
    timeLimitS: options.timeLimit,
  };
}

function printPlacement(placement: Placement, currency: string): void {
  const { gateways, cost, worstMarginDb } = placement;
  print(outcomeInWords(placement));
  if (gateways.length === 0) return;
  print(`${boundInWords(placement)}\n`);
  printTable(
    ["Gateway", "Latitude", "Longitude", "Mast", "Stands", "Cost"],
    gateways.map((gateway) => [
      gateway.name,
      gateway.lat.toFixed(7),
      gateway.lon.toFixed(7),
      formatLength(gateway.mastM, "height"),
      standingInWords(gateway),
      formatCost(gateway.cost, currency),
    ]),
  );
  const margin =
    worstMarginDb === null
      ? ""
      : ` The worst margin of what is reliable is ${formatMargin(worstMarginDb)} dB.`;
  print(`\nThe new gateways cost ${formatCost(cost, currency)}.${margin}`);
}
