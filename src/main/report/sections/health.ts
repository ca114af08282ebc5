// The acceptance report's sections: what the logs show, and what was built.
import { formatMargin } from "../../../sim/base/figures.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import {
  describeVerdicts,
  formatDelivery,
  formatOutage,
  formatTime,
  VERDICT_LOOKS,
} from "../../../sim/display/health.ts";
import { probeDepthOf } from "../../../sim/plan/mounting.ts";
import { VERDICTS, type Health, type NodeHealth, type Verdict } from "../../../sim/survey/health/result.ts";
import {
  alert,
  list,
  muted,
  paragraph,
  shareFor,
  strong,
  subheading,
  table,
  type Item,
  type Section,
  type Text,
} from "../content.ts";
import type { Findings, NodeFinding } from "../findings.ts";
import { ICONS } from "../icons.ts";
import { verdictIcon } from "../map/node-looks.ts";
import { sheetBlocks, type Sheet } from "../map/sheets.ts";
import { coordinate, describeMounting } from "../wording.ts";

const verdictItem = (verdict: Verdict): Item => ({
  icon: verdictIcon(verdict),
  text: VERDICT_LOOKS[verdict].label,
});

export const describePeriod = ({ from, to }: Health) =>
  from ? `${formatTime(from)} to ${formatTime(to)} UTC` : "Not known: the logs have no times";

export function criteriaSection(health: Health): Section {
  const meanings = describeVerdicts(health.criteria);
  const countOf = (verdict: Verdict) => health.nodes.filter((node) => node.verdict === verdict).length;
  return {
    title: "Period and criteria",
    blocks: [
      paragraph([
        strong("Period: "),
        `${describePeriod(health)}.\n`,
        strong("Logs: "),
        `${health.logs.join(", ")}.`,
      ]),
      paragraph("Each node takes the first of these verdicts that fits it."),
      table(VERDICTS.toReversed(), [
        { heading: "Verdict", share: 16, cell: verdictItem },
        { heading: "Means", share: 74, cell: (verdict) => meanings[verdict] },
        { heading: "Nodes", share: 10, numeric: true, cell: (verdict) => formatNumber(countOf(verdict)) },
      ]),
      ...(health.notes.length > 0
        ? [
            subheading("What the logs cannot show"),
            list(health.notes.map((text) => ({ icon: ICONS.note, text }))),
          ]
        : []),
    ],
  };
}

export function outagesSection({ gateways }: Health): Section {
  const title = "Gateways and outages";
  if (gateways.length === 0) return { title, blocks: [paragraph("The plan has no gateway.")] };
  const blocks = [
    paragraph(
      "An outage is a time when all of a gateway’s nodes went unheard together. It is not held against the nodes.",
    ),
    table(gateways, [
      { heading: "Gateway", share: 24, cell: ({ name }) => [strong(name)] },
      { heading: "Devices heard", share: 14, numeric: true, cell: ({ devices }) => formatNumber(devices) },
      {
        heading: "Outages",
        share: 62,
        cell({ outages, canTellOutages, devices }) {
          if (outages.length > 0) return [alert(outages.map(formatOutage).join("\n"))];
          if (devices === 0) return [alert("It is not in the logs.")];
          return canTellOutages
            ? "None"
            : [muted(`Cannot be told from these logs, in which it hears ${counted(devices, "device")}.`)];
        },
      },
    ]),
  ];
  return { title, blocks };
}

export function faultsSection(nodes: NodeHealth[]): Section[] {
  const faulty = nodes
    .filter(({ cause, warnings }) => cause || warnings.length > 0)
    .sort((a, b) => VERDICTS.indexOf(b.verdict) - VERDICTS.indexOf(a.verdict));
  if (faulty.length === 0) return [];
  // Nodes with the very same finding share a row, and rows with the same remedy give it once.
  const groups = [
    ...Map.groupBy(faulty, ({ verdict, cause, warnings }) =>
      JSON.stringify([verdict, cause, warnings]),
    ).values(),
  ];
  const firstWith = new Map(groups.toReversed().map(([node]) => [node.cause?.remedy, node]));
  function describe(node: NodeHealth): Text {
    const { cause, warnings } = node;
    const first = firstWith.get(cause?.remedy)!;
    return [
      ...(cause
        ? [`${cause.text} `, strong(first === node ? cause.remedy : `Do as for ${first.name}.`)]
        : []),
      ...warnings.map(({ message }, at) => `${cause || at > 0 ? "\n" : ""}${message}`),
    ];
  }
  const faults = table(groups, [
    { heading: "Node", share: 20, cell: (same) => [strong(same.map(({ name }) => name).join(", "))] },
    { heading: "Verdict", share: 14, cell: ([{ verdict }]) => verdictItem(verdict) },
    { heading: "Likely cause, and what to do", share: 66, cell: ([node]) => describe(node) },
  ]);
  return [{ title: "What to put right, or to watch", blocks: [faults] }];
}

export function verdictsSection(nodes: NodeHealth[]): Section {
  const title = "Each node";
  if (nodes.length === 0) return { title, blocks: [paragraph("The plan has no nodes.")] };
  const count = (heading: string, share: number, key: "received" | "missed" | "resets") => ({
    heading,
    share,
    numeric: true,
    cell: (node: NodeHealth) => formatNumber(node[key]),
  });
  const blocks = [
    paragraph([
      strong("Missed"),
      " is every frame that the node’s counter shows to be lost. ",
      strong("Delivery"),
      " leaves out those sent during an outage. ",
      strong("Headroom"),
      " is the signal to spare at the slowest rate.",
    ]),
    table(nodes, [
      {
        heading: "Node",
        share: shareFor(
          nodes.map(({ name }) => name),
          11,
          22,
        ),
        cell: ({ name }) => [strong(name)],
      },
      { heading: "Verdict", share: 15, cell: ({ verdict }) => verdictItem(verdict) },
      count("Received", 10, "received"),
      count("Missed", 9, "missed"),
      count("Resets", 8, "resets"),
      { heading: "Delivery", share: 9.5, numeric: true, cell: ({ delivery }) => formatDelivery(delivery) },
      {
        heading: "Last heard, UTC",
        share: 18,
        numeric: true,
        cell: ({ lastHeard }) => formatTime(lastHeard),
      },
      {
        group: "Headroom in dB",
        heading: "Measured",
        share: 11,
        numeric: true,
        cell: ({ headroomDb }) => formatMargin(headroomDb),
      },
      {
        group: "Headroom in dB",
        heading: "Predicted",
        share: 11,
        numeric: true,
        cell: (node) => formatMargin(node.predictedHeadroomDb),
      },
    ]),
  ];
  return { title, blocks };
}

export function asBuiltSection({ plan, units }: Findings, listed: NodeFinding[], sheets: Sheet[]): Section {
  const rows = [
    ...plan.gateways.map((gateway) => ({
      ...gateway,
      mounting: `Gateway, ${formatLength(gateway.mastM, "height", units)} high`,
      probeM: null,
    })),
    ...listed.map(({ planned }) => ({
      ...planned!,
      eui: planned!.devEui,
      mounting: describeMounting(planned!, units),
      probeM: probeDepthOf(planned!),
    })),
  ];
  const blocks = [
    paragraph(
      "Positions are in degrees on WGS 84. Where the state is “Planned”, nobody has recorded the true position, and the planned one is shown.",
    ),
    table(rows, [
      { heading: "Name", share: 17, cell: ({ name }) => [strong(name)] },
      { heading: "State", share: 10, cell: ({ survey }) => capitalised(survey?.state ?? "planned") },
      { heading: "Latitude", share: 12, numeric: true, cell: ({ lat }) => coordinate(lat) },
      { heading: "Longitude", share: 13, numeric: true, cell: ({ lon }) => coordinate(lon) },
      {
        heading: "Probe",
        share: 8.5,
        numeric: true,
        cell: ({ probeM }) => formatLength(probeM, "depth", units),
      },
      { heading: "Mounting", share: 22, cell: ({ mounting }) => mounting },
      rows.some(({ eui }) => eui) && { heading: "EUI", share: 20, cell: ({ eui }) => eui ?? "" },
    ]),
    ...sheetBlocks(sheets),
  ];
  return { title: "As built", blocks };
}
