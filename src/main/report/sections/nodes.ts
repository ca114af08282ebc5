import { formatLife } from "../../../sim/base/durations.ts";
import type { Progress } from "../../../sim/base/errors.ts";
import { formatChance, formatMargin } from "../../../sim/base/figures.ts";
import { formatLength, formatNumber, type UnitSystem } from "../../../sim/base/units.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { shortened } from "../../../sim/display/labels.ts";
import { conditionOf } from "../../../sim/display/status.ts";
import { DER_THRESHOLD } from "../../../sim/link/status.ts";
import { mountingOf } from "../../../sim/plan/mounting.ts";
import type { Gateway, NodeSetup } from "../../../sim/plan/plan.ts";
import { nodeCount } from "../../../sim/plan/scatter.ts";
import { MOISTURES } from "../../../sim/plan/schema/values.ts";
import { alert, paragraph, shareFor, strong, table, type ColumnOf, type Section } from "../content.ts";
import { isAtRisk, linksByMoisture, type Findings, type NodeFinding } from "../findings.ts";
import { decibels, doubtItem, share, statusItem } from "../wording.ts";

/** A longer report takes minutes and gigabytes to lay out, and nobody reads it. */
const MAX_LISTED = 5000;

/** What the columns of figures leave for the names of the node and its gateway. */
const NAMES_SHARE = 28;

const cutShort = (total: number) =>
  `The report lists ${formatNumber(MAX_LISTED)} of the ${counted(total, "node")}, chosen first from those at risk. An export as CSV or Excel holds them all.`;

/** The nodes that the tables hold, in the plan's order. */
export function listedNodes(
  { nodes }: Findings,
  warn: (message: string) => void,
  matters = isAtRisk,
): NodeFinding[] {
  if (nodes.length <= MAX_LISTED) return nodes;
  warn(cutShort(nodes.length));
  const kept = new Set(
    [...nodes.filter(matters), ...nodes.filter((node) => !matters(node))].slice(0, MAX_LISTED),
  );
  return nodes.filter((node) => kept.has(node));
}

/** A gateway's name repeats in every row, so it is cut short unless that would make two alike. */
export function shortNames(gateways: Gateway[]): Map<string, string> {
  const short = gateways.map(({ name }) => shortened(name));
  const distinct = new Set(short).size === short.length;
  return new Map(gateways.map(({ name }, at) => [name, distinct ? short[at] : name]));
}

/** Where the radio is: "0.3 m", "0.3 m flat", "Surface" or "Post 1.5 m". */
function radioPlace(node: NodeSetup, units: UnitSystem): string {
  const depth = formatLength(node.depthM, "depth", units);
  const post = `Post ${formatLength(node.antennaHeightM, "height", units)}`;
  return { upright: depth, flat: `${depth} flat`, surface: "Surface", post }[mountingOf(node)];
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
  const rows = listed.map(({ node, result, doubt }, at) => {
    if (at % 100 === 0) progress(at / listed.length);
    return { ...result!, doubt, place: radioPlace(node, units), links: linksOf(node) };
  });
  const headrooms = MOISTURES.map((moisture): ColumnOf<(typeof rows)[number]> => ({
    group: "Headroom in dB",
    heading: capitalised(moisture),
    share: moisture === "typical" ? 7.8 : 7,
    numeric: true,
    cell({ links }) {
      const text = formatMargin(links[moisture].headroomDb);
      return links[moisture].status === "reliable" ? text : [alert(text)];
    },
  }));
  const gatewayNames = shortNames(plan.gateways);
  const nodeShare = shareFor(
    rows.map(({ name }) => name),
    10,
    NAMES_SHARE - 10,
  );
  const gatewayShare = shareFor([...gatewayNames.values()], 10, NAMES_SHARE - nodeShare);
  const blocks = [
    paragraph([
      strong("Headroom"),
      ` is the signal to spare at the slowest rate that the node may use; a reliable node has ${decibels(requiredMarginDb)} or more. `,
      strong("Chance"),
      " is how likely its link is to work, given how far real links differ from the model; it follows a test, if there was one. ",
      strong("DER"),
      ` is the share of readings that get through; under ${DER_THRESHOLD} a node is failing. `,
      strong("SF"),
      ` is the spreading factor: a higher one reaches further, and uses more battery. All but the headroom are for ${conditionOf(plan)}. Figures are rounded down, and those that fall short are in bold.`,
    ]),
    ...(plan.scatter.length > 0 && plan.settings.runs > 1
      ? [paragraph("Scattered nodes are those of the first run.")]
      : []),
    ...(listed.length < nodes.length ? [paragraph(cutShort(nodes.length))] : []),
    table(rows, [
      { heading: "Node", share: NAMES_SHARE - gatewayShare, cell: ({ name }) => [strong(name)] },
      {
        heading: "Status",
        share: 12.5,
        cell: ({ status, doubt }) => (doubt ? doubtItem(doubt) : statusItem(status)),
      },
      { heading: "Gateway", share: gatewayShare, cell: ({ gateway }) => gatewayNames.get(gateway!)! },
      {
        heading: "Radio at",
        share: shareFor(
          rows.map(({ place }) => place),
          9.5,
          12,
        ),
        numeric: true,
        cell: ({ place }) => place,
      },
      { heading: "SF", share: 5, numeric: true, cell: ({ sf }) => String(sf) },
      ...headrooms,
      { heading: "Chance", share: 9.8, numeric: true, cell: ({ chance }) => formatChance(chance) },
      {
        heading: "DER",
        share: 7.5,
        numeric: true,
        cell: ({ der }) => (der < DER_THRESHOLD ? [alert(share(der))] : share(der)),
      },
      {
        heading: "Battery life",
        share: 13,
        numeric: true,
        cell({ batteryYears }) {
          const text = formatLife(batteryYears);
          return batteryYears < targetLifeYears ? [alert(text)] : text;
        },
      },
    ]),
  ];
  return { title, blocks };
}
