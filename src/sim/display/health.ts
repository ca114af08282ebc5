import { formatDate } from "../base/dates.ts";
import { formatInterval } from "../base/durations.ts";
import { formatFloor } from "../base/figures.ts";
import { formatNumber } from "../base/units.ts";
import { counted } from "../base/words.ts";
import { VERDICTS, type Health, type Verdict } from "../survey/health/result.ts";
import { STATUS_COLOURS } from "./status.ts";

export const VERDICT_LOOKS = {
  pass: { label: "Pass", colour: STATUS_COLOURS.reliable, shape: "circle" },
  weak: { label: "Weak", colour: STATUS_COLOURS.marginal, shape: "triangle" },
  lossy: { label: "Lossy", colour: "#cc79a7", shape: "diamond" },
  silent: { label: "Silent", colour: STATUS_COLOURS.failing, shape: "cross" },
  neverHeard: { label: "Never heard", colour: "#6b7280", shape: "square" },
} as const satisfies Record<Verdict, unknown>;

/** "79.9%", rounded down. */
export const formatDelivery = (delivery: number | null) =>
  delivery === null ? "–" : `${formatFloor(100 * delivery, 1)}%`;

/** "30 Apr 2026 14:05", in UTC. */
export const formatTime = (time: string | null) =>
  time ? `${formatDate(time.slice(0, 10))} ${time.slice(11, 16)}` : "–";

export const formatOutage = ({ from, to }: { from: string; to: string }) =>
  `${formatTime(from)} to ${formatTime(to)} UTC (${formatInterval((Date.parse(to) - Date.parse(from)) / 1000)})`;

/** "35 of 40 nodes pass: 2 weak, 3 silent". */
export function summariseVerdicts({ nodes }: Pick<Health, "nodes">): string {
  const count = (verdict: Verdict) => nodes.filter((node) => node.verdict === verdict).length;
  const others = VERDICTS.slice(1)
    .filter(count)
    .map((verdict) => `${formatNumber(count(verdict))} ${VERDICT_LOOKS[verdict].label.toLowerCase()}`);
  return `${formatNumber(count("pass"))} of ${counted(nodes.length, "node passes", "nodes pass")}${others.length > 0 ? `: ${others.join(", ")}` : ""}`;
}

/** What each verdict means under the criteria. */
export function describeVerdicts(criteria: Health["criteria"]): Record<Verdict, string> {
  return {
    pass: "None of the others.",
    weak: `It delivers, but its measured headroom is under ${formatNumber(criteria.requiredMarginDb, 1)} dB.`,
    lossy: `Under ${formatNumber(100 * criteria.minDelivery, 1)}% of its frames arrived, of those sent while its gateways were on.`,
    silent: `Heard, but not for the last ${counted(criteria.silentAfterH, "hour")} of the period, or ${criteria.silentAfterIntervals} intervals if that is longer.`,
    neverHeard: "No uplink in the period.",
  };
}
