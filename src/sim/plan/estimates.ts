import { WATER_VALUES, type Layer, type LayerValue, type WaterValue } from "./schema/ground.ts";

type Estimates = Layer["estimated"];

const spellOut = (keys: Estimates): Estimates =>
  keys.flatMap((key) => (key === "vwcPct" ? WATER_VALUES : key));

/** Whether a layer's value is an estimate. "vwcPct" asks about any of the three water contents. */
export function isEstimated({ estimated }: Pick<Layer, "estimated">, key: LayerValue | WaterValue): boolean {
  return spellOut([key]).some((each) => spellOut(estimated).includes(each));
}

/** A layer's `estimated` once these values are measured or typed. */
export function withoutEstimates({ estimated }: Pick<Layer, "estimated">, keys: Estimates): Estimates {
  return spellOut(estimated).filter((key) => !spellOut(keys).includes(key));
}
