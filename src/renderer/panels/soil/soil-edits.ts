import { capitalised } from "../../../sim/base/words.ts";
import { applyChanges, type PlanChange } from "../../../sim/plan/changes.ts";
import { isEstimated, withoutEstimates } from "../../../sim/plan/estimates.ts";
import { freeName } from "../../../sim/plan/names.ts";
import type { Layer, Plan, Soil } from "../../../sim/plan/plan.ts";
import { LAYER_VALUES, soilSchema } from "../../../sim/plan/schema/ground.ts";
import { TEXTURES, textureSoil, type TextureName } from "../../../sim/plan/textures.ts";
import { completeLayer } from "../../../sim/soil/complete-layer.ts";
import { defaultSoilOf, keepDefaultSoil } from "../../../sim/soil/default-soil.ts";

/** A new soil of one texture all the way down, under a name that the plan does not use yet. */
export function textureSoilFor(plan: Plan, texture: TextureName, name: string): Soil {
  return soilSchema.parse({
    name: freeName(name, new Set(plan.soils.map((soil) => soil.name))),
    layers: [{ ...textureSoil(texture), estimated: [...LAYER_VALUES] }],
  });
}

/** Whether a soil is still just what picking `texture` would make. */
export function isPlainTexture({ layers, extraLossDb }: Soil, texture: TextureName): boolean {
  const [layer] = layers;
  const plain = textureSoil(texture);
  return (
    layers.length === 1 &&
    extraLossDb === 0 &&
    layer.ecDsPerM === null &&
    (["sandPct", "clayPct", "bulkDensity"] as const).every((key) => layer[key] === plain[key]) &&
    (["dry", "typical", "wet"] as const).every((key) => layer.vwcPct[key] === plain.vwcPct[key])
  );
}

/** The texture whose pick made this soil, if the user has neither renamed nor changed it since. */
export function stockTexture(soil: Soil) {
  return TEXTURES.find(({ name }) => soil.name === capitalised(name) && isPlainTexture(soil, name));
}

/** A soil of the plan by name, the default one, or a texture. */
export type SoilPick = string | null | { name: TextureName };

function namedSoils({ fields, zones, nodes, scatter, season }: Plan): Set<string | null> {
  return new Set(
    [fields, zones, nodes, scatter.map(({ node }) => node), season].flat().map(({ soil }) => soil),
  );
}

/**
 * Gives the picked soil through `changeOf`, adding it first if it is a new texture. An untouched texture that
 * this leaves unused is removed, unless it is the plan's default.
 */
export function pickChanges(
  plan: Plan,
  picked: SoilPick,
  changeOf: (soil: string | null, plan: Plan) => PlanChange,
): PlanChange[] {
  const changes: PlanChange[] = [];
  if (picked === null || typeof picked === "string") changes.push(changeOf(picked, plan));
  else {
    const known = plan.soils.find((soil) => stockTexture(soil)?.name === picked.name);
    const soil = known ?? textureSoilFor(plan, picked.name, capitalised(picked.name));
    if (!known) changes.push(...keepDefaultSoil(plan), { kind: "add", list: "soils", items: [soil] });
    changes.push(changeOf(soil.name, plan));
  }
  const [before, after] = [plan, applyChanges(plan, changes)].map(namedSoils);
  const left = plan.soils.filter(
    (soil) =>
      before.has(soil.name) && !after.has(soil.name) && stockTexture(soil) && soil !== defaultSoilOf(plan),
  );
  if (left.length > 0) changes.push({ kind: "remove", list: "soils", names: left.map(({ name }) => name) });
  return changes;
}

export type LayerKey = Exclude<Layer["estimated"][number], "vwcPct">;

/** The layer with one value stated. Estimates of density and water follow the values that they rest on. */
export function stateValue(layer: Layer, key: LayerKey, value: number): Layer {
  const estimated = withoutEstimates(layer, [key]);
  const typed = (each: LayerKey, old: number) => (each === key ? value : old);
  const stated = (each: LayerKey, old: number) =>
    isEstimated({ estimated }, each) ? undefined : typed(each, old);
  const { bulkDensity, vwcPct } = completeLayer({
    sandPct: typed("sandPct", layer.sandPct),
    clayPct: typed("clayPct", layer.clayPct),
    bulkDensity: stated("bulkDensity", layer.bulkDensity),
    dry: stated("vwcPct.dry", layer.vwcPct.dry),
    typical: stated("vwcPct.typical", layer.vwcPct.typical),
    wet: stated("vwcPct.wet", layer.vwcPct.wet),
  });
  return {
    ...layer,
    sandPct: typed("sandPct", layer.sandPct),
    clayPct: typed("clayPct", layer.clayPct),
    bulkDensity,
    vwcPct,
    estimated,
  };
}

export const topOfM = (layers: readonly Layer[], index: number) =>
  index === 0 ? 0 : layers[index - 1].bottomM;

const NEW_LAYER_M = 0.3;
const toMillimetres = (lengthM: number) => Math.round(lengthM * 1000) / 1000;

/** Cuts a layer in two that are alike. The last has no end, so its upper part becomes 0.3 m thick. */
export function splitLayer(layers: readonly Layer[], index: number): Layer[] {
  const layer = layers[index];
  const topM = topOfM(layers, index);
  const last = index === layers.length - 1;
  const cutM = toMillimetres(last ? topM + NEW_LAYER_M : (topM + layer.bottomM) / 2);
  const bottomM = last ? Math.max(layer.bottomM, toMillimetres(cutM + NEW_LAYER_M)) : layer.bottomM;
  return layers.toSpliced(index, 1, { ...layer, bottomM: cutM }, { ...layer, bottomM });
}
