import { soilsOf } from "../../link/site-soils.ts";
import type { PlanChange } from "../../plan/changes.ts";
import type { Plan } from "../../plan/plan.ts";
import { soilChanges } from "../../soil/default-soil.ts";
import type { CalibrationResult } from "./result.ts";

export const CALIBRATE_LABEL = "Calibrate";
const FITTED_SETTINGS = ["extraLossDb", "siteDb", "placeDb", "fadingDb"] as const;
const MAX_UNASKED_GAIN_DB = 10;

const soilLossDb = (soils: CalibrationResult["soils"], name: string) =>
  soils.find((soil) => soil.name === name)?.extraLossDb ?? 0;
const roundDb = (db: number) => Math.round(100 * db) / 100 + 0;

function soilCorrections(plan: Plan, soils: CalibrationResult["soils"]): PlanChange[] {
  const items = soilsOf(plan).flatMap(({ name, extraLossDb: before }) => {
    const extraLossDb = soilLossDb(soils, name);
    return extraLossDb === before ? [] : [{ name, extraLossDb }];
  });
  return soilChanges(plan, items);
}

/** Replaces the plan's extra loss, spreads and soil corrections, and records the fit. `date` is in ISO 8601. */
export function calibrationChanges(plan: Plan, result: CalibrationResult, date: string): PlanChange[] {
  const { links, surveys, extraLossDb, siteDb, placeDb, fadingDb } = result;
  const value = {
    date,
    links,
    extraLossDb,
    siteDb,
    placeDb,
    fadingDb,
    rmseBeforeDb: roundDb(result.uncorrected.rmseDb),
    rmseAfterDb: roundDb(result.after.rmseDb),
    surveys,
    warnings: result.warnings.filter(({ severity }) => severity === "warning").map(({ message }) => message),
  };
  return [
    { kind: "settings", values: { extraLossDb, siteDb, placeDb, fadingDb } },
    ...soilCorrections(plan, result.soils),
    { kind: "set", part: "calibration", value },
  ];
}

/** Whether the plan already has all that the fit would give it. */
export function isApplied(plan: Plan, result: CalibrationResult): boolean {
  const same = (a: number, b: number) => Math.abs(a - b) < 0.005;
  return (
    plan.calibration?.siteDb != null &&
    FITTED_SETTINGS.every((key) => same(plan.settings[key], result[key])) &&
    soilsOf(plan).every((soil) => same(soil.extraLossDb, soilLossDb(result.soils, soil.name)))
  );
}

/** How much better the fit makes the link that it improves least. Null unless that is too much to apply unasked. */
export function suspectGainDb(plan: Plan, result: CalibrationResult): number | null {
  const bySoil = soilsOf(plan).map(({ name, extraLossDb }) => extraLossDb - soilLossDb(result.soils, name));
  const gainDb = plan.settings.extraLossDb - result.extraLossDb + bySoil.reduce((a, b) => Math.min(a, b));
  return gainDb > MAX_UNASKED_GAIN_DB ? gainDb : null;
}

/** Whether the plan was calibrated against the knife-edge terrain term, so that its offset makes up for that term's errors. */
export const isOutdated = ({ calibration }: Plan, hasTerrain: boolean) =>
  hasTerrain && calibration?.siteDb === null;
