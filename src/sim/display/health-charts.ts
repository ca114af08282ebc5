import { formatMargin } from "../base/figures.ts";
import { counted } from "../base/words.ts";
import type { LineChart } from "../studies/chart.ts";
import type { Health, NodeHealth } from "../survey/health/result.ts";

const requiredMargin = ({ criteria }: Health) => ({ y: criteria.requiredMarginDb, label: "Required" });

/** Each node's measured headroom against its prediction. Null if no node has both. */
export function predictionChart(health: Health): LineChart | null {
  const points = health.nodes.flatMap(({ name, predictedHeadroomDb: x, headroomDb: y }) =>
    x === null || y === null
      ? []
      : [{ x, y, tip: `${name}: ${formatMargin(y)} dB, predicted ${formatMargin(x)}` }],
  );
  if (points.length === 0) return null;
  const values = points.map(({ x }) => x).sort((a, b) => a - b);
  const ends = [values[0] - 2, values.at(-1)! + 2];
  return {
    title: "Predicted against measured",
    subtitle: "Nodes under the line are weaker than the plan says.",
    x: { label: "Predicted headroom (dB)" },
    y: { label: "Measured headroom (dB)" },
    lines: [
      { label: "Nodes", only: "marks", points },
      { label: "As predicted", only: "line", points: ends.map((x) => ({ x, y: x })) },
    ],
    threshold: requiredMargin(health),
  };
}

/** One node's headroom against the water content that it reported. Null if it reported none. */
export function moistureChart(health: Health, { name, byMoisture }: NodeHealth): LineChart | null {
  if (byMoisture.length === 0) return null;
  const measured = byMoisture.map(({ vwcPct, headroomDb, packets }) => ({
    x: vwcPct,
    y: headroomDb,
    tip: `${formatMargin(headroomDb)} dB at ${vwcPct}%, from ${counted(packets, "packet")}`,
  }));
  const predicted = byMoisture.map(({ vwcPct, predictedHeadroomDb }) => ({
    x: vwcPct,
    y: predictedHeadroomDb,
  }));
  return {
    title: `${name}: signal against moisture`,
    subtitle: "Dots are measured, and the line is predicted.",
    x: { label: "Water content (% by volume)" },
    y: { label: "Headroom (dB)" },
    lines: [
      { label: "Measured", only: "marks", points: measured },
      { label: "Predicted", only: "line", points: predicted },
    ],
    threshold: requiredMargin(health),
  };
}
