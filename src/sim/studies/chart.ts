import { z } from "zod";
import { DER_THRESHOLD } from "../link/status.ts";
import { oneOf } from "../plan/schema/values.ts";

/** More could not be told apart. */
export const MAX_CHART_LINES = 24;
export const MAX_CHART_PANELS = 3;

const text = z.string().max(2000);

const axisSchema = z.object({
  /** The axis's title, with its unit: "Depth (m)". */
  label: text,
  /** On a "date" axis values are milliseconds since 1970, UTC. */
  scale: oneOf(["linear", "log", "date"]).optional(),
  /** Names for the values 0, 1, 2 and so on. */
  categories: z.array(text).optional(),
  domain: z.tuple([z.number(), z.number()]).optional(),
});

const pointSchema = z.object({
  x: z.number(),
  /** Null leaves a gap in the line. */
  y: z.number().nullable(),
  /** Drawn as a band. */
  interval: z.tuple([z.number(), z.number()]).nullish(),
  /** Shown under the pointer. */
  tip: text.optional(),
});

const lineSchema = z.object({
  /** Lines of one label look alike in every panel. */
  label: text,
  /** An index in `panels`. */
  panel: z.int().min(0).optional(),
  /** By default the points are joined, and marked where there is room. */
  only: oneOf(["marks", "line"]).optional(),
  points: z.array(pointSchema),
});

/** A line chart as plain data. `drawLineChart` makes SVG of it, and `ChartView` shows it in the window. */
export const lineChartSchema = z.object({
  title: text,
  subtitle: text.optional(),
  x: axisSchema,
  y: axisSchema.omit({ scale: true, categories: true }),
  /** Titles of plots that stand side by side on the same axes. */
  panels: z.array(text).max(MAX_CHART_PANELS).optional(),
  lines: z.array(lineSchema).max(MAX_CHART_LINES * MAX_CHART_PANELS),
  /** The legend, if the chart has one. `ordered` lines take their colours from a ramp. */
  legend: z
    .object({
      title: text,
      ordered: z.boolean().optional(),
      /** Fix it to line up charts that stand one above the other. */
      widthPx: z.number().positive().optional(),
    })
    .optional(),
  /** Makes the plot square, for a map whose axes span the same length. */
  square: z.boolean().optional(),
  /** A dashed level line. */
  threshold: z.object({ y: z.number(), label: text }).optional(),
});

export type LineChart = z.output<typeof lineChartSchema>;
export type ChartAxis = LineChart["x"];
export type ChartLine = LineChart["lines"][number];
export type ChartPoint = ChartLine["points"][number];

/** Spread it into a chart of DER. */
export const DER_AXIS = {
  y: { label: "DER (share of readings that succeed)", domain: [0, 1] },
  threshold: { y: DER_THRESHOLD, label: `DER ${DER_THRESHOLD}` },
} satisfies Partial<LineChart>;
