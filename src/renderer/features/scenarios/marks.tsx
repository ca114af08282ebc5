import { gainOf, type NodeChange } from "../../../sim/compare/compare.ts";
import type { LatLon } from "../../../sim/geo/geodesy.ts";
import type { Gateway, Plan } from "../../../sim/plan/plan.ts";
import { STATUS_COLOURS } from "../../ui/index.ts";

const INK = "var(--text)";
const PAPER = "var(--surface)";
const SQUARE = "M-6-6H6V6H-6Z";
const DIAMOND = "M0-8 8 0 0 8-8 0Z";

/** Each differs from the others in shape or in fill, and not only in hue. */
export const MARKS = {
  gateway: { label: "Gateway in both", path: SQUARE, fill: INK },
  firstGateway: { label: "Gateway in A only", path: DIAMOND, fill: PAPER },
  secondGateway: { label: "Gateway in B only", path: DIAMOND, fill: INK },
  better: { label: "Node better in B", path: "M0-6.5 6 4.5H-6Z", fill: STATUS_COLOURS.reliable },
  worse: { label: "Node worse in B", path: "M0 6.5 6-4.5H-6Z", fill: STATUS_COLOURS.failing },
  lone: { label: "Node in one only", path: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0Z", fill: PAPER },
};

export interface PlacedMark extends LatLon {
  kind: keyof typeof MARKS;
  tip: string;
  /** Written beside it. */
  name?: string;
}

/** More would hide the map. The nodes that get worse come first. */
const MAX_NODES = 2000;

export function marksOf(first: Plan, second: Plan, changedNodes: NodeChange[]): PlacedMark[] {
  const nodes = changedNodes.slice(0, MAX_NODES).map((node): PlacedMark => {
    const gain = gainOf(node);
    const tip = `${node.name}: ${node.first?.status ?? "not"} in A, ${node.second?.status ?? "not"} in B`;
    return { lat: node.lat, lon: node.lon, kind: gain > 0 ? "better" : gain < 0 ? "worse" : "lone", tip };
  });
  const standsIn = ({ gateways }: Plan, { lat, lon }: Gateway) =>
    gateways.some((other) => other.lat === lat && other.lon === lon);
  const gateway = ({ name, lat, lon }: Gateway, kind: PlacedMark["kind"]) => ({
    name,
    lat,
    lon,
    kind,
    tip: `${name}: ${MARKS[kind].label}`,
  });
  return [
    ...nodes.toReversed(),
    ...first.gateways.filter((each) => !standsIn(second, each)).map((each) => gateway(each, "firstGateway")),
    ...second.gateways.map((each) => gateway(each, standsIn(first, each) ? "gateway" : "secondGateway")),
  ];
}

export function Mark({ kind }: Pick<PlacedMark, "kind">) {
  const { path, fill } = MARKS[kind];
  return (
    <path
      d={path}
      fill={fill}
      stroke={fill === PAPER ? INK : PAPER}
      strokeWidth={1.5}
      strokeLinejoin="round"
    />
  );
}
