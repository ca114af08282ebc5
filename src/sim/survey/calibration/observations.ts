import type { Measurement } from "../../plan/plan.ts";
import type { Comparison } from "../compare.ts";
import { linkKey } from "../surveys.ts";
import type { Observation } from "./fit.ts";

/** On a link with less than this to spare, lost packets are put down to fading and not to collisions. */
export const MAX_FADED_MARGIN_DB = 10;
/** Places that agree to this many decimals of a degree, about 10 m, are one link: a resting GPS wanders. */
const SAME_LINK_DECIMALS = 4;

export interface Sample extends Observation {
  /** The same for all links from one spot, which share its error. */
  place: string;
  comparison: Comparison;
  measurement: Measurement;
}

/** A sample for each measurement, and a second one for the packets that a weak link lost. */
export function samplesOf(
  comparisons: readonly Comparison[],
  measurements: readonly Measurement[],
): Sample[] {
  const links = Map.groupBy(comparisons, ({ index, node, gateway }) =>
    linkKey({ node, gateway, at: measurements[index].at }, SAME_LINK_DECIMALS),
  );
  return [...links.values()].flatMap((own, link) =>
    own.flatMap((comparison): Sample[] => {
      const { index, soil, predictedDbm, correctionDb, measuredDbm, sensitivityDbm } = comparison;
      const measurement = measurements[index];
      const sample = (signalDbm: number, share: number, atLeast: boolean): Sample => ({
        link,
        place: linkKey({ ...measurement, node: comparison.node, gateway: "" }, SAME_LINK_DECIMALS),
        soil,
        weight: share / own.length,
        excessDb: predictedDbm + correctionDb - signalDbm,
        atLeast,
        comparison,
        measurement,
      });
      if (measuredDbm === null) return [sample(sensitivityDbm, 1, true)];
      const { packets, lost } = measurement;
      if (lost === 0 || measuredDbm - sensitivityDbm > MAX_FADED_MARGIN_DB)
        return [sample(measuredDbm, 1, false)];
      const lostShare = lost / (Math.max(1, packets) + lost);
      const belowDbm = Math.min(measuredDbm, sensitivityDbm);
      return [sample(measuredDbm, 1 - lostShare, false), sample(belowDbm, lostShare, true)];
    }),
  );
}
