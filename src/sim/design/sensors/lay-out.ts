import { InputError, type Progress } from "../../base/errors.ts";
import { toDecimals } from "../../base/numbers.ts";
import { counted } from "../../base/words.ts";
import { areaM2 } from "../../geo/boundary.ts";
import type { LatLon } from "../../geo/geodesy.ts";
import { Outlines } from "../../geo/outlines.ts";
import { createLinkEngine } from "../../link/engine.ts";
import { newNodeSetup } from "../../link/new-node.ts";
import { nodeLinks } from "../../link/node-links.ts";
import { Terrain } from "../../link/path/terrain.ts";
import { SiteSoils } from "../../link/site-soils.ts";
import type { PlanChange } from "../../plan/changes.ts";
import { nextNames } from "../../plan/names.ts";
import type { Field, NodeSetup } from "../../plan/plan.ts";
import type { Site } from "../../plan/site.ts";
import { minDepthFinder } from "../../plan/tillage.ts";
import { validate } from "../../plan/validate.ts";
import { gridFill, MAX_FILL_NODES } from "../fill.ts";
import { edgeDistanceFinder } from "../setback.ts";
import { samplePoints, soilAreaFinder, type Area } from "./areas.ts";
import { layoutOptionsSchema, type LayoutOptions, type LayoutOptionsInput } from "./options.ts";
import { divideSpots, squaredDistanceIn, typicalSpots, type Spot } from "./spots.ts";

export type SkipReason = "noSoil" | "sliver" | "noRoom";

export interface Layout {
  nodes: ({ name: string; field: string; soil: string } & LatLon)[];
  /** Zones and fields that got none, or fewer than were asked for. */
  skipped: { field: string; soil: string | null; areaM2: number; reason: SkipReason }[];
  /** How many of the plan's nodes counted towards the numbers asked for. */
  existing: number;
  changes: PlanChange[];
}

/** A zone that is smaller, or nowhere twice this wide, is within the error of a soil map's lines. */
const SLIVER = { areaM2: 1000, clearanceM: 5 };
/** Past this distance from an edge, one spot is as typical as another. */
const AMPLE_CLEARANCE_M = 60;

/** Chooses places for sensors, field by field. */
class Planner {
  readonly skipped: Layout["skipped"] = [];
  existing = 0;
  readonly soils: SiteSoils;
  private readonly options: LayoutOptions;
  private readonly nodesByField: Map<Field | undefined, LatLon[]>;
  private readonly areasOf: (field: Field) => Area[];
  private readonly spotsAmong: (field: Field, points: LatLon[]) => Spot[];
  private readonly headroomDb: (point: LatLon) => number;
  readonly setupAt: (point: LatLon) => NodeSetup;

  constructor(site: Site, options: LayoutOptions) {
    const { plan } = site;
    this.options = options;
    this.soils = new SiteSoils(plan);
    this.nodesByField = Map.groupBy(plan.nodes, (node) => this.soils.fields.at(node));
    this.areasOf = soilAreaFinder(plan, options.amount);

    const clearanceAt = edgeDistanceFinder(plan, Math.max(AMPLE_CLEARANCE_M, options.setbackM));
    const barred = new Outlines([...plan.obstacles, ...plan.zones.filter(({ soil }) => soil === null)]);
    const terrain = new Terrain(site.terrain);
    this.spotsAmong = (field, points) =>
      points.flatMap((exact) => {
        const point = { lat: toDecimals(exact.lat, 7), lon: toDecimals(exact.lon, 7) };
        const clearanceM = clearanceAt(point);
        if (clearanceM < options.setbackM || barred.at(point) || this.soils.fields.at(point) !== field)
          return [];
        return [{ ...point, clearanceM, elevationM: terrain.elevationM(terrain.place(point)) }];
      });

    const [setup, minDepthAt, engine] = [newNodeSetup(plan), minDepthFinder(plan), createLinkEngine(site)];
    this.setupAt = (point) => ({ ...setup, depthM: Math.max(setup.depthM, minDepthAt(point)) });
    this.headroomDb = (point) => {
      const { best } = nodeLinks(
        engine,
        plan.settings,
        { ...this.setupAt(point), ...point },
        nearestFew(point, plan.gateways),
      );
      return best && !best.terrainGap ? best.headroomDb : -Infinity;
    };
  }

  placesIn(field: Field): LatLon[] {
    const { by, amount } = this.options;
    const existing = this.nodesByField.get(field) ?? [];
    const whole = { soil: field.soil, areaM2: areaM2(field.boundary) };
    if (by === "spacing") {
      const spots = this.spotsAmong(field, gridFill(field.boundary, amount));
      if (spots.length === 0) this.skip(field, whole, "noRoom");
      const free = spots.filter((spot) => !isNear(spot, existing, amount / Math.SQRT2));
      this.existing += existing.length;
      return free;
    }
    if (by === "field")
      return this.fill(field, whole, this.spotsAmong(field, samplePoints(field.boundary, amount)), existing);

    const areas = this.areasOf(field);
    const hasZones = areas.some(({ points }) => points.some((point) => this.soils.zones.at(point)));
    return areas.flatMap((area) => {
      const spots = this.spotsAmong(field, area.points);
      // A field with no soil and no zones is one zone of the assumed soil.
      if (area.soil === null && (hasZones || spots.length === 0)) return this.skip(field, area, "noSoil");
      const isSliver =
        area.areaM2 < SLIVER.areaM2 || spots.every(({ clearanceM }) => clearanceM < SLIVER.clearanceM);
      if (isSliver && areas.length > 1) return this.skip(field, area, "sliver");
      return this.fill(
        field,
        area,
        spots,
        existing.filter(({ lat, lon }) => this.soils.nameAt({ lat, lon }) === area.soil),
      );
    });
  }

  private fill(field: Field, area: Omit<Area, "points">, spots: Spot[], existing: LatLon[]): LatLon[] {
    const wanted = this.options.amount - existing.length;
    this.existing += Math.min(existing.length, this.options.amount);
    if (wanted <= 0) return [];
    const groups = spots.length > 0 ? divideSpots(spots, wanted, existing) : [];
    if (groups.length < wanted) this.skip(field, area, "noRoom");
    return groups.map(
      (group) =>
        typicalSpots(group)
          .map((spot) => ({ spot, headroomDb: this.headroomDb(spot) }))
          .reduce((best, each) => (each.headroomDb > best.headroomDb ? each : best)).spot,
    );
  }

  private skip(field: Field, area: Omit<Area, "points">, reason: SkipReason): [] {
    this.skipped.push({ field: field.name, soil: area.soil, areaM2: area.areaM2, reason });
    return [];
  }
}

const NEAR_GATEWAYS = 3;

function nearestFew<Place extends LatLon>(to: LatLon, places: readonly Place[]): Place[] {
  const distance2 = squaredDistanceIn(to);
  return places.toSorted((a, b) => distance2(a, to) - distance2(b, to)).slice(0, NEAR_GATEWAYS);
}

function isNear(to: LatLon, places: readonly LatLon[], withinM: number): boolean {
  const distance2 = squaredDistanceIn(to);
  return places.some((place) => distance2(place, to) < withinM ** 2);
}

/** Proposes nodes for the plan's fields. Those that the plan has count, so a second run adds none. */
export function layOut(site: Site, input: LayoutOptionsInput, progress?: Progress): Layout {
  const options = validate(layoutOptionsSchema, input, "The layout");
  const { plan } = site;
  const fields = plan.fields.filter(({ name }) => options.fields?.includes(name) ?? true);
  if (fields.length === 0)
    throw new InputError("The plan has no field to lay sensors out in. Draw or import one first.");
  const planner = new Planner(site, options);
  const nodes: Layout["nodes"] = [];
  for (const [done, field] of fields.entries()) {
    progress?.(done / fields.length);
    const places = planner.placesIn(field);
    if (nodes.length + places.length > MAX_FILL_NODES)
      throw new InputError(
        `That would be over ${counted(MAX_FILL_NODES, "node")}. Ask for fewer, or widen the spacing.`,
      );
    const names = nextNames(`${field.name.slice(0, 180)}-`, [...plan.nodes, ...nodes], places.length);
    for (const [i, { lat, lon }] of places.entries())
      nodes.push({ name: names[i], lat, lon, field: field.name, soil: planner.soils.at({ lat, lon }).name });
  }
  const items = nodes.map(({ name, lat, lon }) => ({ ...planner.setupAt({ lat, lon }), name, lat, lon }));
  const changes: PlanChange[] = items.length > 0 ? [{ kind: "add", list: "nodes", items }] : [];
  return { nodes, skipped: planner.skipped, existing: planner.existing, changes };
}
