import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { counted, listed } from "../../../sim/base/words.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { course } from "../../../sim/geo/geodesy.ts";
import { DEPTH_TOLERANCE_M } from "../../../sim/link/depth.ts";
import { uplinkChannelsMHz } from "../../../sim/lorawan/regions.ts";
import { mountingOf, probeDepthOf } from "../../../sim/plan/mounting.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import {
  alert,
  list,
  muted,
  paragraph,
  sentences,
  shareFor,
  strong,
  subheading,
  table,
  type Block,
  type Section,
  type Text,
} from "../content.ts";
import { isAtRisk, type Findings, type NodeFinding } from "../findings.ts";
import { ICONS } from "../icons.ts";
import { sheetBlocks, type Sheet } from "../map/sheets.ts";
import { coordinate, describeMounting } from "../wording.ts";
import { shortNames } from "./nodes.ts";
import { surveyRecord } from "./survey.ts";

const FIRST_TESTED = 5;
/** Names that need this much of the stake-out list take the place of its blank column. */
const ROOMY_NAME_SHARE = 26;

export function installerSection(findings: Findings, listedNodes: NodeFinding[], sheets: Sheet[]): Section {
  const planned = listedNodes.filter((found) => found.planned);
  const record = surveyRecord(findings, planned);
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
      ...(record ? [subheading("Survey record"), record] : []),
      ...sheetBlocks(sheets),
    ],
  };
}

function stepsOf({ plan, nodes, units }: Findings): string[][] {
  const { settings } = plan;
  const channels = uplinkChannelsMHz(settings).map((frequencyMHz) => formatNumber(frequencyMHz, 3));
  const atRisk = nodes.filter((found) => found.planned && (isAtRisk(found) || found.doubt)).length;
  const weakest = nodes
    .flatMap(({ planned, result, whenWet }) => (planned && result ? [whenWet ?? result] : []))
    .sort((a, b) => a.headroomDb! - b.headroomDb!)
    .slice(0, FIRST_TESTED)
    .map(({ name }) => shortened(name));
  const mountings = new Set(plan.nodes.map(mountingOf));
  const pilot = plan.nodes.filter(({ survey }) => survey?.pilot).map(({ name }) => name);
  return [
    atRisk > 0 && [
      `Settle the ${counted(atRisk, "node")} at risk.`,
      "They are marked below. A remedy from the planner may change a position, a depth or a mounting.",
    ],
    ["Have buried services marked.", "Find drains, pipes and cables before anyone digs."],
    [
      "Set up the radios.",
      `Use region ${settings.region}, on ${channels.length > 8 ? `${channels.length} channels from ${channels[0]} to ${channels.at(-1)}` : listed(channels, 8)} MHz. Register every node, and hear it once above ground.`,
    ],
    [
      "Put up the gateways first.",
      sentences(
        "Keep to the listed heights, with each antenna upright and clear of roofs and trees.",
        plan.gateways.some(({ bearingDeg }) => bearingDeg !== null) && "Aim each sector at its bearing.",
        "Earth each mast, and check power and backhaul.",
      ),
    ],
    pilot.length > 0 && [
      "Install the pilot, and send its readings to the planner.",
      `It is ${listed(pilot, Infinity)}. The rest may change after it.`,
    ],
    [
      "Test the weakest links before the rest.",
      `${weakest.length > 0 ? `Start with ${listed(weakest)}. ` : ""}Test at full depth with the hole filled: an open hole flatters the signal, and so does dry soil.`,
    ],
    [
      "Install each node as listed.",
      `Keep within ${formatLength(DEPTH_TOLERANCE_M, "depth", units)} of its depth, and below the reach of tillage. Seal it, set the antenna as listed, and put the soil back in its layers.`,
    ],
    mountings.has("flat") && [
      "Lay each flat antenna along its bearing.",
      "It sends from its ends, and hardly at all to its sides. The bearings are true, so correct a compass.",
    ],
    mountings.has("post") && [
      "Set each post firm and upright.",
      "The listed height is the antenna’s. Protect the probe’s cable, and mark the post for drivers.",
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

function courseToGateway({ node, result }: NodeFinding, { gateways }: Plan) {
  const gateway = gateways.find(({ name }) => name === result?.gateway);
  return gateway && course(node, gateway);
}

const bearing = (bearingDeg: number) => `${Math.round(bearingDeg) % 360}°`;

function radioOf({ node, result }: NodeFinding): string {
  const txDbm = result?.txDbm ?? node.txDbm;
  const parts = [
    node.sf === "auto" ? "Auto SF" : `SF${node.sf}`,
    txDbm !== null && `${formatNumber(txDbm, 1)} dBm`,
  ];
  return [...parts, node.confirmed && "confirmed"].filter(Boolean).join(", ");
}

function stakeOut({ plan, units, result }: Findings, nodes: NodeFinding[], sheets: Sheet[]): Block[] {
  if (nodes.length === 0) return [];
  const sheetOf = new Map(sheets.flatMap((sheet, at) => sheet.nodes.map((node) => [node, at + 1])));
  const nameShare =
    3 +
    shareFor(
      nodes.map(({ node }) => node.name),
      nodes.some(({ planned }) => planned!.devEui) ? 21 : 15,
      34,
    );
  const gatewayNames = shortNames(plan.gateways);
  const [usualRadio] = [...Map.groupBy(nodes, radioOf)].reduce((a, b) => (b[1].length > a[1].length ? b : a));
  function mounting(found: NodeFinding): Text {
    const { node } = found;
    const bearingDeg = node.bearingDeg ?? courseToGateway(found, plan)?.bearingDeg;
    const aim = bearingDeg === undefined ? "aimed at its gateway" : `along ${bearing(bearingDeg)}`;
    return [
      describeMounting(node, units),
      strong(mountingOf(node) === "flat" ? `\n${aim}` : ""),
      muted(radioOf(found) === usualRadio ? "" : `\n${radioOf(found)}`),
    ];
  }
  return [
    subheading("Stake-out list"),
    paragraph(
      sentences(
        "Positions are in degrees on WGS 84, and bearings from true north. “Probe” is the depth at which a node measures.",
        `Unless a row says otherwise, set each radio to ${usualRadio}.`,
        sheets.length > 0 && "The map sheets follow this list.",
      ),
    ),
    table(nodes, [
      {
        heading: "Node",
        share: nameShare,
        cell: (found) => ({
          icon: found.planned!.survey?.state === "installed" ? ICONS.ticked : ICONS.box,
          text: [
            strong(found.node.name),
            alert(isAtRisk(found) || found.doubt ? " (at\u00a0risk)" : ""),
            muted(found.planned!.devEui ? `\n${found.planned!.devEui}` : ""),
          ],
        }),
      },
      sheets.length > 0 && {
        heading: "Sheet",
        share: 7,
        numeric: true,
        cell: ({ planned }) => String(sheetOf.get(planned!)),
      },
      { heading: "Latitude", share: 12.5, numeric: true, cell: ({ node }) => coordinate(node.lat) },
      { heading: "Longitude", share: 13.5, numeric: true, cell: ({ node }) => coordinate(node.lon) },
      {
        heading: "Probe",
        share: 9,
        numeric: true,
        cell: ({ node }) => formatLength(probeDepthOf(node), "depth", units),
      },
      { heading: "Mounting", share: 23, cell: mounting },
      result !== null && {
        heading: "To gateway",
        share: 6 + shareFor([...gatewayNames.values()], 8, 18),
        cell: (found) =>
          `${gatewayNames.get(found.result!.gateway!)}, ${bearing(courseToGateway(found, plan)!.bearingDeg)}`,
      },
      nameShare < ROOMY_NAME_SHARE && { heading: "RSSI, SNR", share: 11, cell: () => "" },
    ]),
  ];
}
