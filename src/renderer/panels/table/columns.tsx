import { formatChance, formatDer, formatMargin } from "../../../sim/base/figures.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import { MOUNTING_LABELS, mountingOf, probeDepthOf } from "../../../sim/plan/mounting.ts";
import type { PlanNode } from "../../../sim/plan/plan.ts";
import type { TableColumn } from "../../feature.ts";
import { NotHeardMark, StatusMark } from "../../ui/index.ts";

const WORST_FIRST = { failing: 0, marginal: 1, reliable: 2 };
const figure = { numeric: true, fromResult: true };
/** The radio's depth, or the probe's where the radio is above the ground. */
const depthOf = (node: PlanNode) => (node.antennaHeightM ? probeDepthOf(node) : node.depthM);

export const BUILT_IN_COLUMNS: TableColumn[] = [
  { id: "name", title: "Node", order: 10, widthPx: 90, value: ({ node }) => node.name },
  {
    id: "status",
    title: "Status",
    order: 20,
    widthPx: 96,
    term: "status",
    fromResult: true,
    value: ({ result }) => result && WORST_FIRST[result.status],
    cell: ({ result }) => <StatusMark status={result?.status} labelled />,
  },
  {
    id: "tested",
    title: "Test",
    order: 21,
    widthPx: 96,
    fromResult: true,
    shown: (_plan, result) => result?.nodes.some(({ tested }) => tested !== null) ?? false,
    value: ({ result }) => result?.tested && { heard: "Heard", notHeard: "Not heard" }[result.tested],
    cell: ({ result }) =>
      result?.tested === "notHeard" ? <NotHeardMark labelled /> : result?.tested ? "Heard" : "–",
  },
  {
    id: "headroom",
    title: "Headroom",
    order: 22,
    widthPx: 86,
    term: "headroom",
    ...figure,
    value: ({ result }) => result?.headroomDb,
    cell: ({ result }) => (result?.headroomDb == null ? "–" : `${formatMargin(result.headroomDb)} dB`),
  },
  {
    id: "chance",
    title: "Chance",
    order: 24,
    widthPx: 76,
    term: "chance",
    ...figure,
    value: ({ result }) => result?.chance,
    cell: ({ result }) => (result ? formatChance(result.chance) : "–"),
  },
  {
    id: "mounting",
    title: "Mounting",
    order: 28,
    widthPx: 122,
    value: ({ node }) => MOUNTING_LABELS[mountingOf(node)],
  },
  {
    id: "depth",
    title: "Depth",
    order: 30,
    widthPx: 70,
    numeric: true,
    value: ({ node }) => depthOf(node),
    cell: ({ node }, units) => formatLength(depthOf(node), "depth", units),
  },
  {
    id: "der",
    title: "DER",
    order: 40,
    widthPx: 52,
    term: "der",
    ...figure,
    value: ({ result }) => result?.der,
    cell: ({ result }) => formatDer(result?.der),
  },
  { id: "sf", title: "SF", order: 60, widthPx: 40, term: "sf", ...figure, value: ({ result }) => result?.sf },
  {
    id: "gateway",
    title: "Gateway",
    order: 70,
    widthPx: 100,
    fromResult: true,
    value: ({ result }) => result?.gateway,
  },
  {
    id: "distance",
    title: "Distance",
    order: 80,
    widthPx: 74,
    ...figure,
    value: ({ result }) => result?.distanceM,
    cell: ({ result }, units) => formatLength(result?.distanceM ?? null, "distance", units),
  },
  {
    id: "interval",
    title: "Interval",
    order: 90,
    widthPx: 68,
    numeric: true,
    value: ({ node }) => node.intervalS,
    cell: ({ node }) => `${formatNumber(node.intervalS / 60, 2)} min`,
  },
];
