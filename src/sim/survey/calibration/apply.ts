import type { PlanChange } from "../../plan/changes.ts";
import type { Plan } from "../../plan/plan.ts";
import type { CalibrationResult } from "./result.ts";

export const CALIBRATE_LABEL = "Calibrate";

const roundDb = (db: number) => Math.round(100 * db) / 100 + 0;

function soilChange(plan: Plan, soils: CalibrationResult["soils"]): PlanChange {
  const items = plan.soils.flatMap(({ name, extraLossDb: before }) => {
    const extraLossDb = soils.find((soil) => soil.name === name)?.extraLossDb ?? 0;
    return extraLossDb === before ? [] : [{ name, extraLossDb }];
  });
  return { kind: "updateEach", list: "soils", items };
}

/** Replaces the plan's extra loss, fading and soil corrections, and records the fit. `date` is in ISO 8601. */
export function calibrationChanges(plan: Plan, result: CalibrationResult, date: string): PlanChange[] {
  const { links, surveys, extraLossDb, fadingDb } = result;
  const value = {
    date,
    links,
    extraLossDb,
    fadingDb,
    rmseBeforeDb: roundDb(result.uncorrected.rmseDb),
    rmseAfterDb: roundDb(result.after.rmseDb),
    surveys,
    warnings: result.warnings.filter(({ severity }) => severity === "warning").map(({ message }) => message),
  };
  return [
    { kind: "settings", values: { extraLossDb, fadingDb } },
    soilChange(plan, result.soils),
    { kind: "set", part: "calibration", value },
  ];
}

/** Whether the plan already has all that the fit would give it. */
export function isApplied(plan: Plan, { extraLossDb, fadingDb, soils }: CalibrationResult): boolean {
  const same = (a: number, b: number) => Math.abs(a - b) < 0.005;
  return (
    plan.calibration !== null &&
    same(plan.settings.extraLossDb, extraLossDb) &&
    same(plan.settings.fadingDb, fadingDb) &&
    plan.soils.every((soil) =>
      same(soil.extraLossDb, soils.find(({ name }) => name === soil.name)?.extraLossDb ?? 0),
    )
  );
}
