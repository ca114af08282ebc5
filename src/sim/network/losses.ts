import { DER_THRESHOLD } from "../link/status.ts";
import type { Settings } from "../plan/plan.ts";
import type { Losses, NodeResult } from "./result.ts";

type Outcome = Pick<NodeResult, "losses" | "readings" | "downlinkMarginDb">;

export function lostReadings({ range, collision, gatewayBusy, noAck, notSent }: Losses): number {
  return range + collision + gatewayBusy + noAck + notSent;
}

/** The readings that other nodes' frames and a busy gateway cost a node. */
export function lostToTraffic({ fadingDb }: Settings, { losses, downlinkMarginDb }: Outcome): number {
  // On a weak downlink, a missing acknowledgement is the link's fault.
  const unanswered = (downlinkMarginDb ?? 0) >= fadingDb ? losses.noAck : 0;
  return losses.collision + losses.gatewayBusy + unanswered;
}

/** Whether traffic takes a node under the DER threshold: by itself, or from a link that would have kept it. */
export function isCongested(settings: Settings, outcome: Outcome): boolean {
  const { losses, readings } = outcome;
  const isTooMany = (lost: number) => (readings - lost) / readings < DER_THRESHOLD;
  const [lost, toTraffic] = [lostReadings(losses), lostToTraffic(settings, outcome) + losses.notSent];
  return isTooMany(toTraffic) || (isTooMany(lost) && !isTooMany(lost - toTraffic));
}
