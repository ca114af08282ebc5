import type { LatLon } from "../geo/geodesy.ts";
import { Outlines } from "../geo/outlines.ts";
import { linkFrequencyMHz } from "../lorawan/regions.ts";
import type { Field, Plan, Settings, Soil } from "../plan/plan.ts";
import { scatterNodes } from "../plan/scatter.ts";
import { DEFAULT_SOIL, soilColumn, type ColumnLayer } from "../soil/column.ts";

/** The settings with their frequency settled: what the soil and link models take. */
export function linkConditions(settings: Settings): Settings & { frequencyMHz: number } {
  return { ...settings, frequencyMHz: linkFrequencyMHz(settings) };
}

const fieldIndexes = new WeakMap<readonly Field[], Outlines<Field>>();

/** Which soil lies where in a plan, and how each carries a wave under the plan's settings. */
export class SiteSoils {
  readonly conditions: ReturnType<typeof linkConditions>;
  readonly fields: Outlines<Field>;
  /** The soil outside every field. */
  readonly first: Soil;
  private readonly uniform: boolean;
  private readonly byName: Map<string | null | undefined, Soil>;
  private readonly columns = new Map<Soil, ColumnLayer[]>();

  constructor({ settings, soils, fields }: Plan) {
    if (!fieldIndexes.has(fields)) fieldIndexes.set(fields, new Outlines(fields));
    this.conditions = linkConditions(settings);
    this.fields = fieldIndexes.get(fields)!;
    this.first = soils[0] ?? DEFAULT_SOIL;
    this.byName = new Map(soils.map((soil) => [soil.name, soil]));
    this.uniform = fields.every((field) => this.named(field.soil) === this.first);
  }

  named(name: string | null | undefined): Soil {
    return this.byName.get(name) ?? this.first;
  }

  at(node: LatLon & { soil?: string | null }): Soil {
    if (node.soil != null) return this.named(node.soil);
    return this.uniform ? this.first : this.named(this.fields.at(node)?.soil);
  }

  column(soil: Soil): ColumnLayer[] {
    let column = this.columns.get(soil);
    if (!column) this.columns.set(soil, (column = soilColumn(soil.layers, this.conditions)));
    return column;
  }
}

export const soilsOf = (plan: Plan): Soil[] => (plan.soils.length > 0 ? plan.soils : [DEFAULT_SOIL]);

/** Each row of a result's nodes, with the index of its soil in `soilsOf(plan)`. */
export function buriedNodes(plan: Plan): { name: string; depthM: number; soil: number }[] {
  const site = new SiteSoils(plan);
  const indexes = new Map(soilsOf(plan).map((soil, index) => [soil, index]));
  return [...plan.nodes, ...scatterNodes(plan)].map((node) => ({
    name: node.name,
    depthM: node.depthM,
    soil: indexes.get(site.at(node))!,
  }));
}
