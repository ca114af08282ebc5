import { formatInterval } from "../../../sim/base/durations.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { billOfMaterials, formatCost } from "../../../sim/design/cost.ts";
import { Terrain } from "../../../sim/link/path/terrain.ts";
import { batteriesOf, devicesOf, presetNamed } from "../../../sim/lorawan/presets.ts";
import type { Plan } from "../../../sim/plan/plan.ts";
import { pricesSchema } from "../../../sim/plan/schema/siting.ts";
import { muted, paragraph, strong, subheading, table, type Block, type Section } from "../content.ts";
import type { Findings } from "../findings.ts";
import { coordinate, decibels } from "../wording.ts";

export function gatewaysSection({ plan, site, result, units }: Findings): Section {
  const title = "Gateways";
  if (plan.gateways.length === 0) return { title, blocks: [paragraph("The plan has no gateway.")] };
  const terrain = new Terrain(site.terrain);
  const rows = plan.gateways.map((gateway, at) => ({ ...gateway, served: result?.gateways[at].nodes }));
  const blocks = [
    paragraph(
      "Positions are in degrees on WGS 84. A mast’s height is that of the antenna above the ground. “Nodes” counts those that this gateway hears best.",
    ),
    table(rows, [
      {
        heading: "Gateway",
        share: 24,
        cell: ({ name, eui }) => [strong(name), muted(eui ? `\nEUI ${eui}` : "")],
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
        share: 10,
        numeric: true,
        cell: ({ gainDbi }) => `${formatNumber(gainDbi, 1)} dBi`,
      },
      { heading: "Cable loss", share: 11, numeric: true, cell: ({ cableLossDb }) => decibels(cableLossDb) },
      { heading: "Nodes", share: 9, numeric: true, cell: ({ served }) => formatNumber(served) },
    ]),
  ];
  return { title, blocks };
}

/** Whether nobody has entered what a node or a gateway costs. */
export function hasSamplePrices({ prices, gateways }: Plan): boolean {
  const usual = pricesSchema.parse({});
  return (
    prices.node === usual.node &&
    prices.gateway === usual.gateway &&
    gateways.every(({ cost }) => cost === null)
  );
}

export function billSection(findings: Findings): Section {
  const title = "Bill of materials";
  const { lines, total, currency } = billOfMaterials(findings.plan, findings.units);
  if (lines.length === 0) return { title, blocks: [paragraph("The plan has no hardware yet.")] };
  const bill = table(lines, [
    { heading: "Item", share: 55, cell: ({ item }) => item },
    { heading: "Quantity", share: 13, numeric: true, cell: ({ quantity }) => formatNumber(quantity) },
    { heading: "Each", share: 16, numeric: true, cell: ({ unitCost }) => formatCost(unitCost, currency) },
    { heading: "Cost", share: 16, numeric: true, cell: ({ cost }) => formatCost(cost, currency) },
  ]);
  bill.rows.push([[strong("Total")], "", "", [strong(formatCost(total, currency))]]);
  const intro = hasSamplePrices(findings.plan)
    ? "These are Loamlink’s sample prices, which are made up: replace them with a supplier’s before budgeting."
    : `An estimate at the prices entered in the plan${currency ? "" : ", which names no currency"}. It is not a quotation.`;
  return { title, blocks: [paragraph(intro), bill, ...nodeKinds(findings)] };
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
