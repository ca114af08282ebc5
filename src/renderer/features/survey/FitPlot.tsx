import { useState } from "react";
import { formatNumber } from "../../../sim/base/units.ts";
import type { CalibrationPoint } from "../../../sim/survey/calibration/result.ts";
import { Segmented } from "../../ui/index.ts";

const BOX = { left: 62, right: 396, top: 10, bottom: 260 };
const MAX_POINTS = 1500;
const MARKS = {
  heard: { label: "Measured", path: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0" },
  outlier: { label: "Outlier", path: "M-4-4L4 4M4-4L-4 4" },
  silent: { label: "Not heard", path: "M-5-3H5L0 6Z" },
};
const VIEWS = [
  { value: "predictedDbm", label: "Plan as it is" },
  { value: "fittedDbm", label: "With the fit" },
] as const;

const kindOf = (point: CalibrationPoint) =>
  point.measuredDbm === null ? "silent" : point.outlier ? "outlier" : "heard";
const heightDbm = (point: CalibrationPoint) => point.measuredDbm ?? point.sensitivityDbm;

/** Measured against predicted signal, on one scale for both views so that the points are seen to move. */
export function FitPlot({ points }: { points: CalibrationPoint[] }) {
  const [view, setView] = useState<(typeof VIEWS)[number]["value"]>("fittedDbm");
  const stride = Math.ceil(points.length / MAX_POINTS);
  const shown = points.filter((_, i) => i % stride === 0);
  const values = shown.flatMap((point) => [point.predictedDbm, point.fittedDbm, heightDbm(point)]);
  const [least, most] = [Math.min(...values) - 1, Math.max(...values) + 1];
  const stepDb =
    [5, 10, 20, 50, 100].find((step) => (most - least) / step <= 6) ?? 100 * Math.ceil((most - least) / 600);
  const [low, high] = [stepDb * Math.floor(least / stepDb), stepDb * Math.ceil(most / stepDb)];
  const ticks = Array.from({ length: (high - low) / stepDb + 1 }, (_, i) => low + i * stepDb);
  const x = (dbm: number) => BOX.left + ((BOX.right - BOX.left) * (dbm - low)) / (high - low);
  const y = (dbm: number) => BOX.bottom - ((BOX.bottom - BOX.top) * (dbm - low)) / (high - low);

  return (
    <figure className="survey-plot stack">
      <svg viewBox="0 0 416 302" role="img" aria-label="Measured against predicted signal strength">
        {ticks.map((tick) => (
          <g key={tick}>
            <path
              className="grid"
              d={`M${x(tick)} ${BOX.top}V${BOX.bottom}M${BOX.left} ${y(tick)}H${BOX.right}`}
            />
            <text x={x(tick)} y={BOX.bottom + 18} textAnchor="middle">
              {formatNumber(tick)}
            </text>
            <text x={BOX.left - 6} y={y(tick) + 4} textAnchor="end">
              {formatNumber(tick)}
            </text>
          </g>
        ))}
        <text x={(BOX.left + BOX.right) / 2} y={298} textAnchor="middle">
          Predicted (dBm)
        </text>
        <text transform={`translate(12 ${(BOX.top + BOX.bottom) / 2}) rotate(-90)`} textAnchor="middle">
          Measured (dBm)
        </text>
        <path className="equal" d={`M${BOX.left} ${BOX.bottom}L${BOX.right} ${BOX.top}`} />
        <text x={BOX.right - 6} y={BOX.bottom - 8} textAnchor="end">
          weaker than predicted
        </text>
        {shown.map((point, i) => (
          <path
            key={i}
            className={kindOf(point)}
            d={MARKS[kindOf(point)].path}
            transform={`translate(${x(point[view])} ${y(heightDbm(point))})`}
          >
            <title>{`${point.node ?? point.survey} to ${point.gateway}`}</title>
          </path>
        ))}
      </svg>
      <Segmented label="Predictions to plot" value={view} options={VIEWS} onChange={setView} />
      <figcaption className="row">
        {Object.entries(MARKS).map(([kind, { label, path }]) => (
          <span key={kind}>
            <svg viewBox="-7 -7 14 14" aria-hidden>
              <path className={kind} d={path} />
            </svg>
            {label}
          </span>
        ))}
        {stride > 1 && <span>1 in {stride} shown</span>}
      </figcaption>
    </figure>
  );
}
