import { useId } from "react";
import { formatDate } from "../../../sim/base/dates.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { VERDICT_LOOKS } from "../../../sim/display/health.ts";
import { SHAPE_PATHS } from "../../../sim/display/shapes.ts";
import type { Health, NodeHealth, Verdict } from "../../../sim/survey/health/result.ts";
import { useHealthWork } from "../../state/health.ts";
import { Notice, STATUS_COLOURS } from "../../ui/index.ts";
import { WorkStatus } from "../season/WorkStatus.tsx";
import "./check.css";
import { usePeriod } from "./state.ts";

export function VerdictMark({ verdict }: { verdict: Verdict }) {
  const { label, colour, shape } = VERDICT_LOOKS[verdict];
  return (
    <span className="check-verdict">
      <svg viewBox="-1.3 -1.3 2.6 2.6" aria-hidden>
        <path d={SHAPE_PATHS[shape]} fill={colour} />
      </svg>
      {label}
    </span>
  );
}

/** The work in progress or its error, and the label that simulated logs always carry. */
export function HealthStatus() {
  const { work } = useHealthWork();
  if (!work) return null;
  return (
    <>
      {(work.running || work.error || work.stale) && <WorkStatus work={work} label="Reading the logs" />}
      {work.value?.simulated && (
        <Notice severity="warning">
          <strong>Simulated logs.</strong> They show what a check looks like, and prove nothing.
        </Notice>
      )}
    </>
  );
}

export function PeriodFields({ health }: { health: Health }) {
  const period = usePeriod();
  const id = useId();
  if (health.from === null) return null;
  return (
    <div className="check-period">
      {(["from", "to"] as const).map((end) => (
        <span key={end}>
          <label htmlFor={id + end}>{end === "from" ? "From" : "To"}</label>
          <input
            id={id + end}
            type="date"
            max="2099-12-31"
            value={period[end] ?? health[end]!.slice(0, 10)}
            onChange={({ target }) => usePeriod.setState({ [end]: target.value || undefined })}
          />
        </span>
      ))}
    </div>
  );
}

export const FRAME_LOOKS = [
  { key: "received", label: "Received", fill: STATUS_COLOURS.reliable },
  { key: "inOutage", label: "Sent while its gateway was out", fill: "var(--border-strong)" },
  { key: "missed", label: "Missed", fill: STATUS_COLOURS.failing },
] as const;

/** A bar for each day: what arrived stands on the base, and what was missed hangs from the top. */
export function DayStrip({ health, node }: { health: Health; node: NodeHealth }) {
  const { received, missed, inOutage } = node.days;
  const totals = received.map((count, day) => count + missed[day] + inOutage[day]);
  const fullDay = node.intervalS ? 86_400 / node.intervalS : 0;
  const paths = FRAME_LOOKS.map(({ key, fill }) => {
    const bars = node.days[key].map((count, day) => {
      const whole = Math.max(1, fullDay, totals[day]);
      const base = { received: whole, inOutage: whole - received[day], missed: count }[key] / whole;
      return count > 0 ? `M${day + 0.06} ${base}v${-count / whole}h.88v${count / whole}z` : "";
    });
    return <path key={key} d={bars.join("")} fill={fill} opacity={key === "received" ? 0.55 : 1} />;
  });
  const describe = (day: number) =>
    `${formatDate(health.days[day])}: ${FRAME_LOOKS.map(({ key, label }) => `${formatNumber(node.days[key][day])} ${label.toLowerCase()}`).join(", ")}`;
  return (
    <svg
      className="check-strip"
      viewBox={`0 0 ${Math.max(1, totals.length)} 1`}
      preserveAspectRatio="none"
      role="img"
      aria-label={`Heard on ${received.filter(Boolean).length} of ${totals.length} days`}
      onPointerMove={({ currentTarget, clientX }) => {
        const { left, width } = currentTarget.getBoundingClientRect();
        const day = Math.floor(((clientX - left) / width) * totals.length);
        if (day in totals) currentTarget.querySelector("title")!.textContent = describe(day);
      }}
    >
      <title />
      {paths}
    </svg>
  );
}
