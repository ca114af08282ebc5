import { formatInterval, formatLife, ROUND_INTERVALS_S, roundIntervalS } from "../base/durations.ts";
import { sumOf } from "../base/statistics.ts";
import { formatNumber } from "../base/units.ts";
import { counted, listed } from "../base/words.ts";
import { linkBudget } from "../link/budget.ts";
import { MAX_ATTEMPTS, shortestInterval } from "../lorawan/class-a.ts";
import { batteryYears, selfDischargeUa, type CurrentDraw } from "../lorawan/energy.ts";
import { batteriesOf, presetNamed } from "../lorawan/presets.ts";
import { uplinkAirtimeS } from "../network/fleet.ts";
import { lostToTraffic } from "../network/losses.ts";
import type { NodeResult, SimulationResult } from "../network/result.ts";
import type { NodeSetup, Plan } from "../plan/plan.ts";
import { nodeSetups } from "../plan/scatter.ts";
import type { Fix, Problem, ProblemCode } from "./problem.ts";
import { settingsFix } from "./region.ts";
import { plannedUplinks } from "./setup.ts";
import { aboutNodes, subjectsOf, updateAll } from "./subjects.ts";

/** With fewer readings than this, one loss more or less can change a node's status. */
const ENOUGH_READINGS = 20;
/** A fix that lengthens the simulation is offered only while the result still comes in seconds. */
const QUICK_UPLINKS = 2e7;
/** A gateway is congested when its nodes lose this share of their readings to other traffic. */
const CONGESTED_SHARE = 0.1;

interface Row {
  node: NodeResult;
  setup: NodeSetup;
}

/** The problems that only a simulation shows. */
export function resultProblems(plan: Plan, result: SimulationResult): Problem[] {
  const setups = nodeSetups(plan);
  const rows = result.nodes.map((node, i) => ({ node, setup: setups[i] }));
  return [tooFrequent, congestion, overGap, terrainGain, shortBattery, fewReadings].flatMap((find) =>
    find(plan, rows),
  );
}

const namesOf = (rows: Row[]) =>
  listed(
    rows.map(({ node }) => node.name),
    3,
  );
const subjectsIn = (plan: Plan, rows: Row[]) =>
  subjectsOf(
    plan,
    rows.map(({ setup }) => setup),
  );
const greatest = (rows: Row[], value: (row: Row) => number) =>
  rows.reduce((most, row) => Math.max(most, value(row)), -Infinity);

function warning(plan: Plan, rows: Row[], code: ProblemCode, message: string, fixes: Fix[] = []): Problem {
  return { code, severity: "warning", message, ...aboutNodes(subjectsIn(plan, rows)), fixes };
}

function nodeFix(plan: Plan, rows: Row[], label: string, values: Partial<NodeSetup>): Fix {
  return { label, changes: updateAll(plan, subjectsIn(plan, rows), values) };
}

/** Lengthens the intervals that are shorter than `intervalS`, and leaves the rest. */
function intervalFix(plan: Plan, rows: Row[], intervalS: number): Fix {
  const shorter = rows.filter(({ setup }) => setup.intervalS < intervalS);
  return nodeFix(plan, shorter, `Take a reading every ${formatInterval(intervalS)}`, { intervalS });
}

function tooFrequent(plan: Plan, rows: Row[]): Problem[] {
  const { settings } = plan;
  const shortest = ({ node, setup }: Row) =>
    shortestInterval(settings, uplinkAirtimeS(settings, setup, node.sf));
  const hurried = rows.filter((row) => row.setup.intervalS < shortest(row).intervalS);
  if (hurried.length === 0) return [];
  const worst = hurried.reduce((a, b) => (shortest(b).intervalS > shortest(a).intervalS ? b : a));
  const { intervalS, byDutyCycle } = shortest(worst);
  const cause = byDutyCycle ? "the duty cycle (the legal limit on time on air)" : "the wait for an answer";
  const message =
    `${namesOf(hurried)} cannot send as often as set: at SF${worst.node.sf}, ${cause} allows one uplink every ` +
    `${formatNumber(intervalS, 1)} s, and the interval is ${formatNumber(worst.setup.intervalS, 1)} s.`;
  const fix = intervalFix(plan, hurried, roundIntervalS(intervalS));
  return [warning(plan, hurried, "intervalTooShort", message, [fix])];
}

function congestion(plan: Plan, rows: Row[]): Problem[] {
  const byGateway = new Map<string | null, Row[]>(plan.gateways.map(({ name }) => [name, []]));
  for (const row of rows) byGateway.get(row.node.gateway)?.push(row);
  return plan.gateways.flatMap(({ name }): Problem[] => {
    const own = byGateway.get(name)!;
    const readings = sumOf(own, ({ node }) => node.readings);
    const lost = sumOf(own, ({ node }) => lostToTraffic(plan.settings, node));
    if (readings < ENOUGH_READINGS || lost < CONGESTED_SHARE * readings) return [];

    const confirmed = own.filter(({ node }) => node.confirmed);
    const fixes = [
      intervalFix(plan, own, roundIntervalS(-2 * greatest(own, ({ setup }) => -setup.intervalS))),
    ];
    if (confirmed.length > 0)
      fixes.unshift(nodeFix(plan, confirmed, "Stop asking for acknowledgements", { confirmed: false }));
    const message =
      `${name} is congested: its ${counted(own.length, "node")} ${own.length > 1 ? "lose" : "loses"} ` +
      `${formatNumber((100 * lost) / readings)}% of ${own.length > 1 ? "their" : "its"} readings to other traffic. ` +
      `Send less often${confirmed.length > 0 ? ", ask for fewer acknowledgements" : ""}, or add a gateway.`;
    const subjects = { list: "gateways" as const, names: [name] };
    return [{ code: "gatewayCongested", severity: "warning", message, subjects, fixes }];
  });
}

/** The ground's own problems name what stands in a gap, but not a link that only passes over one. */
function overGap(plan: Plan, rows: Row[]): Problem[] {
  const unsure = rows.filter(({ node }) => node.terrainGap);
  if (unsure.length === 0) return [];
  const message =
    `The way from ${namesOf(unsure)} to the gateway crosses ground that the terrain lacks. A hill there could ` +
    `block the signal, so ${unsure.length > 1 ? "they" : "it"} cannot count as reliable. Import terrain that covers the whole way.`;
  return [warning(plan, unsure, "linksOverTerrainGap", message)];
}

function terrainGain(plan: Plan, rows: Row[]): Problem[] {
  const gateways = new Map(plan.gateways.map((gateway) => [gateway.name, gateway]));
  const lifted = rows.filter(({ node, setup }) => {
    if (node.status !== "reliable" || node.terrainDb! >= 0) return false;
    const budget = linkBudget(plan.settings, { ...setup, confirmed: node.confirmed });
    return node.pathLossDb! - node.terrainDb! > budget.reliableLossDb(gateways.get(node.gateway!)!);
  });
  if (lifted.length === 0) return [];
  const message =
    `${namesOf(lifted)} ${lifted.length > 1 ? "are" : "is"} reliable only because the lie of the land helps the ` +
    `signal, by up to ${formatNumber(
      greatest(lifted, ({ node }) => -node.terrainDb!),
      1,
    )} dB. That gain is less sure than the rest of the link, so test there before burying.`;
  return [warning(plan, lifted, "reliableByTerrainGain", message)];
}

function shortBattery(plan: Plan, rows: Row[]): Problem[] {
  const { targetLifeYears } = plan.settings;
  const short = rows.filter(({ node }) => node.batteryYears < targetLifeYears);
  if (short.length === 0) return [];
  const batteries = batteriesOf(plan);
  const fixes: Fix[] = [];

  const larger = batteries
    .toSorted((a, b) => a.capacityMah - b.capacityMah)
    .find((battery) =>
      short.every(
        ({ node }) =>
          batteryYears(battery, { ...node.currentUa, selfDischarge: selfDischargeUa(battery) }) >=
          targetLifeYears,
      ),
    );
  if (larger) fixes.push(nodeFix(plan, short, `Fit the battery "${larger.name}"`, { battery: larger.name }));

  const drawAt = ({ node, setup }: Row, intervalS: number): CurrentDraw => {
    const { sending, listening, sensor } = node.currentUa;
    const share = Math.min(1, setup.intervalS / intervalS);
    // Readings that are dropped or cut short now would get all of their uplinks at a longer interval.
    const sent = node.readings - node.losses.notSent;
    const attempts = node.confirmed && node.der < 1 ? MAX_ATTEMPTS : sent > 0 ? node.uplinks / sent : 0;
    const radio = share * Math.max(1, node.uplinks > 0 ? (attempts * node.readings) / node.uplinks : 1);
    return {
      ...node.currentUa,
      sending: sending * radio,
      listening: listening * radio,
      sensor: sensor * share,
    };
  };
  const longerS = ROUND_INTERVALS_S.find((intervalS) =>
    short.every(
      (row) =>
        batteryYears(presetNamed(batteries, row.setup.battery), drawAt(row, intervalS)) >= targetLifeYears,
    ),
  );
  if (longerS) fixes.push(intervalFix(plan, short, longerS));

  const shortestYears = -greatest(short, ({ node }) => -node.batteryYears);
  const message =
    `The ${short.length > 1 ? "batteries" : "battery"} of ${namesOf(short)} will not last the target of ` +
    `${counted(targetLifeYears, "year")}${short.length > 1 ? "; the first is flat" : ": it is flat"} after ${formatLife(shortestYears)}.`;
  return [warning(plan, short, "batteryUnderTarget", message, fixes)];
}

function fewReadings(plan: Plan, rows: Row[]): Problem[] {
  const { settings } = plan;
  // A scattered node's row is that of the first run alone.
  const simulatedS = (row: number) =>
    settings.durationH * 3600 * (row < plan.nodes.length ? settings.runs : 1);
  const few = rows.filter(
    ({ node, setup }, row) => node.readings === 0 || simulatedS(row) / setup.intervalS < ENOUGH_READINGS,
  );
  if (few.length === 0) return [];
  const neededH = (ENOUGH_READINGS * greatest(few, ({ setup }) => setup.intervalS)) / 3600;
  const durationH = 24 * Math.ceil(neededH / 24);
  const quick = plannedUplinks({ ...plan, settings: { ...settings, durationH } }) <= QUICK_UPLINKS;
  const fixes = quick ? [settingsFix(`Simulate ${counted(durationH / 24, "day")}`, { durationH })] : [];
  const silent = few.filter(({ node }) => node.readings === 0);
  const time = `the simulated ${formatInterval(settings.durationH * 3600)}`;
  if (silent.length > 0) {
    const message =
      `${namesOf(silent)} took no reading in ${time}, so ${silent.length > 1 ? "they are" : "it is"} judged ` +
      "by the link alone and cannot count as reliable. Simulate a longer time.";
    return [warning(plan, silent, "noReadings", message, fixes)];
  }
  const message = `${namesOf(few)} took under ${ENOUGH_READINGS} readings in ${time}: too few for a sure DER. Simulate a longer time.`;
  return [warning(plan, few, "fewReadings", message, fixes)];
}
