import type { Candidate } from "./candidates.ts";
import { gatewaySpacingM, isClearOf, type Land } from "./land.ts";

/** The best few of a list of estimates are worked out exactly before one is picked. */
const MAX_VERIFIED = 4;

/** A candidate with each node's spare margin to it. */
export interface Station extends Candidate {
  /** Estimates until the station is verified. */
  spareDb: Float32Array;
}

/** The nodes, and what serves them already. */
export interface Demand {
  nodes: number;
  gatewaysPerNode: 1 | 2;
  /** Each node's spare margin to each gateway that is kept. */
  existing: Float32Array[];
  /** Replaces a station's estimates by exact values. */
  verify(station: Station): void;
  /** Works out enough of the stations' links to be sure which nodes they serve together. */
  verifyAll(stations: readonly Station[]): void;
}

/** Each node's spare margin to its best gateway, and to its second best. */
export function bestTwo(demand: Demand, stations: readonly Station[]): [Float32Array, Float32Array] {
  const [first, second] = [0, 1].map(() => new Float32Array(demand.nodes).fill(-Infinity));
  for (const spareDb of [...demand.existing, ...stations.map((station) => station.spareDb)])
    for (let row = 0; row < demand.nodes; row++) {
      second[row] = Math.max(second[row], Math.min(first[row], spareDb[row]));
      first[row] = Math.max(first[row], spareDb[row]);
    }
  return [first, second];
}

/** Each node's spare margin to the last of the gateways that it needs: negative where it is not served. */
export function servedDb(demand: Demand, stations: readonly Station[]): Float32Array {
  return bestTwo(demand, stations)[demand.gatewaysPerNode - 1];
}

/** Tests that a station stands far enough from all the others. */
export function spacingTest(demand: Demand, others: readonly Station[]): (station: Station) => boolean {
  const places = others.map(({ place }) => place);
  return ({ place }) => isClearOf(place, places, gatewaySpacingM(demand.gatewaysPerNode));
}

/** Compared in order: nodes served, the worst spare margin among them, how far the others are from it, and thrift. */
type Score = [served: number, worstDb: number, ease: number, thrift: number];

function isBetter(a: Score, b: Score): boolean {
  const differing = a.findIndex((value, i) => value !== b[i]);
  return differing >= 0 && a[differing] > b[differing];
}

/** The best of `options` to stand beside `others`. With `current`, only one that serves all the nodes that it does. */
function pickBestStation(
  demand: Demand,
  others: readonly Station[],
  options: readonly Station[],
  current?: Station,
) {
  const [first, second] = bestTwo(demand, others);
  const [floor, ceiling] = demand.gatewaysPerNode === 1 ? [first, null] : [second, first];
  const dependent = [...floor.keys()].filter(
    (row) => current && floor[row] < 0 && current.spareDb[row] >= 0 && (ceiling?.[row] ?? 0) >= 0,
  );
  const strain = Float64Array.from(floor, (db) => Math.exp(-db / 3));
  const scoreOf = ({ spareDb, cost }: Station): Score => {
    let [served, worstDb, ease] = [0, Infinity, 0];
    for (let row = 0; row < floor.length; row++) {
      const db = Math.max(floor[row], ceiling ? Math.min(ceiling[row], spareDb[row]) : spareDb[row]);
      if (db < 0) continue;
      served++;
      if (db < worstDb) worstDb = db;
      ease -= db === floor[row] ? strain[row] : Math.exp(-db / 3);
    }
    return [served, worstDb, ease, -cost];
  };
  const isClear = spacingTest(demand, others);
  const keepsAll = ({ spareDb }: Station) => dependent.every((row) => spareDb[row] >= 0);
  let best = current && { station: current, score: scoreOf(current) };
  const contenders = options
    .filter(keepsAll)
    .map((station) => ({ station, score: scoreOf(station) }))
    .filter(({ station, score }) => (!best || isBetter(score, best.score)) && isClear(station))
    .sort((a, b) => Number(isBetter(b.score, a.score)) - Number(isBetter(a.score, b.score)));
  for (const { station, score: estimate } of contenders.slice(0, MAX_VERIFIED)) {
    if (best && !isBetter(estimate, best.score)) break;
    demand.verify(station);
    const score = scoreOf(station);
    if (keepsAll(station) && (!best || isBetter(score, best.score))) best = { station, score };
  }
  return best?.station;
}

/** The stations, and the most useful others up to `count`. */
export function fillToCount(
  demand: Demand,
  stations: readonly Station[],
  all: readonly Station[],
  count: number,
  tick: () => void,
) {
  const useful = all.filter(({ spareDb }) => spareDb.some((db) => db >= 0));
  const filled = [...stations];
  while (filled.length < count) {
    tick();
    const next = pickBestStation(demand, filled, useful);
    if (!next) break;
    filled.push(next);
  }
  return filled;
}

/** Trades each station for a candidate that serves more nodes or the worst one better, until none does. */
export function tradeStations(
  demand: Demand,
  start: readonly Station[],
  all: readonly Station[],
  atAnyCost: boolean,
  hasTime: () => boolean,
): Station[] {
  const stations = [...start];
  for (let pass = 0, moved = true; moved && pass < 6; pass++) {
    moved = false;
    for (const [slot, current] of stations.entries()) {
      if (!hasTime()) return stations;
      const options = atAnyCost ? all : all.filter(({ cost }) => cost <= current.cost);
      stations[slot] = pickBestStation(demand, stations.toSpliced(slot, 1), options, current)!;
      moved ||= stations[slot] !== current;
    }
  }
  return stations;
}

/** Moves each station between the candidates, in ever smaller steps, for the best worst spare margin. */
export function nudgeStations(
  demand: Demand,
  start: readonly Station[],
  land: Land,
  spacingM: number,
  hasTime: () => boolean,
): Station[] {
  const stations = [...start];
  for (const share of [1 / 2, 1 / 4, 1 / 8])
    for (const [slot, current] of stations.entries()) {
      if (!hasTime()) return stations;
      const options = land
        .neighbours(current.place, share * spacingM)
        .map((place) => ({ ...current, place, spareDb: current.spareDb.slice() }));
      for (const option of options) demand.verify(option);
      stations[slot] = pickBestStation(demand, stations.toSpliced(slot, 1), options, current)!;
    }
  return stations;
}
