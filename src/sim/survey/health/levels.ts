import { sumOf, weightedMedian } from "../../base/statistics.ts";
import type { Measurement, PlanNode } from "../../plan/plan.ts";
import { measurementSchema } from "../../plan/schema/survey.ts";
import type { Moisture } from "../../plan/schema/values.ts";
import type { Site } from "../../plan/site.ts";
import { compareMeasurements } from "../compare.ts";
import { receiverOf, senderOf } from "../ends.ts";
import type { LinkPackets } from "./links.ts";
import { UNNAMED_RECEIVER, type SortedLogs } from "./logs.ts";
import type { MoisturePoint } from "./result.ts";

/** A gateway that hears less than this share of what another does catches only the lucky packets. */
const MIN_HEARD_SHARE = 0.5;

/** A node's signal at the gateway that hears it best, beside the prediction. */
export interface Level {
  receiver: number;
  headroomDb: number;
  /** Null at a gateway that is not the plan's. */
  predictedHeadroomDb: number | null;
  wetHeadroomDb: number | null;
  noiseRiseDb: number;
  vwcPct: number | null;
  byMoisture: MoisturePoint[];
}

const packetsIn = (links: readonly LinkPackets[]) => sumOf(links, ({ packets }) => packets);

const medianOf = <Item extends { packets: number }>(
  items: readonly Item[],
  valueOf: (item: Item) => number,
) => weightedMedian(items.map((item) => ({ value: valueOf(item), weight: item.packets })));

/** The links to the loudest of the gateways that hear it often, the plan's before strangers'. */
function pickBestLinks(links: LinkPackets[], sorted: SortedLogs): LinkPackets[] {
  const ours = links.filter(({ receiver }) => sorted.receivers[receiver].gateway);
  const groups = [...Map.groupBy(ours.length > 0 ? ours : links, ({ receiver }) => receiver).values()];
  const most = groups.reduce((packets, group) => Math.max(packets, packetsIn(group)), 0);
  const levelDbm = (group: LinkPackets[]) => medianOf(group, ({ signalDbm }) => signalDbm!);
  return groups
    .filter((group) => packetsIn(group) >= MIN_HEARD_SHARE * most)
    .reduce((best, group) => (levelDbm(group) > levelDbm(best) ? group : best));
}

/** `stated` is how wet the user said that the soil was, for the packets that do not say. */
export function measureLevels(
  site: Site,
  sorted: SortedLogs,
  links: ReadonlyMap<PlanNode, LinkPackets[]>,
  stated: Moisture | null,
): Map<PlanNode, Level> {
  const { plan } = site;
  if (plan.gateways.length === 0) return new Map();
  const blank = measurementSchema.parse({
    survey: "Logs",
    gateway: "Any",
    heard: false,
    moisture: stated ?? plan.settings.moisture,
  });
  const rows = [...links].flatMap(([node, own]) =>
    (own.length > 0 ? pickBestLinks(own, sorted) : []).map((link) => {
      // A measured margin needs no path, so any gateway can stand in for a stranger's.
      const gateway = sorted.receivers[link.receiver].gateway ?? sorted.nearestGateway(node)!;
      const ends = {
        node: node.name,
        at: senderOf(node),
        gateway: gateway.name,
        gatewayAt: receiverOf(gateway),
      };
      return { node, link, measurement: { ...blank, ...link, ...ends } satisfies Measurement };
    }),
  );
  const whenWet = { ...site, plan: { ...plan, settings: { ...plan.settings, moisture: "wet" as const } } };
  const compared = compareMeasurements(
    whenWet,
    rows.map(({ measurement }) => measurement),
  ).map((row) => {
    const { node, link } = rows[row.index];
    return { ...row, ...link, owner: node, headroomDb: row.measuredMarginDb! };
  });

  const levels = [...Map.groupBy(compared, ({ owner }) => owner)].map(([node, own]): [PlanNode, Level] => {
    const [{ receiver }] = own;
    const isOurs =
      Boolean(sorted.receivers[receiver].gateway) ||
      (receiver === UNNAMED_RECEIVER && plan.gateways.length === 1);
    const withWater = own.filter(({ vwcPct }) => vwcPct !== null);
    const known = withWater.length > 0 || !stated ? withWater : own;
    const byMoisture = withWater.map((row) => ({
      vwcPct: row.vwcPct!,
      headroomDb: row.headroomDb,
      predictedHeadroomDb: isOurs ? row.predictedMarginDb : null,
      packets: row.packets,
    }));
    const wetDb = (row: (typeof own)[number]) => row.headroomDb + row.planMarginDb - row.predictedMarginDb;
    return [
      node,
      {
        receiver,
        headroomDb: medianOf(own, (row) => row.headroomDb),
        predictedHeadroomDb: isOurs ? medianOf(own, (row) => row.predictedMarginDb) : null,
        wetHeadroomDb: known.length > 0 ? medianOf(known, wetDb) : null,
        noiseRiseDb: medianOf(own, (row) => row.noiseRiseDb ?? 0),
        vwcPct: withWater.length > 0 ? medianOf(withWater, (row) => row.vwcPct!) : null,
        byMoisture: byMoisture.sort((a, b) => a.vwcPct - b.vwcPct),
      },
    ];
  });
  return new Map(levels);
}
