import { boundsOf, contains, type Boundary, type Bounds } from "../../sim/geo/boundary.ts";
import { course, destination, type LatLon } from "../../sim/geo/geodesy.ts";
import type { Plan } from "../../sim/plan/plan.ts";
import { GATEWAY_RADIUS_PX } from "./canvas/symbols.ts";
import { boxInView, pixelsApart, toLatLon, toPixel, type Pixel, type View } from "./canvas/view.ts";

/** The lists whose items stand on the map, topmost first. */
export const POINT_LISTS = ["gateways", "nodes", "sites"] as const;
export const AREA_LISTS = ["obstacles", "noGoAreas", "fields", "zones"] as const;
export type PointList = (typeof POINT_LISTS)[number];
export type AreaList = (typeof AREA_LISTS)[number];
export type MapList = PointList | AreaList;

export type MapItem = { name: string } & (LatLon | { boundary: Boundary });

export interface ItemRef {
  list: MapList;
  name: string;
}

export const isPointList = (list?: string): list is PointList => POINT_LISTS.some((name) => name === list);
export const isAreaList = (list?: string): list is AreaList => AREA_LISTS.some((name) => name === list);

export function itemsNamed(plan: Plan, list: MapList, names: Iterable<string>): MapItem[] {
  const wanted = new Set(names);
  return (plan[list] as MapItem[]).filter((item) => wanted.has(item.name));
}

/** The node, gateway or site nearest to a pixel, if one is within reach. */
export function pointAt(plan: Plan, view: View, pixel: Pixel, reachPx: number): ItemRef | null {
  let nearest: ItemRef | null = null;
  let nearestPx = Infinity;
  for (const list of POINT_LISTS) {
    const limitPx = list === "gateways" ? Math.max(reachPx, GATEWAY_RADIUS_PX + 1) : reachPx;
    for (const item of plan[list]) {
      const apartPx = pixelsApart(pixel, toPixel(view, item));
      if (apartPx > limitPx || apartPx >= nearestPx) continue;
      nearest = { list, name: item.name };
      nearestPx = apartPx;
    }
    // A gateway's badge hides what lies under it.
    if (nearest && nearestPx <= GATEWAY_RADIUS_PX) break;
  }
  return nearest;
}

/** The smallest area under a pixel, so that one inside another can be picked. */
export function areaAt(plan: Plan, view: View, pixel: Pixel, lists: readonly AreaList[]): ItemRef | null {
  const onePixel = { ...view, left: view.left + pixel.x, top: view.top + pixel.y, width: 0, height: 0 };
  const point = toLatLon(view, pixel);
  let smallest: ItemRef | null = null;
  let smallestSize = Infinity;
  for (const list of lists)
    for (const { name, boundary } of plan[list]) {
      const box = boxInView(onePixel, boundary);
      const size = box ? (box.right - box.left) * (box.bottom - box.top) : Infinity;
      if (size >= smallestSize || !contains(boundary, point)) continue;
      smallest = { list, name };
      smallestSize = size;
    }
  return smallest;
}

/** Scatters have no names, and are selected by index. */
export function scatterAt(plan: Plan, point: LatLon): { list: "scatter"; name: string } | null {
  const index = plan.scatter.findLastIndex((disc) => course(disc, point).distanceM <= disc.radiusM);
  return index < 0 ? null : { list: "scatter", name: String(index) };
}

export function isBlank(plan: Plan): boolean {
  return [...POINT_LISTS, ...AREA_LISTS, "scatter" as const].every((list) => plan[list].length === 0);
}

/** Around everything that a plan puts on the map, or null when there is nothing. */
export function planBounds(plan: Plan): Bounds | null {
  const rims = plan.scatter.flatMap((disc) =>
    [0, 90, 180, 270].map((deg) => destination(disc, deg, disc.radiusM)),
  );
  // A soil survey's zones may run far past the farm.
  const lists = [...POINT_LISTS, ...AREA_LISTS].filter((list) => list !== "zones");
  return boundsOf([...rims, ...lists.flatMap((list): MapItem[] => plan[list])]) ?? boundsOf(plan.zones);
}
