import { formatNumber } from "../base/units.ts";
import { counted, listed } from "../base/words.ts";
import { MAX_ATTEMPTS, RETRY_DELAY_S, RX2_DELAY_S } from "../lorawan/class-a.ts";
import { batteriesOf, devicesOf } from "../lorawan/presets.ts";
import type { NodeSetup, Plan, Settings, Device } from "../plan/plan.ts";
import { confirmedShare, nodeCount } from "../plan/scatter.ts";
import { deviceFaults } from "./device.ts";
import { antimeridianProblems } from "./place.ts";
import type { Problem, ProblemCode } from "./problem.ts";
import {
  bandwidthProblems,
  channelProblems,
  gatewayPowerProblems,
  liftedLimitProblems,
  powerFault,
  rateFault,
  settingsFix,
  type NodeFault,
} from "./region.ts";
import { aboutNodes, subjectsOf, updateAll } from "./subjects.ts";

export const MAX_UPLINKS = 1e9;
/** More would not fit in a thread's memory. */
const MAX_NODES = 1_000_000;
const MAX_LINKS = 100_000_000;

/** What is wrong with the radios' setup or the simulation's size. Quick: it works out no link. */
export function setupProblems(plan: Plan, maxUplinks = MAX_UPLINKS): Problem[] {
  return [
    ...bandwidthProblems(plan.settings),
    ...channelProblems(plan.settings),
    ...liftedLimitProblems(plan.settings),
    ...nodeProblems(plan),
    ...gatewayPowerProblems(plan),
    ...antimeridianProblems(plan),
    ...sizeProblems(plan, maxUplinks),
  ];
}

/** What a plan still needs before there is anything to simulate. */
export function missingProblems(plan: Plan): Problem[] {
  const missing = (code: ProblemCode, message: string): Problem => ({
    code,
    severity: "error",
    message,
    fixes: [],
  });
  const noGateway = missing(
    "noGateway",
    "The plan has no gateway yet. Place one on the map, import a list of gateways, or let Loamlink plan them.",
  );
  const noNode = missing(
    "noNode",
    "The plan has no nodes yet. Place them on the map, fill a field with a grid of them, or import a list.",
  );
  return [...(plan.gateways.length === 0 ? [noGateway] : []), ...(nodeCount(plan) === 0 ? [noNode] : [])];
}

/** A node that takes no reading still costs as much as one. */
const readingsOf = ({ durationH }: Settings, intervalS: number) =>
  Math.max(1, (durationH * 3600) / intervalS);

/** The uplinks of all runs, before any retry. */
export function plannedUplinks({ nodes, scatter, settings }: Plan): number {
  const readings = ({ intervalS }: NodeSetup) => readingsOf(settings, intervalS);
  const own = nodes.reduce((sum, node) => sum + readings(node), 0);
  return settings.runs * scatter.reduce((sum, { count, node }) => sum + count * readings(node), own);
}

/** The uplinks of all runs if every confirmed reading used all the attempts that fit in its interval. */
export function worstCaseUplinks(plan: Plan): number {
  const { nodes, scatter, settings } = plan;
  const retries = ({ intervalS }: NodeSetup) => {
    const attempts = Math.min(MAX_ATTEMPTS, Math.ceil(intervalS / (RX2_DELAY_S + RETRY_DELAY_S.min)));
    return (attempts - 1) * readingsOf(settings, intervalS);
  };
  const own = nodes.reduce((sum, node) => sum + (node.confirmed ? retries(node) : 0), 0);
  const all = scatter.reduce(
    (sum, each) => sum + each.count * confirmedShare(each) * retries(each.node),
    own,
  );
  return plannedUplinks(plan) + settings.runs * all;
}

function sizeProblems(plan: Plan, maxUplinks: number): Problem[] {
  const uplinks = worstCaseUplinks(plan);
  if (uplinks > maxUplinks) {
    const usual = { durationH: Math.min(24, plan.settings.durationH), runs: 1 };
    const fits = worstCaseUplinks({ ...plan, settings: { ...plan.settings, ...usual } }) <= maxUplinks;
    const limit = `${formatNumber(maxUplinks)}${maxUplinks === MAX_UPLINKS ? " (one billion)" : ""}`;
    const need =
      uplinks > plannedUplinks(plan)
        ? `may need up to ${formatNumber(uplinks)} uplinks, counting the retries of confirmed nodes`
        : `needs about ${formatNumber(uplinks)} uplinks`;
    const message =
      `This simulation ${need}, and the limit is ${limit}. ` +
      "Simulate fewer hours, runs or nodes, or raise the limit with --max-uplinks on the command line.";
    const fixes = fits ? [settingsFix(`Simulate ${counted(usual.durationH, "hour")}, once`, usual)] : [];
    return [{ code: "tooManyUplinks", severity: "error", message, fixes }];
  }
  const nodes = nodeCount(plan);
  if (nodes <= MAX_NODES && nodes * plan.gateways.length <= MAX_LINKS) return [];
  const message =
    `The plan has ${counted(nodes, "node")} and ${counted(plan.gateways.length, "gateway")}. A simulation holds up to ` +
    `${counted(MAX_NODES, "node")}, and ${formatNumber(MAX_LINKS)} pairs of a node and a gateway.`;
  return [{ code: "tooManyNodes", severity: "error", message, fixes: [] }];
}

function presetFault(key: "device" | "battery", name: string | null, known: string[]): NodeFault | undefined {
  if (name === null || known.includes(name)) return undefined;
  const choices = known.map((preset) => `"${preset}"`);
  return {
    code: key === "device" ? "unknownDevice" : "unknownBattery",
    text: `there is no ${key} named "${name}". Choose ${listed(choices, 8, "or")}.`,
    fixes: [{ label: `Use "${known[0]}"`, values: { [key]: null } }],
  };
}

function nodeProblems(plan: Plan): Problem[] {
  const devicesByName = new Map<string | null, Device>(
    devicesOf(plan).map((device) => [device.name, device]),
  );
  const devices = devicesOf(plan).map(({ name }) => name);
  const batteries = batteriesOf(plan).map(({ name }) => name);
  const shared = new Map<string, { fault: NodeFault; setups: NodeSetup[] }>();
  const scattered = plan.scatter.filter(({ count }) => count > 0).map(({ node }) => node);
  for (const setup of [...plan.nodes, ...scattered]) {
    const faults = [
      rateFault(plan.settings, setup),
      powerFault(plan.settings, setup),
      presetFault("device", setup.device, devices),
      presetFault("battery", setup.battery, batteries),
      ...deviceFaults(plan.settings, setup, devicesByName.get(setup.device)),
    ];
    for (const fault of faults) {
      if (!fault) continue;
      if (!shared.has(fault.text)) shared.set(fault.text, { fault, setups: [] });
      shared.get(fault.text)!.setups.push(setup);
    }
  }
  return [...shared.values()].map(({ fault, setups }) => {
    const subjects = subjectsOf(plan, setups);
    return {
      code: fault.code,
      severity: fault.severity ?? "error",
      message: `${subjects.names.length === subjects.count ? (subjects.count > 1 ? "Nodes" : "Node") : "In"} ${subjects.text}: ${fault.text}`,
      ...aboutNodes(subjects),
      fixes: fault.fixes.map(({ label, values }) => ({ label, changes: updateAll(plan, subjects, values) })),
    };
  });
}
