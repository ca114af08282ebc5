import { clamp } from "../../base/numbers.ts";
import { apartM, type LatLon } from "../../geo/geodesy.ts";
import { Outlines } from "../../geo/outlines.ts";
import { isHorizontal } from "../../link/engine.ts";
import { Terrain } from "../../link/path/terrain.ts";
import { mountingOf, mountingValues, type Mounting } from "../../plan/mounting.ts";
import type { PlanNode } from "../../plan/plan.ts";
import type { SimulatedNode } from "../../plan/scatter.ts";
import { minDepthFinder } from "../../plan/tillage.ts";
import { mountingCost } from "../cost.ts";
import { around } from "../placement/land.ts";
import type { NodeChangeKind } from "../placement/options.ts";
import type { Brief } from "../placement/task.ts";
import { setbackTest } from "../setback.ts";
import { affordableRateFinder } from "./battery.ts";

/** The spots that all nodes together may try, and the limits for one. Each spot costs a screening of its own. */
const SPOTS = { inAll: 360, min: 2, max: 12 };
/** A flat antenna hears along its axis both ways, and loses at most 0.3 dB between two of these. */
const FLAT_BEARINGS_DEG = [0, 30, 60, 90, 120, 150];

/** One way that a node could be installed: as it is, or with one change. */
export interface Variant {
  /** The node's index in the brief. */
  index: number;
  kind: NodeChangeKind | null;
  cost: number;
  values: Partial<PlanNode>;
  /** The node with `values`, held to the slowest rate that its battery affords. */
  node: SimulatedNode;
}

type Change = Pick<Variant, "kind" | "cost" | "values">;

export const isFixed = (node: PlanNode) => node.locked || node.survey?.state === "installed";

/** Each node's variants in turn, the cheapest first. A node whose battery lasts at no rate has none. */
export function variantsOf(brief: Brief): Variant[] {
  const { plan } = brief.site;
  const rateOf = affordableRateFinder(plan);
  const changesOf = changeFinder(brief);
  return brief.nodes.flatMap((node, index) => {
    const sf = rateOf(node);
    if (sf === null) return [];
    // A scatter's nodes, and an area's sample points, have no settings of their own to change.
    const own = plan.nodes.at(index);
    const changes = own && !isFixed(own) ? changesOf(own) : [];
    return [{ kind: null, cost: 0, values: {} }, ...changes.sort((a, b) => a.cost - b.cost)].map(
      (change) => ({
        ...change,
        index,
        node: { ...node, ...change.values, sf },
      }),
    );
  });
}

function changeFinder(brief: Brief): (node: PlanNode) => Change[] {
  const { options, site } = brief;
  const { prices, settings } = site.plan;
  const fields = new Outlines(site.plan.fields);
  const minDepthAt = minDepthFinder(site.plan);
  const spotsFor = spotFinder(brief);
  return (node) => {
    const mounting = mountingOf(node);
    const addedCost = (to: Mounting) =>
      Math.max(0, mountingCost(prices, to) - mountingCost(prices, mounting));
    const clearOfTillage = (spot: LatLon) =>
      !node.antennaHeightM && node.depthM < minDepthAt(spot) ? { depthM: minDepthAt(spot) } : {};
    const changes: Record<NodeChangeKind, () => Change["values"][]> = {
      // With one gateway a node, the antenna is aimed once that gateway is known.
      flat: () =>
        isHorizontal({ ...node, antenna: "horizontal" }, settings)
          ? (options.gatewaysPerNode > 1 ? FLAT_BEARINGS_DEG : [null]).map((bearingDeg) => ({
              ...mountingValues("flat"),
              bearingDeg,
              ...clearOfTillage(node),
            }))
          : [],
      post: () =>
        mounting !== "post" && fields.at(node)?.postsAllowed !== false
          ? [{ ...mountingValues("post", options.postHeightM), bearingDeg: null }]
          : [],
      move: () => spotsFor(node).map((spot) => ({ ...spot, ...clearOfTillage(spot) })),
    };
    return (["flat", "post", "move"] as const)
      .filter((kind) => options.allow!.includes(kind))
      .flatMap((kind) =>
        changes[kind]().map((values) => ({ kind, cost: kind === "move" ? 0 : addedCost(kind), values })),
      );
  };
}

/** Finds the spots that a node may move to: in its own field and zone, and clear of their edges. */
function spotFinder({ options, site }: Brief): (node: LatLon) => LatLon[] {
  const { plan } = site;
  const areas = [new Outlines(plan.fields), new Outlines(plan.zones)];
  const isSetBack = setbackTest(plan, options.setbackM);
  const terrain = new Terrain(site.terrain);
  const heightM = (spot: LatLon) => terrain.elevationM(terrain.place(spot)) || 0;
  const count = clamp(Math.floor(SPOTS.inAll / plan.nodes.length), SPOTS.min, SPOTS.max);
  // Rounding a position must not take it past the radius.
  const radiusM = 0.9999 * options.moveRadiusM - 0.02;
  return (node) => {
    const homes = areas.map((outlines) => outlines.at(node));
    const allowed = [...around(node, radiusM, 16), ...around(node, radiusM / 2, 8)].filter(
      (spot) => areas.every((outlines, i) => outlines.at(spot) === homes[i]) && isSetBack(spot),
    );
    // The highest spot is the likeliest to gain. The rest are spread out.
    const spots = allowed.sort((a, b) => heightM(b) - heightM(a)).splice(0, 1);
    const gapM = (spot: LatLon) => Math.min(...[node, ...spots].map((other) => apartM(spot, other)));
    while (spots.length < count && allowed.length > 0) {
      const gapsM = allowed.map(gapM);
      spots.push(...allowed.splice(gapsM.indexOf(Math.max(...gapsM)), 1));
    }
    return spots.sort((a, b) => Math.round(apartM(node, a) - apartM(node, b)));
  };
}
