import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import type { Measurement } from "../../../sim/plan/plan.ts";
import { alert, strong, table, type Block, type Text } from "../content.ts";
import type { Findings, NodeFinding } from "../findings.ts";
import { decibels } from "../wording.ts";

const MAX_READINGS = 3;

function reading({ heard, gateway, rssiDbm, snrDb, sf, moisture, moistureAssumed }: Measurement): Text {
  const soil = moistureAssumed ? "" : ` in ${moisture} soil`;
  if (!heard) return [alert(`Not heard by ${gateway}`), `${soil}.\n`];
  const figures = [
    rssiDbm !== null && `RSSI ${formatNumber(rssiDbm, 1)} dBm`,
    snrDb !== null && `SNR ${decibels(snrDb)}`,
    sf !== null && `SF${sf}`,
  ];
  return `${[`Heard by ${gateway}${soil}`, ...figures].filter(Boolean).join(", ")}.\n`;
}

export function surveyRecord({ units }: Findings, nodes: NodeFinding[]): Block | null {
  const surveyed = nodes.filter(
    ({ planned, measurements }) => planned && (planned.survey || measurements.length > 0),
  );
  if (surveyed.length === 0) return null;
  const record = ({ planned, measurements }: NodeFinding): Text => {
    const { survey, depthM } = planned!;
    const before = survey?.planned;
    const movedM = before ? course(before, planned!).distanceM : 0;
    const earlier = measurements.length - MAX_READINGS;
    return [
      movedM >= 0.5 ? `Lies ${formatLength(movedM, "distance", units)} from its planned place.\n` : "",
      before && before.depthM !== depthM
        ? `Was planned at ${formatLength(before.depthM, "depth", units)} deep.\n`
        : "",
      ...measurements.slice(-MAX_READINGS).flatMap(reading),
      earlier > 0 ? `And ${counted(earlier, "other reading")}.\n` : "",
      survey?.note ?? "",
    ];
  };
  return table(surveyed, [
    { heading: "Node", share: 20, cell: ({ node }) => [strong(node.name)] },
    {
      heading: "State",
      share: 12,
      cell: ({ planned }) => capitalised(planned!.survey?.state ?? "planned"),
    },
    { heading: "Readings and notes", share: 68, cell: record },
  ]);
}
