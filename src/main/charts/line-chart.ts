import * as Plot from "@observablehq/plot";
import { formatNumber } from "../../sim/base/units.ts";
import type { ChartAxis, ChartLine, ChartPoint, LineChart } from "../../sim/studies/chart.ts";
import {
  fitText,
  drawFrame,
  PAD_PX,
  plotAt,
  textAt,
  textWidthPx,
  themeOf,
  type ChartLook,
} from "./chart-frame.ts";

/** Okabe and Ito's colours, which stay apart in every kind of colour blindness. */
const DISTINCT = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const DISTINCT_ON_DARK = ["#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#d55e00"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross"] as const;
/** Closer marks would hide the line. */
const MARK_SPACING_PX = 9;
const DASHES = "5 4";
const MARGINS = { marginLeft: 62, marginRight: 22, marginTop: 12, marginBottom: 46 };

interface Pen {
  label: string;
  colour: string;
  symbol: (typeof SYMBOLS)[number];
  only: ChartLine["only"];
  dashes?: string;
  /** On an axis of categories, sets its marks beside those of the other lines. */
  shift: number;
}

function pensOf({ x, lines, legend }: LineChart, dark: boolean): Pen[] {
  const labels = [...new Set(lines.map(({ label }) => label))];
  const distinct = dark ? DISTINCT_ON_DARK : DISTINCT;
  const onRamp = labels.length > (legend?.ordered ? 3 : distinct.length);
  // The end of the ramp that is nearest to the background is left out.
  const range = dark ? [0.3, 1] : [0, 0.86];
  const ramp = Plot.scale({
    color: { type: "linear", scheme: "viridis", domain: [0, labels.length - 1], range },
  });
  return labels.map((label, i) => ({
    label,
    colour: onRamp ? ramp.apply(i) : distinct[i],
    symbol: SYMBOLS[i % SYMBOLS.length],
    shift: x.categories ? (i - (labels.length - 1) / 2) * Math.min(0.08, 0.6 / labels.length) : 0,
    only: lines.find((line) => line.label === label)!.only,
  }));
}

function extent(values: number[]): [number, number] {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  return low <= high ? [low, high] : [0, 1];
}

const tickText = (value: number) => formatNumber(value, 6);

function logTicks([low, high]: [number, number]): number[] {
  const steps = high / low > 300 ? [1] : [1, 2, 5];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power++)
    ticks.push(...steps.map((step) => step * 10 ** power));
  return ticks.filter((tick) => tick >= low && tick <= high);
}

function xScale({ scale, categories, domain }: ChartAxis, xs: number[], widthPx: number): Plot.ScaleOptions {
  if (categories)
    return {
      domain: [-0.5, categories.length - 0.5],
      ticks: categories.map((_, i) => i),
      tickFormat: (i) => fitText(categories[i], widthPx / categories.length),
    };
  const span = domain ?? extent(xs);
  if (scale === "date") return { type: "utc", domain: span.map((ms) => new Date(ms)), grid: true };
  if (scale === "log" && span[0] > 0)
    return { type: "log", domain: span, ticks: logTicks(span), tickFormat: tickText, grid: true };
  const ticks = span[0] === span[1] ? [span[0]] : Math.max(2, Math.round(widthPx / 80));
  return { domain: span, ticks, tickFormat: tickText, grid: true };
}

function lineMarks({ points, only }: ChartLine, pen: Pen, axis: ChartAxis, widthPx: number): Plot.Markish[] {
  const sorted = points.toSorted((a, b) => a.x - b.x);
  const x = (point: ChartPoint) => (axis.scale === "date" ? new Date(point.x) : point.x + pen.shift);
  const y = (point: ChartPoint) => point.y ?? NaN;
  const ends = {
    y1: (p: ChartPoint) => p.interval?.[0] ?? NaN,
    y2: (p: ChartPoint) => p.interval?.[1] ?? NaN,
  };
  const joined = !axis.categories && only !== "marks" && points.length > 1;
  const roomy = only !== "line" && points.length * MARK_SPACING_PX <= widthPx;
  const alone = (_: ChartPoint, i: number) => sorted[i - 1]?.y == null && sorted[i + 1]?.y == null;
  const tipped = points.length <= widthPx ? sorted.filter(({ tip }) => tip) : [];
  return [
    points.some(({ interval }) => interval) &&
      (joined
        ? Plot.areaY(sorted, { x, ...ends, fill: pen.colour, fillOpacity: 0.18 })
        : Plot.ruleX(sorted, { x, ...ends, stroke: pen.colour, strokeWidth: 1.5 })),
    joined && Plot.line(sorted, { x, y, stroke: pen.colour, strokeWidth: 1.75 }),
    Plot.dot(roomy || !joined ? sorted : sorted.filter(alone), {
      x,
      y,
      r: joined ? 2.8 : 4.5,
      fill: pen.colour,
      symbol: pen.symbol,
    }),
    tipped.length > 0 && Plot.dot(tipped, { x, y, r: 7, fill: pen.colour, fillOpacity: 0, title: "tip" }),
  ].filter((mark) => mark !== false);
}

/** A place for a level's label: at the end where the line is farther from it, and on the other side. */
function clearOf(points: ChartPoint[], level: number): Plot.TextOptions {
  const offsets = points.toSorted((a, b) => a.x - b.x).flatMap(({ y }) => (y === null ? [] : y - level));
  const [first = 0, last = 0] = [offsets[0], offsets.at(-1)];
  const left = Math.abs(first) >= Math.abs(last);
  return {
    frameAnchor: left ? "left" : "right",
    dx: left ? 6 : -6,
    dy: (left ? first : last) >= 0 ? 10 : -10,
  };
}

function legendAt(x: number, y: number, size: { width: number; height: number }, title: string, pens: Pen[]) {
  const rowPx = Math.min(20, (size.height - 24) / pens.length);
  const frame = { width: 24, height: 16, margin: 0, axis: null };
  const rows = pens.map(({ label, colour, symbol, only, dashes }, i) => {
    const marks = [
      only === "marks"
        ? null
        : Plot.ruleY([0], {
            y: null,
            frameAnchor: "middle",
            stroke: colour,
            strokeWidth: 1.75,
            strokeDasharray: dashes,
          } as Plot.RuleYOptions),
      only === "line"
        ? null
        : Plot.dot([0], { x: null, y: null, frameAnchor: "middle", r: 3.5, fill: colour, symbol }),
    ];
    const top = y + 24 + i * rowPx;
    return plotAt(x, top, { ...frame, marks }) + textAt(x + 30, top + 12, fitText(label, size.width - 30));
  });
  return textAt(x, y + 16, fitText(title, size.width), 'font-weight="600"') + rows.join("");
}

/** The chart as the text of an SVG file. It has no styles or scripts, so a page of any policy can hold it. */
export function drawLineChart(chart: LineChart, look: ChartLook = {}): string {
  const { x, y, lines, legend, threshold } = chart;
  const panels = chart.panels?.length ? chart.panels : [""];
  const { widthPx = panels.length > 1 ? 1100 : 860, heightPx = 500, dark = false } = look;
  const { paper, ink } = themeOf(look);
  const pens = pensOf(chart, dark);
  const levelPen: Pen[] = threshold
    ? [{ label: threshold.label, colour: ink, symbol: "circle", only: "line", dashes: DASHES, shift: 0 }]
    : [];
  const keyPens = [...pens, ...levelPen];
  const points = lines.flatMap((line) => line.points);
  const xs = points.map((point) => point.x);
  const ys = points.flatMap((point) => [point.y ?? [], point.interval ?? []].flat());
  const wantedPx = [
    textWidthPx(legend?.title ?? "") + 4,
    ...keyPens.map(({ label }) => textWidthPx(label) + 32),
  ];
  const legendPx = legend ? Math.min(legend.widthPx ?? Math.max(...wantedPx), widthPx / 4) : 0;

  return drawFrame(chart, { widthPx, heightPx, dark }, (headPx) => {
    const top = headPx + (panels.length > 1 ? 22 : 0);
    const height = heightPx - top - 8;
    const sidesPx = MARGINS.marginLeft + MARGINS.marginRight;
    const squarePx = chart.square ? height - MARGINS.marginTop - MARGINS.marginBottom + sidesPx : Infinity;
    const width = Math.min(squarePx, Math.floor((widthPx - legendPx - PAD_PX) / panels.length));
    const innerPx = width - sidesPx;
    const plots = panels.map((title, panel) => {
      const left = panel * width;
      const marks = lines
        .filter((line) => (line.panel ?? 0) === panel)
        .flatMap((line) =>
          lineMarks(
            line,
            pens.find(({ label }) => label === line.label)!,
            x,
            innerPx,
          ),
        );
      const level = threshold && [
        Plot.ruleY([threshold.y], { stroke: ink, strokeDasharray: DASHES }),
        legend
          ? null
          : Plot.text([threshold], {
              y: "y",
              text: "label",
              fill: ink,
              stroke: paper,
              ...clearOf(points, threshold.y),
            }),
      ];
      const middle = left + MARGINS.marginLeft + innerPx / 2;
      const across = 'text-anchor="middle"';
      return [
        plotAt(left, top, {
          width,
          height,
          ...MARGINS,
          x: { label: null, inset: 6, ...xScale(x, xs, innerPx) },
          y: {
            label: null,
            inset: 6,
            grid: true,
            nice: !y.domain,
            ticks: Math.max(3, Math.round(height / 70)),
            tickFormat: tickText,
            domain: y.domain ?? extent(threshold ? [...ys, threshold.y] : ys),
          },
          marks: [Plot.frame({ strokeOpacity: 0.3 }), ...marks, level],
        }),
        title && textAt(middle, top + 4, fitText(title, innerPx), `${across} font-weight="600"`),
        textAt(middle, top + height - (x.scale === "date" ? -2 : 6), fitText(x.label, width), across),
        panel === 0 &&
          textAt(-(top + height / 2 - 17), 22, fitText(y.label, height), `${across} transform="rotate(-90)"`),
      ];
    });
    const key =
      legend && legendAt(panels.length * width, top, { width: legendPx, height }, legend.title, keyPens);
    return [...plots.flat(), key].filter(Boolean).join("");
  });
}
