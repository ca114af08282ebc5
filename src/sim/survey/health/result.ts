import { DER_THRESHOLD } from "../../link/status.ts";
import type { SeasonDay } from "../../plan/plan.ts";

/** From best to worst. */
export const VERDICTS = ["pass", "weak", "lossy", "silent", "neverHeard"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Criteria {
  /** A node is lossy under this share of its frames. */
  minDelivery: number;
  /** It is silent when it was not heard for the period's last hours, or for so many intervals if that is longer. */
  silentAfterH: number;
  silentAfterIntervals: number;
}

export const USUAL_CRITERIA: Criteria = {
  minDelivery: DER_THRESHOLD,
  silentAfterH: 24,
  silentAfterIntervals: 6,
};

export interface HealthOptions extends Partial<Criteria> {
  /** A date, whose whole day in UTC counts, or a time in ISO 8601. By default, the logs' first and last. */
  from?: string;
  to?: string;
}

export interface Cause {
  code:
    | "gatewayOut"
    | "unmatched"
    | "outsidePeriod"
    | "neverJoined"
    | "battery"
    | "restarts"
    | "stopped"
    | "longGap"
    | "interference"
    | "noise"
    | "signal";
  text: string;
  remedy: string;
}

/** Why a verdict may be too kind. */
export interface HealthWarning {
  code: "failsWhenWet" | "strangersGateway" | "longSilence" | "lowBattery" | "notJudged";
  message: string;
}

/** For each of `Health.days`. Frames that were sent in an outage are only in `inOutage`. */
export interface DailyFrames {
  received: number[];
  missed: number[];
  inOutage: number[];
}

export interface MoisturePoint {
  vwcPct: number;
  headroomDb: number;
  predictedHeadroomDb: number | null;
  packets: number;
}

/** Null is what the logs do not show. Times are ISO 8601 in UTC. */
export interface NodeHealth {
  name: string;
  verdict: Verdict;
  received: number;
  /** All that its frame counter shows, outages included. */
  missed: number | null;
  resets: number | null;
  /** The share of its frames that arrived, from 0 to 1, of those sent while its gateways were on. */
  delivery: number | null;
  lastHeard: string | null;
  missedInOutages: number;
  intervalS: number | null;
  /** The plan's gateway that hears it best. */
  gateway: string | null;
  /** The median of its packets, and the prediction at the same moisture. */
  headroomDb: number | null;
  predictedHeadroomDb: number | null;
  /** Measured, less what the model says that wet soil would cost. Null if the period's moisture is not known. */
  wetHeadroomDb: number | null;
  vwcPct: number | null;
  /** At its last report. */
  batteryV: number | null;
  batteryPct: number | null;
  /** Null for a node that passes. */
  cause: Cause | null;
  warnings: HealthWarning[];
  days: DailyFrames;
  byMoisture: MoisturePoint[];
}

export interface GatewayHealth {
  name: string;
  /** From the last uplink before each to the first after it, within the period. */
  outages: { from: string; to: string }[];
  /** How many devices it hears, and whether they are enough to show an outage. */
  devices: number;
  canTellOutages: boolean;
}

export interface Health {
  /** Null if the logs have no times. */
  from: string | null;
  to: string | null;
  /** The logs were made up by the program. Say so wherever this is shown. */
  simulated: boolean;
  logs: string[];
  criteria: Criteria & { requiredMarginDb: number };
  nodes: NodeHealth[];
  gateways: GatewayHealth[];
  /** What could not be judged, and what was left out. */
  notes: string[];
  /** The period's dates, or the last of them if it is very long. */
  days: string[];
  /** The nodes' own readings of water content, the wettest for each day and soil. */
  season: SeasonDay[];
}
