import { DAY_MS, dateOfDay } from "../../base/dates.ts";
import { SiteSoils } from "../../link/site-soils.ts";
import { probeDepthOf } from "../../plan/mounting.ts";
import type { Plan, PlanNode, SeasonDay } from "../../plan/plan.ts";
import type { Uplink } from "./merge.ts";

/** A cell that has fallen to this share of its best voltage, or to this charge, is nearly flat. */
const LOW_VOLTAGE_SHARE = 0.85;
const LOW_CHARGE_PCT = 10;
const MAX_DEPTHS = 200;

/** What a node reported of its soil and its battery. */
export class Readings {
  batteryV: number | null = null;
  batteryPct: number | null = null;
  /** The wettest reading of each day, by its number. */
  readonly vwcPct = new Map<number, number>();
  #maxBatteryV = 0;

  add(uplinks: readonly Uplink[]): void {
    for (const { orderMs, vwcPct, batteryV, batteryPct } of uplinks) {
      if (batteryV > 0)
        [this.batteryV, this.#maxBatteryV] = [batteryV, Math.max(this.#maxBatteryV, batteryV)];
      if (batteryPct >= 0) this.batteryPct = batteryPct;
      const day = Math.floor(orderMs / DAY_MS);
      if (day > 0 && vwcPct > (this.vwcPct.get(day) ?? 0)) this.vwcPct.set(day, vwcPct);
    }
  }

  /** The last report in words, if it was low. */
  get lowBattery(): string | null {
    if (this.batteryPct !== null) return this.batteryPct <= LOW_CHARGE_PCT ? `${this.batteryPct}%` : null;
    const isLow = this.batteryV !== null && this.batteryV < LOW_VOLTAGE_SHARE * this.#maxBatteryV;
    return isLow ? `${this.batteryV!.toFixed(2)} V, down from ${this.#maxBatteryV.toFixed(2)} V` : null;
  }
}

/** The nodes' readings as a season: for each day and soil, the wettest at each probe's depth. */
export function recordSeason(plan: Plan, readings: ReadonlyMap<PlanNode, Readings>): SeasonDay[] {
  const soils = new SiteSoils(plan);
  const rows = [...readings].flatMap(([node, own]) => {
    const soil = plan.soils.find((each) => each === soils.at(node))?.name ?? null;
    return [...own.vwcPct].map(([day, vwcPct]) => ({ day, soil, depthM: probeDepthOf(node), vwcPct }));
  });
  rows.sort((a, b) => a.day - b.day || b.vwcPct - a.vwcPct);
  return [...Map.groupBy(rows, ({ day, soil }) => `${day} ${soil}`).values()].map((same) => {
    const [{ day, soil, vwcPct }] = same;
    const depths = [...Map.groupBy(same, ({ depthM }) => depthM)]
      .slice(0, MAX_DEPTHS)
      .map(([depthM, [wettest]]) => ({ depthM, vwcPct: wettest.vwcPct }));
    return { date: dateOfDay(day), soil, vwcPct, ...(depths.length > 1 && { depths }) };
  });
}

/** The plan's season with the record in place of its own days. */
export function mergeSeason({ season }: Plan, record: readonly SeasonDay[]): SeasonDay[] {
  const keyOf = ({ date, soil }: SeasonDay) => `${date} ${soil ?? ""}`;
  const days = new Map([...season, ...record].map((day) => [keyOf(day), day]));
  return [...days.keys()].sort().map((key) => days.get(key)!);
}
