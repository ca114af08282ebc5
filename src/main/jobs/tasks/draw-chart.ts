import type { LineChart } from "../../../sim/studies/chart.ts";
import type { ChartLook } from "../../charts/chart-frame.ts";
import { drawLineChart } from "../../charts/line-chart.ts";

export function run({ chart, look }: { chart: LineChart; look?: ChartLook }): string {
  return drawLineChart(chart, look);
}
