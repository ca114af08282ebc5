import { formatLength, formatNumber, type UnitSystem } from "../../base/units.ts";
import { compassPoint } from "../../geo/angles.ts";
import { contains } from "../../geo/boundary.ts";
import { apartM, course, type LatLon } from "../../geo/geodesy.ts";
import type { Outlines } from "../../geo/outlines.ts";
import { linkBudget, maxNodeTxDbm } from "../../link/budget.ts";
import { DEPTH_TOLERANCE_M } from "../../link/depth.ts";
import { radioPlan } from "../../lorawan/radio-plan.ts";
import type { PlanChange } from "../../plan/changes.ts";
import type { Field, Gateway, Obstacle, Plan, PlanNode, Zone } from "../../plan/plan.ts";
import { SAME_SITE_M } from "../cost.ts";
import { around } from "../placement/land.ts";
import { DepthScan } from "./depth.ts";
import type { LinkJudge } from "./node-link.ts";
import type { Advice, AdviceKind } from "./types.ts";

const MAST_HEIGHTS_M = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 18, 20, 25, 30];
const ANTENNA_HEIGHTS_M = [0.3, 0.5, 1, 1.5, 2, 3, 4];
const MOVES_M = [5, 10, 15, 20, 30, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 400, 500];
/** A change that is no cure is worth a mention from this gain. */
const WORTHWHILE_DB = 1;

export interface SignalCase {
  plan: Plan;
  node: PlanNode;
  judge: LinkJudge;
  /** The gateways that hear the node best. Searches use these, and their answers are judged with all. */
  near: Gateway[];
  depths: DepthScan;
  fields: Outlines<Field>;
  zones: Outlines<Zone>;
  obstacles: Outlines<Obstacle>;
  tillageAt(point: LatLon): number;
  minDepthAt(point: LatLon): number;
  units: UnitSystem;
}

interface Remedy {
  kind: AdviceKind;
  label: string;
  detail: string;
  values?: Partial<PlanNode>;
  mast?: { name: string; mastM: number };
  /** Set where a link that works is not proof enough. */
  doubtful?: boolean;
}

/**
 * For each kind of change, the least of it that restores the margin. The least work comes first, and
 * a mast above the price list last.
 */
export function signalAdvice(situation: SignalCase): Advice[] {
  const { plan, node, judge } = situation;
  const before = judge(node, plan.gateways);
  const tallestPricedM = Math.max(...plan.prices.masts.map(({ mastM }) => mastM));
  const isTower = ({ mast }: Remedy) => Number(mast !== undefined && mast.mastM > tallestPricedM);
  const remedies = [slowRate, raisePower, layFlat, raiseMast, changeDepth, moveNode, raiseAntenna]
    .flatMap((find) => find(situation) ?? [])
    .sort((a, b) => isTower(a) - isTower(b));
  return remedies.flatMap((remedy): Advice[] => {
    const { kind, label, detail, values = {}, mast } = remedy;
    const after = judge({ ...node, ...values }, mast ? withMast(plan.gateways, mast) : plan.gateways);
    const gainDb = after.headroomDb - before.headroomDb;
    const enough = after.works && !remedy.doubtful;
    if (!enough && gainDb < WORTHWHILE_DB) return [];
    const change: PlanChange = mast
      ? { kind: "update", list: "gateways", names: [mast.name], values: { mastM: mast.mastM } }
      : { kind: "update", list: "nodes", names: [node.name], values };
    const { marginDb, headroomDb, chance } = after;
    return [
      {
        kind,
        label,
        detail,
        changes: [change],
        gainDb,
        marginDb,
        headroomDb,
        chance,
        enough,
        simulated: null,
      },
    ];
  });
}

function withMast(gateways: readonly Gateway[], { name, mastM }: { name: string; mastM: number }): Gateway[] {
  return gateways.map((gateway) => (gateway.name === name ? { ...gateway, mastM } : gateway));
}

function firstWorking<Values extends Partial<PlanNode>>({ node, near, judge }: SignalCase, ladder: Values[]) {
  return ladder.find((values) => judge({ ...node, ...values }, near).works);
}

function slowRate(situation: SignalCase): Remedy | undefined {
  const { plan, node } = situation;
  const ladder = radioPlan(plan.settings)
    .rates.filter(({ maxPayload }) => maxPayload >= node.payloadBytes)
    .map(({ sf }) => ({ sf: sf as PlanNode["sf"] }));
  const values = firstWorking(situation, ladder) ?? ladder.at(-1);
  if (!values || values.sf === node.sf) return;
  const detail = "A slower data rate is heard further, but takes more airtime and battery.";
  return { kind: "sf", label: `Send at SF${values.sf}`, detail, values };
}

function raisePower(situation: SignalCase): Remedy | undefined {
  const { plan, node } = situation;
  const { settings } = plan;
  const maxDbm = maxNodeTxDbm(settings, node.gainDbi);
  const ladder = [];
  for (let txDbm = Math.floor(linkBudget(settings, node).txDbm) + 1; txDbm <= maxDbm; txDbm++)
    ladder.push({ txDbm });
  const values = firstWorking(situation, ladder) ?? ladder.at(-1);
  if (!values) return;
  const detail = "Within the region's limit. It takes more battery.";
  return { kind: "power", label: `Raise the power to ${formatNumber(values.txDbm)} dBm`, detail, values };
}

function layFlat(situation: SignalCase): Remedy | undefined {
  const { node, near, minDepthAt, units } = situation;
  if (node.antennaHeightM) return;
  const depthM = Math.max(node.depthM, minDepthAt(node));
  const deeper = depthM > node.depthM;
  const ladder = near.map((gateway) => ({
    ...(deeper && { depthM }),
    antenna: "horizontal" as const,
    bearingDeg: Math.round(course(node, gateway).bearingDeg) % 360,
  }));
  const values = firstWorking(situation, ladder) ?? ladder[0];
  return {
    kind: "horizontalAntenna",
    label: `Lay the antenna flat, pointing ${values.bearingDeg}°`,
    detail: `That is towards ${near[ladder.indexOf(values)].name}, from true north.${deeper ? ` It goes down to ${formatLength(depthM, "depth", units)}, clear of the tillage.` : ""}`,
    values,
  };
}

function raiseMast({ plan, node, near, judge, units }: SignalCase): Remedy | undefined {
  const taller = near.flatMap((gateway) =>
    MAST_HEIGHTS_M.filter((mastM) => mastM > gateway.mastM).map((mastM) => ({ ...gateway, mastM })),
  );
  const now = ({ name }: Gateway) => near.find((gateway) => gateway.name === name)!;
  const found = judge
    .shortlist(node, taller)
    .sort((a, b) => a.mastM - now(a).mastM - (b.mastM - now(b).mastM))
    .find((gateway) => judge(node, [gateway]).works);
  if (!found) return;
  const [gateway, { mastM }] = [now(found), found];
  const site = plan.sites.find((each) => apartM(each, gateway) <= SAME_SITE_M);
  const overSite =
    site?.mastM != null && mastM > site.mastM
      ? ` ${site.name} gives only ${formatLength(site.mastM, "height", units)}, so this needs a mast of its own.`
      : "";
  return {
    kind: "mast",
    label: `Raise the mast of ${gateway.name} to ${formatLength(mastM, "height", units)}`,
    detail: `It is ${formatLength(gateway.mastM, "height", units)} now. Its other nodes gain too.${overSite}`,
    mast: { name: gateway.name, mastM },
  };
}

function changeDepth({ node, depths, tillageAt, minDepthAt, units }: SignalCase): Remedy | undefined {
  const tillageM = tillageAt(node);
  const advised = node.antennaHeightM ? null : depths.suggestDepth(minDepthAt(node));
  if (!advised) return;
  const { depthM, works } = advised;
  const depth = (lengthM: number) => formatLength(lengthM, "depth", units);
  const tillage = tillageM > 0 ? ` The field is tilled to ${depth(tillageM)}.` : "";
  return {
    kind: "depth",
    label: `Bury it at ${depth(depthM)}`,
    detail: `It is at ${depth(node.depthM)} now.${works ? ` This holds ${depth(DEPTH_TOLERANCE_M)} either way.` : ""}${tillage}`,
    values: { depthM },
    doubtful: !works,
  };
}

function moveNode({
  node,
  near,
  judge,
  fields,
  zones,
  obstacles,
  minDepthAt,
  units,
}: SignalCase): Remedy | undefined {
  // In another soil zone the probe would measure something else.
  const [field, zone] = [fields.at(node), zones.at(node)];
  const depthAt = (spot: LatLon) => Math.max(node.depthM, node.antennaHeightM ? 0 : minDepthAt(spot));
  for (const distanceM of MOVES_M) {
    const spots = around(node, distanceM, distanceM <= 20 ? 8 : 16)
      .filter(
        (spot) =>
          (!field || contains(field.boundary, spot)) && zones.at(spot) === zone && !obstacles.at(spot),
      )
      .map((spot) => ({ ...spot, depthM: depthAt(spot) }))
      .filter((spot) => judge.mayWork({ ...node, ...spot }, near))
      .map((spot) => ({ spot, link: judge({ ...node, ...spot }, near) }))
      .filter(({ link }) => link.works)
      .sort((a, b) => b.link.headroomDb - a.link.headroomDb);
    const spot = spots.find((each) => new DepthScan(judge, { ...node, ...each.spot }, near).works())?.spot;
    if (!spot) continue;
    const direction = compassPoint(course(node, spot).bearingDeg);
    const depth =
      spot.depthM > node.depthM
        ? `${formatLength(spot.depthM, "depth", units)}, clear of the tillage`
        : "this depth";
    return {
      kind: "move",
      label: `Move it ${formatLength(distanceM, "distance", units)} ${direction}`,
      detail: `To ${spot.lat.toFixed(6)}, ${spot.lon.toFixed(6)}, the nearest spot found${field ? " in its field" : ""} that works at ${depth}.`,
      values: spot,
    };
  }
}

function raiseAntenna(situation: SignalCase): Remedy | undefined {
  const { node, fields, units } = situation;
  if (fields.at(node)?.postsAllowed === false) return;
  const heightsM = ANTENNA_HEIGHTS_M.filter((heightM) => heightM > (node.antennaHeightM ?? 0));
  const values = firstWorking(
    situation,
    heightsM.map((antennaHeightM) => ({ antennaHeightM })),
  );
  if (!values) return;
  return {
    kind: "raisedAntenna",
    label: `Raise the antenna ${formatLength(values.antennaHeightM, "height", units)} above the ground`,
    detail: "The probe stays buried, with a cable up a post. The post is in the machines' way.",
    values,
  };
}
