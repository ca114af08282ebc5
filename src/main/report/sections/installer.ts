import { formatLength, formatNumber, type UnitSystem } from "../../../sim/base/units.ts";
import { capitalised, counted, listed } from "../../../sim/base/words.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import { DEPTH_TOLERANCE_M } from "../../../sim/link/depth.ts";
import { uplinkChannelsMHz } from "../../../sim/lorawan/regions.ts";
import type { Measurement, Plan, PlanNode } from "../../../sim/plan/plan.ts";
import {
  alert,
  list,
  muted,
  paragraph,
  shareFor,
  strong,
  subheading,
  table,
  type Block,
  type MapPicture,
  type Section,
  type Text,
} from "../content.ts";
import { isAtRisk, type Findings, type NodeFinding } from "../findings.ts";
import { ICONS } from "../icons.ts";
import { coordinate, decibels } from "../wording.ts";

const FIRST_TESTED = 5;
const MAX_READINGS = 3;
/** Names that need this much of the stake-out list take the place of its blank column. */
const ROOMY_NAME_SHARE = 26;

/** A close-up map, and the nodes that it names. */
export interface Sheet {
  nodes: PlanNode[];
  map: MapPicture;
}

export function installerSection(findings: Findings, listedNodes: NodeFinding[], sheets: Sheet[]): Section {
  const planned = listedNodes.filter((found) => found.planned);
  const steps = stepsOf(findings).map(([lead, text]) => ({
    icon: ICONS.box,
    text: [strong(`${lead} `), text],
  }));
  return {
    title: "Installer’s checklist",
    ownPage: planned.length > 0,
    blocks: [
      list(steps),
      ...stakeOut(findings, planned, sheets),
      ...surveyRecord(findings, planned),
      ...sheets.map(({ map }, at): Block => ({
        kind: "sheet",
        title: `Map sheet ${at + 1} of ${sheets.length}`,
        map,
      })),
    ],
  };
}

function stepsOf({ plan, nodes, units }: Findings): string[][] {
  const { settings } = plan;
  const channels = uplinkChannelsMHz(settings).map((frequencyMHz) => formatNumber(frequencyMHz, 3));
  const atRisk = nodes.filter((found) => found.planned && isAtRisk(found)).length;
  const weakest = nodes
    .flatMap(({ planned, result, whenWet }) => (planned && result ? [whenWet ?? result] : []))
    // The margin is kept level by the choice of SF, so a higher SF is the weaker link.
    .sort((a, b) => b.sf - a.sf || a.marginDb! - b.marginDb!)
    .slice(0, FIRST_TESTED)
    .map(({ name }) => shortened(name));
  return [
    atRisk > 0 && [
      `Settle the ${counted(atRisk, "node")} at risk.`,
      "A remedy may change a position or a depth below.",
    ],
    ["Have buried services marked.", "Find drains, pipes and cables before anyone digs."],
    [
      "Set up the radios.",
      `Use region ${settings.region}, on ${listed(channels, 8)} MHz. Register every node, and hear it once above ground.`,
    ],
    [
      "Put up the gateways first.",
      "Keep to the listed heights, with each antenna upright and clear of roofs and trees. Earth each mast, and check power and backhaul.",
    ],
    [
      "Test the weakest links before the rest.",
      `${weakest.length > 0 ? `Start with ${listed(weakest)}. ` : ""}Test at full depth with the hole filled: an open hole flatters the signal, and so does dry soil.`,
    ],
    [
      "Bury each node as listed.",
      `Keep within ${formatLength(DEPTH_TOLERANCE_M, "depth", units)} of its depth, and below the reach of tillage. Seal it, set the antenna as listed, and put the soil back in its layers.`,
    ],
    [
      "Hear each node before leaving it.",
      "Note its RSSI and SNR, and its true position and depth, so that it can be found again.",
    ],
    [
      "Check again after heavy rain.",
      "Give the readings to the planner, who can calibrate the predictions with them.",
    ],
  ].filter((step) => step !== false);
}

function antennaOf({ node, result }: NodeFinding, { gateways }: Plan, units: UnitSystem): string {
  if (node.antennaHeightM) return `Raised ${formatLength(node.antennaHeightM, "height", units)}`;
  if (node.antenna === "vertical") return "Upright";
  const gateway = gateways.find(({ name }) => name === result?.gateway);
  const bearingDeg = node.bearingDeg ?? (gateway && course(node, gateway).bearingDeg);
  return bearingDeg === undefined ? "Flat, at gateway" : `Flat, along ${formatNumber(bearingDeg)}°`;
}

function stakeOut({ plan, units }: Findings, nodes: NodeFinding[], sheets: Sheet[]): Block[] {
  if (nodes.length === 0) return [];
  const sheetOf = new Map(sheets.flatMap((sheet, at) => sheet.nodes.map((node) => [node, at + 1])));
  const nameShare =
    3 +
    shareFor(
      nodes.map(({ node }) => node.name),
      15,
      34,
    );
  return [
    subheading("Stake-out list"),
    paragraph(
      `Positions are in degrees on WGS 84, and bearings from true north.${sheets.length > 0 ? " The map sheets follow this list." : ""}`,
    ),
    table(nodes, [
      {
        heading: "Node",
        share: nameShare,
        cell: ({ planned }) => ({
          icon: planned!.survey?.state === "installed" ? ICONS.ticked : ICONS.box,
          text: [strong(planned!.name), muted(planned!.devEui ? `\n${planned!.devEui}` : "")],
        }),
      },
      sheets.length > 0 && {
        heading: "Sheet",
        share: 7,
        numeric: true,
        cell: ({ planned }) => String(sheetOf.get(planned!)),
      },
      { heading: "Latitude", share: 12, numeric: true, cell: ({ node }) => coordinate(node.lat) },
      { heading: "Longitude", share: 13, numeric: true, cell: ({ node }) => coordinate(node.lon) },
      {
        heading: "Depth",
        share: 9,
        numeric: true,
        cell: ({ node }) => formatLength(node.depthM, "depth", units),
      },
      { heading: "Antenna", share: 15, cell: (found) => antennaOf(found, plan, units) },
      {
        heading: "Radio",
        share: 17,
        cell({ node, result }) {
          const txDbm = result?.txDbm ?? node.txDbm;
          const parts = [
            node.sf === "auto" ? "Auto SF" : `SF${node.sf}`,
            txDbm !== null && `${formatNumber(txDbm, 1)} dBm`,
          ];
          return [...parts, node.confirmed && "confirmed"].filter(Boolean).join(", ");
        },
      },
      nameShare < ROOMY_NAME_SHARE && { heading: "RSSI, SNR", share: 12.5, cell: () => "" },
    ]),
  ];
}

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

function surveyRecord({ units }: Findings, nodes: NodeFinding[]): Block[] {
  const surveyed = nodes.filter(({ planned, measurements }) => planned!.survey || measurements.length > 0);
  if (surveyed.length === 0) return [];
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
  return [
    subheading("Survey record"),
    table(surveyed, [
      { heading: "Node", share: 20, cell: ({ node }) => [strong(node.name)] },
      {
        heading: "State",
        share: 12,
        cell: ({ planned }) => capitalised(planned!.survey?.state ?? "planned"),
      },
      { heading: "Readings and notes", share: 68, cell: record },
    ]),
  ];
}
