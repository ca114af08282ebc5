import { InputError, type Progress } from "../../base/errors.ts";
import type { UnitSystem } from "../../base/units.ts";
import { findLogFaults } from "../../checks/logs.ts";
import { Outlines } from "../../geo/outlines.ts";
import { linkBudget } from "../../link/budget.ts";
import { chanceOf } from "../../link/chance.ts";
import { createLinkEngine } from "../../link/engine.ts";
import { heardLosses } from "../../link/heard-losses.ts";
import type { LinkEngine } from "../../link/link-types.ts";
import type { NodeResult, SimulationResult } from "../../network/result.ts";
import { applyChanges, type PlanChange } from "../../plan/changes.ts";
import type { Gateway, Measurement, Plan, PlanNode } from "../../plan/plan.ts";
import { nearest } from "../../plan/schema/values.ts";
import type { Site } from "../../plan/site.ts";
import { minDepthFinder, tillageFinder } from "../../plan/tillage.ts";
import { simulate } from "../../results/simulate.ts";
import { withEvidence } from "../../results/working.ts";
import { judgeTests, testsByNode } from "../../survey/tested.ts";
import { DepthScan } from "./depth.ts";
import { linkJudge } from "./node-link.ts";
import { signalAdvice } from "./signal.ts";
import { trafficLadders, stopAcks, type TrafficRemedy } from "./traffic.ts";
import type { Advice, AdviceKind, DepthLimit, NodeAdvice } from "./types.ts";

const NEAR_GATEWAYS = 3;
/** Advice on traffic that is no cure is worth a mention from this gain in DER. */
const WORTHWHILE_DER = 0.03;
const PATH_CHANGES = new Set<AdviceKind>(["horizontalAntenna", "mast", "depth", "move", "raisedAntenna"]);

export interface AdviceOptions {
  /** The nodes to advise on, reliable or not. By default, all of the plan's own that are not reliable, or were not heard. */
  names?: readonly string[];
  /** The site's simulation, if it has been run. */
  result?: SimulationResult;
  /** The chances of tested nodes follow these. */
  measurements?: readonly Measurement[];
  /**
   * Simulates each piece of advice, which takes several simulations for each node. Without it, advice on the
   * signal rests on the link alone, and advice on traffic takes a few simulations for all nodes together.
   */
  confirm?: boolean;
  /** For the lengths in the labels. */
  units?: UnitSystem;
  progress?: Progress;
}

/** What would make each node reliable, and how deep it can go. */
export function advise(site: Site, options: AdviceOptions = {}): NodeAdvice[] {
  const { plan } = site;
  const { confirm = false, units = "metric", progress } = options;
  const engine = createLinkEngine(site);
  const judge = linkJudge(engine, plan.settings);
  const tillageAt = tillageFinder(plan);
  const land = {
    fields: new Outlines(plan.fields),
    zones: new Outlines(plan.zones),
    obstacles: new Outlines(plan.obstacles),
    tillageAt,
    minDepthAt: minDepthFinder(plan),
  };
  const asked = options.names?.map((name) => rowOf(plan, name));

  let fraction = 0;
  const tick = () => progress?.(fraction, "Looking for cures");
  const simulateWith = (changes: PlanChange[]) =>
    simulate(applyChanges(plan, changes), { engine, progress: tick });
  const tests = testsByNode(site, options.measurements ?? []);
  const result = withEvidence(plan.settings, options.result ?? simulateWith([]), tests, findLogFaults(site));
  const ladders = trafficLadders(plan);
  const sharedResults = new Map(ladders.flat().map((remedy) => [remedy, null as SimulationResult | null]));

  const tryRemedy = (remedy: TrafficRemedy, row: number): Advice => {
    const after = sharedResults.get(remedy) ?? simulateWith(remedy.changes);
    if (sharedResults.has(remedy)) sharedResults.set(remedy, after);
    const { marginDb, headroomDb, chance } = after.nodes[row];
    return withOutcome(
      { ...remedy, gainDb: null, marginDb: marginDb!, headroomDb: headroomDb!, chance },
      after,
      row,
    );
  };
  const trafficAdvice = (own: TrafficRemedy[][], row: number) =>
    own.flatMap((ladder) => {
      let advice: Advice | undefined;
      for (const remedy of ladder) if ((advice = tryRemedy(remedy, row)).enough) return [advice];
      return advice && advice.simulated!.der >= result.nodes[row].der + WORTHWHILE_DER ? [advice] : [];
    });

  /** A test still holds after a change that leaves the signal's path as it is. */
  const followTests = (piece: Advice, node: NodeResult): Advice => {
    const own = PATH_CHANGES.has(piece.kind) ? undefined : tests.get(node.name);
    const test = own && judgeTests(plan.settings, { ...node, headroomDb: piece.headroomDb }, own);
    return test ? { ...piece, chance: chanceOf(test.outlook) } : piece;
  };

  const needsHelp = ({ status, tested }: NodeResult) => status !== "reliable" || tested === "notHeard";
  const rows = asked ?? [...plan.nodes.keys()].filter((row) => needsHelp(result.nodes[row]));
  return rows.map((row, done): NodeAdvice => {
    fraction = done / rows.length;
    tick();
    const node = plan.nodes[row];
    const outcome = result.nodes[row];
    const { name, status, marginDb, headroomDb, chance, tested, der, congested } = outcome;
    const facts = { name, status, marginDb, headroomDb, chance, tested, der, tillageDepthM: tillageAt(node) };
    if (plan.gateways.length === 0) return { ...facts, limit: "noGateway", advice: [], deepest: null };

    const near = nearestGateways(plan, engine, node);
    const depths = new DepthScan(judge, node, near);
    const deepest = deepestOf(plan, node, depths);
    const limit = limitOf(outcome, judge(node, plan.gateways).works);
    let advice: Advice[] = [];
    if (limit === "signal")
      advice = signalAdvice({ plan, node, judge, near, depths, ...land, units }).map((piece) => {
        if (!confirm) return { ...piece, enough: piece.enough && !congested };
        const confirmed = withOutcome(piece, simulateWith(piece.changes), row);
        return { ...confirmed, enough: piece.enough && confirmed.enough };
      });
    if (limit === "traffic" || (limit === "signal" && congested))
      advice.push(
        ...trafficAdvice(confirm && node.confirmed ? [[stopAcks(name)], ...ladders] : ladders, row),
      );
    advice = advice.map((piece) => followTests(piece, outcome));
    const helping = advice.filter(({ enough }) => !enough).sort((a, b) => (b.gainDb ?? 0) - (a.gainDb ?? 0));
    return { ...facts, limit, advice: [...advice.filter(({ enough }) => enough), ...helping], deepest };
  });
}

/** How deep one node can go. It needs no simulation, and so is quick in a plan of any size. */
export function depthLimit(site: Site, name: string): DepthLimit {
  const { plan } = site;
  const node = plan.nodes[rowOf(plan, name)];
  const tillageDepthM = tillageFinder(plan)(node);
  if (plan.gateways.length === 0) return { deepest: null, tillageDepthM };
  const depths = new DepthScan(linkJudge(createLinkEngine(site), plan.settings), node, plan.gateways);
  return { deepest: deepestOf(plan, node, depths), tillageDepthM };
}

function deepestOf({ settings }: Plan, node: PlanNode, depths: DepthScan): DepthLimit["deepest"] {
  const depthMatters = !node.antennaHeightM && settings.linkModel !== "logdistance";
  return depthMatters ? depths.findDeepest() : null;
}

function rowOf(plan: Plan, name: string): number {
  const row = plan.nodes.findIndex((node) => node.name === name);
  if (row >= 0) return row;
  const likely = nearest(
    name,
    plan.nodes.map((node) => node.name),
  );
  throw new InputError(`There is no node named "${name}".${likely ? ` Did you mean "${likely}"?` : ""}`);
}

function nearestGateways(plan: Plan, engine: LinkEngine, node: PlanNode): Gateway[] {
  const budget = linkBudget(plan.settings, node);
  return heardLosses(engine, plan.settings, node, plan.gateways)
    .map(({ pathLossDb }, i) => ({
      gateway: plan.gateways[i],
      rxDbm: budget.rxDbm(plan.gateways[i], pathLossDb),
    }))
    .sort((a, b) => b.rxDbm - a.rxDbm)
    .slice(0, NEAR_GATEWAYS)
    .map(({ gateway }) => gateway);
}

function limitOf({ status, terrainGap, readings }: NodeResult, linkWorks: boolean): NodeAdvice["limit"] {
  if (status === "reliable") return null;
  if (terrainGap) return "terrainGap";
  if (!linkWorks) return "signal";
  return readings === 0 ? "noReadings" : "traffic";
}

function withOutcome(
  piece: Omit<Advice, "enough" | "simulated">,
  after: SimulationResult,
  row: number,
): Advice {
  const { status, der } = after.nodes[row];
  const reliableNodes = after.nodes.filter((node) => node.status === "reliable").length;
  return { ...piece, enough: status === "reliable", simulated: { status, der, reliableNodes } };
}
