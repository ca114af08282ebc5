import type { Progress } from "../../../sim/base/errors.ts";
import { formatFloor, formatMargin } from "../../../sim/base/figures.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { conditionOf } from "../../../sim/display/status.ts";
import { DER_THRESHOLD, linkStatus } from "../../../sim/link/status.ts";
import type { Gateway } from "../../../sim/plan/plan.ts";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { alert, muted, paragraph, shareFor, strong, table, type ColumnOf, type Section } from "../content.ts";
import { isAtRisk, linksByMoisture, type Findings, type NodeFinding } from "../findings.ts";
import { ICONS } from "../icons.ts";
import { decibels, share, statusItem } from "../wording.ts";

/** A longer report takes minutes and gigabytes to lay out, and nobody reads it. */
const MAX_LISTED = 5000;

/** What the columns of figures leave for the names of the node and its gateway. */
const NAMES_SHARE = 32;

const cutShort = (total: number) =>
  `The report lists ${formatNumber(MAX_LISTED)} of the ${counted(total, "node")}, chosen first from those at risk. An export as CSV or Excel holds them all.`;

/** The nodes that the tables hold, in the plan's order. */
export function listedNodes({ nodes }: Findings, warn: (message: string) => void): NodeFinding[] {
  if (nodes.length <= MAX_LISTED) return nodes;
  warn(cutShort(nodes.length));
  const kept = new Set(
    [...nodes.filter(isAtRisk), ...nodes.filter((node) => !isAtRisk(node))].slice(0, MAX_LISTED),
  );
  return nodes.filter((node) => kept.has(node));
}

/** A gateway's name repeats in every row, so it is cut short unless that would make two alike. */
function shortNames(gateways: Gateway[]): Map<string, string> {
  const short = gateways.map(({ name }) => shortened(name));
  const distinct = new Set(short).size === short.length;
  return new Map(gateways.map(({ name }, at) => [name, distinct ? short[at] : name]));
}

export function nodesSection(findings: Findings, listed: NodeFinding[], progress: Progress): Section {
  const { plan, site, units, nodes } = findings;
  const { requiredMarginDb, targetLifeYears } = plan.settings;
  const title = "Nodes";
  if (!findings.result) {
    const count = nodeCount(plan);
    const text =
      count > 0 ? `The plan has ${counted(count, "node")}, but no results.` : "The plan has no nodes.";
    return { title, blocks: [paragraph(text)] };
  }

  const linksOf = linksByMoisture(site);
  const rows = listed.map(({ node, result, disproved }, at) => {
    if (at % 100 === 0) progress(at / listed.length);
    return { ...result!, disproved, depthM: node.depthM, links: linksOf(node) };
  });
  const margins = MOISTURES.map((moisture): ColumnOf<(typeof rows)[number]> => ({
    group: "Margin in dB, by soil moisture",
    heading: capitalised(moisture),
    share: moisture === plan.settings.moisture ? 7.5 : 10.5,
    numeric: true,
    cell({ links, sf }) {
      const link = links[moisture];
      const text = formatMargin(link.marginDb);
      return [
        muted(link.sf === sf ? "" : `SF${link.sf}  `),
        linkStatus(plan.settings, link.marginDb) === "reliable" ? text : alert(text),
      ];
    },
  }));
  const gatewayNames = shortNames(plan.gateways);
  const nodeShare = shareFor(
    rows.map(({ name }) => name),
    10,
    NAMES_SHARE - 12,
  );
  const gatewayShare = shareFor([...gatewayNames.values()], 12, NAMES_SHARE - nodeShare);
  const blocks = [
    paragraph([
      `Status, SF, DER and battery life are for ${conditionOf(plan)}. `,
      strong("Margin"),
      ` is the signal to spare; a reliable node has ${decibels(requiredMarginDb)} or more. `,
      strong("DER"),
      ` is the share of readings that get through; under ${DER_THRESHOLD} a node is failing. `,
      strong("SF"),
      " is the spreading factor: a higher one reaches further, and uses more battery. Where a node would change its SF with the moisture, that SF stands beside the margin. Figures are rounded down, and those that fall short are in bold.",
    ]),
    ...(plan.scatter.length > 0 && plan.settings.runs > 1
      ? [paragraph("Scattered nodes are those of the first run.")]
      : []),
    ...(listed.length < nodes.length ? [paragraph(cutShort(nodes.length))] : []),
    table(rows, [
      { heading: "Node", share: NAMES_SHARE - gatewayShare, cell: ({ name }) => [strong(name)] },
      {
        heading: "Status",
        share: 11.5,
        cell: ({ status, disproved }) =>
          disproved ? { icon: ICONS.warning, text: [alert("Survey disagrees")] } : statusItem(status),
      },
      { heading: "Gateway", share: gatewayShare, cell: ({ gateway }) => gatewayNames.get(gateway!)! },
      {
        heading: "Depth",
        share: 8,
        numeric: true,
        cell: ({ depthM }) => formatLength(depthM, "depth", units),
      },
      { heading: "SF", share: 5, numeric: true, cell: ({ sf }) => String(sf) },
      ...margins,
      {
        heading: "DER",
        share: 7.5,
        numeric: true,
        cell: ({ der }) => (der < DER_THRESHOLD ? [alert(share(der))] : share(der)),
      },
      {
        group: "Battery",
        heading: "years",
        share: 8,
        numeric: true,
        cell({ batteryYears }) {
          const text = formatFloor(batteryYears, 1);
          return batteryYears < targetLifeYears ? [alert(text)] : text;
        },
      },
    ]),
  ];
  return { title, blocks };
}
