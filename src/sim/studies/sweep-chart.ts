import { InputError } from "../base/errors.ts";
import { formatFloor } from "../base/figures.ts";
import { formatNumber, type UnitSystem } from "../base/units.ts";
import type { Plan } from "../plan/plan.ts";
import {
  DER_AXIS,
  MAX_CHART_LINES,
  MAX_CHART_PANELS,
  type ChartAxis,
  type ChartLine,
  type LineChart,
} from "./chart.ts";
import { keyLabel } from "./keys.ts";
import type { Sweep, Totals } from "./sweep.ts";
import { choicesAt, combinationCount, dropNoise, type Variation } from "./variation.ts";

interface Measure extends Pick<LineChart, "y" | "threshold"> {
  label: string;
  decimals: number;
  value(row: Totals): number | null;
  interval?(row: Totals): [number, number] | null;
}

/** What a sweep's chart can show. */
export const MEASURES = {
  der: {
    label: "DER",
    ...DER_AXIS,
    decimals: 3,
    value: (row) => row.der,
    interval: (row) => row.derInterval,
  },
  delivered: {
    label: "Readings delivered",
    y: { label: "Share of readings that reach a gateway", domain: [0, 1] },
    decimals: 3,
    value: (row) => row.delivered,
    interval: (row) => row.deliveredInterval,
  },
  reliable: {
    label: "Reliable nodes",
    y: { label: "Reliable nodes (%)", domain: [0, 100] },
    decimals: 0,
    value: (row) => (row.nodes > 0 ? (100 * row.reliable) / row.nodes : null),
  },
  margin: {
    label: "Lowest margin",
    y: { label: "Margin of the weakest link (dB)" },
    threshold: { y: 0, label: "No margin" },
    decimals: 1,
    value: (row) => row.lowestMarginDb,
  },
  battery: {
    label: "Shortest battery life",
    y: { label: "Shortest battery life (years)" },
    decimals: 1,
    value: (row) => row.shortestBatteryYears,
  },
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof MEASURES;
export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

const MODEL_NAMES = new Map<unknown, string>([
  ["lws", "The paper's model"],
  ["halfspace", "Half-space model"],
]);

const isNumeric = ({ values }: Variation) => values.every((value) => typeof value === "number");

/** A variation as people read it, in their units. */
export function axisWords({ key, values }: Variation, units: UnitSystem) {
  const { label, unit, scale } = keyLabel(key, units);
  const texts = values.map((value) => {
    if (typeof value === "number") return formatNumber(value / scale, 6);
    if (key === "settings.linkModel" && MODEL_NAMES.has(value)) return MODEL_NAMES.get(value)!;
    return value === null
      ? "default"
      : (typeof value === "string" ? value : JSON.stringify(value)).slice(0, 200);
  });
  const withUnit = (i: number) =>
    typeof values[i] === "number" && unit ? `${texts[i]}${unit === "%" ? "" : " "}${unit}` : texts[i];
  return { label, heading: unit ? `${label} (${unit})` : label, scale, texts, withUnit };
}

/** Values that span a factor of 50, and crowd towards the low end, read better on a logarithmic axis. */
function wantsLog(values: number[]): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  const [low, middle, high] = [sorted[0], sorted[(sorted.length - 1) >> 1], sorted.at(-1)!];
  return sorted.length > 2 && low > 0 && high / low >= 50 && middle - low < (high - low) / 5;
}

/** The first key runs along the axis, a last one of three or more may make panels, and the rest make lines. */
function layoutOf(variations: readonly Variation[]) {
  const panelled = variations.length > 2 && variations.at(-1)!.values.length <= MAX_CHART_PANELS;
  return { panelled, lineKeys: variations.slice(1, panelled ? -1 : undefined) };
}

export function checkChartable(variations: readonly Variation[]): void {
  const lines = combinationCount(layoutOf(variations).lineKeys);
  if (lines > MAX_CHART_LINES)
    throw new InputError(
      `The chart would have ${lines} lines, and holds up to ${MAX_CHART_LINES}. The first key runs along the axis, so put the one with the most values first, or vary fewer.`,
    );
}

const inSentence = (label: string) =>
  /^[A-Z][a-z]/.test(label) ? label[0].toLowerCase() + label.slice(1) : label;

/** The conditions that a reader of the saved chart could not know. */
export function conditionsOf({ name, settings }: Plan, variations: readonly Variation[]): string {
  const waterIsSet =
    settings.vwcPct !== null || variations.some(({ key }) => /^settings\.(moisture|vwcPct)$/.test(key));
  return waterIsSet ? `${name}.` : `${name}, ${settings.moisture} soil.`;
}

export function sweepChart(
  { variations, rows }: Pick<Sweep, "variations" | "rows">,
  options: { about?: string; measure?: MeasureName; units?: UnitSystem } = {},
): LineChart {
  checkChartable(variations);
  const { about, units = "metric" } = options;
  const measure: Measure = MEASURES[options.measure ?? "der"];
  const { panelled, lineKeys } = layoutOf(variations);
  const words = variations.map((variation) => axisWords(variation, units));
  const lineWords = words.slice(1, 1 + lineKeys.length);

  const numeric = isNumeric(variations[0]);
  const xs = variations[0].values.map((value, i) =>
    numeric ? dropNoise((value as number) / words[0].scale) : i,
  );
  const x: ChartAxis = { label: words[0].heading };
  if (!numeric) x.categories = words[0].texts;
  else if (wantsLog(xs)) x.scale = "log";

  const lines = new Map<string, ChartLine>();
  for (const [index, row] of rows.entries()) {
    const choices = choicesAt(variations, index);
    const id = choices.slice(1).join();
    const label = lineWords.map(({ withUnit }, i) => withUnit(choices[i + 1])).join(", ");
    if (!lines.has(id)) lines.set(id, { label, panel: panelled ? choices.at(-1) : 0, points: [] });
    const y = measure.value(row);
    const where = words.map(({ withUnit }, i) => withUnit(choices[i])).join(", ");
    const tip = `${where}: ${formatFloor(y, measure.decimals)}`;
    lines.get(id)!.points.push({ x: xs[choices[0]], y, interval: measure.interval?.(row), tip });
  }

  const banded = rows.some((row) => measure.interval?.(row));
  const last = words.at(-1)!;
  const panelTitle = (i: number) =>
    variations.at(-1)!.key === "settings.linkModel" ? last.texts[i] : `${last.label}: ${last.withUnit(i)}`;
  return {
    title: `${measure.label} by ${[words[0], ...lineWords].map(({ label }) => inSentence(label)).join(" and ")}`,
    subtitle: [about, banded && "Shading or bars show the 95% interval over the runs."]
      .filter(Boolean)
      .join(" "),
    x,
    y: measure.y,
    threshold: measure.threshold,
    panels: panelled ? last.texts.map((_, i) => panelTitle(i)) : undefined,
    lines: [...lines.values()],
    legend:
      lineKeys.length > 0
        ? {
            title: lineWords.map(({ label }) => label).join(", "),
            ordered: lineKeys.length === 1 && isNumeric(lineKeys[0]),
          }
        : undefined,
  };
}
