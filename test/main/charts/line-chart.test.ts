import { DOMParser, onErrorStopParsing } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import { drawLineChart } from "../../../src/main/charts/line-chart.ts";
import { DER_AXIS } from "../../../src/sim/studies/chart.ts";

const chartOf = (points, extra = {}) => ({
  title: "T",
  x: { label: "X" },
  ...DER_AXIS,
  lines: [{ label: "A", points }],
  ...extra,
});

function elements(svg, name) {
  const document = new DOMParser({ onError: onErrorStopParsing }).parseFromString(svg, "image/svg+xml");
  return Array.from(document.getElementsByTagName(name));
}

test("a user's text stays text, and nothing needs a style sheet", () => {
  const text = '<b>"&amp;\u0001';
  const svg = drawLineChart({
    title: text,
    subtitle: text,
    x: { label: text, categories: [text] },
    y: { label: text },
    panels: [text, "other"],
    legend: { title: text },
    lines: [{ label: text, points: [{ x: 0, y: 1, tip: text }] }],
  });
  const shown = text.replace("\u0001", "\ufffd");
  expect(elements(svg, "b")).toEqual([]);
  // The heading's two lines, a panel's title, the y axis, the legend's two, and each panel's x axis and tick.
  expect(elements(svg, "text").filter(({ textContent }) => textContent === shown)).toHaveLength(10);
  expect(elements(svg, "title").map(({ textContent }) => textContent)).toEqual([shown]);
  expect(svg).not.toMatch(/style/);
});

test("a point at the threshold lies on its line, and a null breaks the curve", () => {
  const svg = drawLineChart(chartOf([0.8, 0.5, null, 0.2, 0.1].map((y, x) => ({ x, y }))));
  const drawn = (name, attribute, value) =>
    elements(svg, name).find(({ parentNode }) => parentNode.getAttribute(attribute) === value);
  const path = drawn("path", "stroke-width", "1.75").getAttribute("d");
  expect(path.match(/M/g)).toHaveLength(2);
  const levelPx = Number(drawn("line", "stroke-dasharray", "5 4").getAttribute("y1"));
  expect(Number(/^M[\d.]+,([\d.]+)/.exec(path)[1])).toBeCloseTo(levelPx, 2);
});

test.each([
  ["no points", chartOf([], { y: { label: "Y" } })],
  [
    "one point",
    chartOf([{ x: 3, y: 1, interval: [0.9, 1] }], {
      y: { label: "Y" },
      legend: { title: "L", ordered: true },
    }),
  ],
  ["only gaps", chartOf([1, 2].map((x) => ({ x, y: null })))],
  [
    "zero on a log axis",
    chartOf(
      [0, 10].map((x) => ({ x, y: 1 })),
      { x: { label: "X", scale: "log" } },
    ),
  ],
  ["one date", chartOf([{ x: 1.7e12, y: 1 }], { x: { label: "X", scale: "date" } })],
])("draws %s", (_name, chart) => {
  const svg = drawLineChart(chart);
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
  expect(elements(svg, "text").map(({ textContent }) => textContent)).toContain("DER 0.8");
});
