import Flatbush from "flatbush";
import { wrappedDeg } from "../../geo/angles.ts";
import { areaM2 } from "../../geo/boundary.ts";
import { metresPerDegree, type LatLon } from "../../geo/geodesy.ts";
import type { Plan } from "../../plan/plan.ts";
import { gatewaySchema } from "../../plan/schema/radios.ts";
import { gatewayCost } from "../cost.ts";
import { gridFill } from "../fill.ts";
import {
  around,
  isClearOf,
  keepApart,
  placeOnEdge,
  REDUNDANT_SPACING_M,
  roundPosition,
  type Land,
  type Place,
} from "./land.ts";
import type { PlacementOptions } from "./options.ts";

const MIN_SPACING_M = 10;
/** Sites further than this from every node are tried more sparsely. */
const NEAR_M = 250;
/** How many points of each kind are drawn up before they are thinned. */
const MAX_POINTS = 15_000;
const MAX_BEARINGS = 24;
const USUAL_BEAM_WIDTH_DEG = gatewaySchema.shape.beamWidthDeg.parse(undefined);

/** A gateway that could be built. */
export interface Candidate {
  place: Place;
  mastM: number;
  bearingDeg: number | null;
  cost: number;
}

/** The gateway that a candidate would be, but for its name. */
export function receiverOf({ place, mastM, bearingDeg }: Omit<Candidate, "cost">, options: PlacementOptions) {
  const { gainDbi, cableLossDb, model, power } = options;
  const beamWidthDeg = options.beamWidthDeg ?? USUAL_BEAM_WIDTH_DEG;
  return {
    lat: place.lat,
    lon: place.lon,
    mastM,
    bearingDeg,
    beamWidthDeg,
    gainDbi,
    cableLossDb,
    txDbm: null,
    model,
    power,
  };
}

/** The aims to try for a sector antenna: half a beam apart, where it has lost under 1 dB between two. */
function bearingsFor({ beamWidthDeg }: PlacementOptions): (number | null)[] {
  if (beamWidthDeg === null) return [null];
  const count = Math.min(MAX_BEARINGS, Math.ceil(720 / beamWidthDeg));
  return Array.from({ length: count }, (_, i) => Math.round((360 * i) / count));
}

export function mastHeightsM(plan: Plan, options: Pick<PlacementOptions, "mastM">): number[] {
  if (options.mastM !== null) return [options.mastM];
  return [...new Set(plan.prices.masts.map(({ mastM }) => mastM))];
}

/** With no fields there are no edges to keep to, and no crop to keep out of. */
export function allowsInside(plan: Plan, { sites }: Pick<PlacementOptions, "sites">): boolean {
  return sites === "anywhere" || (sites === "edges" && plan.fields.length === 0);
}

/** The marked sites, and as many other allowed sites as `most` leaves room for, each with every mast and aim. */
export function candidatesFor(
  plan: Plan,
  land: Land,
  nodes: readonly LatLon[],
  options: PlacementOptions,
  most: number,
): { candidates: Candidate[]; spacingM: number } {
  const heightsM = mastHeightsM(plan, options);
  const bearingsDeg = bearingsFor(options);
  const marked = plan.sites
    .filter((site) => !land.isNoGo(site) && isClearOf(site, plan.gateways))
    .map((site): Place => ({ lat: site.lat, lon: site.lon, on: "marked", site }));
  const open = [
    ...(options.sites === "marked" ? [] : edgePlaces(land)),
    ...(allowsInside(plan, options) ? insidePlaces(plan, land, nodes) : []),
  ].filter((place) => land.isFree(place));
  const room = Math.max(10, Math.floor(most / heightsM.length / bearingsDeg.length) - marked.length);
  const { places, spacingM } = thinPlaces(open, nodes, room);

  const candidatesAt = (place: Place) =>
    (place.on === "marked" && place.site.mastM !== null ? [place.site.mastM] : heightsM).flatMap((mastM) =>
      bearingsDeg.map((bearingDeg) => {
        const candidate = { place, mastM, bearingDeg };
        return { ...candidate, cost: gatewayCost(plan, receiverOf(candidate, options)) };
      }),
    );
  if (options.gatewaysPerNode === 1)
    return { candidates: [...marked, ...places].flatMap(candidatesAt), spacingM };
  // Any two candidates may be chosen together, so all of them stand apart. Of two marked sites, the cheaper stays.
  marked.sort((a, b) => candidatesAt(a)[0].cost - candidatesAt(b)[0].cost);
  return {
    candidates: keepApart([...marked, ...places], plan.gateways).flatMap(candidatesAt),
    spacingM: Math.max(spacingM, REDUNDANT_SPACING_M),
  };
}

function edgePlaces({ edges }: Land): Place[] {
  const totalM = edges.reduce((sum, { alongM }) => sum + alongM.at(-1)!, 0);
  const stepM = Math.max(MIN_SPACING_M, totalM / MAX_POINTS);
  return edges.flatMap((edge) => {
    const lengthM = edge.alongM.at(-1)!;
    const count = Math.ceil(lengthM / stepM);
    return Array.from({ length: count }, (_, i) => placeOnEdge(edge, (i * lengthM) / count));
  });
}

/** About `count` points spread evenly over the fields. */
export function pointsOverFields(plan: Plan, count: number, minSpacingM: number): LatLon[] {
  const totalM2 = plan.fields.reduce((sum, { boundary }) => sum + areaM2(boundary), 0);
  const spacingM = Math.max(minSpacingM, Math.sqrt(totalM2 / count));
  return plan.fields.flatMap(({ boundary }) => gridFill(boundary, spacingM));
}

/** A site beside each node, so that a lone one is not missed, then a grid over the fields or rings around the nodes. */
function insidePlaces(plan: Plan, land: Land, nodes: readonly LatLon[]): Place[] {
  const beside = nodes.flatMap((node) => around(node, MIN_SPACING_M, 4).filter(land.isInside).slice(0, 1));
  const radiiM = [25, 50, 100, 150, 200, 300, 450, 700];
  const perRing = Math.min(32, Math.ceil(MAX_POINTS / radiiM.length / nodes.length) + 2);
  const spread =
    plan.fields.length > 0
      ? pointsOverFields(plan, MAX_POINTS, MIN_SPACING_M)
      : radiiM.flatMap((radiusM) => nodes.flatMap((node) => around(node, radiusM, perRing)));
  return [...beside, ...spread].map((point) => ({ ...roundPosition(point), on: "inside" }));
}

/** Keeps the first place in each cell of a grid, whose cells grow until at most `most` places remain. */
function thinPlaces(
  all: Place[],
  nodes: readonly LatLon[],
  most: number,
): { places: Place[]; spacingM: number } {
  const { eastM, northM } = metresPerDegree(nodes[0].lat);
  const xy = ({ lat, lon }: LatLon) =>
    [wrappedDeg(lon - nodes[0].lon) * eastM, (lat - nodes[0].lat) * northM] as const;
  const index = new Flatbush(nodes.length);
  for (const node of nodes) index.add(...xy(node));
  index.finish();
  const points = all.map((place) => {
    const [x, y] = xy(place);
    const [nodeX, nodeY] = xy(nodes[index.neighbors(x, y, 1)[0]]);
    const remoteness = Math.max(1, Math.hypot(x - nodeX, y - nodeY) / NEAR_M);
    return { x, y, scale: 2 ** Math.floor(Math.log2(remoteness)) };
  });

  for (let cellM = MIN_SPACING_M / Math.SQRT2; ;) {
    const cells = new Set<string>();
    const places = all.filter((_, i) => {
      const { x, y, scale } = points[i];
      const cell = `${scale} ${Math.floor(x / cellM / scale)} ${Math.floor(y / cellM / scale)}`;
      return !cells.has(cell) && cells.add(cell);
    });
    if (places.length <= most || cellM > 1e7)
      return { places: places.slice(0, most), spacingM: Math.max(MIN_SPACING_M, cellM) };
    cellM *= Math.max(1.02, Math.sqrt(places.length / most));
  }
}
