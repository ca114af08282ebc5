import { InputError } from "../../sim/base/errors.ts";
import { isEstimated } from "../../sim/plan/estimates.ts";
import type { Layer, Soil } from "../../sim/plan/plan.ts";
import { layerSchema } from "../../sim/plan/schema/ground.ts";
import { estimateSoil } from "../../sim/plan/textures.ts";
import { validate } from "../../sim/plan/validate.ts";
import { completeLayer, type LayerFacts, type Texture } from "../../sim/soil/complete-layer.ts";
import type { ImportContext } from "./importer.ts";
import { RowError } from "./rows.ts";
import { hasTexture, type LayerReading } from "./soil-columns.ts";

/** What is known of a stretch of depth. With no `bottomM` it is the whole profile. */
export interface Horizon extends LayerReading {
  where: string;
  topM: number;
  bottomM?: number;
}

/** Boundaries of two profiles that lie closer than this are one boundary. */
const SAME_DEPTH_M = 0.005;
const WATER_STATES = ["dry", "typical", "wet"] as const;

/** The values of a stored layer that were measured. */
function measuredFacts(layer: Layer, soil: Soil): LayerFacts {
  // Soils stored before estimates were marked give them away by their values.
  const usual = estimateSoil(layer.sandPct, layer.clayPct);
  const unmarked = !soil.origin && WATER_STATES.every((state) => layer.vwcPct[state] === usual.vwcPct[state]);
  const facts: LayerFacts = { ecDsPerM: layer.ecDsPerM ?? undefined };
  for (const key of ["sandPct", "clayPct", "bulkDensity"] as const)
    if (!isEstimated(layer, key)) facts[key] = layer[key];
  if (unmarked && layer.bulkDensity === usual.bulkDensity) facts.bulkDensity = undefined;
  for (const state of WATER_STATES)
    if (!unmarked && !isEstimated(layer, `vwcPct.${state}`)) facts[state] = layer.vwcPct[state];
  return facts;
}

/** The newer measurements, with those of the older that they neither replace nor contradict. */
function combineFacts(older: LayerFacts, newer: LayerFacts): LayerFacts {
  const stated = Object.entries(newer).filter(([, value]) => value !== undefined);
  const facts: LayerFacts = { ...older, ...Object.fromEntries(stated) };
  if (facts.sandPct! + facts.clayPct! > 100) [facts.sandPct, facts.clayPct] = [newer.sandPct, newer.clayPct];
  for (const [at, state] of WATER_STATES.entries())
    if (WATER_STATES.some((other, otherAt) => (otherAt - at) * (newer[other]! - older[state]!) < 0))
      facts[state] = newer[state];
  return facts;
}

/**
 * Lays new horizons over a stored soil, cut at the boundaries of both. `adds` is whether they measure something that
 * it did not, and `replaces` whether one of its measured values gives way.
 */
export function overlayHorizons(soil: Soil, horizons: Horizon[]) {
  const { layers } = soil;
  const depthsM = [...layers, ...horizons].flatMap((each) => [
    each.bottomM ?? 0,
    "topM" in each ? each.topM : 0,
  ]);
  const bottomsM: number[] = [];
  for (const depthM of depthsM.sort((a, b) => a - b))
    if (depthM > (bottomsM.at(-1) ?? 0) + SAME_DEPTH_M) bottomsM.push(depthM);
  // One texture that was assumed for the whole profile says less than a measurement in the next layer.
  const isAssumed = layers.every(
    (layer) =>
      isEstimated(layer, "sandPct") &&
      isEstimated(layer, "clayPct") &&
      layer.sandPct === layers[0].sandPct &&
      layer.clayPct === layers[0].clayPct,
  );

  let [adds, replaces] = [false, false];
  const merged = bottomsM.map((bottomM, at): Horizon => {
    const topM = bottomsM[at - 1] ?? 0;
    const middleM = (topM + bottomM) / 2;
    const layer = layers.find((each) => middleM < each.bottomM) ?? layers.at(-1)!;
    const horizon = horizons.find((each) => each.topM < middleM && middleM < (each.bottomM ?? Infinity));
    const older = measuredFacts(layer, soil);
    const facts = combineFacts(older, horizon?.facts ?? {});
    for (const key of Object.keys(facts) as (keyof LayerFacts)[])
      if (facts[key] !== older[key])
        if (older[key] === undefined) adds = true;
        else replaces = true;
    const texture = horizon?.texture ?? (isAssumed ? undefined : layer);
    return { where: (horizon ?? horizons[0]).where, topM, bottomM, facts, texture };
  });
  return { horizons: merged, assumed: isAssumed ? layers[0] : undefined, adds, replaces };
}

function nearestWith(horizons: Horizon[], index: number, test: (horizon: Horizon) => boolean) {
  for (let step = 1; step < horizons.length; step++)
    for (const other of [horizons[index - step], horizons[index + step]])
      if (other && test(other)) return other;
  return undefined;
}

/** Whole layers. One that lacks sand or clay takes it from the nearest that has it, or else from `assumed`. */
export function completeProfile(
  horizons: Horizon[],
  assumed: (Texture & { name?: string }) | undefined,
  context: ImportContext,
): Layer[] {
  return horizons.map((horizon, index) => {
    const { where, facts, bottomM } = horizon;
    let { texture } = horizon;
    if (!hasTexture(horizon)) {
      const neighbour = nearestWith(horizons, index, hasTexture);
      const clayPct = nearestWith(horizons, index, (other) => other.facts.clayPct !== undefined)?.facts
        .clayPct;
      texture = neighbour
        ? completeLayer(neighbour.facts, neighbour.texture)
        : { sandPct: assumed!.sandPct, clayPct: clayPct ?? assumed!.clayPct };
      if (neighbour)
        context.note(where, "No sand or clay given; taken from the nearest layer that has them.");
      else if (assumed!.name)
        context.note("", `Sand or clay that a profile does not give was taken from ${assumed!.name}.`);
    }
    try {
      return layerOf({ facts, texture }, context, bottomM);
    } catch (error) {
      throw error instanceof InputError ? new RowError(where, error.message) : error;
    }
  });
}

/** A whole layer from a reading that has a texture. The rest is estimated, in keeping with what is stated. */
export function layerOf({ facts, texture }: LayerReading, context: ImportContext, bottomM?: number): Layer {
  if ([facts.bulkDensity, facts.dry, facts.typical, facts.wet].includes(undefined))
    context.note(
      "",
      "Bulk density and dry, typical or wet water content that are not given were estimated from texture.",
    );
  return validate(layerSchema, { ...completeLayer(facts, texture), bottomM }, "The soil");
}
