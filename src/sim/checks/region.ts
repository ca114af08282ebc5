import { toDecimals } from "../base/numbers.ts";
import { counted, listed } from "../base/words.ts";
import { gatewayGainDb, linkBudget, maxNodeTxDbm, radiatedLimitDbm } from "../link/budget.ts";
import { radioPlan, subBandIndex } from "../lorawan/radio-plan.ts";
import { REGIONS, uplinkChannelsMHz } from "../lorawan/regions.ts";
import type { NodeSetup, Plan, Settings } from "../plan/plan.ts";
import type { Fix, Problem, ProblemCode } from "./problem.ts";

/** Something wrong with a node's setup. Nodes with the same `text` share one problem. */
export interface NodeFault {
  code: ProblemCode;
  /** An error unless it says otherwise. */
  severity?: "warning";
  /** Follows the nodes' names and a colon. */
  text: string;
  fixes: { label: string; values: Partial<NodeSetup> }[];
}

/** Plain digits, since these are values to type into a plan. */
const figure = (value: number) => String(toDecimals(value, 4));

export const settingsFix = (label: string, values: Partial<Settings>): Fix => ({
  label,
  changes: [{ kind: "settings", values }],
});

export function bandwidthProblems({ region, bandwidthKHz }: Settings): Problem[] {
  const allowed = Object.keys(REGIONS[region].channelsMHz);
  if (allowed.includes(String(bandwidthKHz))) return [];
  return [
    {
      code: "bandwidthForbidden",
      severity: "error",
      message: `${region} has no ${bandwidthKHz} kHz uplinks. It allows a bandwidth of ${listed(allowed, 3, "or")} kHz.`,
      fixes: [settingsFix("Use 125 kHz", { bandwidthKHz: 125 })],
    },
  ];
}

export function channelProblems(settings: Settings): Problem[] {
  const { region } = radioPlan(settings);
  const channels = uplinkChannelsMHz(settings);
  const fixed = region.fixedChannelsMHz?.[settings.bandwidthKHz];
  const fixes = [settingsFix("Use the region's usual channels", { channelsMHz: null })];
  const listMHz = (some: number[]) => `${listed(some.map(figure))} MHz`;
  const grid = fixed
    ? ` Its uplink channels lie from ${fixed[0]} to ${fixed.at(-1)} MHz, in steps of ${figure(fixed[1] - fixed[0])}.`
    : "";

  const outside = channels.filter((channel) => subBandIndex(region, channel) < 0);
  if (outside.length > 0) {
    const bands = region.subBands.map(({ minMHz, maxMHz }) => `${minMHz} to ${maxMHz}`);
    const message = `${settings.region} does not allow a channel at ${listMHz(outside)}. It allows ${listed(bands, 9)} MHz.${grid}`;
    return [{ code: "channelForbidden", severity: "error", message, fixes }];
  }
  const offGrid = channels.filter((channel) => fixed?.every((known) => Math.abs(known - channel) > 1e-3));
  if (offGrid.length === 0) return [];
  const message = `${settings.region} has no uplink channel at ${listMHz(offGrid)}, so standard devices cannot use it.${grid}`;
  return [{ code: "channelOffGrid", severity: "warning", message, fixes }];
}

/** Overrides that let nodes send more than the region's rules do. */
export function liftedLimitProblems(settings: Settings): Problem[] {
  const { region, channels } = radioPlan(settings);
  const legalPct = 100 * Math.min(...channels.map(({ subBand }) => region.subBands[subBand].dutyCycle));
  const problems: Problem[] = [];
  if (settings.dutyCyclePct !== null && settings.dutyCyclePct > legalPct + 1e-9)
    problems.push({
      code: "dutyCycleLifted",
      severity: "warning",
      message: `A duty cycle of ${figure(settings.dutyCyclePct)}% lifts ${settings.region}'s legal limit of ${figure(legalPct)}%. A real network may not send that much.`,
      fixes: [settingsFix("Keep the legal duty cycle", { dutyCyclePct: null })],
    });
  if (settings.dwellLimit === false && region.dwellLimit)
    problems.push({
      code: "dwellLimitLifted",
      severity: "warning",
      message: `The plan lifts ${settings.region}'s 400 ms dwell limit, which ${settings.region === "US915" ? "is a legal limit" : "is the law in some countries and the default of most networks"}. Nodes that need a slower rate or a longer payload may be refused it.`,
      fixes: [settingsFix("Keep the dwell limit", { dwellLimit: null })],
    });
  return problems;
}

export function gatewayPowerProblems({ settings, gateways }: Plan): Problem[] {
  const { channels, rx2, subBands } = radioPlan(settings);
  const used = [rx2, ...channels.map(({ rx1 }) => rx1)];
  const limitDbm = Math.max(...used.map(({ subBand }) => subBands[subBand].maxEirpDbm));
  const names = gateways
    .filter((gateway) => gateway.txDbm !== null && gateway.txDbm + gatewayGainDb(gateway) > limitDbm + 1e-9)
    .map(({ name }) => name);
  if (names.length === 0) return [];
  const first = gateways.find(({ name }) => name === names[0])!;
  return [
    {
      code: "gatewayPowerForbidden",
      severity: "error",
      message:
        `${listed(names, 3)}: a power of ${first.txDbm} dBm is too high. ${settings.region} lets a gateway radiate up to ` +
        `${limitDbm} dBm EIRP, which is ${figure(limitDbm - gatewayGainDb(first))} dBm with the antenna of ${names[0]}.`,
      subjects: { list: "gateways", names },
      fixes: [
        {
          label: "Transmit at the region's limit",
          changes: [{ kind: "update", list: "gateways", names, values: { txDbm: null } }],
        },
      ],
    },
  ];
}

export function powerFault(settings: Settings, { txDbm, gainDbi }: NodeSetup): NodeFault | undefined {
  const limitDbm = maxNodeTxDbm(settings, gainDbi);
  if (txDbm === null || txDbm <= limitDbm + 1e-9) return undefined;
  if (txDbm <= radiatedLimitDbm(settings, gainDbi) + 1e-9) {
    const rule =
      radioPlan(settings).nodeMaxConducted.by === "chip"
        ? `an ${settings.nodeChip} can send`
        : "US915 allows on fewer than 50 channels";
    return {
      code: "powerLimited",
      severity: "warning",
      text: `a power of ${txDbm} dBm is more than ${rule}, so it is simulated at ${limitDbm} dBm.`,
      fixes: [{ label: `Send at ${limitDbm} dBm`, values: { txDbm: limitDbm } }],
    };
  }
  const antenna =
    gainDbi > 0 && limitDbm === radiatedLimitDbm(settings, gainDbi)
      ? ` with a ${gainDbi} dBi antenna (${radioPlan(settings).nodeMaxEirpDbm} dBm EIRP)`
      : "";
  return {
    code: "powerForbidden",
    text: `a power of ${txDbm} dBm is too high. ${settings.region} allows up to ${figure(limitDbm)} dBm${antenna}.`,
    fixes: [{ label: "Use the region's usual power", values: { txDbm: null } }],
  };
}

const withoutDwellLimit = new WeakMap<Settings, Settings>();

/** As `forbiddenRate`. AU915's dwell limit is only a default, so a node that breaks it is held to it, not refused. */
export function rateFault(settings: Settings, setup: NodeSetup): NodeFault | undefined {
  const fault = forbiddenRate(settings, setup);
  if (!fault || settings.region !== "AU915" || settings.dwellLimit !== null) return fault;
  if (!withoutDwellLimit.has(settings)) withoutDwellLimit.set(settings, { ...settings, dwellLimit: false });
  if (forbiddenRate(withoutDwellLimit.get(settings)!, setup)) return fault;
  const sf = linkBudget(settings, setup).highestSf;
  return {
    ...fault,
    code: "rateLimited",
    severity: "warning",
    text: `${fault.text} It is simulated at SF${sf}.`,
  };
}

/** A spreading factor that the region lacks, or a payload too long for it. */
function forbiddenRate(settings: Settings, { sf, payloadBytes }: NodeSetup): NodeFault | undefined {
  const { settableRates: rates, dwellLimit } = radioPlan(settings);
  const usable = sf === "auto" ? rates : rates.filter((rate) => rate.sf === sf);
  if (rates.length === 0 || usable.some(({ maxPayload }) => maxPayload >= payloadBytes)) return undefined;

  const rules = `${settings.region}${dwellLimit ? ", with its 400 ms dwell limit," : ""}`;
  const automatic: NodeFault["fixes"][number] = {
    label: "Choose the spreading factor automatically",
    values: { sf: "auto" },
  };
  if (usable.length === 0) {
    const allowed = rates.length > 1 ? `SF${rates[0].sf} to SF${rates.at(-1)!.sf}` : `only SF${rates[0].sf}`;
    return {
      code: "sfForbidden",
      text: `SF${sf} is not allowed. ${rules} allows ${allowed} at ${settings.bandwidthKHz} kHz.`,
      fixes: [automatic],
    };
  }
  const { maxPayload } = usable[0];
  const limits = rates.map((rate) => `${rate.maxPayload} bytes at SF${rate.sf}`).toReversed();
  return {
    code: "payloadForbidden",
    text: `a payload of ${counted(payloadBytes, "byte")} is too long${sf === "auto" ? "" : ` for SF${sf}`}. ${rules} allows up to ${listed(limits, 6)}.`,
    fixes: [
      ...(rates[0].maxPayload >= payloadBytes ? [automatic] : []),
      { label: `Send ${maxPayload} bytes`, values: { payloadBytes: maxPayload } },
    ],
  };
}
