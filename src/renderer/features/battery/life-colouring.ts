import { SHELF_LIFE_YEARS } from "../../../sim/base/durations.ts";
import { counted } from "../../../sim/base/words.ts";
import type { NodeColouring } from "../../map/map-feature.ts";
import { STATUS_COLOURS } from "../../ui/index.ts";

export const LIFE_COLOURING_ID = "battery";

/** Colours nodes by their battery life against the plan's target, or against five years if it has none. */
export function lifeColouring(targetLifeYears: number): NodeColouring {
  const target = targetLifeYears || 5;
  const ample = Math.max(target, Math.min(2 * target, SHELF_LIFE_YEARS));
  const classes = (
    [
      {
        from: ample,
        label: `${counted(ample, "year")} or more`,
        colour: STATUS_COLOURS.reliable,
        shape: "circle",
      },
      { from: target, label: `${target} to ${counted(ample, "year")}`, colour: "#56b4e9", shape: "square" },
      {
        from: target / 2,
        label: `${target / 2} to ${counted(target, "year")}`,
        colour: STATUS_COLOURS.marginal,
        shape: "triangle",
      },
      {
        from: 0,
        label: `Under ${counted(target / 2, "year")}`,
        colour: STATUS_COLOURS.failing,
        shape: "cross",
      },
    ] as const
  ).filter(({ from }, i, all) => from !== all[i - 1]?.from);
  return {
    id: LIFE_COLOURING_ID,
    label: "Battery life",
    classes,
    classify: (_, result) => (result ? classes.findIndex(({ from }) => result.batteryYears >= from) : null),
  };
}
