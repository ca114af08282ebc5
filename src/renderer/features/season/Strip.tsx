import { dayNumber, formatRange, MONTH_NAMES } from "../../../sim/base/dates.ts";
import { formatNumber } from "../../../sim/base/units.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { DER_THRESHOLD } from "../../../sim/link/status.ts";
import type { DayStatus, NodeSeason, Season } from "../../../sim/season/result.ts";
import { STATUS_COLOURS } from "../../ui/index.ts";

/** The worse a day, the taller its bar, so that the strip reads without colour. */
const LOOKS: Record<DayStatus, { word: string; fill: string; height: number; tip: string }> = {
  silent: {
    word: "failing",
    fill: STATUS_COLOURS.failing,
    height: 1,
    tip: `Under ${100 * DER_THRESHOLD}% of its readings get through`,
  },
  marginal: {
    word: "marginal",
    fill: STATUS_COLOURS.marginal,
    height: 0.55,
    tip: "It gets through, with little to spare",
  },
  reliable: {
    word: "reliable",
    fill: STATUS_COLOURS.reliable,
    height: 0.25,
    tip: "It gets through and keeps the required margin",
  },
  unknown: {
    word: "unknown",
    fill: "var(--border)",
    height: 1,
    tip: "The season has no water content for its soil on that day",
  },
};

/** A node's season from left to right. */
export function Strip({ node: { spells, days } }: { node: NodeSeason }) {
  const start = dayNumber(spells[0].from);
  const summary = Object.entries(days).map(
    ([status, count]) => `${LOOKS[status as DayStatus].word} on ${counted(count, "day")}`,
  );
  return (
    <svg
      className="season-strip"
      viewBox={`0 0 ${dayNumber(spells.at(-1)!.to) - start + 1} 1`}
      preserveAspectRatio="none"
      role="img"
      aria-label={capitalised(summary.join(", "))}
    >
      {/* Failing days go on top, with an outline that keeps a single one visible in a long season. */}
      {spells
        .toSorted((a, b) => Number(a.status === "silent") - Number(b.status === "silent"))
        .map((spell) => {
          const { word, fill, height } = LOOKS[spell.status];
          const x = dayNumber(spell.from) - start;
          return (
            <rect
              key={x}
              className={spell.status}
              x={x}
              y={1 - height}
              width={spell.days}
              height={height}
              fill={fill}
              stroke={fill}
            >
              <title>{`${capitalised(word)}: ${formatRange(spell)}`}</title>
            </rect>
          );
        })}
    </svg>
  );
}

/** Days, months or years, whichever gives few enough ticks. */
export function StripAxis({ season: { days }, maxTicks }: { season: Season; maxTicks: number }) {
  const all = days.map(({ date }, index) => {
    const [year, month, day] = date.split("-").map(Number);
    return { index, year, month: month - 1, day };
  });
  const byDay = days.length < 62;
  const step = [1, 2, 3, 4, 6, 12, 24, 60, 120].find((months) => days.length / 30.5 / months <= maxTicks);
  const ticks = byDay
    ? all.filter(({ index }) => index % Math.ceil((1.5 * days.length) / maxTicks) === 0)
    : all.filter(({ year, month, day }) => day === 1 && (12 * year + month) % (step ?? 120) === 0);
  const hasRoom = ({ index }: { index: number }) => 1 - index / days.length > 0.8 / maxTicks;
  return (
    <div className="season-axis" aria-hidden>
      {ticks.filter(hasRoom).map(({ index, year, month, day }) => (
        <span key={index} style={{ left: `${(100 * index) / days.length}%` }}>
          {byDay ? `${day} ${MONTH_NAMES[month]}` : month === 0 ? year : MONTH_NAMES[month]}
        </span>
      ))}
    </div>
  );
}

/** The key to a strip's colours. Given `days`, it shows how many days have each. */
export function StripLegend({ days }: { days?: NodeSeason["days"] }) {
  return (
    <ul className="season-legend">
      {Object.entries(LOOKS).map(([status, { word, fill, height, tip }]) => (
        <li key={status} data-tip={tip}>
          <i style={{ background: fill, height: 12 * height }} />
          {days
            ? `${formatNumber(days[status as DayStatus])} ${word}`
            : status === "unknown"
              ? "Unknown: no data"
              : capitalised(word)}
        </li>
      ))}
    </ul>
  );
}
