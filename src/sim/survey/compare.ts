import type { Progress } from "../base/errors.ts";
import type { LatLon } from "../geo/geodesy.ts";
import { linkBudget } from "../link/budget.ts";
import { createLinkEngine, extraLossDb, raisedHeightM } from "../link/engine.ts";
import type { LinkEngine } from "../link/link-types.ts";
import { gatewaySensitivityDbm } from "../lorawan/sensitivity.ts";
import type { Measurement } from "../plan/plan.ts";
import { nodeSetupSchema } from "../plan/schema/radios.ts";
import type { Moisture } from "../plan/schema/values.ts";
import type { Site } from "../plan/site.ts";
import { isBuried, isSamePath, isUnchanged, receiverOf, senderOf } from "./ends.ts";
import { measuredItemFinder } from "./names.ts";
import { minSnrDb, noiseDbm, signalDbm } from "./signal.ts";

/** A measurement beside what the plan predicts for it, at the survey's moisture and radio setting. */
export interface Comparison extends LatLon {
  /** Of the measurement in the project's list. */
  index: number;
  /** As this scenario names them. */
  node: string | null;
  gateway: string;
  depthM: number;
  /** Its antenna was under the ground. */
  buried: boolean;
  distanceM: number;
  /** The soil whose correction applies. Null for an antenna above ground. */
  soil: string | null;
  predictedDbm: number;
  /** How much of the predicted loss is the plan's extra loss and soil correction. */
  correctionDb: number;
  /** Null if it was not heard. */
  measuredDbm: number | null;
  /** At the measurement's spreading factor. */
  sensitivityDbm: number;
  /** How far noise at the gateway lifts the weakest signal that it hears. Null if the packets do not show it. */
  noiseRiseDb: number | null;
  /** The slowest rate that the node may use. The margins are at it, so they say how much more loss the link can bear. */
  marginSf: number;
  predictedMarginDb: number;
  measuredMarginDb: number | null;
  /** Predicted at the plan's own moisture and power. */
  planMarginDb: number;
  /** The plan no longer has the node or the gateway as it was when measured. */
  changedSince: boolean;
  /** This scenario has both of them where and as they stood, whatever their power and gain, so the shortfall still holds. */
  samePath: boolean;
}

/** A link this much weaker than predicted is worth a word. It is twice the usual fading. */
export const WEAKER_DB = 6;

/** How much weaker than predicted it was, or at least was if it was not heard. */
export const shortfallDb = (row: Comparison) => row.predictedDbm - (row.measuredDbm ?? row.sensitivityDbm);

const USUAL_SETUP = nodeSetupSchema.parse({});

/** Leaves out a measurement only if neither it nor the plan says where one of its ends stood. */
export function compareMeasurements(
  site: Site,
  measurements: readonly Measurement[],
  progress?: Progress,
): Comparison[] {
  const { plan } = site;
  const { settings } = plan;
  const [findNode, findGateway] = [measuredItemFinder(plan.nodes), measuredItemFinder(plan.gateways)];
  const engines = new Map<Moisture | number, LinkEngine>();
  /** For a moisture, or for a water content in whole percent. */
  const engineFor = (soil: Moisture | number) => {
    const condition = typeof soil === "number" ? { vwcPct: soil } : { moisture: soil };
    if (!engines.has(soil))
      engines.set(
        soil,
        createLinkEngine({ ...site, plan: { ...plan, settings: { ...settings, ...condition } } }),
      );
    return engines.get(soil)!;
  };

  return measurements.flatMap((measurement, index): Comparison[] => {
    if (index % 200 === 0) progress?.(index / measurements.length);
    const { node: nodeName, gateway: gatewayName, at, gatewayAt, rssiDbm, snrDb } = measurement;
    const planned = findNode(nodeName, at);
    const plannedGateway = findGateway(gatewayName, gatewayAt);
    const sender = at ?? (planned && senderOf(planned));
    const receiver = gatewayAt ?? (plannedGateway && receiverOf(plannedGateway));
    if (!sender || !receiver) return [];

    const node = { ...(planned ?? USUAL_SETUP), ...sender };
    const condition = measurement.vwcPct === null ? measurement.moisture : Math.round(measurement.vwcPct);
    const engine = engineFor(condition);
    // An antenna with no bearing points at its best gateway, which need not be the one that heard it.
    const aimed = node.antenna === "horizontal" && node.bearingDeg === null;
    const others = aimed ? plan.gateways.filter((other) => other !== plannedGateway) : [];
    const [{ pathLossDb, distanceM }] = engine.losses(node, [receiver, ...others]);
    const budget = linkBudget(settings, node);
    const radio = { ...receiver, txDbm: null };
    const predictedDbm = budget.rxDbm(radio, pathLossDb, measurement.txDbm ?? budget.txDbm);
    const planLossDb =
      condition === settings.moisture
        ? pathLossDb
        : engineFor(settings.moisture).losses(node, [receiver, ...others])[0].pathLossDb;
    const soil = engine.soilAt(node);

    const hearsDbm = (sf: number) =>
      gatewaySensitivityDbm(settings, { sf, bandwidthKHz: settings.bandwidthKHz });
    const sf = measurement.sf ?? budget.highestSf;
    const heard = measurement.heard && rssiDbm !== null;
    const measuredDbm = heard ? (measurement.signalDbm ?? signalDbm(rssiDbm, snrDb)) : null;
    const noise = heard ? noiseDbm(rssiDbm, snrDb) : null;
    const noiseRiseDb = noise === null ? null : noise + minSnrDb(sf) - hearsDbm(sf);
    const marginSf = Math.max(sf, budget.highestSf);
    const floorDbm = hearsDbm(marginSf);
    return [
      {
        index,
        node: planned?.name ?? nodeName,
        gateway: plannedGateway?.name ?? gatewayName,
        samePath:
          planned !== undefined &&
          plannedGateway !== undefined &&
          isSamePath(sender, senderOf(planned)) &&
          isSamePath(receiver, receiverOf(plannedGateway)),
        lat: sender.lat,
        lon: sender.lon,
        depthM: sender.depthM,
        buried: isBuried(sender),
        distanceM,
        soil: raisedHeightM(node, settings) > 0 ? null : soil.name,
        predictedDbm,
        correctionDb: extraLossDb(settings, node, soil),
        measuredDbm,
        sensitivityDbm: hearsDbm(sf),
        noiseRiseDb,
        marginSf,
        planMarginDb: linkBudget(settings, planned ?? node).maxLossDb(plannedGateway ?? radio) - planLossDb,
        predictedMarginDb: predictedDbm - floorDbm,
        measuredMarginDb:
          measuredDbm === null ? null : measuredDbm - floorDbm - Math.max(0, noiseRiseDb ?? 0),
        changedSince:
          (planned !== undefined && !isUnchanged(sender, senderOf(planned))) ||
          (plannedGateway !== undefined && !isUnchanged(receiver, receiverOf(plannedGateway))),
      },
    ];
  });
}
