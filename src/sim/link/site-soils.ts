import type { LatLon } from "../geo/geodesy.ts";
import { Outlines } from "../geo/outlines.ts";
import { linkFrequencyMHz } from "../lorawan/regions.ts";
import type { Field, Plan, Settings, Soil, Zone } from "../plan/plan.ts";
import { scatterNodes } from "../plan/scatter.ts";
import { soilColumn, type ColumnLayer } from "../soil/column.ts";
import { defaultSoilOf } from "../soil/default-soil.ts";

/** The settings with their frequency settled: what the soil and link models take. */
export function linkConditions(settings: Settings): Settings & { frequencyMHz: number } {
  return { ...settings, frequencyMHz: linkFrequencyMHz(settings) };
}

const indexes = new WeakMap<object, unknown>();

function indexOf<Area extends Field | Zone>(
  areas: readonly Area[],
  kept: (area: Area) => boolean = () => true,
): Outlines<Area> {
  if (!indexes.has(areas)) indexes.set(areas, new Outlines(areas.filter(kept)));
  return indexes.get(areas) as Outlines<Area>;
}

/** Which soil lies where in a plan, and how each carries a wave under the plan's settings. */
export class SiteSoils {
  readonly conditions: ReturnType<typeof linkConditions>;
  readonly fields: Outlines<Field>;
  /** The zones that have a soil. Where they overlap, the first wins. */
  readonly zones: Outlines<Zone>;
  /** The plan's default soil. */
  readonly first: Soil;
  private readonly uniform: boolean;
  private readonly byName: Map<string | null | undefined, Soil>;
  private readonly columns = new Map<Soil, ColumnLayer[]>();

  constructor(plan: Plan) {
    const { settings, soils, fields, zones } = plan;
    this.conditions = linkConditions(settings);
    this.fields = indexOf(fields);
    this.zones = indexOf(zones, ({ soil }) => soil !== null);
    this.first = defaultSoilOf(plan);
    this.byName = new Map(soils.map((soil) => [soil.name, soil]));
    this.uniform = zones.length === 0 && fields.every((field) => this.named(field.soil) === this.first);
  }

  named(name: string | null | undefined): Soil {
    return this.byName.get(name) ?? this.first;
  }

  /** The name of a node's own soil, else its zone's, else its field's. Null where the default is assumed. */
  nameAt(node: LatLon & { soil?: string | null }): string | null {
    return node.soil ?? this.zones.at(node)?.soil ?? this.fields.at(node)?.soil ?? null;
  }

  at(node: LatLon & { soil?: string | null }): Soil {
    return this.named(this.uniform ? node.soil : this.nameAt(node));
  }

  column(soil: Soil): ColumnLayer[] {
    let column = this.columns.get(soil);
    if (!column) this.columns.set(soil, (column = soilColumn(soil.layers, this.conditions)));
    return column;
  }
}

/** The plan's soils, with the default one first. */
export const soilsOf = (plan: Plan): Soil[] => [...new Set([defaultSoilOf(plan), ...plan.soils])];

/** Lists the nodes in a result's order, each with the index of its soil in `soilsOf(plan)`. */
export function buriedNodes(plan: Plan): { name: string; depthM: number; soil: number }[] {
  const site = new SiteSoils(plan);
  const indexes = new Map(soilsOf(plan).map((soil, index) => [soil, index]));
  return [...plan.nodes, ...scatterNodes(plan)].map((node) => ({
    name: node.name,
    depthM: node.depthM,
    soil: indexes.get(site.at(node))!,
  }));
}
