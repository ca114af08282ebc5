import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/words.ts";
import { findLogFaults, type LogFaults } from "../../checks/logs.ts";
import { setupProblems } from "../../checks/setup.ts";
import { newNodeSetup } from "../../link/new-node.ts";
import { applyChanges, type PlanChange } from "../../plan/changes.ts";
import type { Gateway, Measurement, Plan } from "../../plan/plan.ts";
import { nodeCount, scatterNodes, type SimulatedNode } from "../../plan/scatter.ts";
import type { Site } from "../../plan/site.ts";
import { minDepthFinder } from "../../plan/tillage.ts";
import { validate } from "../../plan/validate.ts";
import { assumptionsOf } from "./assumptions.ts";
import { candidatesFor, pointsOverFields, type Candidate } from "./candidates.ts";
import { keepApart, Land } from "./land.ts";
import { placementOptionsSchema, type PlacementOptions, type PlacementOptionsInput } from "./options.ts";
import { isAimed } from "./reach.ts";

const AREA_POINTS = 600;
const MAX_NODES = 50_000;
/** Pairs of a node and a candidate, at four bytes each. */
const MAX_LINKS = 20_000_000;
/** With a total time limit, the table of links is kept small enough to leave most of it to the rest. */
const LINKS_PER_S = 150_000;

/** The nodes or area to cover, and the options. Plain data, so that it passes between threads. */
export interface Brief {
  options: PlacementOptions;
  /** The site with `changes` made: all that the options change but for the new gateways. */
  site: Site;
  changes: PlanChange[];
  basis: "nodes" | "area";
  nodes: SimulatedNode[];
  /** The plan's gateways that count towards a node's number. Two that stand side by side count as one. */
  existing: Gateway[];
  notes: string[];
  /** What was found on site. It changes no choice, but the forecast of working nodes follows it. */
  measurements: readonly Measurement[];
  logFaults: LogFaults;
}

/** The brief, and the gateways that could be built for it. */
export interface PlacementTask extends Brief {
  candidates: Candidate[];
  spacingM: number;
}

export function briefOf(
  given: Site,
  input: PlacementOptionsInput,
  measurements: readonly Measurement[] = [],
): Brief {
  const options = validate(placementOptionsSchema, input, "The request to plan gateways");
  const changes = changesFor(given.plan, options);
  const plan = applyChanges(given.plan, changes);
  const basis = nodeCount(plan) > 0 ? "nodes" : "area";
  const nodes = (basis === "nodes" ? ownNodes(plan) : sampleNodes(plan)).map((node): SimulatedNode =>
    options.gatewaysPerNode > 1 && isAimed(node) ? { ...node, antenna: "vertical" } : node,
  );
  const existing =
    options.gatewaysPerNode > 1
      ? keepApart(plan.gateways.toSorted((a, b) => b.mastM - a.mastM))
      : plan.gateways;
  const [site, logFaults] = [{ plan, terrain: given.terrain }, findLogFaults(given)];
  const brief = { options, site, changes, basis, nodes, existing, measurements, logFaults } as const;
  return { ...brief, notes: assumptionsOf(brief, given.plan) };
}

/** Lists as many candidates as a table with `rows` rows has room for. */
export function withCandidates(brief: Brief, rows = brief.nodes.length, maxLinks = MAX_LINKS): PlacementTask {
  const { options, site, nodes } = brief;
  const land = new Land(site.plan, options.gatewaysPerNode);
  const most = Math.min(options.maxCandidates, Math.min(maxLinks, MAX_LINKS) / Math.max(1, rows));
  const inTime = (LINKS_PER_S * (options.totalTimeLimitS ?? Infinity)) / Math.max(1, rows);
  const { candidates, spacingM } = candidatesFor(site.plan, land, nodes, options, Math.min(most, inTime));
  const thinned = inTime < most && candidates.length > inTime / 2;
  const note = `To keep to the time limit, only ${counted(candidates.length, "choice")} of site and mast were tried. Other sites may reach more nodes.`;
  return { ...brief, candidates, spacingM, notes: thinned ? [...brief.notes, note] : brief.notes };
}

/** How many nodes the target asks for. Null when a number of gateways was given. */
export function neededCount({ options: { targetPct }, nodes }: Brief): number | null {
  return targetPct === null ? null : Math.ceil((targetPct / 100) * nodes.length - 1e-9);
}

function changesFor(plan: Plan, { moisture, prices, keepExisting }: PlacementOptions): PlanChange[] {
  const changes: PlanChange[] = [];
  if (moisture !== plan.settings.moisture) changes.push({ kind: "settings", values: { moisture } });
  if (prices) changes.push({ kind: "set", part: "prices", value: prices });
  const names = plan.gateways.filter(({ survey }) => survey?.state !== "installed").map(({ name }) => name);
  if (!keepExisting && names.length > 0) changes.push({ kind: "remove", list: "gateways", names });
  return changes;
}

function ownNodes(plan: Plan): SimulatedNode[] {
  if (nodeCount(plan) > MAX_NODES)
    throw new InputError(
      `Gateways can be planned for up to ${counted(MAX_NODES, "node")}, and the plan has ${counted(nodeCount(plan), "node")}. Plan the site in parts.`,
    );
  const refusal = setupProblems(plan).find(({ severity }) => severity === "error");
  if (refusal) throw new InputError(refusal.message);
  return [...plan.nodes, ...scatterNodes(plan)];
}

/** The plan's new node at points spread over the fields, each in the soil of its zone or field. */
function sampleNodes(plan: Plan): SimulatedNode[] {
  if (plan.fields.length === 0)
    throw new InputError("There is nothing to cover: the plan has no nodes and no fields. Add either first.");
  const setup = newNodeSetup(plan);
  const minDepthAt = minDepthFinder(plan);
  const points = pointsOverFields(plan, AREA_POINTS, 1);
  if (points.length === 0)
    throw new InputError("The fields are too narrow to sample. Place nodes in them first.");
  return points.map((point, i) => ({
    ...setup,
    ...point,
    name: String(i + 1),
    depthM: Math.max(setup.depthM, minDepthAt(point)),
  }));
}
