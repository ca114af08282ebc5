import type { Candidate } from "./candidates.ts";
import { isClearOf, type Land } from "./land.ts";

/** A candidate with each node's spare margin to it. */
export interface Station extends Candidate {
  spareDb: Float32Array;
}

/** The nodes, and what serves them already. */
export interface Demand {
  nodes: number;
  gatewaysPerNode: 1 | 2;
  /** Each node's spare margin to each gateway that is kept. */
  existing: Float32Array[];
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
  const places = others.map(({ place }) => place);
  let best = current && { station: current, score: scoreOf(current) };
  for (const station of options) {
    if (!dependent.every((row) => station.spareDb[row] >= 0)) continue;
    const score = scoreOf(station);
    if ((!best || isBetter(score, best.score)) && isClearOf(station.place, places)) best = { station, score };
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
  tick: () => void,
): Station[] {
  const stations = [...start];
  for (let pass = 0, moved = true; moved && pass < 6; pass++) {
    moved = false;
    for (const [slot, current] of stations.entries()) {
      tick();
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
  measure: (candidates: Candidate[]) => Station[],
  progress: (fraction: number) => void,
): Station[] {
  const stations = [...start];
  const stepsM = [1 / 2, 1 / 4, 1 / 8].map((share) => share * spacingM);
  for (const [round, stepM] of stepsM.entries()) {
    // A station stays put until its own turn, so one round's trial positions can be measured together.
    const trials = stations.map(({ place, mastM, cost }) =>
      land.neighbours(place, stepM).map((other) => ({ place: other, mastM, cost })),
    );
    const measured = measure(trials.flat());
    for (const [slot, current] of stations.entries()) {
      progress((round + slot / stations.length) / stepsM.length);
      const options = measured.splice(0, trials[slot].length);
      stations[slot] = pickBestStation(demand, stations.toSpliced(slot, 1), options, current)!;
    }
  }
  return stations;
}
