import { median, sumOf } from "../../base/statistics.ts";
import { metresPerDegree, type LatLon } from "../../geo/geodesy.ts";

/** A place that keeps the setback. */
export interface Spot extends LatLon {
  /** To the nearest edge. */
  clearanceM: number;
  /** NaN without terrain. */
  elevationM: number;
}

const ROUNDS = 8;
/** The signal chooses among this many of the most typical spots. */
const TYPICAL_SPOTS = 6;

/** Squared metres between places near `around`. */
export function squaredDistanceIn(around: LatLon) {
  const { eastM, northM } = metresPerDegree(around.lat);
  return (a: LatLon, b: LatLon) => ((a.lon - b.lon) * eastM) ** 2 + ((a.lat - b.lat) * northM) ** 2;
}

const centreOf = (spots: readonly LatLon[]): LatLon => ({
  lat: sumOf(spots, ({ lat }) => lat) / spots.length,
  lon: sumOf(spots, ({ lon }) => lon) / spots.length,
});

/** Divides the spots into `count` compact groups by k-means, after leaving each existing node its own share. */
export function divideSpots(spots: readonly Spot[], count: number, existing: readonly LatLon[]): Spot[][] {
  const distance2 = squaredDistanceIn(spots[0]);
  let centres = [...existing];
  const nearest2 = spots.map((spot) =>
    Math.min(...(existing.length > 0 ? existing : [centreOf(spots)]).map((to) => distance2(spot, to))),
  );
  for (let added = 0; added < count; added++) {
    const farthest = spots[nearest2.reduce((best, each, i) => (each > nearest2[best] ? i : best), 0)];
    centres.push(farthest);
    for (const [i, spot] of spots.entries()) nearest2[i] = Math.min(nearest2[i], distance2(spot, farthest));
  }
  let groups: Spot[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    groups = centres.map(() => []);
    for (const spot of spots) {
      let best = 0;
      for (let i = 1; i < centres.length; i++)
        if (distance2(spot, centres[i]) < distance2(spot, centres[best])) best = i;
      groups[best].push(spot);
    }
    centres = centres.map((centre, i) =>
      i < existing.length || groups[i].length === 0 ? centre : centreOf(groups[i]),
    );
  }
  return groups.slice(existing.length).filter((group) => group.length > 0);
}

/** The spots that stand best for a group, best first: far from edges, central, and neither on a knoll nor in a dip. */
export function typicalSpots(group: readonly Spot[]): Spot[] {
  const distance2 = squaredDistanceIn(group[0]);
  const centre = centreOf(group);
  const middleM = median(group.map(({ elevationM }) => elevationM).filter(Number.isFinite));
  const faults = [
    ({ clearanceM }: Spot) => -clearanceM,
    (spot: Spot) => Math.sqrt(distance2(spot, centre)),
    ({ elevationM }: Spot) => Math.abs(elevationM - middleM) || 0,
  ].map((faultOf) => {
    const values = group.map(faultOf);
    const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return values.map((value) => (value - low) / (high - low || 1));
  });
  return group
    .map((spot, i) => ({ spot, fault: sumOf(faults, (values) => values[i]) }))
    .sort((a, b) => a.fault - b.fault)
    .slice(0, Math.min(TYPICAL_SPOTS, Math.ceil(group.length / 4)))
    .map(({ spot }) => spot);
}
