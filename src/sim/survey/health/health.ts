import { dateOfDay } from "../../base/dates.ts";
import { InputError, type Progress } from "../../base/errors.ts";
import { createLinkEngine } from "../../link/engine.ts";
import { nodeLinks } from "../../link/node-links.ts";
import type { Measurement, PlanNode } from "../../plan/plan.ts";
import { MOISTURES, type Moisture } from "../../plan/schema/values.ts";
import type { Site } from "../../plan/site.ts";
import { allowedSilenceMs, judgeFrames, readActivity, type Activity } from "./activity.ts";
import { findCause, findWarnings, type Evidence } from "./causes.ts";
import { FrameCount } from "./frames.ts";
import { measureLevels, type Level } from "./levels.ts";
import { summariseLinks, toIsoTime, type LinkPackets } from "./links.ts";
import { SortedLogs } from "./logs.ts";
import { labelOf } from "./matcher.ts";
import { listNotes } from "./notes.ts";
import { MIN_WITNESSES } from "./outages.ts";
import { choosePeriod, findLoggedSpan } from "./period.ts";
import { Readings, recordSeason } from "./readings.ts";
import {
  USUAL_CRITERIA,
  type Criteria,
  type GatewayHealth,
  type Health,
  type HealthOptions,
  type NodeHealth,
} from "./result.ts";
import { clipSpans, type Span } from "./spans.ts";

/** Judges a plan's nodes and gateways by `site.logs`. `measurements` say how wet the soil was, where the user did. */
export function assessHealth(
  site: Site,
  options: HealthOptions & { measurements?: readonly Measurement[] } = {},
  progress?: Progress,
): Health {
  const { plan, logs = [] } = site;
  if (logs.length === 0)
    throw new InputError(
      "The project has no logs. Import the network server's uplinks, with their frame counters or times. A survey's readings are not enough.",
    );
  const criteria: Criteria = {
    minDelivery: options.minDelivery ?? USUAL_CRITERIA.minDelivery,
    silentAfterH: options.silentAfterH ?? USUAL_CRITERIA.silentAfterH,
    silentAfterIntervals: options.silentAfterIntervals ?? USUAL_CRITERIA.silentAfterIntervals,
  };
  const logged = findLoggedSpan(logs);
  const period = choosePeriod(logged, options);
  const sorted = new SortedLogs(plan, logs);
  const links = new Map<PlanNode, LinkPackets[]>();
  const readings = new Map<PlanNode, Readings>();
  const activity = readActivity(sorted, {
    logged,
    period,
    progress: (fraction) => progress?.(0.8 * fraction),
    inspect({ node }, uplinks) {
      links.set(node!, (links.get(node!) ?? []).concat(summariseLinks(uplinks)));
      if (!readings.has(node!)) readings.set(node!, new Readings());
      readings.get(node!)!.add(uplinks);
    },
  });
  const levels = measureLevels(site, sorted, links, findStatedMoisture(site, options.measurements ?? []));
  const judge = nodeJudge(site, sorted, activity, criteria);
  const health = {
    from: period && toIsoTime(period.fromMs),
    to: period && toIsoTime(period.toMs),
    simulated: logs.some(({ simulated }) => simulated),
    logs: logs.map(({ name }) => name),
    criteria: { ...criteria, requiredMarginDb: plan.settings.requiredMarginDb },
    nodes: plan.nodes.map((node, i) => {
      progress?.(0.8 + (0.2 * i) / plan.nodes.length);
      return judge(node, levels.get(node), readings.get(node));
    }),
    gateways: plan.gateways.map(({ name }) => describeGateway(name, sorted, activity, period)),
    days: Array.from({ length: activity.days }, (_, day) => dateOfDay(activity.firstDay + day)),
    season: recordSeason(plan, readings),
  };
  return { ...health, notes: listNotes(health, sorted, logs, period) };
}

/** The driest that the user stated for any of the logs, which makes wet soil cost the most. */
function findStatedMoisture({ logs }: Site, measurements: readonly Measurement[]): Moisture | null {
  const names = new Set(logs!.map(({ name }) => name));
  const stated = measurements.filter(
    (each) => names.has(each.survey) && !each.moistureAssumed && each.vwcPct === null,
  );
  return MOISTURES.find((moisture) => stated.some((each) => each.moisture === moisture)) ?? null;
}

function describeGateway(
  name: string,
  sorted: SortedLogs,
  activity: Activity,
  period: Span | null,
): GatewayHealth {
  const { outages, devices } =
    activity.receivers[sorted.receivers.findIndex(({ gateway }) => gateway?.name === name)];
  return {
    name,
    outages: (period ? clipSpans(outages, period.fromMs, period.toMs) : []).map(({ fromMs, toMs }) => ({
      from: toIsoTime(fromMs)!,
      to: toIsoTime(toMs)!,
    })),
    devices,
    canTellOutages: devices >= MIN_WITNESSES,
  };
}

function nodeJudge(site: Site, sorted: SortedLogs, activity: Activity, criteria: Criteria) {
  const { settings, gateways } = site.plan;
  const engine = createLinkEngine(site);
  const hasUnmatchedDevices = sorted.devices.some(({ node }) => !node);
  const nameOf = (receiver: number) =>
    sorted.receivers[receiver].gateway?.name ?? labelOf(sorted.receivers[receiver].identity);
  const ours = sorted.receivers.flatMap(({ gateway }, i) =>
    gateway ? [{ gateway, ...activity.receivers[i] }] : [],
  );
  // Only beside one that works does a gateway that hears nothing stand out.
  const idle = new Set(
    ours.some(({ devices }) => devices > 0)
      ? ours.filter(({ devices }) => devices === 0).map(({ gateway }) => gateway)
      : [],
  );

  return (node: PlanNode, level: Level | undefined, readings: Readings | undefined): NodeHealth => {
    const own = activity.nodes.get(node.name);
    const best = level ? null : nodeLinks(engine, settings, node, gateways).best;
    const gateway = level ? sorted.receivers[level.receiver].gateway : gateways[best?.gateway ?? -1];
    const isWeak = level !== undefined && level.headroomDb < settings.requiredMarginDb;
    const verdict = judgeFrames(own, node.intervalS, criteria) ?? (isWeak ? "weak" : "pass");
    const evidence: Evidence = {
      node,
      settings,
      activity: own,
      level,
      predictedHeadroomDb: level?.predictedHeadroomDb ?? best?.headroomDb ?? null,
      lowBattery: readings?.lowBattery ?? null,
      allowedSilenceMs: own ? allowedSilenceMs(own, node.intervalS, criteria) : 0,
      deadGateways: own?.isCutOff
        ? own.receivers.map(nameOf)
        : !own && idle.has(gateway!)
          ? [gateway!.name]
          : [],
      minDelivery: criteria.minDelivery,
      canTellOutages: Boolean(own?.receivers.every((i) => activity.receivers[i].devices >= MIN_WITNESSES)),
      hasUnmatchedDevices,
    };
    const frames = own?.frames ?? new FrameCount(activity.firstDay, activity.days);
    const hasCounters = frames.counted > 0 || frames.received === 0;
    return {
      name: node.name,
      verdict,
      received: frames.received,
      missed: hasCounters ? frames.missed : null,
      resets: hasCounters ? frames.resets : null,
      delivery: frames.delivery,
      lastHeard: toIsoTime(own?.lastHeardMs ?? NaN),
      missedInOutages: frames.missedInOutages,
      intervalS: own?.intervalMs ? own.intervalMs / 1000 : null,
      gateway: (level && gateway?.name) ?? null,
      headroomDb: level?.headroomDb ?? null,
      predictedHeadroomDb: evidence.predictedHeadroomDb,
      wetHeadroomDb: level?.wetHeadroomDb ?? null,
      vwcPct: level?.vwcPct ?? null,
      batteryV: readings?.batteryV ?? null,
      batteryPct: readings?.batteryPct ?? null,
      cause: findCause(verdict, evidence),
      warnings: findWarnings(verdict, evidence),
      days: frames.days,
      byMoisture: level?.byMoisture ?? [],
    };
  };
}
