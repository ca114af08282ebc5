import type { Layer } from "../plan/plan.ts";
import { estimateSoil } from "../plan/textures.ts";
import { porosityPct } from "./permittivity.ts";

/** What is known of one layer. Water contents are in percent by volume. */
export interface LayerFacts {
  sandPct?: number;
  clayPct?: number;
  bulkDensity?: number;
  dry?: number;
  typical?: number;
  wet?: number;
  ecDsPerM?: number;
}

export type Texture = Pick<Layer, "sandPct" | "clayPct">;

/**
 * A whole layer, with what was not measured marked as estimated. `texture` supplies sand or clay that `facts` lack.
 * Estimated water stays in order with the measured water, and within the pores of a measured density.
 */
export function completeLayer(facts: LayerFacts, texture?: Texture): Omit<Layer, "bottomM"> {
  const clayPct = facts.clayPct ?? Math.min(texture!.clayPct, 100 - (facts.sandPct ?? 0));
  const sandPct = facts.sandPct ?? Math.min(texture!.sandPct, 100 - clayPct);
  const estimate = estimateSoil(sandPct, clayPct);
  const bulkDensity = facts.bulkDensity ?? estimate.bulkDensity;
  const poresPct = Math.max(0, Math.floor(10 * porosityPct(bulkDensity)) / 10);
  const usual = (state: keyof Layer["vwcPct"]) => Math.min(estimate.vwcPct[state], poresPct);
  const typical = facts.typical ?? Math.min(Math.max(usual("typical"), facts.dry ?? 0), facts.wet ?? 100);
  const dry = facts.dry ?? Math.min(usual("dry"), typical);
  const wet = facts.wet ?? Math.max(usual("wet"), typical);
  const water = (["dry", "typical", "wet"] as const).filter((state) => facts[state] === undefined);
  return {
    sandPct,
    clayPct,
    bulkDensity,
    vwcPct: { dry, typical, wet },
    ecDsPerM: facts.ecDsPerM ?? null,
    estimated: [
      ...(["sandPct", "clayPct", "bulkDensity"] as const).filter((key) => facts[key] === undefined),
      ...(water.length === 3 ? ["vwcPct" as const] : water.map((state) => `vwcPct.${state}` as const)),
    ],
  };
}
