import { formatLength, formatNumber, M_PER_IN, type UnitSystem } from "../base/units.ts";
import type { LayerName } from "../coverage/layer-names.ts";
import { DER_THRESHOLD, neededMarginDb, workingMarginDb } from "../link/status.ts";
import type { Plan } from "../plan/plan.ts";

/** `hint` is one line for a menu. */
export const LAYERS: Record<LayerName, { label: string; unit: string; hint: string; help: string }> = {
  margin: {
    label: "Link margin",
    unit: "dB",
    hint: "How much signal there is to spare",
    help: "The signal to spare at the best gateway, at the spreading factor that a node there would use.",
  },
  der: {
    label: "Expected DER",
    unit: "",
    hint: "The share of readings that would get through",
    help: "The share of its readings that one more node would get through, among the plan's present traffic.",
  },
  sf: {
    label: "Lowest workable SF",
    unit: "",
    hint: "The fastest radio setting that works",
    help: "The lowest spreading factor that keeps the required margin. Lower saves battery.",
  },
  gateway: {
    label: "Best gateway",
    unit: "",
    hint: "Which gateway serves each spot",
    help: "The gateway that hears a node loudest at each spot.",
  },
  heard: {
    label: "Gateways heard",
    unit: "",
    hint: "Where a second gateway is in reach",
    help: "How many gateways are in reach at the highest spreading factor. With two, one may fail.",
  },
  depth: {
    label: "Deepest burial",
    unit: "m",
    hint: "How deep a node can go",
    help: "The deepest that a node can lie and keep the required margin, up to 3 m (10 ft). In layered soil, a shallower depth can be worse.",
  },
  chance: {
    label: "Chance of working",
    unit: "",
    hint: "How sure it is that a node will get through",
    help: "The chance that a node there gets 80% of its frames through, given how far real links differ from the model. Terrain and a pilot make it surer.",
  },
};

/** Holds the values from `from` up to the next class's. */
export interface LayerClass {
  from: number;
  label: string;
  colour: string;
}

/**
 * Blue works, yellow is marginal and red fails, as for nodes. They differ in lightness too. The two reds lie
 * well to either side of a failing node's vermilion, which has to show on both.
 */
const FAILING = ["#7a1832", "#f2a88f"];
const MARGINAL = "#f7e08b";
const BLUES = ["#c3e0f0", "#94c6e3", "#66a9d4", "#3f89c1", "#2268a6", "#12477e"];
/** Paul Tol's "muted" scheme, which stays distinct under the common kinds of colour blindness. */
const GATEWAY_COLOURS = [
  "#88ccee",
  "#ddcc77",
  "#44aa99",
  "#aa4499",
  "#332288",
  "#999933",
  "#cc6677",
  "#117733",
];
const NO_GATEWAY = "#8a8a8a";

const db = (value: number) => formatNumber(value, 1);
const classOf = (from: number, label: string, colour: string): LayerClass => ({ from, label, colour });

function marginClasses({ settings }: Plan): LayerClass[] {
  const working = workingMarginDb(settings);
  const reliable = neededMarginDb(settings);
  return [
    classOf(-Infinity, "No link: under 0", FAILING[0]),
    classOf(0, `Failing: 0 to ${db(working)}`, FAILING[1]),
    classOf(working, `Marginal: ${db(working)} to ${db(reliable)}`, MARGINAL),
    classOf(reliable, `Reliable: ${db(reliable)} to ${db(reliable + 10)}`, BLUES[1]),
    classOf(reliable + 10, `Ample: over ${db(reliable + 10)}`, BLUES[3]),
  ].filter((entry, i, all) => entry.from !== all[i + 1]?.from);
}

function depthClasses(units: UnitSystem): LayerClass[] {
  const stepsM =
    units === "us" ? [6, 12, 18, 24, 36].map((inches) => inches * M_PER_IN) : [0.15, 0.3, 0.45, 0.6, 1];
  const text = (depthM: number) => formatLength(depthM, "depth", units);
  return [
    classOf(-Infinity, "No depth works", FAILING[0]),
    classOf(0.005, `Under ${text(stepsM[0])}`, MARGINAL),
    ...stepsM.map((depthM, i) => {
      const upTo = i + 1 < stepsM.length ? `to ${text(stepsM[i + 1])}` : "or deeper";
      return classOf(depthM - 1e-4, `${text(depthM)} ${upTo}`, BLUES[i + (i > 2 ? 1 : 0)]);
    }),
  ];
}

/** A layer's colour scale, from the lowest values up. The map and the report share it. */
export function layerClasses(layer: LayerName, plan: Plan, units: UnitSystem = "metric"): LayerClass[] {
  switch (layer) {
    case "margin":
      return marginClasses(plan);
    case "der":
      return [
        classOf(-Infinity, "Failing: under 0.5", FAILING[0]),
        classOf(0.5, `Failing: 0.5 to ${DER_THRESHOLD}`, FAILING[1]),
        classOf(DER_THRESHOLD, `${DER_THRESHOLD} to 0.9`, MARGINAL),
        classOf(0.9, "0.9 to 0.99", BLUES[1]),
        classOf(0.99, "Over 0.99", BLUES[3]),
      ];
    case "sf":
      return [
        classOf(-Infinity, "None keeps the margin", FAILING[0]),
        ...[7, 8, 9, 10, 11, 12].map((sf) => classOf(sf, `SF${sf}`, BLUES[12 - sf])),
      ];
    case "gateway":
      return [
        classOf(-Infinity, "None in reach", NO_GATEWAY),
        ...plan.gateways.map(({ name }, i) =>
          classOf(i + 1, name, GATEWAY_COLOURS[i % GATEWAY_COLOURS.length]),
        ),
      ];
    case "heard":
      return [
        classOf(-Infinity, "None", FAILING[0]),
        classOf(1, "1 gateway", BLUES[0]),
        classOf(2, "2 gateways", BLUES[2]),
        classOf(3, "3 or more", BLUES[4]),
      ];
    case "depth":
      return depthClasses(units);
    case "chance":
      return [
        classOf(-Infinity, "Under 25%", FAILING[0]),
        classOf(0.25, "25 to 50%", FAILING[1]),
        classOf(0.5, "50 to 80%", MARGINAL),
        classOf(0.8, "80 to 95%", BLUES[1]),
        classOf(0.95, "Over 95%", BLUES[3]),
      ];
  }
}

/** The index of a value's class, or −1 for NaN. */
export function classIndex(classes: readonly LayerClass[], value: number): number {
  let index = classes.length - 1;
  while (index >= 0 && !(value >= classes[index].from)) index--;
  return index;
}

/** ColorBrewer's brown to blue-green, which colour-blind readers can tell apart (Cynthia Brewer, Penn State). */
export const DIFFERENCE_CLASSES: LayerClass[] = [
  { from: -Infinity, label: "Over 10 dB weaker", colour: "#8c510a" },
  { from: -10, label: "3 to 10 dB weaker", colour: "#d8b365" },
  { from: -3, label: "1 to 3 dB weaker", colour: "#f6e8c3" },
  { from: -1, label: "Within 1 dB", colour: "#f5f5f5" },
  { from: 1, label: "1 to 3 dB stronger", colour: "#c7eae5" },
  { from: 3, label: "3 to 10 dB stronger", colour: "#5ab4ac" },
  { from: 10, label: "Over 10 dB stronger", colour: "#01665e" },
];
