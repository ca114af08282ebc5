import { clamp, toDecimals } from "../../../sim/base/numbers.ts";
import { sum } from "../../../sim/base/statistics.ts";
import type { Layer } from "../../../sim/plan/plan.ts";
import { completeLayer } from "../../../sim/soil/complete-layer.ts";
import { porosityPct } from "../../../sim/soil/permittivity.ts";
import type { Horizon } from "../../formats/soil-survey/survey.ts";

/** Bedrock, litter and water have none. */
export const hasTexture = ({ sandPct = 0, siltPct = 0, clayPct = 0 }: Horizon) =>
  sandPct + siltPct + clayPct > 0;

/** A survey's horizons as a soil's layers, from the top down. A horizon with no texture goes to the one below it. */
export function layersOf(horizons: readonly Horizon[]): Layer[] {
  const usable = horizons.filter((horizon) => hasTexture(horizon) && horizon.bottomCm > horizon.topCm);
  usable.sort((a, b) => a.bottomCm - b.bottomCm || (b.clayPct ?? 0) - (a.clayPct ?? 0));
  return usable.filter(({ bottomCm }, at) => bottomCm !== usable[at - 1]?.bottomCm).map(layerOf);
}

const roundPct = (value: number, maxPct = 100) => toDecimals(Math.min(value, maxPct), 1);

function layerOf(horizon: Horizon): Layer {
  // Any two fractions give the third. With only one, the other two are estimated as equal.
  const known = [horizon.sandPct, horizon.siltPct, horizon.clayPct].filter((each) => each !== undefined);
  const restPct = Math.max(0, 100 - sum(known)) / Math.max(1, 3 - known.length);
  const clayPct = roundPct(horizon.clayPct ?? restPct);
  const texture = { clayPct, sandPct: roundPct(horizon.sandPct ?? restPct, 100 - clayPct) };
  const isKnown = (key: keyof typeof texture) => known.length > 1 || horizon[key] !== undefined;

  const bulkDensity = horizon.bulkDensity ? toDecimals(clamp(horizon.bulkDensity, 0.1, 2.6), 2) : undefined;
  const typical = horizon.capacityPct ? roundPct(horizon.capacityPct) : undefined;
  const saturationPct = Math.min(
    horizon.saturationPct || Infinity,
    bulkDensity ? porosityPct(bulkDensity) : Infinity,
  );
  const facts = {
    sandPct: isKnown("sandPct") ? texture.sandPct : undefined,
    clayPct: isKnown("clayPct") ? clayPct : undefined,
    bulkDensity,
    dry: horizon.wiltingPct ? roundPct(horizon.wiltingPct, typical) : undefined,
    typical,
    // As for an estimate, wet is midway from field capacity to saturation.
    wet:
      typical && saturationPct < Infinity
        ? roundPct(Math.max(typical, (typical + saturationPct) / 2))
        : undefined,
  };
  return { bottomM: horizon.bottomCm / 100, ...completeLayer(facts, texture) };
}
