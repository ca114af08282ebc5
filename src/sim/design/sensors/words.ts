import { formatArea, type UnitSystem } from "../../base/units.ts";
import { counted } from "../../base/words.ts";
import type { Layout, SkipReason } from "./lay-out.ts";

const SKIP_REASONS: Record<SkipReason, string> = {
  noSoil: "no soil is known",
  sliver: "a sliver",
  noRoom: "too little room inside the setback",
};

export function describeLayout({ nodes, existing }: Layout): string {
  const fields = new Set(nodes.map(({ field }) => field)).size;
  const added =
    nodes.length > 0
      ? `${counted(nodes.length, "new sensor")} in ${counted(fields, "field")}`
      : "No new sensors";
  return `${added}${existing > 0 ? `, beside ${counted(existing, "that is", "that are")} there already` : ""}.`;
}

export function describeSkipped(
  { field, soil, areaM2, reason }: Layout["skipped"][number],
  units: UnitSystem = "metric",
): string {
  return `${field}${soil === null ? "" : `, ${soil}`} (${formatArea(areaM2, units)}): ${SKIP_REASONS[reason]}.`;
}
