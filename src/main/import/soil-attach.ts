import Flatbush from "flatbush";
import { counted, listed } from "../../sim/base/words.ts";
import { boundsOf, contains, type Boundary, type Bounds } from "../../sim/geo/boundary.ts";
import { metresPerDegree, type LatLon } from "../../sim/geo/geodesy.ts";
import type { PlanChange } from "../../sim/plan/changes.ts";
import type { Field } from "../../sim/plan/plan.ts";
import type { ImportContext } from "./importer.ts";
import { looseName } from "./quantities.ts";
import type { Profile } from "./soil-profiles.ts";

/** A node this near a sample lies in the soil that was sampled. */
const SAME_SPOT_M = 10;
/** The depth over which soils are compared; most nodes lie above it. */
const TOPSOIL_M = 0.5;
const GRID_STEPS = 12;

type Named = Profile & { soil: string };

/** Gives fields and nodes the soils that name them or lie on them, and notes how each was chosen. */
export function attachSoils(profiles: Named[], context: ImportContext): PlanChange[] {
  const { plan } = context;
  const byName = Map.groupBy(profiles, ({ field, name }) => looseName(field ?? name ?? ""));
  byName.delete("");
  const samples = indexByPlace(profiles.filter(({ place }) => place && "lat" in place));
  const zones = indexByPlace(profiles.filter(({ place }) => place && "type" in place));
  const zoneAt = (point: LatLon) =>
    zones(boundsOf([point])!).find(({ place }) => contains(place as Boundary, point));

  const fields = plan.fields.flatMap((field) => {
    const where = `field "${field.name}"`;
    const inside = () =>
      samples(boundsOf([field])!).filter(({ place }) => contains(field.boundary, place as LatLon));
    // An id such as "3" may equal a field's name by chance, so a position outranks all but a field column.
    const named =
      byName.get(looseName(field.name))?.filter((profile) => profile.field ?? !profile.place) ?? [];
    const found = named.length > 0 ? named : inside();
    const chosen = found.length > 0 ? findWettest(found) : findLargestZone(field, zoneAt, zones);
    if (found.length > 1)
      context.note(where, "Has several profiles; took the wettest, since water weakens the signal.");
    return chosen ? [{ name: field.name, soil: chosen.soil }] : [];
  });

  const fieldSoils = new Set(fields.map(({ soil }) => soil));
  const nodes = plan.nodes.flatMap((node) => {
    const { eastM, northM } = metresPerDegree(node.lat);
    const apartM = ({ place }: Named) =>
      Math.hypot(((place as LatLon).lon - node.lon) * eastM, ((place as LatLon).lat - node.lat) * northM);
    const [east, north] = [SAME_SPOT_M / eastM, SAME_SPOT_M / northM];
    const near = samples({
      west: node.lon - east,
      east: node.lon + east,
      south: node.lat - north,
      north: node.lat + north,
    });
    const own =
      near.filter((sample) => apartM(sample) <= SAME_SPOT_M).sort((a, b) => apartM(a) - apartM(b))[0] ??
      zoneAt(node);
    return own && !(profiles.length === 1 && fieldSoils.has(own.soil))
      ? [{ name: node.name, soil: own.soil }]
      : [];
  });

  const given = fields.map(({ name, soil }) => (name === soil ? name : `${name} (${soil})`));
  if (fields.length > 0)
    context.note("", `Set the soil of ${counted(fields.length, "field")}: ${listed(given)}.`);
  else
    context.note(
      "",
      "No field of the plan is named by these soils or lies on them. Choose each field's soil yourself.",
    );
  if (nodes.length > 0)
    context.note("", `Gave ${counted(nodes.length, "node")} the soil found at the node's own position.`);
  const fieldNames = new Set(plan.fields.map(({ name }) => looseName(name)));
  for (const { field, place, where } of profiles)
    if (field && !place && !fieldNames.has(looseName(field)))
      context.note(where, `The plan has no field named "${field}".`);
  return [
    { kind: "updateEach", list: "fields", items: fields },
    { kind: "updateEach", list: "nodes", items: nodes },
  ];
}

/** Finds the profiles whose places reach into a box, in the file's order. */
function indexByPlace(profiles: Named[]): (box: Bounds) => Named[] {
  if (profiles.length === 0) return () => [];
  const index = new Flatbush(profiles.length);
  for (const { place } of profiles) {
    const box = boundsOf(["lat" in place! ? place : { boundary: place! }])!;
    index.add(box.west, box.south, box.east, box.north);
  }
  index.finish();
  return (box) =>
    index
      .search(box.west, box.south, box.east, box.north)
      .sort((a, b) => a - b)
      .map((at) => profiles[at]);
}

function findWettest(profiles: Named[]): Named {
  const waterOf = ({ layers }: Named) => {
    let [topM, sum] = [0, 0];
    for (const layer of layers) {
      const bottomM = layer === layers.at(-1) ? TOPSOIL_M : Math.min(layer.bottomM, TOPSOIL_M);
      sum += (bottomM - topM) * layer.vwcPct.wet;
      topM = bottomM;
    }
    return sum;
  };
  return profiles.reduce((most, profile) => (waterOf(profile) > waterOf(most) ? profile : most));
}

/** The zone that covers most of a field, counted on a grid of points. */
function findLargestZone(
  field: Field,
  zoneAt: (point: LatLon) => Named | undefined,
  zones: (box: Bounds) => Named[],
) {
  const box = boundsOf([field])!;
  if (zones(box).length === 0) return undefined;
  const counts = new Map<Named, number>();
  for (let at = 0; at < GRID_STEPS ** 2; at++) {
    const point = {
      lon: box.west + (((at % GRID_STEPS) + 0.5) / GRID_STEPS) * (box.east - box.west),
      lat: box.south + ((Math.floor(at / GRID_STEPS) + 0.5) / GRID_STEPS) * (box.north - box.south),
    };
    const zone = contains(field.boundary, point) && zoneAt(point);
    if (zone) counts.set(zone, (counts.get(zone) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0];
}
