import { counted } from "../../../sim/base/words.ts";
import type { NodeColouring } from "../../map/map-feature.ts";
import { STATUS_COLOURS } from "../../ui/index.ts";

export const LIFE_COLOURING_ID = "battery";

/** Colours nodes by their battery life against the plan's target, or against five years if it has none. */
export function lifeColouring(targetLifeYears: number): NodeColouring {
  const target = targetLifeYears || 5;
  const floors = [2 * target, target, target / 2, 0];
  return {
    id: LIFE_COLOURING_ID,
    label: "Battery life",
    classes: [
      { label: `${counted(2 * target, "year")} or more`, colour: STATUS_COLOURS.reliable, shape: "circle" },
      { label: `${target} to ${counted(2 * target, "year")}`, colour: "#56b4e9", shape: "square" },
      {
        label: `${target / 2} to ${counted(target, "year")}`,
        colour: STATUS_COLOURS.marginal,
        shape: "triangle",
      },
      { label: `Under ${counted(target / 2, "year")}`, colour: STATUS_COLOURS.failing, shape: "cross" },
    ],
    classify: (_, result) => (result ? floors.findIndex((years) => result.batteryYears >= years) : null),
  };
}
