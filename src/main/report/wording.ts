import { formatFloor } from "../../sim/base/figures.ts";
import { formatLength, formatNumber, type UnitSystem } from "../../sim/base/units.ts";
import { listed } from "../../sim/base/words.ts";
import type { Problem } from "../../sim/checks/problem.ts";
import { STATUS_LABELS } from "../../sim/display/status.ts";
import type { NodeStatus } from "../../sim/link/status.ts";
import { MOUNTING_LABELS, mountingOf } from "../../sim/plan/mounting.ts";
import type { NodeSetup } from "../../sim/plan/plan.ts";
import { alert, muted, type Item, type Span } from "./content.ts";
import type { Doubt } from "./findings.ts";
import { ICONS, STATUS_ICONS } from "./icons.ts";

export const statusItem = (status: NodeStatus): Item => ({
  icon: STATUS_ICONS[status],
  text: STATUS_LABELS[status],
});

const DOUBT_LABELS: Record<Doubt, string> = {
  notHeard: "Not heard",
  survey: "Survey disagrees",
  logs: "Logs disagree",
};

export const doubtItem = (doubt: Doubt): Item => ({ icon: ICONS.doubt, text: [alert(DOUBT_LABELS[doubt])] });

/** "Buried flat, 0.3 m", or "On a post, 1.5 m". */
export function describeMounting(node: NodeSetup, units: UnitSystem): string {
  const mounting = mountingOf(node);
  if (mounting === "surface") return MOUNTING_LABELS.surface;
  const length =
    mounting === "post"
      ? formatLength(node.antennaHeightM, "height", units)
      : formatLength(node.depthM, "depth", units);
  return `${MOUNTING_LABELS[mounting]}, ${length}`;
}

const MAX_NAMED = 5000;

/** A problem's message. One that ends a list with "and 6 more" is followed by every name. */
export function problemInFull({ message, subjects }: Problem): (string | Span)[] {
  if (!subjects || !/ \d+ more\b/.test(message)) return [message];
  return [message, muted(` In full: ${listed(subjects.names, MAX_NAMED)}.`)];
}

export const longDate = (date: Date) => date.toLocaleDateString("en-GB", { dateStyle: "long" });

export const decibels = (valueDb: number) => `${formatNumber(valueDb, 1)} dB`;

/** To the same three places as `simulate` prints. */
export const share = (der: number | null | undefined) => formatFloor(der, 3);

/** To a tenth of a metre, with a plain hyphen so that it can be pasted into a GPS or a map. */
export const coordinate = (degrees: number) => degrees.toFixed(6);

export const isOrAre = (count: number) => (count === 1 ? "is" : "are");
