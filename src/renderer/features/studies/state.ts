import { create } from "zustand";
import type { routes } from "../../../main/api/routes/studies.ts";
import type { UnitSystem } from "../../../sim/base/units.ts";
import { keyLabel, studyKey } from "../../../sim/studies/keys.ts";
import type { MeasureName } from "../../../sim/studies/sweep-chart.ts";
import { parseLengths, parseValues, type Variation } from "../../../sim/studies/variation.ts";
import { client, receive } from "../../state/api.ts";
import { toast } from "../../ui/index.ts";

export const api = client<typeof routes>();

/** What the user asked for. It outlasts the view, and is no part of the project. */
interface Study {
  tab: "plan" | "paper";
  /** The keys along the axis and of the lines. An empty one has yet to be typed. */
  axisKey: string;
  linesKey: string | null;
  /** Typed values by key and unit, so that a change of units never reads metres as inches. */
  typed: Record<string, string>;
  /** Null is the plan's own number. */
  runs: number | null;
  measure: MeasureName;
}

export const useStudy = create<Study>(() => ({
  tab: "plan",
  axisKey: "nodes.depthM",
  linesKey: "settings.moisture",
  typed: {},
  runs: null,
  measure: "der",
}));

const slotOf = (key: string, units: UnitSystem) => `${key} ${keyLabel(key, units).unit}`;

export function valuesText(typed: Study["typed"], key: string, units: UnitSystem): string {
  const known = studyKey(key);
  return typed[slotOf(key, units)] ?? (units === "us" ? known?.usValues : undefined) ?? known?.values ?? "";
}

function readValues(key: string, units: UnitSystem, text: string): unknown[] {
  return studyKey(key)?.length ? parseLengths(text, keyLabel(key, units).scale) : parseValues(text);
}

/** Throws an `InputError` for text that is not a list of values. */
export function typeValues(key: string, units: UnitSystem, text: string): void {
  readValues(key, units, text);
  useStudy.setState(({ typed }) => ({ typed: { ...typed, [slotOf(key, units)]: text } }));
}

/** The typed values of a key, in the plan's own units. Null while the key or its values are missing. */
export function variationOf(typed: Study["typed"], key: string, units: UnitSystem): Variation | null {
  const text = valuesText(typed, key, units);
  if (!key || !text) return null;
  return { key, values: readValues(key, units, text) };
}

export async function saveText(name: string, extension: "csv" | "svg" | "json", text: string): Promise<void> {
  const delivery = await api.saveStudyFile({ name: name.slice(0, 200), extension, text });
  if (delivery) toast(receive(delivery));
}
