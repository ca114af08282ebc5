import { sum } from "../base/statistics.ts";
import type { Measurement, Plan } from "../plan/plan.ts";
import type { Change } from "../plan/project-changes.ts";
import { MOISTURES, type Moisture } from "../plan/schema/values.ts";
import { receiverOf, senderOf } from "./ends.ts";
import { measuredItemFinder } from "./names.ts";

export interface Survey {
  name: string;
  links: number;
  packets: number;
  moistures: Moisture[];
  moistureAssumed: boolean;
}

/** The same for all measurements from one node or place, at one depth, to one gateway. */
export function linkKey(
  { node, at, gateway }: Pick<Measurement, "node" | "at" | "gateway">,
  decimals = 5,
): string {
  const place = at && [at.lat.toFixed(decimals), at.lon.toFixed(decimals), at.depthM, at.antennaHeightM];
  return JSON.stringify([node, place, gateway]);
}

export const countLinks = (measurements: readonly Pick<Measurement, "node" | "at" | "gateway">[]) =>
  new Set(measurements.map((each) => linkKey(each))).size;

export function surveysOf(measurements: readonly Measurement[]): Survey[] {
  return [...Map.groupBy(measurements, ({ survey }) => survey)].map(([name, own]) => ({
    name,
    links: countLinks(own),
    packets: sum(own.map(({ packets }) => packets)),
    moistures: MOISTURES.filter((moisture) => own.some((each) => each.moisture === moisture)),
    moistureAssumed: own.some(({ moistureAssumed, vwcPct }) => moistureAssumed && vwcPct === null),
  }));
}

/** Replaces each measurement by what `revise` gives for it. Null removes it. */
export function reviseMeasurements(
  measurements: readonly Measurement[],
  revise: (measurement: Measurement) => Measurement | null,
): Change[] {
  const revised = measurements.map(revise);
  const differs = (each: Measurement | null, i: number) => each !== measurements[i];
  const [index, last] = [revised.findIndex(differs), revised.findLastIndex(differs)];
  if (index < 0) return [];
  const insert = revised.slice(index, last + 1).filter((each) => each !== null);
  return [{ kind: "spliceMeasurements", index, remove: last + 1 - index, insert }];
}

export const removeSurvey = (measurements: readonly Measurement[], name: string) =>
  reviseMeasurements(measurements, (each) => (each.survey === name ? null : each));

export const setSurveyMoisture = (measurements: readonly Measurement[], name: string, moisture: Moisture) =>
  reviseMeasurements(measurements, (each) =>
    each.survey === name ? { ...each, moisture, moistureAssumed: false } : each,
  );

/** For when the plan was wrong at the time and has been corrected: takes both ends from the plan as it is. */
export function restateEnds(
  measurements: readonly Measurement[],
  chosen: readonly Measurement[],
  plan: Plan,
) {
  const wanted = new Set(chosen);
  const [findNode, findGateway] = [measuredItemFinder(plan.nodes), measuredItemFinder(plan.gateways)];
  return reviseMeasurements(measurements, (each) => {
    if (!wanted.has(each)) return each;
    const [node, gateway] = [findNode(each.node, each.at), findGateway(each.gateway, each.gatewayAt)];
    return {
      ...each,
      at: node ? senderOf(node) : each.at,
      gatewayAt: gateway ? receiverOf(gateway) : each.gatewayAt,
    };
  });
}
