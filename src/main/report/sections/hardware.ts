import { formatInterval } from "../../../sim/base/durations.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { capitalised } from "../../../sim/base/words.ts";
import { partsList } from "../../../sim/design/cost.ts";
import { markedSiteAt, powerOf } from "../../../sim/design/price/parts.ts";
import { Terrain } from "../../../sim/link/path/terrain.ts";
import { batteriesOf, devicesOf, presetNamed } from "../../../sim/lorawan/presets.ts";
import { muted, paragraph, strong, subheading, table, type Block, type Section } from "../content.ts";
import type { Findings } from "../findings.ts";
import { ICONS } from "../icons.ts";
import { coordinate, decibels } from "../wording.ts";
import { priceBlocks } from "./price.ts";

export function gatewaysSection({ plan, site, result, units }: Findings): Section {
  const title = "Gateways";
  if (plan.gateways.length === 0) return { title, blocks: [paragraph("The plan has no gateway.")] };
  const terrain = new Terrain(site.terrain);
  const rows = plan.gateways.map((gateway, at) => ({ ...gateway, served: result?.gateways[at].nodes }));
  const blocks = [
    paragraph(
      "Positions are in degrees on WGS 84, and bearings from true north. A mast’s height is that of the antenna above the ground. “Nodes” counts those that this gateway hears best.",
    ),
    table(rows, [
      {
        heading: "Gateway",
        share: 25,
        cell: ({ name, model, eui, survey }) => [
          strong(name),
          muted(survey?.state === "installed" ? ", installed" : ""),
          muted(model ? `\n${model}` : ""),
          muted(eui ? `\nEUI ${eui}` : ""),
        ],
      },
      { heading: "Latitude", share: 12, numeric: true, cell: ({ lat }) => coordinate(lat) },
      { heading: "Longitude", share: 13, numeric: true, cell: ({ lon }) => coordinate(lon) },
      site.terrain.length > 0 && {
        heading: "Ground",
        share: 11,
        numeric: true,
        cell: (gateway) => formatLength(terrain.elevationM(terrain.place(gateway)), "height", units),
      },
      {
        heading: "Mast",
        share: 9,
        numeric: true,
        cell: ({ mastM }) => [strong(formatLength(mastM, "height", units))],
      },
      {
        heading: "Antenna",
        share: 22,
        cell: ({ gainDbi, bearingDeg, beamWidthDeg, cableLossDb }) => [
          bearingDeg === null ? "Omni" : strong(`Sector aimed at ${formatNumber(bearingDeg)}°`),
          bearingDeg === null ? ", " : `\n${formatNumber(beamWidthDeg)}° wide, `,
          `${formatNumber(gainDbi, 1)} dBi`,
          muted(cableLossDb > 0 ? `\nCable loss ${decibels(cableLossDb)}` : ""),
        ],
      },
      {
        heading: "Power",
        share: 8,
        cell: (gateway) => capitalised(powerOf(gateway, markedSiteAt(plan, gateway))),
      },
      { heading: "Nodes", share: 8, numeric: true, cell: ({ served }) => formatNumber(served) },
    ]),
  ];
  return { title, blocks };
}

export function billSection(findings: Findings): Section {
  return { title: "Bill of materials", blocks: [...priceBlocks(findings), ...nodeKinds(findings)] };
}

export function partsSection(findings: Findings): Section {
  const title = "Parts list";
  const parts = partsList(findings.plan, findings.units);
  if (parts.length === 0) return { title, blocks: [paragraph("The plan has no hardware yet.")] };
  const list = table(parts, [
    { heading: "Part", share: 85, cell: ({ item }) => ({ icon: ICONS.box, text: item }) },
    { heading: "Quantity", share: 15, numeric: true, cell: ({ quantity }) => formatNumber(quantity) },
  ]);
  return { title, blocks: [list, ...nodeKinds(findings)] };
}

/** What to order and how to set it up: the nodes, grouped by all that they share. */
function nodeKinds({ plan }: Findings): Block[] {
  const [devices, batteries] = [devicesOf(plan), batteriesOf(plan)];
  const setups = [...plan.nodes.map((node) => ({ node, count: 1 })), ...plan.scatter].map(
    ({ node, count }) => {
      const battery = presetNamed(batteries, node.battery);
      const cells = [
        presetNamed(devices, node.device).name,
        `${battery.name}, ${formatNumber(battery.capacityMah)} mAh`,
        `${node.payloadBytes} bytes every ${formatInterval(node.intervalS)}`,
      ];
      return { cells, count };
    },
  );
  const kinds = [...Map.groupBy(setups, ({ cells }) => cells.join("\n")).values()].map((same) => ({
    cells: same[0].cells,
    count: same.reduce((sum, { count }) => sum + count, 0),
  }));
  if (kinds.length === 0) return [];
  return [
    subheading("Nodes by kind"),
    table(kinds, [
      { heading: "Device", share: 25, cell: ({ cells }) => cells[0] },
      { heading: "Battery", share: 33, cell: ({ cells }) => cells[1] },
      { heading: "Sends", share: 30, cell: ({ cells }) => cells[2] },
      { heading: "Quantity", share: 12, numeric: true, cell: ({ count }) => formatNumber(count) },
    ]),
  ];
}
