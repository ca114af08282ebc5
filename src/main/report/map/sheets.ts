import { boundsOf } from "../../../sim/geo/boundary.ts";
import { metresPerDegree, type LatLon } from "../../../sim/geo/geodesy.ts";
import type { Plan, PlanNode } from "../../../sim/plan/plan.ts";
import type { Block, MapPicture } from "../content.ts";
import { extentAround, extentOf, frameAround } from "./frame.ts";

/** About as many names as one page of map has room for. */
export const NODES_PER_SHEET = 130;
const MAX_HALVINGS = 4;
/** So many nodes, in a part of the site that is this many zoom levels smaller, crowd each other too. */
const MIN_HUDDLE = 8;
const HUDDLE_ZOOM = 1.5;

/** A close-up map, and the nodes that it names. */
export interface Sheet {
  nodes: PlanNode[];
  map: MapPicture;
}

export const sheetBlocks = (sheets: Sheet[]): Block[] =>
  sheets.map(({ map }, at) => ({ kind: "sheet", title: `Map sheet ${at + 1} of ${sheets.length}`, map }));

/** The nodes of each close-up. There are none if the map of the whole site has room for their names. */
export function sheetsFor(plan: Plan, nodes: PlanNode[]): PlanNode[][] {
  if (nodes.length > NODES_PER_SHEET) return splitIntoSheets(nodes);
  if (nodes.length < MIN_HUDDLE) return [];
  const closerZoom = frameAround(extentAround(nodes), 1).zoom - frameAround(extentOf(plan), 1).zoom;
  return closerZoom > HUDDLE_ZOOM ? [nodes] : [];
}

/**
 * Divides nodes that are too many to name on one map into neighbourhoods, by halving across the longer side.
 * West comes before east, and north before south.
 */
export function splitIntoSheets<Node extends LatLon>(nodes: Node[], halvings = MAX_HALVINGS): Node[][] {
  if (nodes.length <= NODES_PER_SHEET || halvings === 0) return [nodes];
  const { west, south, east, north } = boundsOf(nodes)!;
  const { eastM, northM } = metresPerDegree((south + north) / 2);
  const wide = (east - west) * eastM > (north - south) * northM;
  const sorted = nodes.toSorted((a, b) => (wide ? a.lon - b.lon : b.lat - a.lat));
  const half = Math.ceil(sorted.length / 2);
  return [sorted.slice(0, half), sorted.slice(half)].flatMap((part) => splitIntoSheets(part, halvings - 1));
}
