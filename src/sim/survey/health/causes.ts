import { formatInterval } from "../../base/durations.ts";
import { formatMargin } from "../../base/figures.ts";
import { formatNumber } from "../../base/units.ts";
import { counted, listed } from "../../base/words.ts";
import { linkStatus, neededMarginDb } from "../../link/status.ts";
import type { PlanNode, Settings } from "../../plan/plan.ts";
import { WEAKER_DB } from "../compare.ts";
import type { NodeActivity } from "./activity.ts";
import type { Level } from "./levels.ts";
import type { Cause, HealthWarning, Verdict } from "./result.ts";

/** This many resets in a period are a fault, and not a visit. */
const MIN_RESTARTS = 3;
const MIN_NOISE_RISE_DB = 3;
/** Wet soil has to cost this much before it is worth a warning. */
const MIN_WET_LOSS_DB = 0.5;

/** All that is known of one node. */
export interface Evidence {
  node: PlanNode;
  settings: Settings;
  activity?: NodeActivity;
  level?: Level;
  predictedHeadroomDb: number | null;
  lowBattery: string | null;
  allowedSilenceMs: number;
  /** The gateways that it relies on, if they are out, or its nearest if that never heard anything. */
  deadGateways: string[];
  minDelivery: number;
  canTellOutages: boolean;
  hasUnmatchedDevices: boolean;
}

const inDb = (db: number) => `${formatMargin(db)} dB`;
const STRENGTHEN =
  "raise its antenna on a post, lay it flat, or raise the mast. Calibrate first, and its advice will say which is enough.";

export function findCause(verdict: Verdict, evidence: Evidence): Cause | null {
  const { level, settings } = evidence;
  // Fading loses frames a little above the needed margin too, and the median knows only those that arrived.
  const isFaint = level !== undefined && level.headroomDb < neededMarginDb(settings) + settings.fadingDb;
  switch (verdict) {
    case "pass":
      return null;
    case "weak":
      return blameSignal(evidence);
    case "lossy":
      return (
        blameLongGap(evidence) ??
        (isFaint ? blameSignal(evidence) : (blamePower(evidence) ?? blameTraffic(evidence)))
      );
    case "silent":
      return blameGateway(evidence) ?? blamePower(evidence) ?? (isFaint ? blameSignal(evidence) : STOPPED);
    case "neverHeard":
      return blameGateway(evidence) ?? explainAbsence(evidence);
  }
}

const STOPPED: Cause = {
  code: "stopped",
  text: "It stopped without warning: water in its housing, a cut cable or a flat battery.",
  remedy: "Inspect it, and ask whether the field was worked that day.",
};

function blameGateway({ deadGateways }: Evidence): Cause | null {
  if (deadGateways.length === 0) return null;
  return {
    code: "gatewayOut",
    text: `Nothing comes through ${listed(deadGateways)}, so the fault is probably not the node's.`,
    remedy: "Check the gateway's power, its internet connection and its EUI, then import the log again.",
  };
}

function blamePower({ lowBattery, activity }: Evidence): Cause | null {
  if (lowBattery)
    return {
      code: "battery",
      text: `Its battery was last at ${lowBattery}.`,
      remedy: "Replace the battery.",
    };
  const { resets } = activity!.frames;
  if (resets < MIN_RESTARTS) return null;
  return {
    code: "restarts",
    text: `It restarted ${counted(resets, "time")}, as a failing battery or a loose contact makes it do.`,
    remedy: "Replace the battery, and check its contacts and the seal.",
  };
}

function blameLongGap({ activity, canTellOutages }: Evidence): Cause | null {
  const { maxRunMissed, missed, missedInOutages } = activity!.frames;
  if (maxRunMissed < 10 || maxRunMissed < (missed - missedInOutages) / 2) return null;
  const doubt = canTellOutages
    ? "while its gateway heard others"
    : "and too few nodes share its gateway to tell whether that was out";
  return {
    code: "longGap",
    text: `It lost ${counted(maxRunMissed, "frame")} in one run, ${doubt}.`,
    remedy:
      "Find out what happened on those days: standing water, a parked machine, or a gateway without power.",
  };
}

function blameTraffic({ level }: Evidence): Cause {
  return {
    code: "interference",
    text: level
      ? `It has ${inDb(level.headroomDb)} of headroom, so collisions, interference or a wrong channel plan lose its frames.`
      : "The log has no signal levels, so a weak link cannot be told from interference.",
    remedy:
      "Check that the node and the gateway use the same channels. Then send less often, or add a gateway.",
  };
}

function blameSignal({ level, settings, predictedHeadroomDb }: Evidence): Cause {
  const { headroomDb, noiseRiseDb } = level!;
  const has = `It has only ${inDb(headroomDb)} of headroom`;
  if (noiseRiseDb >= MIN_NOISE_RISE_DB && headroomDb + noiseRiseDb >= neededMarginDb(settings))
    return {
      code: "noise",
      text: `${has}, because noise at the gateway costs it ${formatNumber(noiseRiseDb)} dB.`,
      remedy: "Move the gateway's antenna away from other transmitters, or fit a filter.",
    };
  const shortDb = (predictedHeadroomDb ?? headroomDb) - headroomDb;
  return shortDb >= WEAKER_DB
    ? {
        code: "signal",
        text: `${has}, ${formatNumber(shortDb)} dB less than predicted.`,
        remedy: `Check its depth, its antenna and its power setting. If they are as planned, ${STRENGTHEN}`,
      }
    : { code: "signal", text: `${has}.`, remedy: `To strengthen the link, ${STRENGTHEN}` };
}

function explainAbsence({
  node,
  activity,
  settings,
  predictedHeadroomDb,
  hasUnmatchedDevices,
}: Evidence): Cause {
  if (activity)
    return {
      code: "outsidePeriod",
      text: "The logs hold it only outside the period.",
      remedy: "If it was in the ground all that time, inspect it. Otherwise judge another period.",
    };
  if (!node.devEui && hasUnmatchedDevices)
    return {
      code: "unmatched",
      text: "It has no DevEUI, and the logs hold devices that match no node.",
      remedy: "Enter its DevEUI, or import the log again and say which device it is.",
    };
  if (predictedHeadroomDb !== null && linkStatus(settings, predictedHeadroomDb) !== "reliable")
    return {
      code: "signal",
      text: `The plan gives it only ${inDb(predictedHeadroomDb)} of headroom, so it is probably out of reach.`,
      remedy: `To strengthen the link, ${STRENGTHEN}`,
    };
  return {
    code: "neverJoined",
    text: "It should be within reach, so it probably never joined, or is not installed yet.",
    remedy:
      "Check that it is switched on, and its DevEUI, keys and channels on the server. Then test it above ground.",
  };
}

/** For a node that delivers: why it may not go on doing so, or may not really. */
export function findWarnings(verdict: Verdict, evidence: Evidence): HealthWarning[] {
  const { activity, level, settings, minDelivery, lowBattery } = evidence;
  if (!activity || (verdict !== "pass" && verdict !== "weak")) return [];
  const warnings: HealthWarning[] = [];
  const warn = (code: HealthWarning["code"], message: string) => warnings.push({ code, message });
  const wetDb = level?.wetHeadroomDb ?? Infinity;
  const wetStatus = linkStatus(settings, wetDb);
  const isWorseWet =
    verdict === "pass"
      ? wetDb < settings.requiredMarginDb || wetStatus === "failing"
      : wetStatus === "failing";
  if (isWorseWet && wetDb < level!.headroomDb - MIN_WET_LOSS_DB)
    warn(
      "failsWhenWet",
      `The soil was drier than it will be. When wet it would have ${inDb(wetDb)} of headroom, and ${wetStatus === "failing" ? "fail" : "be weak"}.`,
    );
  if ((1 - activity.strangersShare) * (activity.frames.delivery ?? 1) < minDelivery)
    warn(
      "strangersGateway",
      `It relies on gateways that are not the plan's: ${formatNumber(100 * activity.strangersShare)}% of its uplinks came only through them.`,
    );
  if (activity.maxSilenceMs > evidence.allowedSilenceMs)
    warn("longSilence", `It went unheard for ${formatInterval(activity.maxSilenceMs / 1000)} of the period.`);
  if (lowBattery) warn("lowBattery", `Its battery is at ${lowBattery}.`);
  const unjudged = [
    activity.frames.counted === 0 && "lost frames",
    Number.isNaN(activity.lastHeardMs) && "silence",
    !level && "its signal",
  ].filter((each) => each !== false);
  if (unjudged.length > 0) warn("notJudged", `Not judged: ${listed(unjudged)}.`);
  return warnings;
}
