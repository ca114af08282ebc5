import { formatNumber, type UnitSystem } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import type { Placement } from "../../../sim/design/placement/result.ts";
import { coveredInWords } from "../../../sim/design/placement/words.ts";
import { useUnits } from "../../ui/index.ts";
import { choose, findPlacement } from "./state.ts";

const percent = (share: number) => `${100 * share}%`;

function planWith(count: number, units: UnitSystem) {
  choose({ goal: "count", minimize: "count", count });
  return findPlacement(units);
}

/** What each number of gateways achieves. Its points are buttons, which plan for that number. */
export function Curve({ placement }: { placement: Placement }) {
  const { curve, total, needed, basis, gateways } = placement;
  const units = useUnits();
  const last = curve.at(-1)!.gateways;
  const figure = (covered: number) =>
    basis === "nodes" ? formatNumber(covered) : `${Math.floor((100 * covered) / total)}%`;
  const lowest = Math.min(needed ?? total, ...curve.map(({ covered }) => covered));
  const floor = Math.max(0, lowest - 0.15 * (total - lowest) - 1);
  const height = (covered: number) => (covered - floor) / (total - floor);
  const line = curve.map((point) => `${point.gateways / last},${1 - height(point.covered)}`).join(" ");
  return (
    <figure className="placement-curve">
      <figcaption>
        {basis === "nodes" ? "Reliable nodes" : "Area covered"}
        {placement.gatewaysPerNode > 1 && " with two gateways"}, by number of new gateways
        {needed !== null && <span className="muted">The dashed line is the target.</span>}
      </figcaption>
      <div className="placement-plot">
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden>
          {needed !== null && <path className="target" d={`M0 ${1 - height(needed)}H1`} />}
          <polyline points={line} />
        </svg>
        {curve.map(({ gateways: count, covered }, i) => {
          const current = count === gateways.length;
          // Labels are left off a point that would crowd the plan's own.
          const crowded = !current && Math.abs(count - gateways.length) < last / 12;
          const left = percent(count / last);
          const words = `${counted(count, "new gateway")}: ${coveredInWords(placement, covered)}`;
          const pick = count > 0 && !current;
          return (
            <span key={i}>
              <button
                type="button"
                style={{ left, bottom: percent(height(covered)) }}
                aria-label={words}
                aria-current={current}
                aria-disabled={!pick}
                data-tip={pick ? `${words}. Click to plan for that many.` : words}
                onClick={pick ? () => planWith(count, units) : undefined}
              >
                <span aria-hidden>{!crowded && figure(covered)}</span>
              </button>
              <span className="tick" style={{ left }} aria-hidden>
                {!crowded && count}
              </span>
            </span>
          );
        })}
      </div>
    </figure>
  );
}
