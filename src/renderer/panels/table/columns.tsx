import { formatDer, formatMargin } from "../../../sim/base/figures.ts";
import { formatLength, formatNumber } from "../../../sim/base/units.ts";
import type { TableColumn } from "../../feature.ts";
import { StatusMark } from "../../ui/index.ts";

const WORST_FIRST = { failing: 0, marginal: 1, reliable: 2 };
const figure = { numeric: true, fromResult: true };

export const BUILT_IN_COLUMNS: TableColumn[] = [
  { id: "name", title: "Node", order: 10, widthPx: 110, value: ({ node }) => node.name },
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
    id: "depth",
    title: "Depth",
    order: 30,
    widthPx: 70,
    numeric: true,
    value: ({ node }) => node.depthM,
    cell: ({ node }, units) => formatLength(node.depthM, "depth", units),
  },
  {
    id: "der",
    title: "DER",
    order: 40,
    widthPx: 60,
    term: "der",
    ...figure,
    value: ({ result }) => result?.der,
    cell: ({ result }) => formatDer(result?.der),
  },
  {
    id: "margin",
    title: "Margin",
    order: 50,
    widthPx: 82,
    term: "margin",
    ...figure,
    value: ({ result }) => result?.marginDb,
    cell: ({ result }) => (result?.marginDb == null ? "–" : `${formatMargin(result.marginDb)} dB`),
  },
  { id: "sf", title: "SF", order: 60, widthPx: 48, term: "sf", ...figure, value: ({ result }) => result?.sf },
  {
    id: "gateway",
    title: "Gateway",
    order: 70,
    widthPx: 110,
    fromResult: true,
    value: ({ result }) => result?.gateway,
  },
  {
    id: "distance",
    title: "Distance",
    order: 80,
    widthPx: 84,
    ...figure,
    value: ({ result }) => result?.distanceM,
    cell: ({ result }, units) => formatLength(result?.distanceM ?? null, "distance", units),
  },
  {
    id: "interval",
    title: "Interval",
    order: 90,
    widthPx: 76,
    numeric: true,
    value: ({ node }) => node.intervalS,
    cell: ({ node }) => `${formatNumber(node.intervalS / 60, 2)} min`,
  },
];
