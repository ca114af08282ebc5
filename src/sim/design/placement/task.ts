import { InputError } from "../../base/errors.ts";
import { counted, listed } from "../../base/words.ts";
import { setupProblems } from "../../checks/setup.ts";
import { applyChanges, type PlanChange } from "../../plan/changes.ts";
import type { Plan } from "../../plan/plan.ts";
import { nodeCount, scatterNodes, type SimulatedNode } from "../../plan/scatter.ts";
import { nodeSetupSchema } from "../../plan/schema/radios.ts";
import type { Site } from "../../plan/site.ts";
import { tillageFinder } from "../../plan/tillage.ts";
import { validate } from "../../plan/validate.ts";
import { candidatesFor, pointsOverFields, type Candidate } from "./candidates.ts";
import { Land } from "./land.ts";
import { placementOptionsSchema, type PlacementOptions, type PlacementOptionsInput } from "./options.ts";
import { isAimed, type Receiver } from "./reach.ts";

const AREA_POINTS = 600;
const MAX_NODES = 50_000;
/** Pairs of a node and a candidate, at four bytes each. */
const MAX_LINKS = 20_000_000;

/** What is to be covered and from where. Plain data, so that it passes between threads. */
export interface PlacementTask {
  options: PlacementOptions;
  /** The site with `changes` made: all that the options change but for the new gateways. */
  site: Site;
  changes: PlanChange[];
  basis: "nodes" | "area";
  nodes: SimulatedNode[];
  candidates: Candidate[];
  spacingM: number;
  notes: string[];
}

export function placementTask(given: Site, input: PlacementOptionsInput): PlacementTask {
  const options = validate(placementOptionsSchema, input, "The request to plan gateways");
  const changes = changesFor(given.plan, options);
  const plan = applyChanges(given.plan, changes);
  const basis = nodeCount(plan) > 0 ? "nodes" : "area";
  const nodes = basis === "nodes" ? ownNodes(plan, options) : sampleNodes(plan);
  const most = Math.min(options.maxCandidates, MAX_LINKS / nodes.length);
  const land = new Land(plan);
  const { candidates, spacingM } = candidatesFor(plan, land, nodes, options, most);

  const barred = plan.sites.filter(land.isNoGo).map(({ name }) => name);
  const notes = [
    basis === "area" &&
      `The plan has no nodes, so the fields were sampled at ${counted(nodes.length, "point")}, each with a default node no shallower than the tillage. Traffic was not simulated.`,
    plan.fields.length === 0 &&
      options.sites !== "marked" &&
      "The plan has no fields, so gateways may stand anywhere around the nodes. Add the fields to keep gateways on their edges.",
    options.sites === "marked" &&
      plan.sites.length === 0 &&
      "The plan has no marked sites. Mark some, or allow the fields' edges.",
    barred.length > 0 && `Not used, being in a no-go area: ${listed(barred)}.`,
    given.terrain.length === 0 &&
      "The plan has no terrain, so the ground is taken as level. Hills can block these links.",
    options.moisture !== given.plan.settings.moisture &&
      `The plan is set to ${given.plan.settings.moisture} soil. Applying these gateways sets it to ${options.moisture}.`,
    options.moisture !== "wet" &&
      `These gateways suit ${options.moisture} soil. Nodes may fall silent when it is wetter.`,
    !options.keepExisting &&
      given.plan.gateways.length > 0 &&
      `Applying this removes ${listed(given.plan.gateways.map(({ name }) => name))}.`,
    options.gatewaysPerNode > 1 &&
      plan.nodes.some(isAimed) &&
      "An antenna can aim at only one gateway, so horizontal antennas without a bearing are counted as vertical.",
  ].filter((note) => note !== false);
  return { options, site: { ...given, plan }, changes, basis, nodes, candidates, spacingM, notes };
}

export function receiverOf({ place, mastM }: Omit<Candidate, "cost">, options: PlacementOptions): Receiver {
  const { gainDbi, cableLossDb } = options;
  return { lat: place.lat, lon: place.lon, mastM, gainDbi, cableLossDb, txDbm: null };
}

function changesFor(plan: Plan, { moisture, prices, keepExisting }: PlacementOptions): PlanChange[] {
  const changes: PlanChange[] = [];
  if (moisture !== plan.settings.moisture) changes.push({ kind: "settings", values: { moisture } });
  if (prices) changes.push({ kind: "set", part: "prices", value: prices });
  if (!keepExisting && plan.gateways.length > 0)
    changes.push({ kind: "remove", list: "gateways", names: plan.gateways.map(({ name }) => name) });
  return changes;
}

function ownNodes(plan: Plan, { gatewaysPerNode }: PlacementOptions): SimulatedNode[] {
  if (nodeCount(plan) > MAX_NODES)
    throw new InputError(
      `Gateways can be planned for up to ${counted(MAX_NODES, "node")}, and the plan has ${counted(nodeCount(plan), "node")}. Plan the site in parts.`,
    );
  const refusal = setupProblems(plan).find(({ severity }) => severity === "error");
  if (refusal) throw new InputError(refusal.message);
  return [...plan.nodes, ...scatterNodes(plan)].map((node) =>
    gatewaysPerNode > 1 && isAimed(node) ? { ...node, antenna: "vertical" } : node,
  );
}

function sampleNodes(plan: Plan): SimulatedNode[] {
  if (plan.fields.length === 0)
    throw new InputError("There is nothing to cover: the plan has no nodes and no fields. Add either first.");
  const setup = nodeSetupSchema.parse({});
  const tillageAt = tillageFinder(plan);
  const points = pointsOverFields(plan, AREA_POINTS, 1);
  if (points.length === 0)
    throw new InputError("The fields are too narrow to sample. Place nodes in them first.");
  return points.map((point, i) => ({
    ...setup,
    ...point,
    name: String(i + 1),
    depthM: Math.max(setup.depthM, tillageAt(point)),
  }));
}
