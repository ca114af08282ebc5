import { formatFloor } from "../../../sim/base/figures.ts";
import { formatArea, formatLength, formatNumber } from "../../../sim/base/units.ts";
import { listed } from "../../../sim/base/words.ts";
import type { Coverage } from "../../../sim/coverage/coverage.ts";
import { fieldShares } from "../../../sim/coverage/field-shares.ts";
import { describeProbe } from "../../../sim/coverage/probe.ts";
import { fieldRows } from "../../../sim/results/by-field.ts";
import { muted, paragraph, strong, table, type Section } from "../content.ts";
import type { Findings } from "../findings.ts";

/** With more, a field's soils are counted; "Soil profiles" lists them all. */
const MAX_SOILS = 4;

export function fieldsSection({ plan, result, units }: Findings, coverage: Coverage | null): Section[] {
  if (plan.fields.length === 0) return [];
  const shares = coverage && new Map(fieldShares(plan, coverage).map(({ name, share }) => [name, share]));
  const rows = fieldRows(plan, result?.nodes, shares ?? undefined).map((row, at) => ({
    ...plan.fields[at],
    ...row,
  }));
  const intro =
    coverage &&
    `“Covered” is the share of a field’s area in which a node ${describeProbe(coverage.probe, "margin", units)} would be reliable.`;
  const fields = table(rows, [
    {
      heading: "Field",
      share: 22,
      cell: ({ name, postsAllowed }) => [strong(name), muted(postsAllowed ? "" : "\nNo posts")],
    },
    {
      heading: "Soils",
      share: 28,
      cell: ({ soils, soilAssumed }) => [
        soils.length > MAX_SOILS ? `${soils.length} soils` : listed(soils),
        muted(soilAssumed ? (soils.length > 1 ? " (partly assumed)" : " (assumed)") : ""),
      ],
    },
    { heading: "Area", share: 12, numeric: true, cell: ({ areaM2 }) => formatArea(areaM2, units) },
    {
      heading: "Crop",
      share: 9,
      numeric: true,
      cell: ({ cropHeightM }) => formatLength(cropHeightM || null, "height", units),
    },
    {
      heading: "Tilled to",
      share: 10,
      numeric: true,
      cell: ({ tillageDepthM }) => formatLength(tillageDepthM || null, "depth", units),
    },
    { heading: "Nodes", share: 8, numeric: true, cell: ({ nodes }) => formatNumber(nodes) },
    { heading: "Reliable", share: 10, numeric: true, cell: ({ reliable }) => formatNumber(reliable) },
    {
      heading: "Covered",
      share: 10,
      numeric: true,
      cell: ({ coveredShare }) => (coveredShare === null ? "–" : `${formatFloor(100 * coveredShare, 0)}%`),
    },
  ]);
  return [{ title: "Results by field", blocks: [...(intro ? [paragraph(intro)] : []), fields] }];
}
