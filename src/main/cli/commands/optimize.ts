import { InvalidArgumentError, Option, type Command } from "commander";
import { InputError } from "../../../sim/base/errors.ts";
import { formatMargin, formatWorking } from "../../../sim/base/figures.ts";
import { formatLength } from "../../../sim/base/units.ts";
import { listed } from "../../../sim/base/words.ts";
import { formatCost } from "../../../sim/design/cost.ts";
import {
  MOVE_RADIUS_RANGE_M,
  NODE_CHANGE_KINDS,
  POST_HEIGHT_RANGE_M,
  SITE_RULES,
  type NodeChangeKind,
  type PlacementOptions,
  type PlacementOptionsInput,
} from "../../../sim/design/placement/options.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import {
  appliedInWords,
  boundInWords,
  changeInWords,
  outcomeInWords,
  standingInWords,
} from "../../../sim/design/placement/words.ts";
import { gatewayModelValues } from "../../../sim/link/hardware-values.ts";
import { gatewayModelsOf } from "../../../sim/lorawan/presets.ts";
import { parseOverride } from "../../../sim/plan/overrides.ts";
import type { GatewayModel, Moisture, Plan, Prices } from "../../../sim/plan/plan.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { optimize } from "../../jobs/optimize.ts";
import { numberIn, takesPlan, wordIn, type PlanOptions } from "../options.ts";
import { print, printJson, printTable, warn, withProgress } from "../output.ts";
import { openPlan, warnOfUnstored } from "../plan-source.ts";
import { withWorkers } from "../workers.ts";

interface Options extends PlanOptions, Pick<PlacementOptions, "sites" | "gatewaysPerNode"> {
  minimize?: PlacementOptions["minimize"];
  allow?: NodeChangeKind[];
  postHeight?: number;
  moveRadius?: number;
  setback?: number;
  extraHeadroom?: number;
  gatewayModel?: string;
  beamWidth?: number;
  power?: "mains" | "solar";
  totalTimeLimit?: number;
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

const DESIGN_FLAGS = [
  ["postHeight", "--post-height"],
  ["moveRadius", "--move-radius"],
  ["setback", "--setback"],
  ["extraHeadroom", "--extra-headroom"],
] as const;

const [mastHeight, price] = [numberIn(0.1, 500), numberIn(0, 1e12)];

function mastList(text: string): Prices["masts"] {
  const pairs = text.split(",").map((pair) => pair.split("="));
  if (pairs.some((pair) => pair.length !== 2))
    throw new InvalidArgumentError("Give each height in metres with its cost, such as 6=250,10=700.");
  return pairs.map(([height, cost]) => ({ mastM: mastHeight(height), cost: price(cost) }));
}

const changeList = (text: string) => text.split(",").map((word) => wordIn(NODE_CHANGE_KINDS)(word.trim()));

export function define(command: Command): void {
  takesPlan(command)
    .description("find the fewest gateways that will do, or with --allow the cheapest design")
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
    .option("--allow <changes>", "change nodes too: any of flat,post,move", changeList)
    .option("--post-height <m>", "of an antenna on a post (default: 1.5)", numberIn(...POST_HEIGHT_RANGE_M))
    .option("--move-radius <m>", "how far a node may move (default: 20)", numberIn(...MOVE_RADIUS_RANGE_M))
    .option("--setback <m>", "how far a moved node keeps from edges (default: 10)", numberIn(0, 500))
    .option(
      "--extra-headroom <db>",
      "a safer design, with this much more than the required margin",
      numberIn(0, 40),
    )
    .option("--sites <where>", "edges (and marked sites), marked, or anywhere", wordIn(SITE_RULES), "edges")
    .option("--mast <m>", "use this one mast height, not those in the plan's prices", mastHeight)
    .option("--masts <list>", "mast heights with their costs, such as 6=250,10=700", mastList)
    .option("--unserviced-cost <cost>", "the extra cost of a site without power or backhaul", price)
    .option(
      "--minimize <what>",
      "count: the fewest gateways; cost: the cheapest plan (default: count, or cost with --allow)",
      wordIn(["count", "cost"]),
    )
    .option("--replace", "plan afresh, without the existing gateways that are not installed")
    .option(
      "--gateways-per-node <n>",
      "2 gives each node a second gateway",
      numberIn(1, 2, { whole: true }),
      1,
    )
    .option("--moisture <soil>", "dry, typical or wet (default: wet)", wordIn(MOISTURES))
    .option("--gateway-model <name>", "the new gateways' model, from the catalogue or the plan")
    .option("--beam-width <deg>", "give the new gateways a sector antenna, aimed to suit", numberIn(10, 360))
    .option("--power <source>", "the new gateways' power: mains or solar", wordIn(["mains", "solar"]))
    .option("--gain <dbi>", "the new gateways' antenna gain", numberIn(-40, 30))
    .option("--cable-loss <db>", "the new gateways' cable loss", numberIn(0, 40))
    .option(
      "--candidates <n>",
      "the most choices of site and mast to try (default: 5000)",
      numberIn(10, 50_000, { whole: true }),
    )
    .option("--time-limit <s>", "for the solver (default: 5, or 15 over 200 nodes)", numberIn(0, 86_400))
    .option(
      "--total-time-limit <s>",
      "for the whole run, which then gives its best plan so far",
      numberIn(1, 86_400),
    )
    .option("--apply", "store the result in the plan; in a project, as one undo step")
    .option("--json", "print the result as JSON")
    .action(async (path: string, options: Options) => {
      if (options.target === undefined && options.count === undefined)
        throw new InputError(
          "Give a target, such as --target 95, or a number of gateways, such as --count 2.",
        );
      const idle = DESIGN_FLAGS.find(([key]) => options[key] !== undefined && !options.allow);
      if (idle) throw new InputError(`${idle[1]} needs --allow, such as --allow flat,post,move.`);
      using source = await openPlan(path, options);
      const { site } = source;
      const placement = await withProgress("Planning gateways", (progress) =>
        withWorkers(undefined, (runner) =>
          optimize(runner, site, requestOf(options, site.plan), {
            progress,
            measurements: source.project.measurements,
            startedAtMs: performance.timeOrigin,
          }),
        ),
      );

      const { changes, points: _points, ...answer } = placement;
      const applied = options.apply && changes.length > 0;
      if (applied) await source.editPlan(options.allow ? "Design" : "Plan gateways", changes);
      for (const note of placement.notes) warn(note);
      if (options.json) printJson(answer);
      else printPlacement(placement, site.plan);
      for (const { message } of placement.blockers) (options.json ? warn : print)(message);
      if (applied) warn(`${appliedInWords(placement)} in ${path}.`);
      if (options.apply) warnOfUnstored(options);
    });
}

function modelNamed(plan: Plan, name: string): GatewayModel {
  const models = gatewayModelsOf(plan);
  const model = models.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (model) return model;
  throw new InputError(
    `There is no gateway model named "${name}". Choose ${listed(
      models.map((each) => each.name),
      30,
      "or",
    )}.`,
  );
}

function requestOf(options: Options, plan: Plan): PlacementOptionsInput {
  const { masts = plan.prices.masts, unservicedCost = plan.prices.unservicedSite } = options;
  const repriced = options.masts !== undefined || options.unservicedCost !== undefined;
  const model =
    options.gatewayModel === undefined ? null : gatewayModelValues(modelNamed(plan, options.gatewayModel));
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
    gainDbi: options.gain ?? model?.gainDbi,
    cableLossDb: options.cableLoss,
    maxCandidates: options.candidates,
    timeLimitS: options.timeLimit,
    totalTimeLimitS: options.totalTimeLimit,
    model: model?.model,
    beamWidthDeg: options.beamWidth,
    power: options.power,
    allow: options.allow,
    postHeightM: options.postHeight,
    moveRadiusM: options.moveRadius,
    setbackM: options.setback,
    extraHeadroomDb: options.extraHeadroom,
  };
}

function printPlacement(placement: Placement, { prices: { currency }, nodes }: Plan): void {
  const { gateways, nodeChanges, cost, worstMarginDb, working, total } = placement;
  print(outcomeInWords(placement));
  if (gateways.length + nodeChanges.length === 0) return;
  print(boundInWords(placement, currency));
  if (gateways.length > 0) {
    print("");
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
  }
  if (nodeChanges.length > 0) {
    const before = new Map(nodes.map((node) => [node.name, node]));
    print("");
    printTable(
      ["Node", "Change", "Cost"],
      nodeChanges.map((change) => [
        change.name,
        changeInWords(change, before.get(change.name)!, "metric"),
        formatCost(change.cost, currency),
      ]),
    );
  }
  const sentences = [
    `The new gateways${nodeChanges.length > 0 ? " and these changes" : ""} cost ${formatCost(cost, currency)}.`,
    worstMarginDb !== null && `The least headroom of what is reliable is ${formatMargin(worstMarginDb)} dB.`,
    working && `Expect ${formatWorking(working, total)}.`,
  ];
  print(`\n${sentences.filter(Boolean).join(" ")}`);
}
