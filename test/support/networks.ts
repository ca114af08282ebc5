import { parsePlan } from "../../src/sim/plan/plan.ts";
import { simulate } from "../../src/sim/results/simulate.ts";

export const CENTRE = { lat: 46.78, lon: -117.08 };

/** A plan in which every link loses exactly `lossDb`, with no fading. */
export function evenPlan({ lossDb = 100, settings = {}, nodes = [], gateways = [{}], ...rest }) {
  return parsePlan({
    format: 1,
    settings: {
      linkModel: "logdistance",
      logDistance: { lossAt1mDb: lossDb, exponent: 0 },
      fadingDb: 0,
      ...settings,
    },
    gateways: gateways.map((gateway, i) => ({ name: `G${i + 1}`, ...CENTRE, ...gateway })),
    nodes: nodes.map((node, i) => ({ name: `N${i + 1}`, ...CENTRE, lat: CENTRE.lat + 0.001, ...node })),
    ...rest,
  });
}

export const many = (count, node = {}) => Array.from({ length: count }, () => node);

export function traced(plan) {
  const frames = [];
  const result = simulate(plan, { trace: (frame) => frames.push(frame) });
  const uplinks = frames.filter(({ kind }) => kind === "uplink");
  return { result, frames, uplinks, acks: frames.filter(({ kind }) => kind !== "uplink") };
}

/** A row of the ns-3 table as an ordinary plan. */
export function ns3Plan(row, runs = row.seeds) {
  const node = { sf: row.sf, txDbm: 14, confirmed: row.confirmed === 1, intervalS: row.period_s };
  return parsePlan({
    format: 1,
    settings: {
      region: "EU868",
      channelsMHz: [868.1, 868.3, 868.5],
      linkModel: "logdistance",
      logDistance: { lossAt1mDb: 7.7, exponent: 3.76 },
      gatewaySensitivityDbm: [-130, -132.5, -135, -137.5, -140, -142.5],
      nodeSensitivityDbm: [-124, -127, -130, -133, -135, -137],
      arrivals: "periodic",
      fadingDb: 0,
      durationH: 1,
      runs,
    },
    gateways: [{ name: "G", ...CENTRE, mastM: 15, gainDbi: 0 }],
    scatter: [{ count: row.nodes, ...CENTRE, radiusM: 1000, node }],
  });
}

/** A row of the LoRaSim table as an ordinary plan. */
export function lorasimPlan(row, runs = row.seeds) {
  const node = { sf: row.sf, txDbm: 14, intervalS: row.gap_s, payloadBytes: 7 };
  return parsePlan({
    format: 1,
    settings: {
      region: "EU868",
      channelsMHz: [868.1],
      linkModel: "logdistance",
      logDistance: { lossAt1mDb: 127.41 - 20.8 * Math.log10(40), exponent: 2.08 },
      collisions: row.collisions,
      arrivals: "exponential",
      dutyCyclePct: 100,
      fadingDb: 0,
      durationH: (100 * row.gap_s) / 3600,
      runs,
    },
    gateways: [{ name: "G", ...CENTRE, gainDbi: 0 }],
    scatter: [{ count: row.nodes, ...CENTRE, radiusM: 98.953, node }],
  });
}
