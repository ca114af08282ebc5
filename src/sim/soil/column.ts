import type { Layer, Settings } from "../plan/plan.ts";
import { absorptionDbPerM, permittivity, porosityPct, type Permittivity } from "./permittivity.ts";

/** The settings that decide how a soil carries a wave, and the frequency of the link. */
export type SoilConditions = Pick<Settings, "dielectric" | "linkModel" | "moisture" | "vwcPct"> & {
  frequencyMHz: number;
};

/** A layer as a wave sees it. */
export interface ColumnLayer extends Permittivity {
  /** Infinity for the last layer. */
  bottomM: number;
  vwcPct: number;
}

/** A layer holds no more than its pores do, except under `lws`, whose paper goes up to 100% water. */
export function layerWater(layer: Layer, conditions: Omit<SoilConditions, "frequencyMHz">) {
  const statedPct = conditions.vwcPct ?? layer.vwcPct[conditions.moisture];
  const limitPct = conditions.linkModel === "lws" ? 100 : porosityPct(layer.bulkDensity);
  return { vwcPct: Math.min(statedPct, limitPct), capped: statedPct > limitPct };
}

function columnLayer(layer: Layer, conditions: SoilConditions, bottomM: number): ColumnLayer {
  const { vwcPct } = layerWater(layer, conditions);
  const { real, imag } = permittivity({ ...layer, vwcPct }, conditions.frequencyMHz, conditions.dielectric);
  return { real, imag, bottomM, vwcPct };
}

export function soilColumn(layers: readonly Layer[], conditions: SoilConditions): ColumnLayer[] {
  return layers.map((layer, i) =>
    columnLayer(layer, conditions, i === layers.length - 1 ? Infinity : layer.bottomM),
  );
}

/** The index of the layer at a depth. A boundary belongs to the layer above it. */
export function layerIndexAt(column: readonly { bottomM: number }[], depthM: number): number {
  let index = 0;
  while (index < column.length - 1 && depthM > column[index].bottomM) index++;
  return index;
}

export function layerAbsorptionDbPerM(layer: Layer, conditions: SoilConditions): number {
  return absorptionDbPerM(columnLayer(layer, conditions, layer.bottomM), conditions.frequencyMHz);
}
