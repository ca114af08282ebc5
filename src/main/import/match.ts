import Flatbush from "flatbush";
import { boundsOf, contains, polygonsOf, type Boundary, type Bounds } from "../../sim/geo/boundary.ts";
import { apartM, metresPerDegree, type LatLon } from "../../sim/geo/geodesy.ts";
import { looseName } from "./quantities.ts";

export type Place = LatLon | Boundary;

export interface Placed {
  name?: string;
  place?: Place;
}

/** The item of the plan that an incoming one stands for. */
export interface Match {
  name: string;
  /** Both lie in the same place, or neither has one. */
  inPlace: boolean;
}

/** A point of the same name this near is the same thing, measured again. */
export const SAME_ITEM_M = 30;
/** So is a point this near, whatever it is called. */
export const SAME_SPOT_M = 5;
/** Two outlines are the same field when this much of their union is common to both. */
const MIN_OVERLAP = 0.5;
const GRID_STEPS = 20;
const MAX_CANDIDATES = 32;

/** Equal for names that differ only in case, accents, punctuation and leading zeros. */
export const nameKey = (name: string) =>
  looseName(name.replace(/^(\d+)\.0+$/, "$1")).replace(/\b0+(?=\d)/g, "");

/** As `nameKey`, without the number that tells repeated names apart: "Wheat 2" gives that of "Wheat". */
const familyKey = (name: string) => nameKey(name.replace(/ \d+$/, ""));

export function placeOf(item: object): Place | undefined {
  const { boundary, lat, lon } = item as Partial<LatLon> & { boundary?: Boundary };
  return boundary ?? (lat === undefined ? undefined : { lat, lon: lon! });
}

export const isPoint = (place: Place): place is LatLon => "lat" in place;

const boxOf = (place: Place) => boundsOf([isPoint(place) ? place : { boundary: place }])!;

/** Gives a function that finds the items whose boxes come within `withinM` of a place's box, in their order. */
export function indexByPlace<Item>(items: readonly Item[], locate: (item: Item) => Place) {
  const index = items.length > 0 ? new Flatbush(items.length) : undefined;
  for (const item of items) {
    const { west, south, east, north } = boxOf(locate(item));
    index!.add(west, south, east, north);
  }
  index?.finish();
  return (place: Place, withinM = 0): Item[] => {
    if (!index) return [];
    const { west, south, east, north } = boxOf(place);
    const { eastM, northM } = metresPerDegree(south);
    const [lon, lat] = [withinM / eastM, withinM / northM];
    return index
      .search(west - lon, south - lat, east + lon, north + lat)
      .sort((a, b) => a - b)
      .map((at) => items[at]);
  };
}

/** The middles of a grid's cells over a box, for counting shares of an area. */
export function gridOver({ west, south, east, north }: Bounds): LatLon[] {
  return Array.from({ length: GRID_STEPS ** 2 }, (_, at) => ({
    lon: west + (((at % GRID_STEPS) + 0.5) / GRID_STEPS) * (east - west),
    lat: south + ((Math.floor(at / GRID_STEPS) + 0.5) / GRID_STEPS) * (north - south),
  }));
}

function boxOverlap(a: Bounds, b: Bounds): number {
  const size = ({ west, south, east, north }: Bounds) =>
    Math.max(0, east - west) * Math.max(0, north - south);
  const common = size({
    west: Math.max(a.west, b.west),
    south: Math.max(a.south, b.south),
    east: Math.min(a.east, b.east),
    north: Math.min(a.north, b.north),
  });
  return common / (size(a) + size(b) - common);
}

function shapeOverlap(a: Boundary, b: Boundary): number {
  if (boxOverlap(boxOf(a), boxOf(b)) < MIN_OVERLAP / 2) return 0;
  let [both, either] = [0, 0];
  for (const point of gridOver(boundsOf([{ boundary: a }, { boundary: b }])!)) {
    const count = Number(contains(a, point)) + Number(contains(b, point));
    both += count >> 1;
    either += Math.min(1, count);
  }
  return either && both / either;
}

/** Equal for a place that was read twice, to about a metre. */
function placeKey(place: Place): string {
  const corners = isPoint(place) ? [[place.lon, place.lat]] : polygonsOf(place).flat(2);
  const { west, south, east, north } = boxOf(place);
  return `${[...corners[0], west, south, east, north].map((each) => each.toFixed(5))} ${corners.length}`;
}

function isRoughlyInPlace(a: Place | undefined, b: Place | undefined): boolean {
  if (!a || !b) return a === b;
  return isPoint(a)
    ? apartM(a, b as LatLon) <= SAME_ITEM_M
    : boxOverlap(boxOf(a), boxOf(b)) >= MIN_OVERLAP / 2;
}

type Present = Placed & { name: string };

/** Matches by the very same name alone. */
export function matchByName(incoming: Placed[], present: Present[]): (Match | undefined)[] {
  const byName = new Map(present.map((item) => [item.name, item]));
  return incoming.map(({ name, place }) => {
    const found = byName.get(name!);
    return found && { name: found.name, inPlace: isRoughlyInPlace(place, found.place) };
  });
}

/**
 * Pairs incoming items with the plan's, one to one. A name that occurs once decides. Missing and repeated names
 * are matched by position or shape, never by their order in the file.
 */
export function matchItems(incoming: Placed[], present: Present[]): (Match | undefined)[] {
  const matches: (Match | undefined)[] = incoming.map(() => undefined);
  if (present.length === 0) return matches;
  const free = new Set(present);
  const uses = Map.groupBy(incoming, ({ name }) => name);
  const isUnique = ({ name }: Placed) => name !== undefined && uses.get(name)!.length === 1;
  const byName = new Map(present.map((item) => [item.name, item]));
  const numbered = new Set(present.flatMap(({ name }) => /^(.*) \d+$/.exec(name)?.[1] ?? []));

  function pair(find: (item: Placed) => Present | undefined) {
    for (const [at, item] of incoming.entries()) {
      const found = matches[at] || free.size === 0 ? undefined : find(item);
      if (found && free.delete(found))
        matches[at] = { name: found.name, inPlace: isRoughlyInPlace(item.place, found.place) };
    }
  }
  const mayBe = ({ name }: Placed, other: Present) =>
    free.has(other) &&
    (name === undefined || [nameKey(other.name), familyKey(other.name)].includes(nameKey(name)));
  const placed = () => [...free].filter(({ place }) => place);

  pair((item) => (isUnique(item) && !numbered.has(item.name!) ? byName.get(item.name!) : undefined));
  if (!matches.includes(undefined)) return matches;

  const byPlace = Map.groupBy(placed().toReversed(), ({ place }) => placeKey(place!));
  pair((item) => {
    const here = (item.place && byPlace.get(placeKey(item.place))) ?? [];
    while (here.length > 0 && !free.has(here.at(-1)!)) here.pop();
    return here.slice(-MAX_CANDIDATES).findLast((other) => mayBe(item, other));
  });

  const near = indexByPlace(placed(), ({ place }) => place!);
  const keys = new Set([...free].flatMap(({ name }) => [nameKey(name), familyKey(name)]));
  pair((item) => {
    const { name, place } = item;
    if (!place || (name !== undefined && !keys.has(nameKey(name)))) return undefined;
    const reachM = !isPoint(place) ? 0 : name === undefined ? SAME_SPOT_M : SAME_ITEM_M;
    const likeness = (other: Place) =>
      isPoint(place)
        ? reachM - apartM(place, other as LatLon)
        : shapeOverlap(place, other as Boundary) - MIN_OVERLAP;
    return near(place, reachM)
      .filter((other) => mayBe(item, other))
      .slice(0, MAX_CANDIDATES)
      .map((other) => ({ other, score: likeness(other.place!) }))
      .filter(({ score }) => score >= 0)
      .sort((a, b) => b.score - a.score)[0]?.other;
  });

  pair((item) => (isUnique(item) ? byName.get(item.name!) : undefined));
  const byKey = Map.groupBy(free, ({ name }) => nameKey(name));
  pair((item) => {
    const alike = isUnique(item) ? byKey.get(nameKey(item.name!)) : undefined;
    return alike?.length === 1 ? alike[0] : undefined;
  });
  return matches;
}
