import { formatLife, SHELF_LIFE_YEARS } from "../base/durations.ts";
import { formatDer, formatMargin } from "../base/figures.ts";
import { toDecimals } from "../base/numbers.ts";
import { formatLength, formatNumber, type UnitSystem } from "../base/units.ts";
import { capitalised, counted, listed } from "../base/words.ts";
import { formatCost } from "../design/cost.ts";
import { LISTS, type ListName, type Settings } from "../plan/plan.ts";
import type { Comparison, Figures } from "./compare.ts";
import type { Difference } from "./differences.ts";

/** Settings that say how a design is judged, and are no part of it. */
const ASSUMPTIONS: string[] = [
  "moisture",
  "vwcPct",
  "linkModel",
  "logDistance",
  "dielectric",
  "collisions",
  "frequencyMHz",
  "fadingDb",
  "extraLossDb",
  "requiredMarginDb",
  "siteDb",
  "placeDb",
  "terrainGainLimitDb",
] satisfies (keyof Settings)[];

const LABELS: Record<string, string> = {
  mastM: "mast height",
  sf: "spreading factor",
  maxSf: "highest spreading factor",
  txDbm: "transmit power",
  gainDbi: "antenna gain",
  confirmed: "acknowledgements",
  moisture: "soil moisture",
  vwcPct: "fixed water content",
  collisions: "collision model",
  dielectric: "soil model",
  durationH: "simulated time",
  siteDb: "site error",
  placeDb: "place error",
  newNode: "new nodes",
  eui: "EUI",
  devEui: "DevEUI",
};
const UNITS: Record<string, string> = {
  Dbm: " dBm",
  Dbi: " dBi",
  Db: " dB",
  MHz: " MHz",
  KHz: " kHz",
  Pct: "%",
  Deg: "°",
  Bytes: " bytes",
  Years: " years",
  Mah: " mAh",
  Ma: " mA",
  Ua: " µA",
  H: " h",
  S: " s",
  M: "",
};
const UNIT_ENDING = new RegExp(`(?:${Object.keys(UNITS).join("|")})$`);

const labelOf = (key: string) =>
  LABELS[key] ?? key.replace(UNIT_ENDING, "").replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function valueInWords(key: string, value: unknown, units: UnitSystem): string {
  if (value === null) return "not set";
  if (typeof value === "boolean") return value ? "on" : "off";
  if (typeof value !== "number") return String(value);
  const ending = UNIT_ENDING.exec(key)?.[0];
  if (ending === "M") return formatLength(value, /depth/i.test(key) ? "depth" : "height", units);
  return formatNumber(value, 3) + (ending ? UNITS[ending] : "");
}

/** "Gateway Barn" and "mast height 6 m → 10 m". */
export function differenceInWords(difference: Difference, units: UnitSystem = "metric") {
  const { part, names } = difference;
  const noun = LISTS[part as ListName]?.noun;
  const subject =
    names.length === 0
      ? capitalised(labelOf(part))
      : names.length === 1
        ? `${capitalised(noun)} ${names[0]}`
        : `${counted(names.length, noun, part === "batteries" ? part : undefined)} (${listed(names, 3)})`;
  if (difference.kind === "moved") {
    const distance = formatLength(difference.mostM, difference.mostM < 10 ? "height" : "distance", units);
    return { subject, change: `moved ${names.length > 1 ? "up to " : ""}${distance}` };
  }
  if (difference.kind !== "changed") return { subject, change: difference.kind };
  const { key, first, second } = difference;
  if (key === null) return { subject, change: "changed" };
  if (part === "prices" && Array.isArray(second)) return { subject, change: `${labelOf(key)} changed` };
  const from = first === undefined ? "now" : `${valueInWords(key, first, units)} →`;
  const values = second === undefined ? "changed" : `${from} ${valueInWords(key, second, units)}`;
  return { subject, change: `${labelOf(key)} ${values}` };
}

/** Why the figures may not be a fair match, if so. */
export function cautionsOf(
  { first, second, differences }: Comparison,
  units: UnitSystem = "metric",
): string[] {
  const assumed = differences
    .filter((each) => each.part === "settings" && "key" in each && ASSUMPTIONS.includes(each.key!))
    .map((each) => differenceInWords(each, units).change);
  return [
    ...[first, second].flatMap(({ name, problems }) => {
      const error = problems.find(({ severity }) => severity === "error");
      return error ? [`"${name}" has no results. ${error.message}`] : [];
    }),
    ...(assumed.length > 0
      ? [
          `The two are judged under different assumptions, so not all is due to the design: ${listed(assumed)}.`,
        ]
      : []),
  ];
}

export interface FigureRow {
  key: keyof Figures;
  label: string;
  first: string;
  second: string;
  /** The second less the first. Empty where that would mean nothing. */
  change: string;
  verdict: "better" | "worse" | null;
}

type FigureKey = Exclude<keyof Figures, "name" | "currency" | "problems">;

function sizeOf(figures: Figures, key: FigureKey): number | null {
  return key === "working" ? figures.working && Math.round(figures.working.expected) : figures[key];
}

/** The table that the window and the command line show. */
export function figureRows({ first, second }: Comparison): FigureRow[] {
  function row(
    key: FigureKey,
    label: string,
    format: (value: number, figures: Figures) => string,
    { better = 1, decimals = 0, unit = "", comparable = true } = {},
  ): FigureRow {
    const [a, b] = [first, second].map((figures) => sizeOf(figures, key));
    const cells = {
      key,
      label,
      first: a === null ? "–" : format(a, first),
      second: b === null ? "–" : format(b, second),
    };
    if (a === null || b === null || !comparable) return { ...cells, change: "", verdict: null };
    const step = toDecimals(b - a, decimals);
    if (step === 0)
      return { ...cells, change: cells.first === cells.second || a === b ? "same" : "≈ same", verdict: null };
    const size =
      key === "cost"
        ? formatCost(Math.abs(step), first.currency)
        : formatNumber(Math.abs(step), decimals, true);
    const verdict = better === 0 ? null : step * better > 0 ? "better" : "worse";
    return { ...cells, change: `${step > 0 ? "+" : "−"}${size}${unit}`, verdict };
  }

  const whole = (count: number) => formatNumber(count);
  const inDb = (marginDb: number) => `${formatMargin(marginDb)} dB`;
  // More nodes of either kind prove nothing when one scenario simply has more.
  const evenly = Number(first.nodes === second.nodes);
  return [
    row("reliable", "Reliable nodes", (count, { nodes }) => `${whole(count)} of ${whole(nodes)}`, {
      better: evenly,
    }),
    row("failing", "Failing nodes", whole, { better: -evenly }),
    row(
      "working",
      "Expected to work",
      (count, { working }) => `${whole(count)} (${whole(working!.low)} to ${whole(working!.high)})`,
      { better: evenly },
    ),
    row("worstMarginAtHighestSfDb", "Lowest headroom", inDb, { decimals: 1, unit: " dB" }),
    row("der", "DER", formatDer, { decimals: 2 }),
    row("shortestBatteryYears", "Shortest battery life", formatLife, {
      decimals: 1,
      unit: " years",
      comparable: [first, second].every((each) => (each.shortestBatteryYears ?? 0) <= SHELF_LIFE_YEARS),
    }),
    row("gateways", "Gateways", whole, { better: 0 }),
    row("cost", "Cost", (cost, { currency }) => formatCost(cost, currency), {
      better: -1,
      decimals: 2,
      comparable: first.currency === second.currency,
    }),
  ];
}
