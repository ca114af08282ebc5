import { formatFloor } from "../../sim/base/figures.ts";
import { formatNumber } from "../../sim/base/units.ts";
import { STATUS_LABELS } from "../../sim/display/status.ts";
import type { NodeStatus } from "../../sim/link/status.ts";
import type { Item } from "./content.ts";
import { STATUS_ICONS } from "./icons.ts";

export const statusItem = (status: NodeStatus): Item => ({
  icon: STATUS_ICONS[status],
  text: STATUS_LABELS[status],
});

export const decibels = (valueDb: number) => `${formatNumber(valueDb, 1)} dB`;

/** To the same three places as `simulate` prints. */
export const share = (der: number | null | undefined) => formatFloor(der, 3);

/** To a tenth of a metre, with a plain hyphen so that it can be pasted into a GPS or a map. */
export const coordinate = (degrees: number) => degrees.toFixed(6);

export const isOrAre = (count: number) => (count === 1 ? "is" : "are");
